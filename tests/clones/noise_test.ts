import { assert, assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { reportableRanges } from "../../src/findings/noise.ts";
import { periodicRanges } from "../../src/findings/tables.ts";
import { Encoder } from "../../src/tokens/encoder.ts";
import { Interner } from "../../src/tokens/interner.ts";
import { alphabetOf, clonesOfFiles, documentsOf, F, G } from "./support.ts";

const lines = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join("\n") + "\n";

/** The text of each reportable stretch. */
function kept(path, source, options = {}) {
  const alphabet = alphabetOf(options), [document] = documentsOf({ [path]: source }, alphabet);
  const encoded = new Encoder(alphabet).encode(document, new Interner());
  const { text, tokens: { starts, ends } } = document;
  return reportableRanges(document, encoded, { minTokens: 50, ...options })
    .map(([from, to]) =>
      new TextDecoder().decode(text.subarray(starts[from], ends[to - 1])).trim()
    );
}

const IMPORTS = {
  "a.ts": `import a from "a";
import * as b from "b"
import type { C, D as E } from "c";
import {
  f,
  default as g,
} from "f";
import "h";
import i from "i.json" with { type: "json" };
import j = require("j");
export * from "k";
export { l } from "l";
const m = require("m");
const { n, o: p } = require("n").inner
`,
  "a.py": `import a, b.c as d
from . import e
from f.g import (
    h,
    i as j,
)
from k import *
`,
  "a.java": "package a.b;\n\nimport c.d.E;\nimport static f.G.*; import h.I;\n",
  "a.kt": "package a.b\n\nimport c.d.E\nimport f.G as H\nimport i.*\n",
  "a.cpp": '#include <a/b.h>\n#  include "c.h"\nusing namespace std;\nusing d::e;\n',
  "a.cs": "global using A;\nusing B.C;\nusing static D.E;\nusing F = G.H<int>;\n",
  "a.go": 'package a\n\nimport "b"\nimport c "c"\nimport (\n\t"d"\n\t_ "e/f"\n)\n',
  "a.rs": "extern crate a;\nuse b::{self, c::*, d as e};\npub(crate) use f::G;\npub mod h;\n",
};

for (const [path, imports] of Object.entries(IMPORTS)) {
  Deno.test(`imports are left out of ${path}, unless all is set`, () => {
    assertEquals(kept(path, `${imports}x = y\n`, { minTokens: 1 }), ["x = y"]);
    assertEquals(kept(path, imports, { minTokens: 1, all: true }), [imports.trim()]);
  });
}

Deno.test("what only looks like an import stays", () => {
  const cases = [
    ["a.js", 'import("a").then(b);\nimport.meta.url;\nexport const c = "d";\nexport { e };'],
    ["a.js", 'export default "a";\nconst f = require("f")(g);'],
    ["a.cs", "using (a) {}\nusing var b = c;"],
    ["a.py", "x = (yield\nfrom y)"],
    ["a.py", "def f():\n    import a\n    return a.b(c, d, e, f, g)"],
    ["a.rs", "pub fn f() {}\nmod a { }\nextern fn g();"],
  ];
  for (const [path, text] of cases) assertEquals(kept(path, text, { minTokens: 8 }), [text]);
});

Deno.test("two files that share only ten imports give no report", () => {
  const imports = lines(10, (i) => `import { ${"a, ".repeat(i % 3)}b${i} } from "./m${i}.js";`);
  const files = { "a.js": imports + F(), "b.js": imports + G() };
  assertEquals(clonesOfFiles(files).groups, []);
  assertEquals(clonesOfFiles(files, { all: true }).groups.length, 1);
});

Deno.test("tables and lists are left out, whatever they hold", () => {
  const tables = [
    `x = [${lines(40, (i) => `${i % 3 ? "" : "-"}${i * i},`)}];`,
    `x = {${lines(40, (i) => `key${i}: "text ${i}",`)}};`,
    `x = [${lines(20, (i) => `[${"a.b, ".repeat(i % 4)}${i % 3 ? "null" : i}],`)}];`,
    `x = [${lines(40, (i) => `[pair(a, ${i % 3 ? "b" : "-c.d"}), pair(e.f.g, h.i)],`)}];`,
    lines(20, (i) => `export const NAME_${i} = ${i};`),
    `switch (x) {${lines(20, (i) => `case ${i}: return "${i}";`)}}`,
    lines(20, (i) => `a.put(Long.of(keys.K${i}), new Code(a.b.c.Event.V${i}, a.b.c.Event.PLAIN));`),
  ];
  for (const table of tables) {
    const [before, after, ...rest] = kept("a.js", F() + table + F());
    assert(before.startsWith(F().slice(0, -4)) && after?.endsWith(F().trim().slice(9)), table);
    assert(before.length + after.length < 2 * F().length + 30, table);
    assertEquals(rest, []);
  }
});

Deno.test("a short repetitive bit does not cut a function in two", () => {
  const bits = [lines(7, (i) => `this.a${i} = a${i};`), "x = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11];"];
  for (const bit of bits) {
    const text = F().replace("  while", `${bit}while`);
    assertEquals(kept("a.js", text), [text.trim()]);
  }
  const calls = lines(12, (i) => `a.b(${["c", "d.e, 1", "-f"][i * i % 7 % 3]})`);
  assertEquals(kept("a.go", calls), [calls.trim()]);
});

Deno.test("sequences lose only their simple repeats", () => {
  const bases = "GGCAUUCGAUACGGUACCAUGCAAGUCU";
  const ranges = kept("a.fa", `>a\n${bases}${"CA".repeat(30)}${bases}`, {
    alphabet: "fasta",
    minTokens: 20,
  });
  assertEquals(ranges.map((text) => text.length < 33 && text.includes(bases)), [true, true]);
});

Deno.test("ignore comments hold even with all, but not inside strings", () => {
  const pairs = [
    ["pmatch:ignore-start", "pmatch:ignore-end"],
    ["jscpd:ignore-start", "jscpd:ignore-end"],
    ["CPD-OFF", "CPD-ON"],
  ];
  for (const [start, end] of pairs) {
    const options = { all: true, minTokens: 1 };
    assertEquals(kept("a.js", `a /* ${start} */ b // ${end}\nc`, options), ["a", "c"]);
    assertEquals(kept("a.py", `a\n# ${start}\nb\n# ${end}\nc`, options), ["a", "c"]);
    assertEquals(kept("a.js", `// ${end}\na // ${start}\nb // ${start}\nc`, options), ["a"]);
    assertEquals(kept("a.js", `a /* ${start} ${end} */ b`, options).length, 1);
    assertEquals(kept("a.js", `a "// ${start}" b // ${start}S\nc`, options).length, 1);
  }
});

Deno.test("periodic runs cover what trying every start and period covers", async () => {
  const runs = fc.array(fc.tuple(fc.array(fc.nat(2), { maxLength: 5 }), fc.nat(9)));
  await fc.assert(
    fc.property(runs, (units) => {
      const symbols = units.flatMap(([unit, count]) => Array(count).fill(unit).flat());
      const [least, longest] = [16, 4], expected = new Set(), found = new Set();
      for (let from = 0; from + least <= symbols.length; from++) {
        const window = symbols.slice(from, from + least);
        for (let period = 1; period <= longest; period++) {
          if (!window.every((symbol, i) => symbol === window[i % period])) continue;
          for (let at = from; at < from + least; at++) expected.add(at);
        }
      }
      for (const [from, to] of periodicRanges(Int32Array.from(symbols), least, longest)) {
        for (let at = from; at < to; at++) found.add(at);
      }
      assertEquals([...found].sort(), [...expected].sort());
    }),
    { seed: 6, numRuns: 300 },
  );
});
