/**
 * The two ways to find a zero node: the highest ancestor of a row whose path has `k` zeros. They
 * are all that the two profiles differ in.
 *
 * @module
 */

import { checkChoice } from "../errors.ts";
import type { Sections } from "../format/container.ts";
import { PrefixSums } from "../succinct/prefix_sums.ts";
import { SparseSet } from "../succinct/sparse_set.ts";
import { WaveletTree } from "../succinct/wavelet_tree.ts";
import type { Column } from "./column.ts";
import { FRESH } from "./encoding.ts";
import type { Topology } from "./topology.ts";

/** `"fast"` is the paper's Theorem 1a, and `"small"` its Theorem 1b. */
export type Profile = "fast" | "small";

/** Checks a user's choice of profile. The default is `"fast"`. */
export function resolveProfile(profile: string | undefined): Profile {
  return checkChoice("profile", profile ?? "fast", ["fast", "small"]);
}

/** Finds zero nodes. */
export interface ZeroNodes {
  /**
   * The depth of the zero node for `k` of the rows `[lo, hi)`. They must all lie under it, and one
   * must hold `k` or `-k`. `gap` is that of row `lo`.
   */
  depthOf(k: number, lo: number, hi: number, gap: number): number;
}

/** Theorem 1a: every inner node's zero depth, in preorder, in a wavelet tree. O(log sigma). */
export class CompactZeroNodes implements ZeroNodes {
  readonly #tree: Topology;
  readonly #zeroDepths: WaveletTree;

  constructor(sections: Sections, tree: Topology) {
    this.#tree = tree;
    this.#zeroDepths = new WaveletTree(sections.within("depths"));
  }

  depthOf(k: number, _lo: number, _hi: number, gap: number): number {
    const { inner } = this.#tree;
    // The last earlier node with too few zeros meets the leaf at the zero node's parent.
    const node = this.#zeroDepths.lastBelow(k, inner.bits.rank(gap));
    return inner.leastExcess(inner.bits.select(node) + 1, gap) + 1;
  }
}

/**
 * Theorem 1b: O(n) bits and O(log sigma log log sigma) time. Every downward path of `spacing` nodes
 * has a marked one, and only those keep a zero depth. That leaves `spacing` candidates, which a
 * binary search tells apart by counting.
 */
export class SuccinctZeroNodes implements ZeroNodes {
  readonly #tree: Topology;
  readonly #column: Column;
  readonly #spacing: number;
  readonly #marked: SparseSet;
  readonly #zeroDepths: WaveletTree;
  /** For each inner node, the rows whose zero node is a child of it: the paper's alpha. */
  readonly #claims: PrefixSums;

  constructor(sections: Sections, tree: Topology, column: Column) {
    this.#tree = tree;
    this.#column = column;
    this.#spacing = sections.int32("spacing")[0];
    this.#marked = new SparseSet(sections.within("marked"), tree.inner.bits.ones);
    this.#zeroDepths = new WaveletTree(sections.within("marked.depths"));
    this.#claims = new PrefixSums(sections.int32("claims"));
  }

  depthOf(k: number, lo: number, hi: number, gap: number): number {
    const tree = this.#tree, { inner } = tree;
    const mark = this.#zeroDepths.lastBelow(k, this.#marked.rank(inner.bits.rank(gap)));
    let shallow = inner.leastExcess(inner.bits.select(this.#marked.at(mark)) + 1, gap);
    const lowest = hi - lo === 1
      ? inner.excess(gap) + 1
      : inner.leastExcess(gap, tree.gapOf(hi - 1));
    let deep = Math.min(lowest, shallow + this.#spacing);
    while (deep - shallow > 1) {
      const middle = shallow + ((deep - shallow) >>> 1);
      if (this.#hasZeros(k, gap, middle)) deep = middle;
      else shallow = middle;
    }
    return deep;
  }

  /**
   * An ancestor has `k` zeros iff more of its rows hold `k` or more than have a zero node below it.
   */
  #hasZeros(k: number, gap: number, depth: number): boolean {
    const { inner } = this.#tree, column = this.#column;
    const open = inner.open(gap, depth), close = inner.close(gap, depth);
    const { lo, hi } = this.#tree.rowsBetween(open, close);
    const far = column.countBelow(FRESH, lo, hi) - column.countBelow(k, lo, hi) +
      column.countBelow(1 - k, lo, hi);
    const claimed = this.#claims.before((close + depth - 1) >> 1) -
      this.#claims.before((open + depth - 1) >> 1);
    return far > claimed;
  }
}
