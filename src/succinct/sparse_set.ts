import type { Sections } from "../format/container.ts";
import type { Parts } from "../format/pack.ts";
import { maskBelow, widthOf } from "./bits.ts";
import { PackedInts } from "./packed_ints.ts";
import { PrefixSums } from "./prefix_sums.ts";

/**
 * A set of `m` numbers below `u` in about `m (3 + log(u / m))` bits, after Elias and Fano: each
 * number's low bits are packed, and the sizes of the buckets of high bits are kept in unary.
 */
export class SparseSet {
  readonly size: number;
  readonly #lowWidth: number;
  readonly #lows: PackedInts;
  readonly #buckets: PrefixSums;

  /** `members` must ascend. */
  static build(members: ArrayLike<number>, universe: number): Parts {
    const lowWidth = lowWidthOf(members.length, universe);
    const buckets = new Int32Array((universe >>> lowWidth) + 1);
    const lows = new Int32Array(members.length);
    for (let i = 0; i < members.length; i++) {
      buckets[members[i] >>> lowWidth]++;
      lows[i] = members[i] & maskBelow(lowWidth);
    }
    return { lows: PackedInts.build(lows), buckets: PrefixSums.build(buckets) };
  }

  constructor(sections: Sections, universe: number) {
    this.#lows = new PackedInts(sections.int32("lows"));
    this.#buckets = new PrefixSums(sections.int32("buckets"));
    this.size = this.#lows.length;
    this.#lowWidth = lowWidthOf(this.size, universe);
  }

  /** How many members are below `value`, which is at most the universe. O(log(u / m)). */
  rank(value: number): number {
    return this.#search(this.#buckets.range(value >>> this.#lowWidth), value);
  }

  /** The member with `rank` members below it. */
  at(rank: number): number {
    return (this.#buckets.holding(rank) << this.#lowWidth) | this.#lows.get(rank);
  }

  /** The rank of `value` if it is a member, or -1. */
  indexOf(value: number): number {
    const bucket = this.#buckets.range(value >>> this.#lowWidth),
      rank = this.#search(bucket, value);
    const found = rank < bucket.hi && this.#lows.get(rank) === (value & maskBelow(this.#lowWidth));
    return found ? rank : -1;
  }

  /** The first member of a bucket that is not below `value`, which belongs in it. */
  #search({ lo, hi }: { lo: number; hi: number }, value: number): number {
    const low = value & maskBelow(this.#lowWidth);
    while (lo < hi) {
      const middle = lo + ((hi - lo) >>> 1);
      if (this.#lows.get(middle) < low) lo = middle + 1;
      else hi = middle;
    }
    return lo;
  }
}

function lowWidthOf(size: number, universe: number): number {
  return Math.max(0, widthOf(Math.floor(universe / Math.max(size, 1))) - 1);
}
