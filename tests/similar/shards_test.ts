import { assert, assertEquals, assertRejects } from "@std/assert";
import * as fc from "fast-check";
import { similarJson } from "../../src/report/similar_json.ts";
import { diskScope } from "../../src/segment/scope.ts";
import { buildBucket, Row } from "../../src/similar/corpus/bucket.ts";
import { Corpus } from "../../src/similar/corpus/corpus.ts";
import { sheafOf, sourcesOf } from "../../src/similar/corpus/read.ts";
import { sharedBytes } from "../../src/similar/corpus/shared_memory.ts";
import { buildUnitTable } from "../../src/similar/corpus/unit_table.ts";
import { resolveSettings } from "../../src/similar/judge.ts";
import { reportOfPairs, similarInScope } from "../../src/similar/pipeline.ts";
import { pairAll } from "../../src/similar/search/pair_job.ts";
import { searchOf } from "../../src/similar/search/search.ts";
import { joinParts, writePart } from "../../src/similar/shards/parts.ts";
import { Folder } from "../support/cli.ts";
import { forAll, same, seeded } from "../support/property.ts";
import { BILL, RETRY, SETTLE, WRAP } from "./support.ts";

/** Files of a few functions each, with lines taken from the others, and some with no code. */
function filesOf(seed, count) {
  const random = seeded(seed), pick = (list) => list[random(list.length)];
  const functions = [SETTLE, WRAP, RETRY, BILL];
  const simple = functions.join("").split("\n").filter((line) => /^[^{}]*;$/.test(line));
  const edited = () =>
    pick(functions).replace(/;\n/g, (end) => random(5) > 0 ? end : `;\n${pick(simple)}\n`);
  return Object.fromEntries(Array.from({ length: count }, (_, at) => [
    `${pick(["src", "lib", "test"])}/${at}.js`,
    (random(12) > 0 ? "" : "// @generated\n") + Array.from({ length: random(4) }, edited).join(""),
  ]));
}

const whole = (report) => ({ ...report, groups: [...similarJson(report)].join("") });

function searchIn(scope, buckets) {
  const settings = resolveSettings({});
  const corpus = new Corpus(
    sourcesOf(scope).map((source) => sheafOf([source], settings, sharedBytes)),
  );
  const table = buildUnitTable(corpus);
  const build = (_, at) => buildBucket(corpus, table, [at, buckets]);
  return searchOf({ corpus, table, buckets: Array.from({ length: buckets }, build) }, settings);
}

Deno.test("parts made in any order, some twice, join into the report of one machine", async () => {
  let groups = 0;
  const sizes = [fc.nat(), fc.integer({ min: 1, max: 24 }), fc.integer({ min: 1, max: 7 })];
  await forAll(12, [...sizes, fc.boolean()], async (seed, files, count, all) => {
    using folder = new Folder(filesOf(seed, files));
    const scope = diskScope([folder.path], {}), options = { all, minTokens: 30 + seed % 30 };
    const random = seeded(seed), order = [...Array(count).keys()].sort(() => random(3) - 1);
    for (const index of [...order, random(count)]) {
      await writePart(scope, { folder: folder.at("parts"), shard: { index, count } }, options);
      // As if the task had a disk of its own.
      if (random(3) === 0) Deno.removeSync(folder.at("parts/work"), { recursive: true });
    }
    const expected = await similarInScope(scope, options);
    assertEquals(whole(await joinParts(scope, folder.at("parts"), options)), whole(expected));
    groups += expected.groups.length;
  });
  assert(groups > 20);
});

Deno.test("a report depends on neither threads, sheaves nor buckets", async () => {
  using folder = new Folder(filesOf(1, 150));
  const scope = diskScope([folder.path], {}), search = searchIn(scope, 8);
  assertEquals(
    whole(reportOfPairs(search, await pairAll(search, 2), [])),
    whole(await similarInScope(scope, { threads: 1 })),
  );
});

Deno.test("the index lists the places of each seed, in order", () => {
  using folder = new Folder(filesOf(2, 20));
  for (const buckets of [1, 4]) {
    const { corpus, index } = searchIn(diskScope([folder.path], {}), buckets);
    const seeds = corpus.entries.flatMap((_, file) => {
      const sketch = corpus.sketch(file), { seeds } = sketch;
      return Array.from({ length: seeds.length / 2 }, (_, seed) => (
        { sketch, seed, hash: seeds[2 * seed], place: corpus.bases[file] + seeds[2 * seed + 1] }
      ));
    });
    const byHash = Map.groupBy(seeds, ({ hash }) => hash);
    for (const { sketch, seed, hash, place } of seeds) {
      index.select(sketch);
      index.lookUp(seed, seed + 1);
      const placesAround = (length) =>
        Array.from(
          { length },
          (_, at) => index.rowsOf(seed)[index.rowsAround(seed, length) + at * Row.size + Row.Place],
        ).join();
      same(placesAround(index.countOf(seed)), byHash.get(hash).map(({ place }) => place).join());
      same(placesAround(1), `${place}`);
    }
  }
});

Deno.test("a join refuses parts that are missing, repeated, mismatched or damaged", async () => {
  using folder = new Folder({ "src/a.js": SETTLE, "src/b.js": BILL, "src/c.js": WRAP });
  const parts = folder.at("parts"), scope = () => diskScope([folder.at("src")], {});
  const write = (index, count, options = {}) =>
    writePart(scope(), { folder: parts, shard: { index, count } }, options);
  const refuses = (words) => assertRejects(() => joinParts(scope(), parts, {}), Error, words);
  await refuses("read the parts");
  Deno.mkdirSync(parts);
  await refuses("no parts");
  const { path: stray } = await write(1, 9);
  await refuses("--shard 0/9, 2/9, 3/9, 4/9, 5/9 and 3 more");
  const { path } = await write(0, 2);
  await refuses("is one of 9");
  Deno.copyFileSync(path, stray);
  await refuses("both hold share 0/2");
  Deno.removeSync(stray);
  await write(1, 2, { minTokens: 40 });
  await refuses("--min-tokens 40, not");
  folder.write({ "src/c.js": WRAP.replace("width)", "wides)") });
  await write(1, 2);
  await refuses('0-of-2.part" was made from other code');
  await write(0, 2);
  assertEquals((await joinParts(scope(), parts, {})).groups.length, 1);
  const bytes = Deno.readFileSync(path);
  Deno.writeFileSync(path, bytes.with(-1, ~bytes.at(-1)));
  await refuses("fails its checksum");
});
