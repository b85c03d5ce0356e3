/** Finds the tests that lie in the product's own files, as is usual in Rust and C. */

import { toText } from "../utf8.ts";
import type { Sketch } from "./sketch/sketch.ts";
import { ROOT } from "./sketch/tree.ts";
import type { Span } from "./span.ts";

const TEST_ATTRIBUTE = /^#\[(?:cfg\((?:all\()?test\b|(?:\w+::)?test\b)/;
const ATTRIBUTE_BYTES = 24;
const CONDITIONAL = /^[ \t]*#[ \t]*(if|el|endif)(.*)/gm;
/** What follows `#if` in `#ifdef UNIT_TEST` and `#if defined(TESTING)`. */
const IF_TESTING = /^(?:def)?\s+(?:defined\W*)?(?:\w*_)?(?:UNIT|SELF)?TEST(?:S|ING|_MAIN)?\b/;

const regions = new WeakMap<Sketch, [from: number, to: number][]>();

export function isInlineTest({ sketch, first, from }: Span): boolean {
  const { family, text, starts, tree } = sketch;
  if (family === "c") {
    if (!regions.has(sketch)) regions.set(sketch, testRegions(text));
    return regions.get(sketch)!.some(([start, end]) => start <= starts[from] && starts[from] < end);
  }
  for (let node = first; family === "rust" && node > ROOT; node = tree.parent(node)) {
    const start = starts[tree.from(node)];
    if (TEST_ATTRIBUTE.test(toText(text, start, start + ATTRIBUTE_BYTES))) return true;
  }
  return false;
}

/** The bytes that the preprocessor keeps only for tests. */
function testRegions(text: Uint8Array): [number, number][] {
  const found: [number, number][] = [], open: number[] = [];
  // With one character a byte, an index is also an offset.
  for (
    const { 1: word, 2: rest, index } of new TextDecoder("latin1").decode(text).matchAll(
      CONDITIONAL,
    )
  ) {
    const start = word === "if" ? -1 : open.pop() ?? -1;
    if (start >= 0) found.push([start, index]);
    if (word !== "endif") open.push(word === "if" && IF_TESTING.test(rest) ? index : -1);
  }
  return found;
}
