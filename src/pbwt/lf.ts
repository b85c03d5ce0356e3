import { damaged } from "../errors.ts";
import type { Sections } from "../format/container.ts";
import { getBit } from "../succinct/bits.ts";
import { PrefixSums } from "../succinct/prefix_sums.ts";
import type { Item, Range } from "../succinct/wavelet_tree.ts";
import { Column } from "./column.ts";
import { FRESH, STATIC } from "./encoding.ts";
import { Topology } from "./topology.ts";
import { CompactZeroNodes, SuccinctZeroNodes, type ZeroNodes } from "./zero_nodes.ts";

/**
 * The paper's pLF, and the steps of backward search, for parameterized, structural and dictionary
 * matching alike. `docs/algorithm.md` gives the formulas.
 *
 * A parameter row's *span* is the rows that it may overtake when its symbol is put in front: those
 * under its zero node, or under that node's parent if the row *leads*. A `FRESH` row spans itself.
 */
export class LastToFirst {
  readonly rows: number;
  readonly column: Column;
  readonly #tree: Topology;
  readonly #zeroNodes: ZeroNodes;
  /** One bit for each row with a finite `k`, at the row's sorted index. */
  readonly #leads: Int32Array;
  /** How many spans of positive rows end at each row. With `spanStarts`, the paper's `fSum`. */
  readonly #spanEnds: PrefixSums;
  /** How many spans of negative rows start at each row. */
  readonly #spanStarts: PrefixSums | undefined;

  constructor(sections: Sections) {
    const column = this.column = new Column(sections.within("pbwt"));
    const tree = this.#tree = new Topology(sections.within("tree"));
    const zeros = sections.within("zeros");
    this.rows = column.rows;
    this.#zeroNodes = zeros.has("spacing")
      ? new SuccinctZeroNodes(zeros, tree, column)
      : new CompactZeroNodes(zeros, tree);
    this.#leads = sections.int32("spans.leads");
    this.#spanEnds = new PrefixSums(sections.int32("spans.ends"));
    if (column.hasNegatives) this.#spanStarts = new PrefixSums(sections.int32("spans.starts"));
  }

  /** A row's pBWT value, and as `sorted` the row of the suffix that starts one token earlier. */
  step(row: number): Item {
    const item = this.column.read(row);
    if (item.value === FRESH) item.sorted = this.#spansBefore(row, row + 1);
    else if (item.value < STATIC) item.sorted = this.#repeat(item.value, row, row + 1, item.sorted);
    if (item.sorted >= 0 && item.sorted < this.rows) return item;
    throw damaged("a row of the index leads nowhere");
  }

  /**
   * Given the rows `[lo, hi)` of a string, the rows of that string with a symbol put in front: a
   * static one, or a parameter that occurs in it.
   */
  prepend(value: number, lo: number, hi: number): Range {
    const range = this.column.narrow(value, lo, hi);
    if (value >= STATIC || range.lo === range.hi) return range;
    const first = this.#repeat(value, lo, hi, range.lo);
    return { lo: first, hi: first + range.hi - range.lo };
  }

  /** As `prepend`, for a parameter that is new to a string with `zeros` zeros. */
  prependNew(zeros: number, lo: number, hi: number): Range {
    const { column } = this;
    const farNegative = column.countBelow(-zeros, lo, hi);
    const size = farNegative + column.countBelow(STATIC, lo, hi) -
      column.countBelow(zeros + 1, lo, hi);
    if (size === 0) return { lo: 0, hi: 0 };
    const first = this.#spansBefore(lo, hi) - farNegative;
    return { lo: first, hi: first + size };
  }

  /** pLF of the first row in `[lo, hi)` that holds `value`, whose sorted index is `sorted`. */
  #repeat(value: number, lo: number, hi: number, sorted: number): number {
    const { column } = this, tree = this.#tree;
    const gap = tree.gapOf(lo);
    const depth = this.#zeroNodes.depthOf(Math.abs(value), lo, hi, gap);
    const zeroNode = tree.rowsAbove(lo, gap, depth);
    const span = getBit(this.#leads, sorted) === 1 ? tree.rowsAbove(lo, gap, depth - 1) : zeroNode;
    const equal = column.narrow(value, zeroNode.lo, zeroNode.hi);
    const before = this.#spansBefore(span.lo, span.hi);
    if (value < 0) {
      return before - column.countBelow(value + 1, span.lo, span.hi) + sorted - equal.lo;
    }
    const later = column.countBelow(STATIC, span.lo, span.hi) -
      column.countBelow(value, span.lo, span.hi);
    return before + later - (equal.hi - sorted);
  }

  /**
   * The positive rows whose spans end by `lo`, and the negative ones whose spans start before `hi`.
   */
  #spansBefore(lo: number, hi: number): number {
    return this.#spanEnds.before(lo) + (this.#spanStarts?.before(hi) ?? 0);
  }
}
