import { sortDeepGroups } from "./deep_sort.ts";
import { boundaryOf, clip, STATIC, UNSORTED } from "./encoding.ts";

/** The radix sort stops after this many symbols, and leaves longer repeats to `sortDeepGroups`. */
const DEPTH = 24;
const MOST_FOR_INSERTION = 12;

/** Keys number the symbols from 0: distances from `-DEPTH` to `DEPTH`, then static ids. */
const FIRST_STATIC_KEY = 2 * DEPTH + 1;
/** Stands for every key that does not fit in a byte. */
const RARE_KEY = 255;
/** What each one-byte key becomes at each depth. */
const KEYS = new Uint8Array(DEPTH << 8).map((_, at) => {
  const key = at & 255;
  return key < FIRST_STATIC_KEY ? clip(key - DEPTH, at >> 8) + DEPTH : key;
});

/** The parameterized suffix array, and where neighbouring suffixes part. */
export interface SortedSuffixes {
  /** For each row, where its suffix starts: the paper's pSA. */
  suffixes: Int32Array;
  /** For each row, `boundaryOf` it and the row before. 0 for the first. */
  boundaries: Int32Array;
}

/**
 * Sorts the suffixes of an encoded text, in which every document ends with a static symbol of its
 * own. `links` is `linkForward` of it, and static ids are below `statics`. It takes O(n log² n)
 * expected time whatever the text, and near linear time on real ones. `scratch` is overwritten.
 */
export function sortSuffixes(
  text: Int32Array,
  links: Int32Array,
  statics: number,
  scratch: [Int32Array, Int32Array] = [new Int32Array(text.length), new Int32Array(text.length)],
): SortedSuffixes {
  const sorter = new RadixSorter(text, statics, scratch);
  if (text.length > 1) sorter.sort(0, text.length, 0);
  sortDeepGroups(text, links, sorter, DEPTH, scratch);
  return { suffixes: sorter.suffixes, boundaries: sorter.boundaries };
}

/** Splits groups of suffixes by one symbol at a time. Rows that still tie stay `UNSORTED`. */
class RadixSorter implements SortedSuffixes {
  readonly suffixes: Int32Array;
  readonly boundaries: Int32Array;
  readonly #text: Int32Array;
  /** The text in a quarter of the space. The sort's time is its cache misses here. */
  readonly #brief: Uint8Array;
  readonly #keys: Int32Array;
  readonly #spare: Int32Array;
  /** A count for each key. All zero between calls, so that a split never costs the whole alphabet. */
  readonly #counts: Int32Array;
  readonly #distinct: Int32Array;

  constructor(text: Int32Array, statics: number, [keys, spare]: Int32Array[]) {
    this.#text = text;
    this.#brief = abbreviate(text);
    this.#keys = keys;
    this.#spare = spare;
    this.suffixes = new Int32Array(text.length);
    for (let row = 0; row < text.length; row++) this.suffixes[row] = row;
    this.boundaries = new Int32Array(text.length).fill(UNSORTED, 1);
    this.#counts = new Int32Array(FIRST_STATIC_KEY + statics);
    this.#distinct = new Int32Array(FIRST_STATIC_KEY + statics);
  }

  /** Sorts two or more rows that share `depth` symbols. */
  sort(lo: number, hi: number, depth: number): void {
    if (hi - lo === 2) return this.#sortPair(lo, depth);
    while (depth < DEPTH && this.#gather(lo, hi, depth)) depth++;
    if (depth === DEPTH) return;
    if (hi - lo <= MOST_FOR_INSERTION) this.#splitFew(lo, hi, depth);
    else this.#splitMany(lo, hi, depth);
    const { boundaries } = this;
    for (let start = lo, row = lo + 1; row <= hi; row++) {
      if (row < hi && boundaries[row] === UNSORTED) continue;
      if (row - start > 1) this.sort(start, row, depth + 1);
      start = row;
    }
  }

  #sortPair(lo: number, depth: number): void {
    const { suffixes } = this, brief = this.#brief, text = this.#text;
    const first = suffixes[lo], second = suffixes[lo + 1];
    for (; depth < DEPTH; depth++) {
      let a = KEYS[(depth << 8) | brief[first + depth]];
      let b = KEYS[(depth << 8) | brief[second + depth]];
      if (a === RARE_KEY && b === RARE_KEY) {
        a = text[first + depth];
        b = text[second + depth];
      }
      if (a === b) continue;
      suffixes[lo] = a < b ? first : second;
      suffixes[lo + 1] = a < b ? second : first;
      this.boundaries[lo + 1] = boundaryOf(depth, Math.max(a, b) < FIRST_STATIC_KEY);
      return;
    }
  }

