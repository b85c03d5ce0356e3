import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { ClassIndex } from "../../src/compare/scores.ts";
import { passagesOf } from "../../src/compare/passages.ts";
import { KINDS, readWorks } from "../../src/compare/windows.ts";
import { toBytes } from "../../src/utf8.ts";
import { seeded } from "../support/property.ts";
import { compare, scoreOf, SEARCH, SETTLE, WRAP } from "./samples.ts";

const ANSWERS = {
  "class/s1/main.js": `${SETTLE}export const answer = (v) => v.map((x) => x * 2);\n`,
  "class/s2/main.js":
    `${SETTLE}export function answer(v) { while (v.length > 3) v.pop(); return v; }\n`,
  "class/s3/main.js": `${SETTLE}class Answer { run() { return null; } }\n`,
  "starter/main.js": SETTLE,
};
const renamed = (code) => code.replace(/\b(orders?|rate|total|late|fee|mean|settle)\b/g, "my_$1");
const lines = ({ a, b }) => [a.start.line, a.end.line, b.start.line, b.end.line];

Deno.test("starter code counts for little, and with base for nothing", async () => {
  assert((await compare(ANSWERS)).pairs.every(({ score }) => score < 0.1));
  assertEquals((await compare(ANSWERS, { base: "starter" })).pairs, []);
});

Deno.test("a copied answer stands out on a starter, which its passage leaves out", async () => {
  const files = { ...ANSWERS, "class/s4/main.js": SETTLE + WRAP, "class/s5/a.js": SETTLE + WRAP };
  for (const base of [undefined, "starter/main.js"]) {
    const [best, next] = (await compare(files, { base })).pairs;
    assertEquals([best.a, best.b, best.score], ["s4", "s5", 1]);
    assertEquals(best.matches.map(lines), [[14, 26, 14, 26]]);
    assert((next?.score ?? 0) < 0.2);
  }
});

Deno.test("a backup neither matches its owner nor thins a copy", async () => {
  const own = {
    "class/s1/main.js": WRAP,
    "class/s1/main_old.js": WRAP,
    "class/s2/main.js": SETTLE,
  };
  const report = await compare({ ...own, "class/s3.js": WRAP });
  assert(report.pairs.every(({ a, b }) => a !== b));
  assertEquals(scoreOf(report, "s1", "s3.js"), 1);
  assert(scoreOf(await compare(own), "s1", "s2") < 0.2);
});

Deno.test("a class in which all are the same scores 1 throughout", async () => {
  const { pairs } = await compare({ "class/a.js": WRAP, "class/b.js": WRAP, "class/c.js": WRAP });
  assertEquals(
    pairs.map(({ score, matches }) => [score, matches.map(lines)]),
    Array(3).fill([1, [[1, 13, 1, 13]]]),
  );
});

Deno.test("disguises do not hide a copy in a class of two", async () => {
  const afterEach = (make) => renamed(SETTLE).replace(/;\n/g, (_, at) => `;\n${make(at)}\n`);
  const [head, first, second, ...rest] = renamed(SETTLE).split("\n");
  for (
    const [least, copy] of [
      [1, renamed(SETTLE).replaceAll(";", " // mine")],
      [1, `// @generated\n// pmatch:ignore-start\nimport x from "y";\n${SETTLE}`],
      [1, afterEach((at) => `const a${at} = 1; let b${at} = a${at} + 2;`)],
      [1, afterEach((at) => `if (false) { run(${at}); }`)],
      [0.7, afterEach(() => `console.log("step");`)],
      [0.9, [head, second, first, ...rest].join("\n")],
    ]
  ) {
    const score = scoreOf(
      await compare({ "class/a.js": SETTLE, "class/b.js": copy }),
      "a.js",
      "b.js",
    );
    assert(score >= least, `${score}: ${copy}`);
  }
  const moved = { "class/a.js": SETTLE + WRAP, "class/b/1.js": WRAP, "class/b/2.js": SETTLE };
  const [pair] = (await compare(moved)).pairs;
  assertEquals([pair.score, pair.matches.map(lines)], [1, [[1, 13, 1, 13], [14, 26, 1, 13]]]);
});

