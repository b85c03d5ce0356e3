import { BitVector } from "./bit_vector.ts";
import type { Item, Range } from "./wavelet_tree.ts";

/**
 * A sequence of `width`-bit values, in `width` bits each and O(width) an operation, with no table
 * of values (Claude, Navarro and Ordóñez). Level 0 holds the *lowest* bit, as in a radix sort, so
 * the index below the last level is the item's sorted index.
 *
 * Layout: one bit vector, holding the levels in turn.
 */
export class WaveletMatrix {
  readonly #bits: BitVector;
  readonly #length: number;
  /** The ones before each level, and before the end. */
  readonly #onesBefore: number[] = [];

  constructor(data: Int32Array, width: number) {
    this.#bits = new BitVector(data);
    this.#length = (this.#bits.length / width) | 0;
    for (let level = 0; level <= width; level++) {
      this.#onesBefore.push(this.#bits.rank(level * this.#length));
    }
  }

  /** Access and rank, in one descent. */
  read(index: number): Item {
    let value = 0;
    for (let level = 0; level < this.#onesBefore.length - 1; level++) {
      const bit = this.#bits.get(level * this.#length + index);
      value |= bit << level;
      index = this.#descend(level, index, bit);
    }
    return { value, sorted: index };
  }

  /** The sorted indices of the items in `[lo, hi)` that hold `value`. Empty ranges lie anywhere. */
  narrow(value: number, lo: number, hi: number): Range {
    for (let level = 0; level < this.#onesBefore.length - 1 && lo < hi; level++) {
      lo = this.#descend(level, lo, (value >>> level) & 1);
      hi = this.#descend(level, hi, (value >>> level) & 1);
    }
    return { lo, hi };
  }

  #descend(level: number, index: number, bit: number): number {
    const rank = this.#bits.rank(level * this.#length + index);
    return bit === 0
      ? index - (rank - this.#onesBefore[level])
      : this.#length - (this.#onesBefore[level + 1] - rank);
  }
}
