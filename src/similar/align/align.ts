/**
 * The aligner. It pairs the lines of two stretches of code, then the tokens of paired lines, and
 * finds the renaming that explains most of the pairs.
 *
 * @module
 */

import { Flag, Shape } from "./code.ts";
import { CommonLength } from "./common_length.ts";
import { RenamingVote } from "./renaming.ts";
import { type Box, pairItems, type Sequences } from "./sequences.ts";
import { lengthOf, Side, Spellings, type Stretch } from "./side.ts";

export type { Stretch };

/** How a token compares with its partner. */
export const Fit = {
  Same: 0,
  /** A name that follows the renaming. */
  Renamed: 1,
  /** A literal or a built-in type that stands for another. */
  Changed: 2,
  /** Anything else in the same place: an operator, or a name that breaks the renaming. */
  Clash: 3,
} as const;

/** What each fit adds to a similarity. */
export const CREDITS = [1, 1, 0.75, 0.25] as const;

/** Pairs of tokens, in order on both sides. The tokens of one line pair with those of one line. */
export interface Alignment {
  /** The tokens' places in their texts. */
  left: number[];
  right: number[];
  /** One of `Fit`. */
  fits: number[];
}

/** Two lines pair only if this share of their tokens match. */
const LEAST_LINE_SHARE = 0.4;
/** In a line of this many tokens, short matches between edits are taken for chance. */
const [LONG_LINE, SHORTEST_ISLAND] = [32, 3];
const SMALL_BOX = 64;
/** With fewer renamed tokens, a second alignment would be the first again. */
const LEAST_RENAMES = 3;

const a = new Side(), b = new Side(), spellings = new Spellings(), vote = new RenamingVote();

/** Aligns two stretches. It takes linear time if their shapes are the same. */
export function align(first: Stretch, second: Stretch): Alignment {
  spellings.clear(lengthOf(first.ranges) + lengthOf(second.ranges));
  a.load(first, spellings);
  b.load(second, spellings);
  if (a.lines === b.lines && sameShapes(0, a.length, 0, b.length)) {
    const lines: number[] = [];
    for (let line = 0; line < a.lines; line++) lines.push(line, line);
    const diagonal = judge(lines);
    // Lines of one shape may have changed places.
    if (diagonal.clashes === 0 || a.lines === 1) return diagonal;
  }
  const guess = judge(pairLines());
  if (guess.clashes === 0 || guess.renames < LEAST_RENAMES) return guess;
  // Among lines of one shape, only the new names tell which belong together.
  a.rename(vote.renamed);
  const refined = judge(pairLines());
  return refined.credit > guess.credit ? refined : guess;
}

function sameShapes(aFrom: number, aTo: number, bFrom: number, bTo: number): boolean {
  if (aTo - aFrom !== bTo - bFrom) return false;
  while (aFrom < aTo && a.shapes[aFrom] === b.shapes[bFrom++]) aFrom++;
  return aFrom === aTo;
}

/** Lines weigh what they share in shape, and as much again for what they share in spelling. */
class Lines implements Sequences {
  aKeys = a.lineShapes;
  bKeys = b.lineShapes;
  slowFrom = 150;
  static readonly #shapes = new CommonLength();
  static readonly #keys = new CommonLength();
  #row = -1;

  weight(x: number, y: number): number {
    const from = a.lineStarts[x], to = a.lineStarts[x + 1];
    const start = b.lineStarts[y], end = b.lineStarts[y + 1];
    const least = LEAST_LINE_SHARE * (to - from + end - start) / 2;
    if (Math.min(to - from, end - start) < least) return 0;
    const isTwin = this.aKeys[x] === this.bKeys[y];
    if (isTwin) {
      let same = 0;
      for (let at = from; at < to; at++) same += Number(a.wanted[at] === b.ids[at - from + start]);
      return to - from + same + 1;
    }
    if (this.#row !== x) {
      Lines.#shapes.setPattern(a.shapes, from, to);
      Lines.#keys.setPattern(a.keys, from, to);
      this.#row = x;
    }
    const common = Lines.#shapes.with(b.shapes, start, end);
    return common < least ? 0 : common + Lines.#keys.with(b.keys, start, end);
  }
}

function pairLines(): number[] {
  const isKept = (x: number, y: number): boolean => {
    let at = a.lineStarts[x], there = b.lineStarts[y];
    const to = a.lineStarts[x + 1];
    if (to - at !== b.lineStarts[y + 1] - there) return false;
    while (at < to && a.wanted[at] === b.ids[there++]) at++;
    return at === to;
  };
  const pairs: number[] = [], most = Math.min(a.lines, b.lines);
  let head = 0, tail = 0;
  for (; head < most && isKept(head, head); head++) pairs.push(head, head);
  while (head + tail < most && isKept(a.lines - 1 - tail, b.lines - 1 - tail)) tail++;
  for (const line of pairItems(new Lines(), [head, a.lines - tail, head, b.lines - tail])) {
    pairs.push(line);
  }
  for (; tail > 0; tail--) pairs.push(a.lines - tail, b.lines - tail);
  return pairs;
}

class Tokens implements Sequences {
  aKeys = a.wanted;
  bKeys = b.ids;

  weight(x: number, y: number): number {
    if (this.aKeys[x] === this.bKeys[y]) return 4;
    const shape = a.shapes[x], other = b.shapes[y];
    return Math.max(shape, other) >= Shape.FirstFixed ? 0 : shape === other ? 3 : 1;
  }
}

