/** Quick estimates, which spare most pairs of spans an alignment. */

import { Flag, Shape } from "./align/code.ts";
import { CommonLength } from "./align/common_length.ts";
import type { Span } from "./span.ts";

const common = new CommonLength();
let pattern: Span | undefined;

/** A similarity that `a` and `b` are unlikely to exceed as one piece, at a small part of the cost. */
export function similarityBound(a: Span, b: Span, least: number): number {
  const total = a.length + b.length, bound = 2 * Math.min(a.length, b.length) / total;
  if (bound < least || a.length > CommonLength.LONGEST) return bound;
  if (pattern !== a) common.setPattern((pattern = a).sketch.code.shapes, a.from, a.to);
  return 2 * common.with(b.sketch.code.shapes, b.from, b.to) / total;
}

const SLOTS = 1 << 12;
const counts = new Int32Array(SLOTS);

/** The share of the literals, callees, members and types of one span that the other has too. */
export function sharedWords(a: Span, b: Span): number {
  const ours = addWords(a, 1), theirs = addWords(b, -1);
  let unshared = 0;
  for (const { sketch: { code: { symbols } }, from, to } of [a, b]) {
    for (let at = from; at < to; at++) {
      unshared += Math.abs(counts[symbols[at] & (SLOTS - 1)]);
      counts[symbols[at] & (SLOTS - 1)] = 0;
    }
  }
  return ((ours + theirs - unshared) / 2 + 0.5) / (Math.min(ours, theirs) + 1);
}

function addWords({ sketch: { code }, from, to }: Span, step: number): number {
  const { symbols, shapes, flags } = code;
  let words = 0;
  for (let at = from; at < to; at++) {
    if ((flags[at] & Flag.Outside) === 0 && shapes[at] !== Shape.Literal) continue;
    counts[symbols[at] & (SLOTS - 1)] += step;
    words++;
  }
  return words;
}
