import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { Dictionary, PmatchError } from "../../mod.ts";
import { built } from "../sources/support.ts";
import { Folder } from "../support/cli.ts";
import { seeded } from "../support/property.ts";

function noise(count, pieces) {
  const random = seeded(count);
  return Array.from({ length: count }, () => pieces[random(pieces.length)]).join("");
}

const compiled = (snippets, options) =>
  Dictionary.compile(snippets.map((snippet) => ({ name: snippet, snippet })), options);

Deno.test("a text of many stretches gives the matches of a scanner, in order of their starts", () => {
  const bases = (count, ...more) => noise(count, [..."ACGTN", ...more]);
  const cases = [
    [
      {},
      ["a; b", "a = b = a;", "; a = b; c = d"],
      noise(9000, ["x = ", "é = ", "x;", "y; /* */\n"]),
    ],
    [{ alphabet: "chars", params: "xy" }, ["xax", "aé", "aéxyx"], noise(20_000, [..."xyaé\n"])],
    [
      { alphabet: "fasta" },
      ["GGA", "NAC", "AGGAC"],
      `>a ${"A".repeat(9000)}\n${bases(20_000)}\n>b\n${bases(12_000, "\n", "\n; AAC\n")}`,
    ],
  ];
  for (const [options, snippets, text] of cases) {
    using dictionary = compiled(snippets, options);
    const scanner = dictionary.scanner("a.js"), streamed = [];
    const whole = [...scanner.push(text), ...scanner.end()].sort((a, b) =>
      a.start.line - b.start.line || a.offset - b.offset || a.tokens - b.tokens
    );
    assertEquals(dictionary.scan("a.js", text, { onMatch: (match) => streamed.push(match) }), []);
    assert(whole.length > 100);
    assertEquals(JSON.stringify(streamed), JSON.stringify(whole));
  }
});

Deno.test("matches stream in order from all threads, also where a job has too many", async () => {
  const padding = `/*${" ".repeat(2 ** 20)}*/ x;`;
  using folder = new Folder({
    "a.js": padding,
    "b.js": "x;",
    "c.js": `${"x".repeat(1000)};`.repeat(4200),
    "d.js": padding,
  });
  using dictionary = compiled(["a;"]);
  const found = [], onMatch = ({ path, offset }) => found.push(`${path.at(-4)}${offset}`);
  const paths = ["a.js", "b.js", "c.js", "d.js"].map((name) => folder.at(name));
  await dictionary.scanFiles(paths, { threads: 2, onMatch, maxSize: 0 });
  assertEquals(found, ["a0", "b0", ...Array.from({ length: 4200 }, (_, at) => `c${2 * at}`), "d0"]);
});

Deno.test("other formats of sequences are named, and an empty FASTA file is a skip", async () => {
  const settings = { alphabet: "fasta" };
  const formats = { FASTQ: "@r1\nACGT\n+\n>III\n", Stockholm: "# STOCKHOLM 1.0\na ACGU\n//\n" };
  using folder = new Folder({ "a.fa": ">a\nACGU\n", "b.fa": "", "c.fa": "\n; none\n", ...formats });
  const { db, skipped } = await built(folder, { settings });
  assertEquals([skipped["b.fa"], skipped["c.fa"], db.paths()], ["empty", "empty", ["a.fa"]]);
  for (const [name, text] of Object.entries(formats)) {
    const message = `it is ${name}`;
    assertThrows(() => db.count(text), PmatchError, message);
    await assertRejects(() => built(folder, { settings, paths: [name] }), PmatchError, message);
    const compiling = () =>
      Dictionary.compileFiles([folder.at(name)], { ...settings, lines: true });
    await assertRejects(compiling, PmatchError, message);
  }
});
