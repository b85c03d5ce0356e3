import { damaged } from "../errors.ts";
import type { Sections } from "../format/container.ts";
import { BitVector } from "./bit_vector.ts";

/** The fields of a node: its first bit, the ones before that, and its right child's least value. */
export const NODE = { offset: 0, ones: 1, split: 2, size: 3 } as const;
const { offset: OFFSET, ones: ONES, split: SPLIT, size: NODE_SIZE } = NODE;

/** No weight-balanced tree is this deep, so a longer descent means damage. */
const MOST_LEVELS = 80;

/** A half-open range of indices. */
export interface Range {
  lo: number;
  hi: number;
}

/** An item's value, and its index once all items are stably sorted by value. */
export interface Item {
  value: number;
  sorted: number;
}

/**
 * A sequence of values below `sigma`, in an ordered tree that halves their weight at each level. A
 * value with share `p` lies at most `log(1 / p) + 2` deep, which is the cost of each operation on
 * it, so the whole takes at most `H0 + 2` bits an item before directories (Grossi, Gupta and
 * Vitter).
 *
 * Layout: `bits`, every node's bits in preorder; `nodes`, in preorder, so that a node over the
 * values `[a, b)` has its left child next and its right child `split - a` nodes on; `starts`, the
 * number of items below each value.
 */
export class WaveletTree {
  readonly length: number;
  readonly sigma: number;
  readonly #bits: BitVector;
  readonly #nodes: Int32Array;
  readonly #starts: Int32Array;

  constructor(sections: Sections) {
    this.#bits = new BitVector(sections.int32("bits"));
    this.#nodes = sections.int32("nodes");
    this.#starts = sections.int32("starts");
    this.sigma = this.#starts.length - 1;
    this.length = this.#starts[this.sigma];
  }

  /** How many items in all are below `value`. */
  start(value: number): number {
    return this.#starts[value];
  }

  /** Access and rank, in one descent. */
  read(index: number): Item {
    const bits = this.#bits, nodes = this.#nodes;
    let least = 0;
    for (let node = 0, bound = this.sigma, level = 0; bound - least > 1; level++) {
      if (level === MOST_LEVELS) throw tooDeep();
      const at = nodes[node + OFFSET] + index, split = nodes[node + SPLIT];
      const ones = bits.rank(at) - nodes[node + ONES];
      if (bits.get(at) === 1) {
        index = ones;
        node += (split - least) * NODE_SIZE;
        least = split;
      } else {
        index -= ones;
        node += NODE_SIZE;
        bound = split;
      }
    }
    return { value: least, sorted: this.#starts[least] + index };
  }

  /** The sorted indices of the items in `[lo, hi)` that hold `value`. Empty ranges lie anywhere. */
  narrow(value: number, lo: number, hi: number): Range {
    const bits = this.#bits, nodes = this.#nodes;
    for (let node = 0, least = 0, bound = this.sigma, level = 0; bound - least > 1; level++) {
      if (level === MOST_LEVELS) throw tooDeep();
      const offset = nodes[node + OFFSET], split = nodes[node + SPLIT], before = nodes[node + ONES];
      const onesLo = bits.rank(offset + lo) - before, onesHi = bits.rank(offset + hi) - before;
      if (value >= split) {
        lo = onesLo;
        hi = onesHi;
        node += (split - least) * NODE_SIZE;
        least = split;
      } else {
        lo -= onesLo;
        hi -= onesHi;
        node += NODE_SIZE;
        bound = split;
      }
      if (lo === hi) break;
    }
    const start = this.#starts[value];
    return { lo: start + lo, hi: start + hi };
  }

  /** Range counting: how many items in `[lo, hi)` are below `value`. */
  countBelow(value: number, lo: number, hi: number): number {
    if (value >= this.sigma) return hi - lo;
    const bits = this.#bits, nodes = this.#nodes;
    let count = 0;
    for (let node = 0, least = 0, level = 0; least < value && lo < hi; level++) {
      if (level === MOST_LEVELS) throw tooDeep();
      const offset = nodes[node + OFFSET], split = nodes[node + SPLIT], before = nodes[node + ONES];
      const onesLo = bits.rank(offset + lo) - before, onesHi = bits.rank(offset + hi) - before;
      if (value >= split) {
        count += hi - lo - (onesHi - onesLo);
        lo = onesLo;
        hi = onesHi;
        node += (split - least) * NODE_SIZE;
        least = split;
      } else {
        lo -= onesLo;
        hi -= onesHi;
        node += NODE_SIZE;
      }
    }
    return count;
  }

  /** The last index before `end` whose value is below `value`, or -1. Needs select hints. */
  lastBelow(value: number, end: number): number {
    return value >= this.sigma ? end - 1 : this.#lastBelow(value, end, 0, 0, 0);
  }

  #lastBelow(value: number, end: number, node: number, least: number, level: number): number {
    if (end === 0 || least >= value) return -1;
    if (level === MOST_LEVELS) throw tooDeep();
    const bits = this.#bits, nodes = this.#nodes;
    const offset = nodes[node + OFFSET], split = nodes[node + SPLIT], before = nodes[node + ONES];
    const ones = bits.rank(offset + end) - before, zeros = end - ones;
    const left = value >= split
      ? zeros - 1
      : this.#lastBelow(value, zeros, node + NODE_SIZE, least, level + 1);
    const lastLeft = left < 0 ? -1 : bits.selectZero(offset - before + left) - offset;
    if (value <= split || lastLeft === end - 1) return lastLeft;
    const rightChild = node + (split - least) * NODE_SIZE;
    const right = this.#lastBelow(value, ones, rightChild, split, level + 1);
    return right < 0 ? lastLeft : Math.max(lastLeft, bits.select(before + right) - offset);
  }
}

function tooDeep(): Error {
  return damaged("a wavelet tree has a cycle");
}