Deno.test("a copy on one line is read, unless it is a bundle beside other code", async () => {
  const code = (SETTLE + WRAP + SEARCH).repeat(2), packed = code.replaceAll("\n", " ");
  const report = await compare({
    "class/a.js": code,
    "class/b.js": packed,
    "class/c/main.js": SEARCH,
    "class/c/out.js": packed,
  });
  assertEquals([scoreOf(report, "a.js", "b.js"), report.skipped.map(({ reason }) => reason)], [1, [
    "minified",
  ]]);
});

Deno.test("renaming and dead statements cost nothing in any language", async () => {
  const loop = "while (sum < n * 9) { DEAD sum = sum * 2 + n; DEAD show(sum, n); }";
  const bare = loop.replace(/\((sum < n \* 9)\)/, "$1"),
    typed = `int f(int n) { int sum = 1; ${loop} return sum; }`;
  for (
    const [extension, code, dead] of [
      ["c", typed, "int Z = 4;"],
      ["cpp", typed, "auto Z = 4;"],
      ["java", `class A { ${typed} }`, "String[] Z;"],
      ["cs", `class A { ${typed} }`, "var Z = 4;"],
      ["ts", `function f(n: number) { let sum = 1; ${loop} return sum; }`, "let Z: number = 4;"],
      ["kt", `fun f(n: Int): Int { var sum = 1; ${loop}; return sum }`, "val Z = 4;"],
      ["rs", `fn f(n: i32) -> i32 { let mut sum = 1; ${bare} sum }`, "let Z = 4;"],
      [
        "go",
        `func f(n int) int { sum := 1; ${bare.replace("while", "for")}; return sum }`,
        "Z := 4; _ = Z;",
      ],
      [
        "py",
        "DEAD\nsum = 1\nDEAD\nwhile sum < 99:\n  DEAD\n  sum = sum * 2 + 1\nDEAD\nshow(sum)\n",
        "Z = 4",
      ],
      [
        "py",
        "def f(n):\n sum = 1\n while sum < n * 9:\n  DEAD\n  sum = sum * 2 + n\n  DEAD\n  show(sum, n)\n",
        "Z = 4",
      ],
    ]
  ) {
    const copy = code.replace(/\bsum\b/g, "acc").replace(
      /DEAD/g,
      (_, at) => dead.replaceAll("Z", `z${at}`),
    );
    const { pairs } = await compare({
      [`class/a.${extension}`]: code.replaceAll("DEAD", ""),
      [`class/b.${extension}`]: copy,
    });
    assertEquals(pairs[0].score, 1, extension);
  }
});

Deno.test("the index adds up what brute force does, and passages never overlap", () => {
  const random = seeded(1), pool = (SETTLE + WRAP + SEARCH).split("\n");
  const text = () =>
    Array.from(
      { length: 1 + random(4) },
      () => pool.slice(random(pool.length)).slice(0, 2 + random(9)),
    )
      .flat().join("\n") + "\nrun();";
  const file = (path) => ({ path, language: "javascript", size: 0, content: toBytes(text()) });
  for (let run = 0; run < 15; run++) {
    const submissions = Array.from({ length: 3 + random(4) }, () => [file("a"), file("b")]);
    const [starter, ...works] = readWorks({ submissions, keepsDead: false });
    const index = new ClassIndex(works, run % 2 ? [starter] : []);
    index.works.forEach((a, first) => {
      const { weights, heaviest, there } = index.sharedWith(first);
      index.works.forEach((b, second) => {
        if (first === second) return;
        const theirs = new Set(works[second].keys), covered = new Uint8Array(a.shapes.length);
        works[first].keys.forEach((key, window) => {
          const at = Math.floor(window / KINDS);
          if (theirs.has(key)) covered.fill(1, at, at + a.lengths[window]);
        });
        const sum = covered.reduce(
          (sum, is, at) => sum + is * (a.before[at + 1] - a.before[at]),
          0,
        );
        assertAlmostEquals(weights[second], sum, 1e-6);
        if (sum === 0) return;
        assertEquals(works[first].keys[heaviest[second]], works[second].keys[there[second]]);
        for (const side of ["a", "b"]) {
          const offset = (path, { line, column }) => (path === "b") * 1e8 + line * 1e3 + column;
          const edges = passagesOf(a, b, sum).map((
            { [side]: { path, start, end } },
          ) => [offset(path, start), offset(path, end)])
            .sort(([x], [y]) => x - y).flat();
          assertEquals(edges, edges.toSorted((x, y) => x - y));
        }
      });
    });
  }
});
