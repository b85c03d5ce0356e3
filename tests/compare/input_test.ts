import { assert, assertEquals, assertMatch, assertRejects } from "@std/assert";
import { zipSync } from "fflate";
import { compareSubmissions, PmatchError } from "../../mod.ts";
import { toBytes } from "../../src/utf8.ts";
import { Folder, jsonLines } from "../support/cli.ts";
import { compare, scoreOf, SEARCH, SETTLE, WRAP } from "./samples.ts";

const zip = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, toBytes(text)])));
const pathsOf = ({ submissions }) =>
  submissions.flatMap(({ files }) => files.map(({ path }) => path.split("/class/")[1]));

Deno.test("zip files are read like folders, without litter", async () => {
  const files = {
    "class/a/main.js": SETTLE,
    "class/a/.gitignore": "*.js",
    "class/a/node_modules/x/index.js": WRAP,
    "class/b.ZIP": zip({
      "hw\\é.js": SETTLE.replaceAll("\n", "\r\n"),
      "__MACOSX/hw/x.js": WRAP,
      "hw/._x.js": WRAP,
      "../notes.txt": "hello",
      "test/t.js": SEARCH,
    }),
    "class/c/upload.zip": zip({ "w.js": WRAP, "w.py": "print(1)" }),
    "class/__MACOSX/a.js": WRAP,
    "class/.DS_Store": "",
  };
  const report = await compare(files, { exclude: ["test"], include: ["*.js"] });
  assertEquals(pathsOf(report), ["a/main.js", "b.ZIP/hw/é.js", "c/upload.zip/w.js"]);
  assertEquals([report.submissions[1].files[0].text, report.leftOut], [SETTLE, []]);
  assertEquals(scoreOf(report, "a", "b.ZIP"), 1);
  assertEquals(pathsOf(await compare(files, { ignore: false })).length, 9);
});

Deno.test("what cannot be compared is named, and the rest are compared", async () => {
  const bomb = zipSync({ "a.js": toBytes(SETTLE) }, { level: 0 }), view = new DataView(bomb.buffer);
  // The size in the central directory, where the record that ends the file says that it starts.
  view.setUint32(view.getUint32(bomb.length - 6, true) + 24, 2 ** 30, true);
  using folder = new Folder({
    "a.js": SETTLE,
    "binary.js": new Uint8Array([0, 1, 2, 0, 0, 0, 255]),
    "blank/main.js": "// to do\n",
    "bomb.zip": bomb,
    "cut.zip": zip({ "a.js": SETTLE }).slice(0, 90),
    "essay.pdf": "%PDF",
    "starter/main.js": WRAP,
  });
  Deno.mkdirSync(folder.at("empty"));
  Deno.symlinkSync("a.js", folder.at("link.js"));
  Deno.symlinkSync("nowhere", folder.at("lost"));
  const report = await compareSubmissions(folder.path, { base: folder.at("starter"), maxSize: 0 });
  assertEquals(report.pairs.map(({ a, b }) => [a, b]), [["a.js", "link.js"]]);
  assertMatch(
    report.leftOut.map(({ name, reason }) => `${name}: ${reason}`).join("\n"),
    /^binary.js: .*binary\)\nblank: .*no code\nbomb.zip: .*over 32 MB.*\ncut.zip: .*damaged.*\nempty: .*no code\nessay.pdf: .*\nlost: .*$/,
  );
});

Deno.test("too few submissions, and starter code that is none, are errors", async () => {
  const two = { "class/a.js": SETTLE, "class/b.js": WRAP };
  for (
    const [files, base, message] of [
      [
        { "class/a/1.js": SETTLE, "class/a/2.js": SETTLE, "class/b.js": "" },
        undefined,
        'left out "b.js"',
      ],
      [{ class: "a file" }, undefined, "is a file"],
      [two, "missing", "no such file"],
      [{ ...two, "s/a.txt": "" }, "s", "No files"],
      [{ ...two, "s.zip": "PK" }, "s.zip", "damaged"],
    ]
  ) await assertRejects(() => compare(files, { base }), PmatchError, message);
  const { pairs } = await compare({
    ...two,
    "class/b.js": SETTLE,
    "s.zip": zip({ "m.js": SETTLE }),
  }, { base: "s.zip" });
  assertEquals(pairs, []);
});

Deno.test("the command writes text, JSON and CSV in which names stay text", async () => {
  using folder = new Folder({
    'class/=1+1,"x".js': SETTLE,
    "class/b\x1b[2J.zip": zip({ "m.js": `\n${SETTLE}` }),
    "class/c.js": SETTLE.slice(0, 200) + WRAP,
    "class/d.js": SEARCH,
    "class/e.js": "",
  });
  const [text, json, csv] = await Promise.all([
    folder.run(["compare", "class", "--limit", "1"]),
    folder.ok(["compare", "class", "--format", "json"]),
    folder.ok(["compare", "class", "--format", "csv"]),
    folder.fails(["compare", "class", "--base", "class/c.js", "--out", "class/c.js"], /same file/),
  ]);
  assertMatch(
    text.stdout,
    /^100% {2}=1.*\n +class\/=1.*:1-13 .*m\.js:2-14 [^]*evidence for a person/,
  );
  assertMatch(text.stderr, /Left out "e.js": it holds no code.\n.*best 1 of/);
  assert(![text.stdout, json, csv].some((output) => output.includes("\x1b")));
  const pairs = jsonLines(json), { a, b, score, matches: [match] } = pairs[0];
  assertEquals([a, b, score], ['=1+1,"x".js', "b\x1b[2J.zip", 1]);
  assertEquals(match.b, {
    path: `class/${b}/m.js`,
    start: { line: 2, column: 8 },
    end: { line: 14, column: 2 },
  });
  assertMatch(csv, /^a,b,score,shareOfA,shareOfB\n"'=1\+1,""x"".js",b/);
  assertEquals(csv.split("\n").length, pairs.length + 2);
});

Deno.test("past the best 2,000 pairs, each still has a passage", async () => {
  const files = Array.from(
    { length: 66 },
    (_, at) => [`class/${at}.js`, at % 2 ? SETTLE + WRAP : WRAP + SETTLE],
  );
  const { pairs } = await compare(Object.fromEntries(files));
  const swapped = pairs.filter(({ a, b }) => parseInt(a) % 2 !== parseInt(b) % 2);
  assertEquals([pairs.length, swapped[0].matches.length, swapped.at(-1).matches.length], [
    2145,
    2,
    1,
  ]);
  assertEquals(JSON.parse(JSON.stringify(pairs[0])).matches, pairs[0].matches);
});
