import { join, relative } from "@std/path";
import { findSimilar, type SimilarFragment } from "../../mod.ts";
import { languageNamed } from "../../src/languages/registry.ts";
import { seeded } from "../../tests/support/property.ts";
import { npmSource } from "../fetch.ts";
import { LANGUAGE_NAMES, sample } from "../lexers/corpora.ts";
import { expect, pmatch } from "../measure.ts";
import { jscpdSimilarity } from "../peers.ts";
import type { Setup } from "../setup.ts";
import { editedCopy, originalsIn } from "../similar/plant.ts";
import { memoryTarget, type Row, timeRatio } from "../table.ts";

const [SNIPPET_LINES, SHARDS] = [40, 4];
/** For each language: the bytes that copies are hidden among, and the copies with each share of edits. */
const [HAYSTACK_BYTES, PLANTED, SHARES] = [3e6, 40, [0, 0.1, 0.2]];
const LEAST_COVERED = 0.7;

/** `similar` beside `jscpd --similarity`, on the whole corpus, and with `--to`. */
export async function* similar(setup: Setup): AsyncGenerator<Row> {
  const ours = (folder: string): string[] => pmatch("similar", folder, "--out", "similar.txt");
  const effect = join(await npmSource("effect@3.12.0"), "src");
  for (
    const [name, folder, time, memory] of [
      ["`java.base`", setup.part, 0.25, 0.15],
      ["effect", effect, 1, undefined],
    ] as const
  ) {
    const [theirs, sample] = await setup.time([await jscpdSimilarity(folder), ours(folder)]);
    yield {
      work: `\`similar\`, ${name}`,
      ours: sample,
      peer: ["jscpd --similarity", theirs],
      targets: [
        timeRatio(sample, theirs, "of its time", time),
        { of: "of its memory", value: sample.peak! / theirs.peak!, most: memory },
      ],
    };
  }
  const [whole] = await setup.time([ours(setup.folder)], 1);
  yield { work: "`similar`", ours: whole, targets: [memoryTarget(whole, 2)] };

  const { language, paths } = setup.corpus, db = await setup.main();
  yield await inShards(setup, db);
  const originals = paths.slice(paths.length >> 1).values()
    .flatMap((path) => originalsIn(join(setup.scratch, path), languageNamed(language)));
  const original = originals.find(({ lines }) => lines[1] - lines[0] + 1 === SNIPPET_LINES)!;
  const copy = editedCopy(original, { share: 0.1, donors: [original], random: seeded(1) });
  Deno.writeTextFileSync(join(setup.scratch, "snippet"), copy);
  const to = ["similar", "--db", db, "--to", "snippet", "--lang", language, "--format", "json"];
  const [search, ...samples] = await setup.time([
    pmatch("search", "--db", db, setup.snippet),
    pmatch(...to, setup.folder),
    pmatch(...to, "--stored"),
  ], 3 * setup.runs);
  for (const [at, sample] of samples.entries()) {
    expect(
      sample.output!.includes(relative(setup.folder, original.path)),
      "--to missed the original",
    );
    yield {
      work: `\`similar --to${at === 0 ? "" : " --stored"}\`, an edited function of 40 lines`,
      ours: sample,
      peer: ["`search`", search],
      targets: [timeRatio(sample, search, "times its time", 3)],
    };
  }
}

/** Tasks in turn, of which the first also does the work that they would share, and their join. */
async function inShards(setup: Setup, db: string): Promise<Row> {
  const stored = (...args: string[]): string[] =>
    pmatch("similar", "--db", db, "--stored", ...args);
  const tasks = Array.from(
    { length: SHARDS },
    (_, at) => stored("--shard", `${at}/${SHARDS}`, "--parts", "parts"),
  );
  const [alone, first, ...rest] = await setup.time(
    [stored("--out", "alone.txt"), ...tasks, stored("--join", "parts", "--out", "joined.txt")],
    1,
  );
  const read = (name: string): string => Deno.readTextFileSync(join(setup.scratch, name));
  expect(read("joined.txt") === read("alone.txt"), "the join differs from one machine's report");
  Deno.removeSync(join(setup.scratch, "parts"), { recursive: true });
  return {
    work: `\`similar --stored\` in ${SHARDS} shards: the join`,
    ours: rest.at(-1)!,
    peer: ["one machine", alone],
    targets: [
      timeRatio(first, alone, "of its time for the first task"),
      timeRatio(rest[0], alone, "for the next"),
    ],
  };
}

/** How many edited copies `similar` finds among real code. Some are put with a twin of their original. */
export async function* recall(setup: Setup): AsyncGenerator<Row> {
  for (const name of LANGUAGE_NAMES) {
    const language = languageNamed(name), paths = await sample(name, HAYSTACK_BYTES);
    const donors = paths.flatMap((path) => originalsIn(path, language)), pool = [...donors];
    const folder = Deno.makeTempDirSync({ dir: setup.scratch }), random = seeded(1);
    const each = Math.min(PLANTED, Math.floor(pool.length / SHARES.length));
    const planted = Array.from({ length: each * SHARES.length }, (_, at) => {
      const [original] = pool.splice(random(pool.length), 1), share = SHARES[at % SHARES.length];
      const path = join(folder, at + language.extensions[0]);
      const text = editedCopy(original, { share, donors, random });
      Deno.writeTextFileSync(path, text);
      return { original, share, path, lines: [2, text.split("\n").length - 2] };
    });
    const groups = (await findSimilar([...paths, folder])).groups.map(({ fragments }) => fragments);
    const reported = planted.filter((copy) => groups.some((fragments) => covers(fragments, copy)));
    const together = reported.filter((copy) =>
      groups.some((fragments) => covers(fragments, copy) && covers(fragments, copy.original))
    );
    const counts = SHARES.map((share) => reported.filter((copy) => copy.share === share).length);
    yield {
      work: `\`similar\`, ${name}: renamed copies with 0, 10 and 20% edited`,
      ours: `${counts.join(", ")} of ${each}`,
      targets: [
        { of: "% reported", value: 100 * reported.length / planted.length },
        { of: "% with the original", value: 100 * together.length / planted.length },
      ],
    };
  }
}

function covers(
  fragments: SimilarFragment[],
  { path, lines: [first, last] }: { path: string; lines: number[] },
): boolean {
  const wanted = relative(".", path);
  return fragments.some(({ path, start, end }) =>
    path === wanted &&
    Math.min(last, end.line) - Math.max(first, start.line) + 1 >= LEAST_COVERED * (last - first + 1)
  );
}
