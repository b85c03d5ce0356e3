import { assert, assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { lex } from "../../src/languages/engine/tokenize.ts";
import { languageNamed } from "../../src/languages/registry.ts";
import { outlineOf } from "../../src/outline/outline_build.ts";
import { align, Fit } from "../../src/similar/align/align.ts";
import { codeOf } from "../../src/similar/align/code.ts";
import { CommonLength } from "../../src/similar/align/common_length.ts";
import { pairItems } from "../../src/similar/align/sequences.ts";
import { toBytes } from "../../src/utf8.ts";
import { forAll } from "../support/property.ts";

function naiveWeight(a, b, weight) {
  let row = new Array(b.length + 1).fill(0);
  for (const x of a) {
    const next = [0];
    b.forEach((y, at) => next.push(Math.max(next[at], row[at + 1], row[at] + weight(x, y))));
    row = next;
  }
  return row.at(-1);
}

const keys = fc.array(fc.nat(4), { maxLength: 110, size: "max" });

Deno.test("the common length is that of the plain table", async () => {
  const common = new CommonLength();
  await forAll(200, [keys, keys], (a, b) => {
    common.setPattern(Uint16Array.from(a), 0, a.length);
    const expected = naiveWeight(a, b, (x, y) => Number(x === y));
    assertEquals(common.with(Uint16Array.from(b), 0, b.length), expected);
  });
});

Deno.test("small sequences pair in order, for the greatest weight", async () => {
  const weight = (x, y) => Math.max(0, 3 - 2 * Math.abs(x - y));
  await forAll(100, [keys, keys], (aKeys, bKeys) => {
    const sequences = { aKeys, bKeys, weight: (x, y) => weight(aKeys[x], bKeys[y]) };
    const pairs = pairItems(sequences, [0, aKeys.length, 0, bKeys.length]);
    let total = 0;
    for (let at = 0; at < pairs.length; at += 2) {
      total += sequences.weight(pairs[at], pairs[at + 1]);
    }
    assert(pairs.every((item, at) => at < 2 || item > pairs[at - 2]));
    assertEquals(total, naiveWeight(aKeys, bKeys, weight));
  });
});

Deno.test("huge sequences pair without a huge table", () => {
  for (const keyOf of [(at) => at, () => 7]) {
    const aKeys = Array.from({ length: 5000 }, (_, at) => keyOf(at));
    const bKeys = aKeys.toSpliced(2000, 80);
    let asked = 0;
    const weight = (x, y) => (asked++, Number(aKeys[x] === bKeys[y]));
    const pairs = pairItems({ aKeys, bKeys, weight }, [0, aKeys.length, 0, bKeys.length]);
    assertEquals(pairs.length / 2, bKeys.length);
    assert(asked < 1024 * aKeys.length);
  }
});

/** The pairs of tokens that are not the same, and the tokens of each side that have no partner. */
function differences(first, second) {
  const language = languageNamed("java");
  const [a, b] = [first, second].map(toBytes).map((text) => {
    const outline = outlineOf({ text, tokens: lex(text, language) }, language);
    return { view: outline.view, code: codeOf(outline), ranges: [0, outline.view.length] };
  });
  const { left, right, fits } = align(a, b);
  const alone = ({ view }, paired) =>
    Array.from({ length: view.length }, (_, at) => paired.includes(at) ? "" : view.spelling(at))
      .join("");
  const pairs = fits.flatMap((fit, at) =>
    fit === Fit.Same
      ? []
      : `${a.view.spelling(left[at])}${" >~!"[fit]}${b.view.spelling(right[at])}`
  );
  return [[...new Set(pairs)].join(" "), alone(a, left), alone(b, right)];
}

Deno.test("each token is the same, renamed, changed, clashing or alone", () => {
  assertEquals(differences("int a = b + 1; f(a);", "long x = b + 2; f(x);"), [
    "int~long a>x 1~2",
    "",
    "",
  ]);
  assertEquals(differences("f(a); g(a); h(a);", "f(x); g(x); h(a);")[0], "a>x a!a");
  assertEquals(differences("f(a, b);", "f(x, x);")[0], "a>x b!x");
  assertEquals(differences("o.min = min; f(min);", "o.min = lo; f(lo);")[0], "min>lo");
  assertEquals(differences("f(a); return a;", "f(a, 1); if (z) stop(); return a;"), [
    "",
    "",
    ",1if(z)stop()",
  ]);
});

Deno.test("among lines of one shape, the renaming decides which was added", () => {
  assertEquals(
    differences(
      "a = new T(b, c, d); use(b); use(c); use(d);",
      "p = new T(q, r, s); use(q); use(z); use(r); use(s);",
    ),
    ["a>p b>q c>r d>s", "", "use(z)"],
  );
});
