import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { findClones } from "../../src/clones/find_clones.ts";
import { PmatchError } from "../../src/errors.ts";
import { Folder } from "../support/cli.ts";
import { clonesOfFiles, F, G, H, placesOf } from "./support.ts";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

Deno.test("a renamed copy is one group, with its places, renaming and figures", () => {
  const report = clonesOfFiles({ "a.js": F(), "b.ts": `// é😀\n\n"é😀"; ${F("2")}`, "c.js": G() });
  assertEquals(report.groups.length, 1);
  const [{ tokens, fragments: [a, b] }] = report.groups;
  assertEquals([a.start, a.end], [{ line: 1, column: 1 }, { line: 12, column: 2 }]);
  assertEquals([b.start, b.end], [{ line: 3, column: 8 }, { line: 14, column: 2 }]);
  assertEquals([b.offset, b.tokens, b.text], [2, tokens, F("2").trim()]);
  assertEquals([a.renaming.sum, b.renaming.sum, b.renaming.price], ["sum", "sum2", "price"]);
  assertEquals(report.files[1], {
    path: "b.ts",
    tokens: tokens + 2,
    duplicatedTokens: tokens,
    lines: 14,
    duplicatedLines: 12,
  });
  const { files, lines, duplicatedLines, duplicatedTokens } = report.summary;
  assertEquals([files, lines, duplicatedLines, duplicatedTokens], [3, 36, 24, 2 * tokens]);
});

Deno.test("names of Object's properties are ordinary names", () => {
  const odd = F().replaceAll("sum", "__proto__").replaceAll("limit", "constructor");
  const { renaming } = clonesOfFiles({ "a.js": odd, "b.js": F() }).groups[0].fragments[1];
  const pairs = new Map(Object.entries(renaming));
  assertEquals([pairs.get("__proto__"), pairs.get("constructor")], ["sum", "limit"]);
});

Deno.test("only documents of one family are compared", () => {
  const text = "if (a > b) { c = d + a * 2; }";
  const files = { "a.c": text, "b.java": text, "c.cpp": text, "d.js": text };
  assertEquals(placesOf(clonesOfFiles(files, { minTokens: 5, all: true })), [["a.c:1", "c.cpp:1"]]);
});

Deno.test("1,000 copies of a function are one group, in many files or in one", () => {
  const layouts = [
    Object.fromEntries(times(1000, (i) => [`${i}.js`, F(String(i))])),
    { "a.js": times(1000, (i) => F(String(i))).join("") },
    { "a.js": F().repeat(1000) },
  ];
  for (const files of layouts) {
    for (const all of [false, true]) {
      const { groups } = clonesOfFiles(files, { all });
      assertEquals(groups.map(({ fragments }) => fragments.length), [1000]);
    }
  }
});

Deno.test("back-to-back copies stay one group, though longer groups hold them all", () => {
  const { groups } = clonesOfFiles({ "a.js": F().repeat(21), "b.js": F().repeat(20) });
  assertEquals(groups.map(({ fragments }) => fragments.length), [2, 2, 41]);
});

Deno.test("files F, F F and F G put all four F in one group", () => {
  const report = clonesOfFiles({ "a.js": F(), "b.js": F("1") + F("2"), "c.js": F("3") + G() });
  assertEquals(placesOf(report), [["a.js:1", "b.js:1", "b.js:13", "c.js:1"]]);
});

Deno.test("a copy that starts inside back-to-back copies is found, also within one file", () => {
  const report = clonesOfFiles({ "a.js": F() + F() + F() + G() + H() + F() + F() + G() });
  assertEquals(placesOf(report)[0], ["a.js:13", "a.js:57"]);
  assertEquals(report.groups.at(-1).fragments.length, 5);
});

Deno.test("a group inside longer ones is kept only if it adds a copy", () => {
  const [FG, FH] = [F() + G(), F() + H()];
  assertEquals(
    placesOf(clonesOfFiles({ "a.js": FG, "b.js": FG, "c.js": FH, "d.js": FH })).at(-1),
    ["a.js:1", "b.js:1", "c.js:1", "d.js:1"],
  );
  const chained = clonesOfFiles({ "a.js": G() + F(), "b.js": G() + FH, "c.js": FH });
  assertEquals(placesOf(chained).sort(), [["a.js:1", "b.js:1"], ["b.js:11", "c.js:1"]]);
});

Deno.test("copies that share a few more tokens are no group of their own, except with all", () => {
  const files = { "a.js": `${F()}let a = 1;`, "b.js": `${F()}let b = 2;`, "c.js": F() };
  assertEquals(placesOf(clonesOfFiles(files)), [["a.js:1", "b.js:1", "c.js:1"]]);
  assertEquals(clonesOfFiles(files, { all: true }).groups.length, 2);
});

Deno.test("tables of 500,000 items give no report, and with all no overlap", () => {
  for (const item of [() => "0", (i) => `a${i}`]) {
    const files = { "a.js": `[${times(500_000, item).join(", ")}]` };
    assertEquals(clonesOfFiles(files, { minLines: 1 }).groups, []);
    const { groups, summary } = clonesOfFiles(files, { all: true });
    assertEquals(groups.length, 1);
    assertEquals(groups[0].fragments.length * groups[0].tokens, summary.duplicatedTokens);
    assert(summary.duplicatedTokens > 999_000);
  }
});

