/** Compares two spans, as one piece of code or declaration by declaration. */

import { align, type Alignment } from "./align/align.ts";
import { lengthOf } from "./align/side.ts";
import { sharedWords, similarityBound } from "./bounds.ts";
import { Part } from "./sketch/tree.ts";
import { Span } from "./span.ts";
import { Tally } from "./tally.ts";

/** Two functions of a file are taken for versions of each other from this similarity on. */
const [LEAST_IF_NAMESAKES, LEAST_OTHERWISE] = [0.4, 0.65];
/** Bounds from which two functions pair before all others, and from which they pair at all. */
const [SURE_BOUND, LEAST_BOUND] = [0.85, 0.72];
/** A function is compared with this many of the other side's that are left, nearest first. */
const MOST_TRIED = 24;
/** Among functions of much the same shape, their words decide. */
const WORDS_WEIGHT = 0.1;

export interface Comparison {
  tally: Tally;
  /** Each has a renaming of its own. */
  alignments: Alignment[];
}

/** It may give up, and return less than the truth, once a similarity of `least` is out of reach. */
export function compare(a: Span, b: Span, least: number = 0): Comparison {
  return a.isDeclarations && b.isDeclarations
    ? compareDeclarations(a, b, least)
    : compareRanges(a, [a.from, a.to], b, [b.from, b.to]);
}

function compareRanges(a: Span, ours: number[], b: Span, theirs: number[]): Comparison {
  const first = { code: a.sketch.code, ranges: ours };
  const second = { code: b.sketch.code, ranges: theirs }, alignment = align(first, second);
  return { tally: Tally.of(alignment, first, second), alignments: [alignment] };
}

/** Functions pair in any order. What lies around them is one more piece, without the imports. */
function compareDeclarations(a: Span, b: Span, least: number): Comparison {
  const ours = piecesOf(a), theirs = piecesOf(b), whole = new Tally(), alignments: Alignment[] = [];
  const [left, right] = [new Set(ours.functions), new Set(theirs.functions)];
  const rests = [lengthOf(ours.rest), lengthOf(theirs.rest)];
  const total = [...left, ...right].reduce((sum, { length }) => sum + length, rests[0] + rests[1]);
  const pairs = pairFunctions(left, right);
  // The most credit that what is not yet aligned can bring.
  let hope = pairs.reduce((sum, { most }) => sum + most, Math.min(...rests));
  for (const { one, other, most, needed } of pairs) {
    if (2 * (whole.credit + hope) < least * total) return { tally: new Tally(), alignments: [] };
    const { tally, alignments: [alignment] } = compare(one, other);
    hope -= most;
    if (tally.similarity < needed) whole.addUnpaired(tally.length, tally.substance);
    else {
      whole.add(tally);
      alignments.push(alignment);
    }
  }
  if (2 * (whole.credit + hope) < least * total) return { tally: new Tally(), alignments: [] };
  for (const alone of [...left, ...right]) whole.addUnpaired(alone.length, alone.substance());
  const rest = compareRanges(a, ours.rest, b, theirs.rest);
  rest.tally.largest = 0;
  whole.add(rest.tally);
  return { tally: whole, alignments: rest.alignments.concat(alignments) };
}

interface Guess {
  one: Span;
  other: Span;
  /** The most credit that they can have, and the similarity that they need. */
  most: number;
  needed: number;
}

/** Takes the likeliest pairs out of two sets, by their names and shapes, without aligning any. */
function pairFunctions(left: Set<Span>, right: Set<Span>): Guess[] {
  const nameOf = ({ sketch: { tree, code }, first }: Span): number =>
    tree.name(first) < 0 ? 0 : code.symbols[tree.name(first)];
  const rounds: [keyOf: (span: Span) => unknown, least: number][] = [
    [(span) => nameOf(span) ^ shapeOf(span), 1],
    [(span) => nameOf(span) || span, SURE_BOUND],
    [shapeOf, 1],
    [() => 0, SURE_BOUND],
    [(span) => nameOf(span) || span, LEAST_IF_NAMESAKES],
    [() => 0, LEAST_BOUND],
  ];
  const guesses: Guess[] = [];
  for (const [keyOf, least] of rounds) {
    if (left.size === 0 || right.size === 0) break;
    const groups = Map.groupBy(right, keyOf);
    for (const [key, ones] of Map.groupBy(left, keyOf)) {
      const others = groups.get(key) ?? [];
      for (let rank = 0; rank < ones.length && others.length > 0; rank++) {
        const one = ones[rank];
        const first = Math.max(0, Math.min(rank - MOST_TRIED / 2, others.length - MOST_TRIED));
        let other: Span | undefined, best = least, bestScore = 0;
        for (const next of others.slice(first, first + MOST_TRIED)) {
          if (!right.has(next)) continue;
          const floor = Math.max(least, bestScore - WORDS_WEIGHT);
          const bound = least === 1 ? 1 : similarityBound(one, next, floor);
          if (bound < floor) continue;
          const score = bound + (others.length > 1 ? WORDS_WEIGHT * sharedWords(one, next) : 0);
          if (score > bestScore) [other, best, bestScore] = [next, bound, score];
        }
        if (other === undefined) continue;
        left.delete(one);
        right.delete(other);
        const areNamesakes = nameOf(one) !== 0 && nameOf(one) === nameOf(other);
        const needed = areNamesakes ? LEAST_IF_NAMESAKES : LEAST_OTHERWISE;
        guesses.push({ one, other, most: best * (one.length + other.length) / 2, needed });
      }
    }
  }
  // The doubtful ones first, since they are what makes a comparison give up.
  return guesses.reverse();
}

function shapeOf({ sketch: { code: { shapes } }, from, to }: Span): number {
  let hash = 0;
  for (let at = from; at < to; at++) hash = Math.imul(hash, 0x01000193) + shapes[at] + 1 | 0;
  return hash;
}

/** A span's outermost functions, and the ranges of all else that is compared. */
export function piecesOf(span: Span): { functions: Span[]; rest: number[] } {
  const { sketch, sketch: { tree } } = span, functions: Span[] = [], rest: number[] = [];
  let at = span.from;
  for (let node = span.first; node < tree.length && tree.from(node) < span.to; node++) {
    if (tree.from(node) < at || !tree.is(node, Part.Function | Part.Import)) continue;
    if (tree.is(node, Part.Function)) functions.push(new Span(sketch, node));
    if (at < tree.from(node)) rest.push(at, tree.from(node));
    at = tree.to(node);
  }
  if (at < span.to) rest.push(at, span.to);
  return { functions, rest };
}
