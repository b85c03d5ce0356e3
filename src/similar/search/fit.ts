/** Finds the whole statements of a file that are most like a given span. */

import { CREDITS } from "../align/align.ts";
import { similarityBound } from "../bounds.ts";
import { compare, type Comparison } from "../compare.ts";
import type { Sketch } from "../sketch/sketch.ts";
import { Part, ROOT } from "../sketch/tree.ts";
import { Span } from "../span.ts";
import type { Chain } from "./chains.ts";

/** A statement at the end of a run stays if this share of its tokens is matched. */
const LEAST_END_SHARE = 0.5;
/** A whole function wins over a run of statements that is this much more alike. */
const WHOLE_BONUS = 0.05;
const [RAGGED_TOKENS, RAGGED_SHARE] = [30, 0.15];
const HIGHEST_CLIMB = 32;

export interface Fitted extends Comparison {
  span: Span;
}

/** The best span of `sketch` around a chain, whose places there are that file's own tokens. */
export function fit(query: Span, sketch: Sketch, chain: Chain, least: number): Fitted | undefined {
  const { tree } = sketch, ratio = least / (2 - least);
  const from = chain.start - (chain.from - query.from), to = chain.end + (query.to - chain.to);
  let best: Fitted | undefined, bestScore = 0;
  const consider = (fitted: Fitted | undefined): void => {
    if (fitted === undefined || fitted.tally.similarity < least) return;
    const isAlike = fitted.span.kind === query.kind && query.kind !== "statements";
    const score = fitted.tally.similarity + (isAlike ? WHOLE_BONUS : 0);
    if (score > bestScore) [best, bestScore] = [fitted, score];
  };
  const tryWhole = (span: Span): Fitted | undefined => {
    if (span.length < ratio * query.length || span.overlaps(query)) return undefined;
    if (query.isWhole && !span.isWhole) return undefined;
    const isByParts = query.isDeclarations && span.isDeclarations;
    if (!isByParts && similarityBound(query, span, least) < least) return undefined;
    return { span, ...compare(query, span) };
  };
  let node = tree.around(chain.there);
  for (let level = 0; node >= ROOT && level < HIGHEST_CLIMB; node = tree.parent(node), level++) {
    const alone = new Span(sketch, node);
    if (alone.length * ratio > query.length || tree.is(node, Part.Ignored)) break;
    if (node === ROOT && !query.isDeclarations) break;
    consider(tryWhole(alone));
    const wide = widened(alone, query, from, to);
    if (wide.first === wide.last || wide.length < ratio * query.length) continue;
    const common = similarityBound(query, wide, 0) * (query.length + wide.length) / 2;
    if (common < ratio * query.length && !(query.isDeclarations && wide.isDeclarations)) continue;
    const comparison = compare(query, wide), span = trimmed(wide, comparison);
    if (span === wide) consider({ span, ...comparison });
    else if (span !== undefined) consider(tryWhole(span));
  }
  return best;
}

/** A node with the statements around it that lie in `[from, to)` or next to that. */
function widened(span: Span, query: Span, from: number, to: number): Span {
  const { sketch, sketch: { tree } } = span, slack = Math.min(query.length >> 2, 40);
  const reach = (node: number, step: number): number => {
    for (let next; (next = tree.sibling(node, step)) >= 0; node = next) {
      const other = new Span(sketch, next);
      if (other.to <= from - slack || other.from >= to + slack) break;
      if (other.length > 2 * query.length || other.overlaps(query)) break;
      if (tree.is(next, Part.Ignored)) break;
    }
    return node;
  };
  return new Span(sketch, reach(span.first, -1), reach(span.last, 1));
}

/** Whether a copy lacks so much at the ends of a run that the run is no fair original for it. */
export function isRagged(original: Span, comparison: Comparison): boolean {
  const kept = trimmed(original, comparison, "left")?.length ?? 0;
  return original.length - kept > Math.max(RAGGED_TOKENS, RAGGED_SHARE * original.length);
}

/** One span of a comparison without the statements at its ends that match little. */
export function trimmed(
  span: Span,
  { alignments }: Comparison,
  side: "left" | "right" = "right",
): Span | undefined {
  const { sketch, sketch: { tree } } = span, credits = new Float32Array(span.length);
  for (const { [side]: tokens, fits } of alignments) {
    tokens.forEach((at, pair) => credits[at - span.from] = CREDITS[fits[pair]]);
  }
  let first = -1, last = -1, bestSum = 0;
  for (let node = span.first, start = node, sum = 0; node >= 0 && node <= span.last;) {
    const own = credits.subarray(tree.from(node) - span.from, tree.to(node) - span.from);
    const mayEnd = !tree.is(node, Part.Marker);
    if (sum <= 0) [start, sum] = [node, 0];
    if (mayEnd || sum > 0) {
      sum += own.reduce((total, credit) => total + credit - LEAST_END_SHARE, 0);
    }
    if (mayEnd && sum > bestSum) [first, last, bestSum] = [start, node, sum];
    node = tree.sibling(node, 1);
  }
  if (first < 0) return undefined;
  return first === span.first && last === span.last ? span : new Span(sketch, first, last);
}
