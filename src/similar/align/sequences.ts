/** Pairs the items of two sequences, in order, for the greatest weight. */

import { firstWhere, grown } from "../../succinct/arrays.ts";

/** A larger table is first cut at items that occur once on each side, or else in the middle. */
const [ANCHORED_CELLS, MOST_CELLS] = [1 << 14, 1 << 20];
const ITEMS_AN_ANCHOR = 4;

/** Items `[aFrom, aTo)` of one sequence, and `[bFrom, bTo)` of the other. */
export type Box = [aFrom: number, aTo: number, bFrom: number, bTo: number];

/** Two sequences. Items with equal keys are surely alike. */
export interface Sequences {
  aKeys: ArrayLike<number>;
  bKeys: ArrayLike<number>;
  /** From this many cells on, a table is cut at anchors if there are many. */
  slowFrom?: number;
  /** What pairing two items is worth, or 0 if they cannot pair. It is asked row by row. */
  weight(a: number, b: number): number;
}

let table = new Int32Array(0);

/**
 * The pairs in `box`, as `[a, b, a, b, ...]`. They are the best there are if the box is small. A
 * large one takes near-linear time and bounded memory. `weight` must not call this function.
 */
export function pairItems(sequences: Sequences, box: Box): number[] {
  const pairs: number[] = [], pending = [box];
  for (let next; (next = pending.pop()) !== undefined;) {
    const [aFrom, aTo, bFrom, bTo] = next, cells = (aTo - aFrom) * (bTo - bFrom);
    if (cells === 0) continue;
    let cuts = cells > (sequences.slowFrom ?? ANCHORED_CELLS) && next === box
      ? anchorsIn(sequences, next)
      : [];
    const areFew = cuts.length * ITEMS_AN_ANCHOR < Math.min(aTo - aFrom, bTo - bFrom);
    if (areFew && cells <= ANCHORED_CELLS) cuts = [];
    if (cuts.length === 0 && cells > MOST_CELLS) {
      cuts.push([(aFrom + aTo) >> 1, (bFrom + bTo) >> 1]);
    }
    if (cuts.length === 0) pairByTable(sequences, next, pairs);
    else {
      cuts.unshift([aFrom, bFrom]);
      for (let at = cuts.length - 1, [a, b] = [aTo, bTo]; at >= 0; [a, b] = cuts[at--]) {
        pending.push([cuts[at][0], a, cuts[at][1], b]);
      }
    }
  }
  return pairs;
}

function pairByTable(sequences: Sequences, [aFrom, aTo, bFrom, bTo]: Box, pairs: number[]): void {
  const width = bTo - bFrom + 1, rows = aTo - aFrom;
  // Each cell holds the best weight of what follows it, so the pairs come out in order.
  const best = table = grown(table, width * (rows + 1));
  best.fill(0, width * rows, width * (rows + 1));
  for (let a = aTo - 1; a >= aFrom; a--) {
    let cell = width * (a - aFrom + 1) - 1;
    best[cell--] = 0;
    for (let b = bTo - 1; b >= bFrom; b--, cell--) {
      const paired = best[cell + width + 1] + sequences.weight(a, b);
      best[cell] = Math.max(paired, best[cell + 1], best[cell + width]);
    }
  }
  for (let a = aFrom, b = bFrom; a < aTo && b < bTo;) {
    const cell = width * (a - aFrom) + b - bFrom, gain = best[cell] - best[cell + width + 1];
    const mustPair = best[cell] > best[cell + 1] && best[cell] > best[cell + width];
    if (mustPair || (gain > 0 && gain === sequences.weight(a, b))) pairs.push(a++, b++);
    else if (best[cell] === best[cell + width]) a++;
    else b++;
  }
}

/** The longest ascending chain of items whose key occurs once on each side, as in patience diff. */
function anchorsIn({ aKeys, bKeys }: Sequences, box: Box): [number, number][] {
  const onlyPlaces = (keys: ArrayLike<number>, from: number, to: number): Map<number, number> => {
    const places = new Map<number, number>();
    for (let at = from; at < to; at++) places.set(keys[at], places.has(keys[at]) ? -1 : at);
    return places;
  };
  type Link = { a: number; b: number; before: Link | undefined };
  const inB = onlyPlaces(bKeys, box[2], box[3]), ends: Link[] = [];
  for (const [key, a] of onlyPlaces(aKeys, box[0], box[1])) {
    const b = inB.get(key) ?? -1;
    if (a < 0 || b < 0) continue;
    const length = firstWhere(0, ends.length, (at) => ends[at].b > b);
    ends[length] = { a, b, before: ends[length - 1] };
  }
  const chain: [number, number][] = [];
  for (let link = ends.at(-1); link !== undefined; link = link.before) chain.push([link.a, link.b]);
  return chain.reverse();
}
