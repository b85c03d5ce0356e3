import type { Sections } from "../format/container.ts";
import { BitVector } from "../succinct/bit_vector.ts";
import { Parentheses } from "../succinct/parentheses.ts";
import type { Range } from "../succinct/wavelet_tree.ts";

/**
 * The shape of the parameterized suffix tree, whose leaves are the rows.
 *
 * Where a node has both static-led children and several parameter-led ones, the latter hang from an
 * extra node of the same string depth. Its leaves are what the paper's `pCount` counts.
 *
 * Layout: `inner`, the parentheses of the inner nodes; `leaves`, which merges the leaves (1) with
 * those parentheses (0). That is a bit a leaf and four an inner node, before directories.
 */
export class Topology {
  readonly inner: Parentheses;
  readonly #leaves: BitVector;

  constructor(sections: Sections) {
    this.inner = new Parentheses(sections.within("inner"));
    this.#leaves = new BitVector(sections.int32("leaves"));
  }

  /** The gap between inner parentheses where a row's leaf lies. */
  gapOf(row: number): number {
    return this.#leaves.select(row) - row;
  }

  /** The rows under the inner node that lies between two gaps. */
  rowsBetween(open: number, close: number): Range {
    const leaves = this.#leaves;
    return { lo: leaves.selectZero(open) - open, hi: leaves.selectZero(close - 1) - (close - 1) };
  }

  /** The rows under the ancestor at `depth` of `row`, which lies at `gap`. It may be the leaf. */
  rowsAbove(row: number, gap: number, depth: number): Range {
    const { inner } = this;
    if (depth > inner.excess(gap)) return { lo: row, hi: row + 1 };
    return this.rowsBetween(inner.open(gap, depth), inner.close(gap, depth));
  }
}
