import { clipped, distanceOf } from "./branchless_symbols.ts";

/** A match is looked up among the remembered ones, and remembered, once it is this long. */
const LONG_MATCH = 128;
const REMEMBERED = 1 << 14;

/** Compares stretches of a corpus's encoded text. Lists of starts are always in ascending order. */
export class JoinedText {
  readonly symbols: Int32Array;
  /** As `symbols`, but a parameter holds the distance to its next occurrence, or 0. */
  readonly forward: Int32Array;
  /** Long matches seen lately, by the distance between their sides: that, a start and an end. */
  readonly #matches = new Int32Array(3 * REMEMBERED);

  constructor(symbols: Int32Array) {
    this.symbols = symbols;
    const forward = this.forward = new Int32Array(symbols.length);
    for (let position = 0; position < symbols.length; position++) {
      forward[position - distanceOf(symbols[position])] = symbols[position];
    }
  }

  /** How far, up to `most`, the texts at all `starts` match. They are known to for `known`. */
  commonLength(starts: readonly number[], known: number, most: number): number {
    for (let index = 1; index < starts.length && most > known; index++) {
      most = this.#pairLength(starts[0], starts[index], known, most);
    }
    return most;
  }

  #pairLength(a: number, b: number, known: number, most: number): number {
    const probed = Math.min(most, known + LONG_MATCH);
    let length = this.#compare(a, b, known, probed);
    if (length < probed || length === most) return length;
    // Every suffix of a match is a match, so a long one need not be read again for each suffix.
    const matches = this.#matches, slot = 3 * ((b - a) % REMEMBERED);
    if (matches[slot] === b - a && matches[slot + 1] <= a) {
      length = Math.max(length, matches[slot + 2] - a);
      if (length >= most) return most;
    }
    length = this.#compare(a, b, length, most);
    matches[slot] = b - a;
    matches[slot + 1] = a;
    matches[slot + 2] = a + length;
    return length;
  }

  #compare(a: number, b: number, length: number, most: number): number {
    const { symbols } = this;
    for (; length < most; length++) {
      const x = symbols[a + length], y = symbols[b + length];
      if (x !== y && clipped(x, length) !== clipped(y, length)) break;
    }
    return length;
  }

  /** Whether texts that match for `length` tokens still do with the token before each. */
  extendsLeft(starts: readonly number[], length: number): boolean {
    const { forward } = this;
    const first = clipped(forward[starts[0] - 1], length);
    for (let index = 1; index < starts.length; index++) {
      if (clipped(forward[starts[index] - 1], length) !== first) return false;
    }
    return true;
  }

  /** Sorts texts that match for `depth` tokens by their next one, dropping any left alone. */
  split(starts: readonly number[], depth: number): number[][] {
    const parts = new Map<number, number[]>();
    for (const start of starts) {
      const symbol = clipped(this.symbols[start + depth], depth);
      const part = parts.get(symbol);
      if (part === undefined) parts.set(symbol, [start]);
      else part.push(start);
    }
    return [...parts.values()].filter((part) => part.length > 1);
  }

  /** Grows matching fragments both ways until they differ or touch. Moves `starts` in place. */
  grow(starts: number[], length: number): number {
    const gap = smallestGap(starts);
    length = this.commonLength(starts, length, gap);
    for (; length < gap && this.extendsLeft(starts, length); length++) {
      for (let index = 0; index < starts.length; index++) starts[index]--;
    }
    return length;
  }
}

/** The longest that fragments at two or more `starts` can be without overlapping. */
export function smallestGap(starts: readonly number[]): number {
  let gap = starts[1] - starts[0];
  for (let i = 2; i < starts.length; i++) gap = Math.min(gap, starts[i] - starts[i - 1]);
  return gap;
}

/** As many of `starts` as can have `length` tokens without overlapping, earliest first. */
export function spacedOut(starts: readonly number[], length: number): number[] {
  const kept: number[] = [];
  for (const start of starts) {
    if (kept.length === 0 || start - kept.at(-1)! >= length) kept.push(start);
  }
  return kept;
}
