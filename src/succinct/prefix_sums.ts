import { BitVector } from "./bit_vector.ts";
import { setBit, wordsFor } from "./bits.ts";

/**
 * Counts in unary: a one, then that many zeros, for each count, and a last one. It takes a bit for
 * each count and each unit, and the directories of a bit vector.
 */
export class PrefixSums {
  readonly #bits: BitVector;

  static build(counts: Int32Array): Int32Array {
    let length = counts.length + 1;
    for (let i = 0; i < counts.length; i++) length += counts[i];
    const words = wordsFor(length);
    for (let i = 0, at = 0; i < counts.length; at += counts[i++] + 1) setBit(words, at);
    setBit(words, length - 1);
    return BitVector.build(words, length, { select: true });
  }

  constructor(data: Int32Array) {
    this.#bits = new BitVector(data);
  }

  /** The sum of the counts before `index`. One select. */
  before(index: number): number {
    return this.#bits.select(index) - index;
  }

  /** The sums before and after the count at `index`. One select, if the count is small. */
  range(index: number): { lo: number; hi: number } {
    const at = this.#bits.select(index), lo = at - index;
    const rest = this.#bits.words[at >>> 5] >>> at >>> 1;
    return { lo, hi: rest === 0 ? this.before(index + 1) : lo + 31 - Math.clz32(rest & -rest) };
  }

  /** The index of the count that holds the unit with `rank` units before it. One select. */
  holding(rank: number): number {
    return this.#bits.selectZero(rank) - rank - 1;
  }
}
