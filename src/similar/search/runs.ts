/** Grows two statements that are alike into the two runs of statements that were copied. */

import { Flag } from "../align/code.ts";
import { sharedWords, similarityBound } from "../bounds.ts";
import type { Settings } from "../judge.ts";
import { Part, ROOT } from "../sketch/tree.ts";
import { DULL, Span } from "../span.ts";

/** Two statements add to a run from this similarity on, or the user's if that is higher. */
const BREAK_EVEN = 0.72;
/** The most statements that are skipped at one place, on both sides together. */
const MOST_SKIPPED = 4;
/** Growth stops when it has lost this many tokens since its best end. */
const [MOST_LOST, MOST_LOST_IN_DECLARATIONS] = [60, 200];
const HIGHEST_CLIMB = 12;
/** A statement is in a series if one of so many on either side is this much like it. */
const [SERIES_REACH, SERIES_BOUND] = [2, 0.88];

/** The runs around two tokens that correspond. */
export function runsAround(
  [a, b]: [Span, Span],
  settings: Settings,
): [Span, Span] | undefined {
  const least = Math.max(BREAK_EVEN, settings.minSimilarity);
  let [x, y] = [a, b];
  for (let level = 0; level < HIGHEST_CLIMB; level++) {
    const [p, q] = [x.sketch.tree.parent(x.first), y.sketch.tree.parent(y.first)];
    if (p <= ROOT || q <= ROOT) break;
    [x, y] = [new Span(x.sketch, p), new Span(y.sketch, q)];
    if (x.overlaps(y) || x.kind === "type" || y.kind === "type") break;
    if (gainOf(x, y, least) > 0) [a, b] = [x, y];
    else if (x.kind === "function" || y.kind === "function") break;
  }
  return grow(a, b, settings);
}

/** Extends two statements both ways through their blocks. Undefined if nothing there is alike. */
export function grow(a: Span, b: Span, settings: Settings): [Span, Span] | undefined {
  if (a.first === ROOT || b.first === ROOT || a.overlaps(b)) return undefined;
  const least = Math.max(BREAK_EVEN, settings.minSimilarity);
  if (isIgnored(a) || isIgnored(b)) return undefined;
  if (isInSeries(a, b, settings)) return [a, b];
  const steps: [Span, Span, number][] = [[a, b, gainOf(a, b, least)]];
  if (steps[0][2] <= 0) steps[0][2] = -skipCost(a, least) - skipCost(b, least);
  walk(steps, 1, settings);
  walk(steps.reverse(), -1, settings);
  // The best stretch of steps. Each step's gain includes the cost of reaching it from the middle.
  const middle = steps.findIndex(([x]) => x === a);
  const endOf = (step: number): [end: number, gain: number] => {
    let [end, best] = [middle, 0];
    for (let at = middle + step, sum = 0; at >= 0 && at < steps.length; at += step) {
      sum += steps[at][2];
      if (sum > best && makesAnEnd(steps[at][0])) [end, best] = [at, sum];
    }
    return [end, best];
  };
  let [[last, after], [first, before]] = [endOf(-1), endOf(1)];
  const own = steps[middle][2];
  if (own <= 0 || !makesAnEnd(a)) {
    if (Math.max(after, before) === 0) return undefined;
    // The middle is only worth keeping as a bridge.
    if (Math.min(after, before) + own <= 0 || Math.min(after, before) === 0) {
      if (after > before) first = middle - 1;
      else last = middle + 1;
    }
    while (first > last && !makesAnEnd(steps[first][0])) first--;
    while (last < first && !makesAnEnd(steps[last][0])) last++;
  }
  return [
    new Span(a.sketch, steps[first][0].first, steps[last][0].first),
    new Span(b.sketch, steps[first][1].first, steps[last][1].first),
  ];
}

/**
 * Whether a statement is one of a series of its kind, of which any two stretches would be alike. A
 * series is one group of its statements. Short statements of a function are always much alike.
 */
function isInSeries(a: Span, b: Span, { minTokens }: Settings): boolean {
  const { tree } = a.sketch;
  if (a.sketch !== b.sketch) return false;
  const isSmall = a.length < minTokens * 3 / 4;
  if (isSmall && !tree.is(a.first, Part.Declaration)) return false;
  const near = [-1, 1].flatMap((step) => ahead(a, step, a).slice(0, SERIES_REACH));
  return near.some((span) => similarityBound(a, span, SERIES_BOUND) >= SERIES_BOUND);
}

/** Adds to `steps` the pairs of statements that follow its last, in one direction. */
function walk(steps: [Span, Span, number][], step: number, settings: Settings): void {
  const [farA, farB] = steps[0], least = Math.max(BREAK_EVEN, settings.minSimilarity);
  let [x, y] = steps.at(-1)!;
  const mostLost = x.sketch.tree.is(x.first, Part.Declaration)
    ? MOST_LOST_IN_DECLARATIONS
    : MOST_LOST;
  for (let lost = 0; lost <= mostLost;) {
    const ours = ahead(x, step, farB), theirs = ahead(y, step, farA);
    let best: [Span, Span, number] | undefined;
    for (let skipped = 0; skipped <= MOST_SKIPPED && best === undefined; skipped++) {
      for (let i = Math.max(0, skipped - theirs.length + 1); i <= skipped && i < ours.length; i++) {
        let cost = 0;
        for (let at = 0; at < i; at++) cost += skipCost(ours[at], least);
        for (let at = 0; at < skipped - i; at++) cost += skipCost(theirs[at], least);
        const gain = lost + cost > mostLost ? 0 : gainOf(ours[i], theirs[skipped - i], least);
        if (gain > 0 && (best === undefined || gain - cost > best[2])) {
          best = [ours[i], theirs[skipped - i], gain - cost];
        }
      }
    }
    if (best === undefined) return;
    if (best[0].length >= settings.minTokens && isInSeries(best[0], best[1], settings)) return;
    steps.push(best);
    [x, y] = best;
    lost = Math.max(0, lost - best[2]);
  }
}

/** The next few statements, up to ignored code or the other run. */
function ahead({ sketch, first }: Span, step: number, other: Span): Span[] {
  const spans: Span[] = [];
  for (let node = first; spans.length <= MOST_SKIPPED;) {
    if ((node = sketch.tree.sibling(node, step)) < 0) break;
    const span = new Span(sketch, node);
    if (isIgnored(span) || span.overlaps(other)) break;
    spans.push(span);
  }
  return spans;
}

/** What pairing two statements adds to a run, in tokens. Boilerplate adds next to nothing. */
function gainOf(a: Span, b: Span, least: number): number {
  const bound = similarityBound(a, b, least);
  if (bound < least) return 0;
  const substance = Math.min(a.substance(), b.substance());
  const weight = substance + (Math.min(a.length, b.length) - substance) / 8;
  if (bound === 1) return weight;
  // Statements of much the same shape are common, so the fewer words they share the more they need.
  const similarity = bound - (1 - bound) * 2 * (1 - sharedWords(a, b));
  return weight * (similarity - least) / (1 - least || 1);
}

function skipCost(span: Span, least: number): number {
  const substance = span.substance();
  return (substance + (span.length - substance) / 4) * Math.min(least / (1 - least), 1e6) / 3;
}

function makesAnEnd(span: Span): boolean {
  const { sketch: { tree }, first } = span;
  const dull = tree.is(first, Part.Declaration) ? DULL : Flag.Boilerplate;
  return !tree.is(first, Part.Marker) && 4 * span.substance(dull) > span.length;
}

function isIgnored({ sketch, first }: Span): boolean {
  return sketch.tree.is(first, Part.Ignored);
}
