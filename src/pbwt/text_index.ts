import { damaged } from "../errors.ts";
import type { Sections } from "../format/container.ts";
import { BitVector } from "../succinct/bit_vector.ts";
import { PackedInts } from "../succinct/packed_ints.ts";
import type { Range } from "../succinct/wavelet_tree.ts";
import { STATIC } from "./encoding.ts";
import { LastToFirst } from "./lf.ts";
import { fromValues, type Pattern } from "./values.ts";

/** The rows of a pattern's tokens from `from` on. */
export interface Found extends Range {
  from: number;
}

/**
 * The paper's index of a text: LF, and samples of the suffix array and its inverse. Positions count
 * through all the documents, terminators included.
 */
export class TextIndex {
  readonly lf: LastToFirst;
  readonly #rate: number;
  readonly #inverseRate: number;
  /** The rows whose positions are multiples of the rate. */
  readonly #marks: BitVector;
  readonly #positions: PackedInts;
  readonly #inverse: PackedInts;

  constructor(sections: Sections) {
    const samples = sections.within("samples"), rates = samples.int32("rates");
    this.lf = new LastToFirst(sections);
    this.#rate = rates[0];
    this.#inverseRate = rates[1];
    this.#marks = new BitVector(samples.int32("marks"));
    this.#positions = new PackedInts(samples.int32("positions"));
    this.#inverse = new PackedInts(samples.int32("inverse"));
    if (this.#marks.length !== this.lf.rows) {
      throw damaged("the index and its samples differ in size");
    }
  }

  /**
   * Backward search. Finds the longest end of tokens `[from, to)` that occurs, at one LF step a
   * token. If `counts` is given, only ranges that it accepts count as occurring.
   */
  search(
    { values, links }: Pattern,
    from: number,
    to: number,
    counts?: (lo: number, hi: number) => boolean,
  ): Found {
    const { lf } = this;
    let lo = 0, hi = lf.rows, zeros = 0, at = to;
    for (; at > from; at--) {
      const value = values[at - 1], link = Math.abs(links[at - 1]);
      const isNew = value < STATIC && (link === 0 || at + link > to);
      const range = isNew ? lf.prependNew(zeros++, lo, hi) : lf.prepend(value, lo, hi);
      if (range.lo === range.hi) break;
      if (!(range.lo >= 0 && range.lo < range.hi && range.hi <= lf.rows)) {
        throw damaged("a search left the index");
      }
      if (counts !== undefined && !counts(range.lo, range.hi)) break;
      ({ lo, hi } = range);
    }
    return { lo, hi, from: at };
  }

  /** The paper's pSA: where a row's suffix starts. Fewer LF steps than the sampling rate. */
  position(row: number): number {
    const most = Math.min(this.#rate, this.lf.rows);
    for (let steps = 0; steps < most; steps++) {
      if (this.#marks.get(row) === 1) {
        return this.#positions.get(this.#marks.rank(row)) * this.#rate + steps;
      }
      row = this.lf.step(row).sorted;
    }
    throw damaged("a row of the index reaches no sample");
  }

  /** The inverse pSA: the row of the suffix at a position. */
  row(position: number): number {
    const sample = Math.ceil(position / this.#inverseRate), last = this.lf.rows - 1;
    // The last terminator is the greatest symbol, so it is its own sample.
    let at = Math.min(sample * this.#inverseRate, last);
    let row = at === last ? last : this.#inverse.get(sample);
    for (; at > position; at--) row = this.lf.step(row).sorted;
    return row;
  }

  /** The rows and pBWT values of the tokens `[from, to)`, which lie before the last terminator. */
  walk(from: number, to: number): { rows: Int32Array; values: Int32Array } {
    if (!(from >= 0 && from <= to && to < this.lf.rows)) {
      throw damaged("a document leaves the index");
    }
    const rows = new Int32Array(to - from), values = new Int32Array(to - from);
    for (let at = to - from - 1, row = this.row(to); at >= 0; at--) {
      const item = this.lf.step(row);
      rows[at] = row = item.sorted;
      values[at] = item.value;
    }
    return { rows, values };
  }

  /** The encoded text of tokens `[from, to)` of one document, as if they stood alone. */
  extract(from: number, to: number): Int32Array {
    return fromValues(this.walk(from, to).values);
  }
}