Deno.test("tables of different lengths are covered by a few groups", () => {
  const files = Object.fromEntries(
    [50_000, 30_001, 77].map((length) => [`${length}.js`, `x = [${"0, ".repeat(length)}];`]),
  );
  const { groups, summary } = clonesOfFiles(files, { all: true });
  assert(groups.length < 10);
  assertEquals(summary.duplicatedTokens, summary.tokens);
});

Deno.test("some fragment must span minLines, unless all is set", () => {
  const flat = F().replaceAll("\n", " ");
  const count = (b, options) => clonesOfFiles({ "a.js": flat, "b.js": b }, options).groups.length;
  assertEquals([count(flat), count(flat, { minLines: 1 }), count(flat, { all: true })], [0, 1, 1]);
  assertEquals([count(F(), { minLines: 12 }), count(F(), { minLines: 13 })], [1, 0]);
});

Deno.test("generated files are skipped, unless all is set", () => {
  const count = (head, all) => clonesOfFiles({ "a.js": F(), "b.js": head + F() }, { all });
  const stamp = "Code generated by a tool. DO NOT EDIT.";
  for (const head of [`// ${stamp}\n`, "/** @generated */", "// <auto-generated/>\n"]) {
    assertEquals(count(head).groups, []);
    assertEquals(count(head).skipped, [{ path: "b.js", reason: "generated" }]);
    assertEquals(count(head, true).groups.length, 1);
  }
  assertEquals(count(`write("// ${stamp}");`).groups.length, 1);
});

Deno.test("FASTA records match by pairing structure, however they are wrapped", () => {
  const bases = "GGCAUUCGAUACGGUACCAUGCAAGUCU";
  const swapped = bases.replace(/./g, (base) => ({ G: "a", C: "t", A: "g", U: "c" })[base]);
  const unpaired = bases.replace(/[GA]/g, (base) => base === "G" ? "A" : "G");
  const text = `>one\n${bases}\n>two\n${swapped.replace(/.{10}/g, "$&\n")}\n>three\n${unpaired}\n`;
  const { groups, summary } = clonesOfFiles({ "a.fa": text }, { alphabet: "fasta", minTokens: 20 });
  assertEquals(groups.length, 1);
  const [one, two] = groups[0].fragments;
  assertEquals([one.record, two.record, two.start.line], ["one", "two", 4]);
  assertEquals(two.renaming, { G: "A", C: "U", A: "G", U: "C" });
  assertEquals([summary.files, summary.lines, summary.duplicatedLines], [1, 8, 4]);
});

Deno.test("bad settings are refused, and huge ones find nothing", () => {
  for (const options of [{ minTokens: 0 }, { minTokens: 1.5 }, { minLines: -1 }]) {
    assertThrows(() => clonesOfFiles({}, options), PmatchError, "whole number");
  }
  assertEquals(clonesOfFiles({ "a.js": F(), "b.js": F() }, { minTokens: Infinity }).groups, []);
  assertEquals(clonesOfFiles({}).summary.files, 0);
});

Deno.test("the report depends on neither the order of arguments, threads, nor the route", async () => {
  const padding = `/*${" ".repeat(2 ** 20)}*/\n`;
  const files = {
    "a.js": F() + G(),
    "b.js": padding + H() + F("b"),
    "c.js": padding + G("c") + H(),
  };
  using folder = new Folder({ ...files, "d.js": new Uint8Array(9), "e.txt": "" });
  const [a, b, c] = Object.keys(files).map((name) => `${folder.path}/${name}`);
  const shorten = (key, value) => key === "path" ? value.split("/").at(-1) : value;
  const plain = (report) => JSON.stringify({ ...report, skipped: [] }, shorten);
  const expected = plain(clonesOfFiles(files));
  for (const paths of [[a, b, c], [a, c, b], [b, a, c], [b, c, a], [c, a, b], [c, b, a, a]]) {
    assertEquals(plain(await findClones(paths, { threads: 1 })), expected);
  }
  const report = await findClones([folder.path], { threads: 2 });
  assertEquals(plain(report), expected);
  assertEquals(report.groups.length, 3);
  assertEquals(report.skipped.map(({ reason }) => reason), ["binary", "unknown-extension"]);
});

Deno.test("copies in any encoding, with any line ends, are one group at the same places", async () => {
  const text = F().replace('"skipped"', "`é\nskipped`");
  const units = (string) => Array.from(string, (character) => character.charCodeAt(0));
  using folder = new Folder({
    "lf.js": text,
    "crlf.js": `\uFEFF${text.replaceAll("\n", "\r\n")}`,
    "cr.js": text.replaceAll("\n", "\r"),
    "wide.js": new Uint8Array(Uint16Array.from(units(`\uFEFF${text}`)).buffer),
    "narrow.js": Uint8Array.from(units(text)),
  });
  const { groups } = await findClones([folder.path]);
  assertEquals(groups.length, 1);
  assertEquals(groups[0].fragments.map(({ end }) => end), Array(5).fill({ line: 13, column: 2 }));
});

Deno.test("no files at all is an error", async () => {
  using folder = new Folder({ "a.js": new Uint8Array(9), "b.txt": "" });
  await assertRejects(() => findClones([folder.path]), PmatchError, "binary, unknown-extension");
});