  /** Fetches each row's key, and says whether all are equal. */
  #gather(lo: number, hi: number, depth: number): boolean {
    const { suffixes } = this, brief = this.#brief, keys = this.#keys, table = KEYS;
    let union = 0, common = -1, carries = 0;
    // No branch depends on a fetched symbol, so that many cache misses are in flight at once.
    for (let row = lo; row < hi; row++) {
      const key = table[(depth << 8) | brief[suffixes[row] + depth]];
      keys[row] = key;
      union |= key;
      common &= key;
      carries |= key + 1;
    }
    if (carries <= RARE_KEY) return union === common;
    let equal = union === common;
    for (let row = lo; row < hi; row++) {
      if (keys[row] !== RARE_KEY) continue;
      keys[row] = this.#text[suffixes[row] + depth] - STATIC + FIRST_STATIC_KEY;
      equal &&= keys[row] === keys[lo];
    }
    return equal;
  }

  #splitFew(lo: number, hi: number, depth: number): void {
    const { suffixes, boundaries } = this, keys = this.#keys;
    for (let row = lo + 1; row < hi; row++) {
      const key = keys[row], suffix = suffixes[row];
      let at = row;
      for (; at > lo && keys[at - 1] > key; at--) {
        keys[at] = keys[at - 1];
        suffixes[at] = suffixes[at - 1];
      }
      keys[at] = key;
      suffixes[at] = suffix;
    }
    for (let row = lo + 1; row < hi; row++) {
      if (keys[row] === keys[row - 1]) continue;
      boundaries[row] = boundaryOf(depth, keys[row] < FIRST_STATIC_KEY);
    }
  }

  #splitMany(lo: number, hi: number, depth: number): void {
    const { suffixes, boundaries } = this;
    const keys = this.#keys, spare = this.#spare, counts = this.#counts, distinct = this.#distinct;
    let size = 0;
    for (let row = lo; row < hi; row++) {
      spare[row] = suffixes[row];
      if (counts[keys[row]]++ === 0) distinct[size++] = keys[row];
    }
    sortPrefix(distinct, size);
    for (let i = 0, start = lo; i < size; i++) {
      const key = distinct[i], count = counts[key];
      if (i > 0) boundaries[start] = boundaryOf(depth, key < FIRST_STATIC_KEY);
      counts[key] = start;
      start += count;
    }
    for (let row = lo; row < hi; row++) suffixes[counts[keys[row]]++] = spare[row];
    for (let i = 0; i < size; i++) counts[distinct[i]] = 0;
  }
}

/** Each symbol's key in one byte. Distances that the radix sort would always cut are cut already. */
function abbreviate(text: Int32Array): Uint8Array {
  const brief = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) {
    const symbol = text[at];
    brief[at] = symbol >= STATIC
      ? Math.min(RARE_KEY, symbol - STATIC + FIRST_STATIC_KEY)
      : clip(symbol, DEPTH) + DEPTH;
  }
  return brief;
}

function sortPrefix(values: Int32Array, size: number): void {
  if (size > 2 * MOST_FOR_INSERTION) return void values.subarray(0, size).sort();
  for (let i = 1; i < size; i++) {
    const value = values[i];
    let at = i;
    for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}
