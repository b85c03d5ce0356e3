import { assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { ABSENT, STATIC } from "../../src/pbwt/encoding.ts";
import { buildTextIndex } from "../../src/pbwt/index_build.ts";
import { TextIndex } from "../../src/pbwt/text_index.ts";
import { patternOf } from "../../src/pbwt/values.ts";
import { offsetsOf, prevEncoding, suffixArray } from "../support/oracle.ts";
import { forAll, same, seeded } from "../support/property.ts";
import { sectionsOf } from "../support/sections.ts";
import { corpora, PAIRED, patternFrom, PLAIN, profiles, worlds } from "../support/texts.ts";

function indexOf(world, documents, profile = "fast", sample = 3) {
  const statics = [...new Set(documents.flat())].filter((s) => !world.isParameter(s)).sort();
  const ids = new Map(statics.map((symbol, id) => [symbol, STATIC + id]));
  const encode = (text) =>
    prevEncoding(world, text).map((s) => typeof s === "number" ? s : ids.get(s) ?? ABSENT);
  const starts = [0];
  for (const text of documents) starts.push(starts.at(-1) + text.length + 1);
  const text = Int32Array.from(documents.flatMap((text) => [...encode(text), 0]));
  const parts = buildTextIndex({ text, starts, statics: statics.length }, profile, sample);
  const index = new TextIndex(sectionsOf(parts));
  const locate = (pattern) => {
    const found = index.search(patternOf(Int32Array.from(encode(pattern))), 0, pattern.length);
    const size = found.from === 0 ? found.hi - found.lo : 0;
    return Array.from({ length: size }, (_, i) => index.position(found.lo + i)).sort((a, b) =>
      a - b
    );
  };
  return { index, starts, encode, locate };
}

function checkAgainstBruteForce(world, documents, profile, sample, longest = 40) {
  const { index, starts, encode, locate } = indexOf(world, documents, profile, sample);
  const suffixes = suffixArray(world, documents), rows = [];
  suffixes.forEach((position, row) => rows[position] = row);
  for (const [row, position] of suffixes.entries()) {
    same(index.lf.step(row).sorted, rows.at(position - 1), "pLF");
    same(index.position(row), position, "pSA");
    if (row % 7 === 0) same(index.row(position), row, "inverse pSA");
  }
  const random = seeded(suffixes.length);
  for (let round = 0; round < 25; round++) {
    const pattern = patternFrom(documents, random, round % 2 ? 6 : longest);
    const expected = documents.flatMap((text, at) =>
      offsetsOf(world, pattern, text).map((offset) => starts[at] + offset)
    );
    assertEquals(locate(pattern), expected);
  }
  for (const [at, text] of documents.entries()) {
    const to = random(text.length + 1), from = random(to + 1);
    assertEquals(
      [...index.extract(starts[at] + from, starts[at] + to)],
      encode(text.slice(from, to)),
    );
  }
}

for (const profile of ["fast", "small"]) {
  Deno.test(`${profile}: the paper's example has its pSA and pLF columns`, () => {
    const { index } = indexOf(PLAIN, [[..."AxyBzCxzwAz"]], profile);
    const column = (of) => Array.from({ length: 12 }, (_, row) => of(row) + 1);
    assertEquals(column((row) => index.position(row)), [7, 8, 2, 9, 3, 5, 11, 1, 10, 4, 6, 12]);
    assertEquals(column((row) => index.lf.step(row).sorted), [
      11,
      1,
      8,
      2,
      3,
      10,
      9,
      12,
      4,
      5,
      6,
      7,
    ]);
  });

  Deno.test(`${profile}: the paper's searches, and the row that its fSum misses`, () => {
    const search = (world, text, pattern) =>
      indexOf(world, [[...text]], profile).locate([...pattern]);
    assertEquals(search(PLAIN, "AyBxCyAwBxCzxyAzBwCz", "AxByCx"), [0, 14]);
    assertEquals(search(PAIRED, "AzByCz", "AxBwCx"), [0]);
    assertEquals(search(PAIRED, "AzBxCz", "AxBwCx"), []);
    assertEquals(indexOf(PLAIN, [[..."xx"]], profile).index.lf.step(2).sorted + 1, 2);
  });

  Deno.test(`${profile}: 350 parameters, 1,100 static symbols and a deep tree`, () => {
    const random = seeded(7);
    const names = Array.from({ length: 350 }, (_, i) => `p${i}`);
    const shuffled = () => names.map((name) => [random(1e6), name]).sort().map(([, name]) => name);
    const statics = Array.from(
      { length: 1100 },
      (_, i) => [`S${i}`, i % 9 ? `S${random(1100)}` : "x"],
    );
    const world = { ...PLAIN, pairs: [["p1", "p2"], ["p300", "p7"]] };
    checkAgainstBruteForce(
      world,
      [[...names, ...shuffled()], [...names, "A", ...names]],
      profile,
      5,
      600,
    );
    const short = Array.from({ length: 55 }, (_, i) => statics.slice(20 * i, 20 * i + 20).flat());
    checkAgainstBruteForce(PLAIN, short, profile, 4);
  });

  Deno.test(`${profile}: Fibonacci words, whose repeats nest`, () => {
    let [older, word] = [["x"], ["x", "y"]];
    while (word.length < 300) [older, word] = [word, [...word, ...older]];
    checkAgainstBruteForce(PAIRED, [word, word.map((s) => s === "y" ? "w" : s)], profile, 8, 200);
    checkAgainstBruteForce(PLAIN, [word.map((s) => s.toUpperCase()), older], profile, 8, 200);
  });
}

Deno.test("pLF, samples, search and extraction agree with brute force", async () => {
  await forAll(
    500,
    [worlds, corpora(), profiles, fc.integer({ min: 1, max: 9 })],
    checkAgainstBruteForce,
  );
});
