import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { join } from "@std/path";
import * as fc from "fast-check";
import { Dictionary, PmatchError } from "../../mod.ts";
import { Folder } from "../support/cli.ts";
import { offsetsOf, renamingAt } from "../support/oracle.ts";
import { forAll, seeded } from "../support/property.ts";
import { corpora, patternFrom, PLAIN, profiles, worlds } from "../support/texts.ts";
import { tokensOf } from "../support/tokens.ts";

const byPlace = (a, b) =>
  a.offset - b.offset || a.tokens - b.tokens || (a.pattern < b.pattern ? -1 : 1);

function inPieces(scanner, text, random, longest) {
  const matches = [];
  for (let at = 0; at < text.length;) {
    matches.push(...scanner.push(text.slice(at, at += random(longest))));
  }
  return [...matches, ...scanner.end()];
}

function checkAgainstBruteForce(world, snippets, texts, profile, random) {
  const entries = snippets.map((snippet, at) => ({
    name: `s${at}`,
    snippet: tokensOf(world, snippet),
  }));
  using dictionary = Dictionary.compile(entries, {
    alphabet: "tokens",
    pairs: world.pairs,
    profile,
  });
  for (const text of texts) {
    const expected = snippets.flatMap((snippet, at) =>
      offsetsOf(world, snippet, text).map((offset) => ({
        pattern: `s${at}`,
        offset,
        tokens: snippet.length,
        renaming: Object.fromEntries(renamingAt(world, snippet, text, offset)),
      }))
    ).sort(byPlace);
    const matches = dictionary.scan("t", tokensOf(world, text));
    const brief = matches.map(({ pattern, offset, tokens, renaming }) => ({
      pattern,
      offset,
      tokens,
      renaming,
    }));
    assertEquals(JSON.stringify(brief), JSON.stringify(expected));
    const streamed = inPieces(dictionary.scanner("t"), tokensOf(world, text), random, 9);
    assertEquals(JSON.stringify(streamed.sort(byPlace)), JSON.stringify(matches));
  }
}

Deno.test("a dictionary finds what brute force finds, whole and in pieces", async () => {
  await forAll(250, [worlds, corpora(), profiles, fc.nat()], (world, texts, profile, seed) => {
    const random = seeded(seed);
    const snippets = Array.from(
      { length: 1 + random(14) },
      () => patternFrom(texts, random, 3 + random(25)),
    );
    // Nested, overlapping and equal snippets.
    snippets.push(
      snippets[0],
      snippets[0].slice(-1 - random(3)),
      snippets[0].slice(0, 1 + random(3)),
    );
    checkAgainstBruteForce(world, snippets, texts, profile, random);
  });
});

for (const profile of ["fast", "small"]) {
  Deno.test(`${profile}: snippets with over 300 parameters and static symbols`, () => {
    const random = seeded(11), names = Array.from({ length: 330 }, (_, at) => `p${at}`);
    const tail = Array.from({ length: 700 }, (_, at) => at % 2 ? `S${at}` : names[random(330)]);
    const text = [...names, ...tail, ...names, ...tail.slice(0, 90)];
    const snippets = [0, 1, 5, 300].flatMap((from) =>
      [340, 420, 1000].map((to) => text.slice(from, to))
    );
    const world = { ...PLAIN, pairs: [["p3", "p320"]] };
    checkAgainstBruteForce(world, snippets, [text], profile, random);
  });
}

const STREAMS = [
  {
    options: {},
    path: "a.ts",
    snippets: ["a = b + a", "`x${n}`", "f(größe)"],
    text: "\uFEFF/* é😀\r\n */ x = y\r+ x; s = `x${k}`;\r\n// x = y + x\ng(名前)",
    places: ["2:5", "3:10", "5:1"],
  },
  {
    options: { alphabet: "chars", params: "xy😀" },
    path: "a.txt",
    snippets: ["xA\nx"],
    text: "BB😀A\r\n😀A\r😀",
    places: ["1:3", "2:1"],
  },
  {
    options: { alphabet: "fasta" },
    path: "a.fa",
    snippets: ["AAUN"],
    text: ";ggcn\n>one ggcn\nttgg\r\n\r\ncnaa\n  >two ggcn\nunccgN",
    places: ["one3:3", "two7:3"],
  },
];

for (const { options, path, snippets, text, places } of STREAMS) {
  Deno.test(`${path} gives the same matches however it is cut`, () => {
    using dictionary = Dictionary.compile(
      snippets.map((snippet) => ({ name: snippet, snippet })),
      options,
    );
    const whole = dictionary.scan(path, text), random = seeded(5);
    assertEquals(
      whole.map(({ record = "", start }) => `${record}${start.line}:${start.column}`),
      places,
    );
    for (let round = 0; round < 60; round++) {
      assertEquals(inPieces(dictionary.scanner(path), text, random, 2 + round % 9), whole);
    }
  });
}

Deno.test("a snippet is looked for only in its own family", () => {
  using dictionary = Dictionary.compile([
    { name: "one.java", snippet: "a = b" },
    { name: "two", snippet: "a = b", language: "ts" },
    { name: "any", snippet: "a = b" },
  ]);
  const found = (path) => dictionary.scan(path, "x = y").map(({ pattern }) => pattern);
  assertEquals([found("A.java"), found("a.js"), found("a.go")], [["any", "one.java"], [
    "any",
    "two",
  ], ["any"]]);
});

Deno.test("a saved dictionary opens with the same answers, and a closed one throws", async () => {
  const folder = await Deno.makeTempDir(), path = join(folder, "d.dict");
  using compiled = Dictionary.compile([{ name: "self.c", snippet: "a == a" }], {
    profile: "small",
  });
  await compiled.save(path);
  const opened = await Dictionary.open(path), scanner = opened.scanner("x.c");
  await compiled.save(path);
  assertEquals(opened.scan("x.c", "n == n"), compiled.scan("x.c", "n == n"));
  assertEquals([opened.scan("x.c", "n == n").length, opened.verify()], [1, []]);
  assertEquals(Array.from(Deno.readDirSync(folder), ({ name }) => name), ["d.dict"]);
  opened.close();
  assertThrows(() => opened.scan("x.c", "n"), PmatchError, "closed");
  assertThrows(() => scanner.push("n"), PmatchError, "closed");
  await assertRejects(() => Dictionary.open(join(folder, "none")), PmatchError, "no such file");
  await Deno.remove(folder, { recursive: true });
});

Deno.test("an empty snippet, or none, is refused", () => {
  assertThrows(
    () => Dictionary.compile([{ name: "a.c", snippet: "// no" }]),
    PmatchError,
    '"a.c" is empty',
  );
  assertThrows(() => Dictionary.compile([]), PmatchError, "No snippets");
});

Deno.test("each FASTA record is a snippet, also under an indented header", async () => {
  const files = {
    "plain.fa": ">a\nGGAC\n>b\nUUUA\n",
    "indented.fa": "  >a\nGGAC\n\t>b\nUUUA\n",
    "bare.fa": "GGAC\nUUUA\n",
  };
  using folder = new Folder(files);
  const counts = [];
  for (const name of Object.keys(files)) {
    using dictionary = await Dictionary.compileFiles([folder.at(name)], { alphabet: "fasta" });
    counts.push(dictionary.info().snippets);
  }
  assertEquals(counts, [2, 2, 1]);
});
