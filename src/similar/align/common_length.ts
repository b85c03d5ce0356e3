import { grown } from "../../succinct/arrays.ts";
import { popcount } from "../../succinct/bits.ts";
import { SHAPES } from "./code.ts";

type Keys = Uint16Array;

/**
 * The length of the longest common subsequence of one pattern and many texts, in one step for each
 * key of a text and 32 of the pattern (Crochemore and others, 2001). Keys are below `SHAPES`.
 */
export class CommonLength {
  /** A longer pattern is cut to this length, and the rest is taken to match. */
  static readonly LONGEST = 4096;
  /** For each key, the bits of its places in the pattern. */
  #places = new Int32Array(SHAPES);
  readonly #row = new Int32Array(CommonLength.LONGEST >> 5);
  readonly #pattern = new Uint16Array(CommonLength.LONGEST);
  #rows = new Int32Array(0);
  #length = 0;
  #words = 1;
  #cut = 0;

  setPattern(keys: Keys, from: number, to: number): void {
    const pattern = this.#pattern;
    for (let at = 0; at < this.#length; at++) {
      this.#places[pattern[at] * this.#words + (at >> 5)] = 0;
    }
    const length = this.#length = Math.min(to - from, CommonLength.LONGEST);
    const words = this.#words = Math.max(1, (length + 31) >> 5);
    const places = this.#places = grown(this.#places, SHAPES * words);
    this.#cut = to - from - length;
    for (let at = 0; at < length; at++) {
      places[(pattern[at] = keys[from + at]) * words + (at >> 5)] |= 1 << at;
    }
  }

  with(keys: Keys, from: number, to: number): number {
    const places = this.#places, words = this.#words;
    if (words === 1) {
      let row = -1;
      for (let at = from; at < to; at++) {
        const hits = row & places[keys[at]];
        row = (row + hits | 0) | (row ^ hits);
      }
      return popcount(~row, 0);
    }
    const row = this.#row.fill(-1, 0, words);
    for (let at = from; at < to; at++) step(places, keys[at] * words, words, row, 0, 0);
    let common = this.#cut;
    for (let word = 0; word < words; word++) common += popcount(~row[word], 0);
    return Math.min(common, to - from);
  }

  /**
   * One such subsequence, as pairs of an offset in the pattern and a place in the text, last first.
   * The pattern must not have been cut.
   */
  pairsWith(keys: Keys, from: number, to: number): number[] {
    const words = this.#words, pattern = this.#pattern, pairs: number[] = [];
    const rows = this.#rows = grown(this.#rows, (to - from + 1) * words).fill(-1, 0, words);
    for (let at = 0; at < to - from; at++) {
      step(this.#places, keys[from + at] * words, words, rows, at * words, (at + 1) * words);
    }
    for (let x = this.#length - 1, y = to - 1; x >= 0 && y >= from;) {
      if (pattern[x] === keys[y]) pairs.push(x--, y--);
      else if ((rows[(y - from + 1) * words + (x >> 5)] >> x & 1) === 1) x--;
      else y--;
    }
    return pairs;
  }
}

/** Makes the next row, which has a zero for each key of the pattern that lengthens the subsequence. */
function step(
  places: Int32Array,
  first: number,
  words: number,
  rows: Int32Array,
  from: number,
  to: number,
): void {
  for (let word = 0, carry = 0; word < words; word++) {
    const old = rows[from + word], hits = old & places[first + word];
    const sum = (old + hits | 0) + carry | 0;
    carry = (hits | (old & ~sum)) >>> 31;
    rows[to + word] = sum | (old ^ hits);
  }
}
