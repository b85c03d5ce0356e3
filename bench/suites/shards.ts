import { join } from "@std/path";
import { Database } from "../../mod.ts";
import { handleOf } from "../../src/database/database.ts";
import { expect, median, pmatch, type Sample } from "../measure.ts";
import type { Setup } from "../setup.ts";
import * as chromosome from "../shards/chromosome.ts";
import { debianSources } from "../shards/sources.ts";
import { megabytes, type Row, type Target, timeRatio } from "../table.ts";

const SHARES = 4;
const MEMORY = ["--memory", "1g"];
/** Patterns with a rare name, which the main corpus holds too. */
const SELECTIVE = ["Thread.sleep($MS)", "Math.min(Math.max($X, $LO), $HI)"];
const [BASES, PLANTED_BASES, PLANTED_EVERY] = [250e6, 40, 1e6];

/** Over 4 GB of source, in shares that are built one after another, once. */
export async function* shards(setup: Setup): AsyncGenerator<Row> {
  const flags = [await debianSources(), "--no-ignore", "--max-size", "0", ...MEMORY];
  const names = Array.from({ length: SHARES }, (_, index) => `share-${index}`);
  // A build of the main corpus follows each share, so that a drifting machine slows both alike.
  const samples = await setup.time(
    names.flatMap((name, index) => [
      setup.build(name, ...flags, "--shard", `${index}/${SHARES}`),
      setup.build("fast", setup.folder),
    ]),
    1,
  );
  const [builds, mains] = [0, 1].map((side) => samples.filter((_, at) => at % 2 === side));
  const [merge] = await setup.time([pmatch("merge", ...names, "--db", "all")], 1);
  using all = await Database.open(join(setup.scratch, "all"));
  using main = await Database.open(await setup.main());
  const { tokens, documents, segments, bytes } = all.info();
  const total = (samples: Sample[]): number => samples.reduce((sum, each) => sum + median(each), 0);
  const pace = total(builds) / tokens / (total(mains) / SHARES / main.info().tokens);
  const ours = { seconds: [total(builds)], peak: Math.max(...builds.map(({ peak }) => peak!)) };
  yield {
    work: `\`build --shard --memory 1g\`, ${SHARES} shares of ${documents.toLocaleString("en")} ` +
      `files and ${Math.round(tokens / 1e6)} M tokens in all`,
    ours,
    targets: [
      { of: "of the main corpus's time a token", value: pace, most: 1.3 },
      withinMemory(ours),
      {
        of: "of the mean time, at most",
        value: Math.max(...builds.map(median)) / median(ours) * SHARES,
      },
    ],
  };
  yield { work: `\`merge\`, ${segments} segments, ${megabytes(bytes)}`, ours: merge, targets: [] };

  for (const pattern of SELECTIVE) {
    const [merged, apart, small] = await setup.time(
      [["all"], names, ["fast"]].map((databases) =>
        pmatch("find", "--stored", "--format=json", pattern, ...databases.map((db) => `--db=${db}`))
      ),
      5 * setup.runs,
    );
    expect(merged.output === apart.output, `the shares and their merge differ on ${pattern}`);
    const count = ({ output }: Sample): number => output!.split("\n").length - 1;
    for (const [how, sample] of [["merged", merged], [`${SHARES} \`--db\``, apart]] as const) {
      yield {
        work: `\`find --stored '${pattern}'\`, ${how}, ${count(sample)} matches`,
        ours: sample,
        peer: [`the main corpus, ${count(small)} matches`, small],
        targets: [timeRatio(sample, small, "times its time", 3)],
      };
    }
  }
}

/** One seeded record, with matches planted on both strands, and others cut from across its seams. */
export async function* genome(setup: Setup): AsyncGenerator<Row> {
  const bases = chromosome.randomBases(BASES, 1),
    planted = chromosome.randomBases(PLANTED_BASES, 2);
  const forms = [planted, chromosome.reverseComplement(planted)].flatMap(chromosome.renamingsOf);
  for (let copy = 0; copy < BASES / PLANTED_EVERY; copy++) {
    bases.set(forms[copy % forms.length], copy * PLANTED_EVERY);
  }
  const at = (name: string): string => join(setup.scratch, name);
  Deno.writeFileSync(at("chr.fa"), chromosome.fastaOf(bases));
  const [build] = await setup.time(
    [setup.build("genome", "chr.fa", "--alphabet", "fasta", ...MEMORY)],
    1,
  );
  using db = await Database.open(at("genome"));
  const seams = handleOf(db).snapshot.documents().map(({ offset }) => offset).slice(1);
  yield {
    work: `\`build --memory 1g\`, one record of 250 M bases, in ${seams.length + 1} pieces`,
    ours: build,
    targets: [withinMemory(build)],
  };

  const record = new TextDecoder().decode(bases);
  const across = (seam: number, before: number, length: number): Uint8Array =>
    bases.slice(seams[seam] - before, seams[seam] - before + length);
  const patterns = [
    planted,
    across(0, 1, 12),
    chromosome.reverseComplement(across(1, 29, 30)),
    across(2, 500_000, 2 ** 20),
  ];
  const check = ({ output }: Sample, patterns: Uint8Array[], what: string): number => {
    const found = output!.trim().split("\n").map((line) => JSON.parse(line));
    const expected = patterns.flatMap((pattern) => chromosome.matchesIn(record, pattern));
    const places = found.map(({ offset, strand }) => `${offset} ${strand}`);
    expect(places.sort().join() === expected.sort().join(), `the matches of ${what}`);
    const { LINE_BASES } = chromosome;
    expect(
      found.every(({ offset, tokens, start: { line, column }, text }) =>
        (line - 2) * LINE_BASES + column - 1 === offset &&
        text.replaceAll("\n", "") === record.slice(offset, offset + tokens)
      ),
      `the positions and text of ${what}`,
    );
    return found.length;
  };
  const both = ["--strand=both", "--format=json"];
  for (const [index, pattern] of patterns.entries()) {
    Deno.writeFileSync(at(`pattern-${index}.fa`), chromosome.fastaOf(pattern));
    const [ours] = await setup.time([
      pmatch("search", "--db=genome", "-f", `pattern-${index}.fa`, ...both),
    ]);
    const work = `\`search --strand both\`, ${pattern.length.toLocaleString("en")} bases`;
    yield { work: `${work}, ${check(ours, [pattern], work)} matches`, ours, targets: [] };
  }

  const short = patterns.slice(0, -1), files = short.map((_, index) => `pattern-${index}.fa`);
  const [, ours] = await setup.time([
    pmatch("dict", ...files, "--alphabet=fasta", "--out=genome.dict"),
    pmatch("scan", "chr.fa", "--dict=genome.dict", ...both),
  ], 1);
  const work = `\`scan --strand both\` for the first ${short.length}`;
  yield { work: `${work}, ${check(ours, short, work)} matches`, ours, targets: [] };
}

function withinMemory({ peak }: Sample): Target {
  return { of: "of the memory given", value: peak! / 2 ** 30, most: 1.1 };
}