const spelled = new CommonLength();

/** In a large box, the tokens that are the same pair first, which is far quicker than a table. */
function pairEdited(box: Box): number[] {
  const [from, to, start, end] = box, tokens = new Tokens();
  const isLong = Math.max(to - from, end - start) > CommonLength.LONGEST;
  if ((to - from) * (end - start) <= SMALL_BOX || isLong) return pairItems(tokens, box);
  spelled.setPattern(a.keys, from, to);
  const same = spelled.pairsWith(b.keys, start, end), pairs: number[] = [];
  for (let at = same.length - 2, x = from, y = start; at >= -2; at -= 2, x++, y++) {
    const [xTo, yTo] = at < 0 ? [to, end] : [from + same[at], same[at + 1]];
    if (xTo - x === 1 && yTo - y === 1) {
      if (tokens.weight(x, y) > 0) pairs.push(x, y);
    } else if (x < xTo && y < yTo) {
      for (const token of pairItems(tokens, [x, xTo, y, yTo])) pairs.push(token);
    }
    if (at >= 0) pairs.push(x = xTo, y = yTo);
  }
  return pairs;
}

/** The pairs of tokens in two lines whose shapes differ. */
function pairTokens(from: number, to: number, start: number, end: number): number[] {
  const pairs: number[] = [], most = Math.min(to - from, end - start);
  let head = 0, tail = 0;
  for (; head < most && a.wanted[from + head] === b.ids[start + head]; head++) {
    pairs.push(from + head, start + head);
  }
  while (head + tail < most && a.wanted[to - 1 - tail] === b.ids[end - 1 - tail]) tail++;
  const middle = pairEdited([from + head, to - tail, start + head, end - tail]);
  for (let first = 0, at = 2; at <= middle.length; at += 2) {
    if (middle[at] === middle[at - 2] + 1 && middle[at + 1] === middle[at - 1] + 1) continue;
    const isChance = most >= LONG_LINE && at - first < 2 * SHORTEST_ISLAND;
    for (; first < at; first++) if (!isChance) pairs.push(middle[first]);
  }
  for (; tail > 0; tail--) pairs.push(to - tail, end - tail);
  return pairs;
}

type Verdict = Alignment & { credit: number; renames: number; clashes: number };

/** Pairs the tokens of paired lines, and decides how each fits. */
function judge(lines: number[]): Verdict {
  vote.clear(spellings.count);
  const edited: (number[] | undefined)[] = [];
  for (let line = 0; line < lines.length; line += 2) {
    const from = a.lineStarts[lines[line]], to = a.lineStarts[lines[line] + 1];
    const start = b.lineStarts[lines[line + 1]], end = b.lineStarts[lines[line + 1] + 1];
    const pairs = sameShapes(from, to, start, end) ? undefined : pairTokens(from, to, start, end);
    edited.push(pairs);
    for (let at = 0, count = pairs ? pairs.length >> 1 : to - from; at < count; at++) {
      const x = pairs ? pairs[2 * at] : from + at, y = pairs ? pairs[2 * at + 1] : start + at;
      if (a.shapes[x] <= Shape.Member && a.shapes[x] === b.shapes[y]) vote.add(a.ids[x], b.ids[y]);
    }
  }
  vote.decide();

  const verdict: Verdict = { left: [], right: [], fits: [], credit: 0, renames: 0, clashes: 0 };
  const { left, right, fits } = verdict;
  for (let line = 0; line < lines.length; line += 2) {
    const from = a.lineStarts[lines[line]], to = a.lineStarts[lines[line] + 1];
    const start = b.lineStarts[lines[line + 1]], end = b.lineStarts[lines[line + 1] + 1];
    const pairs = edited[line >> 1], before = fits.length;
    let credit = 0;
    for (let at = 0, count = pairs ? pairs.length >> 1 : to - from; at < count; at++) {
      const x = pairs ? pairs[2 * at] : from + at, y = pairs ? pairs[2 * at + 1] : start + at;
      const fit = fitOf(x, y, pairs === undefined);
      left.push(a.places[x]);
      right.push(b.places[y]);
      fits.push(fit);
      credit += CREDITS[fit];
      if (fit === Fit.Renamed) verdict.renames++;
      else if (fit === Fit.Clash) verdict.clashes++;
    }
    if (pairs === undefined || 2 * credit >= LEAST_LINE_SHARE * (to - from + end - start)) {
      verdict.credit += credit;
    } else left.length = right.length = fits.length = before;
  }
  return verdict;
}

/** A name that is replaced just once, in a line that was edited, is no evidence of a renaming. */
function fitOf(x: number, y: number, isUnedited: boolean): number {
  const shape = a.shapes[x], other = b.shapes[y], id = a.ids[x], isSame = id === b.ids[y];
  const isType = ((a.flags[x] | b.flags[y]) & Flag.Primitive) > 0;
  if (shape !== other) {
    return isType && shape + other === Shape.Name + Shape.Primitive ? Fit.Changed : Fit.Clash;
  }
  if (shape >= Shape.FirstFixed) return isSame ? Fit.Same : Fit.Clash;
  if (shape > Shape.Member) return isSame ? Fit.Same : Fit.Changed;
  if (vote.renamed[id] === b.ids[y]) {
    if (isSame) return Fit.Same;
    if (isUnedited || vote.support[id] > 1) return Fit.Renamed;
  }
  return !isType ? Fit.Clash : isSame ? Fit.Same : Fit.Changed;
}
