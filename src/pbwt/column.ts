import type { Sections } from "../format/container.ts";
import { widthOf } from "../succinct/bits.ts";
import { WaveletMatrix } from "../succinct/wavelet_matrix.ts";
import { type Item, type Range, WaveletTree } from "../succinct/wavelet_tree.ts";
import { FRESH, STATIC } from "./encoding.ts";

/** Static ids of up to this many bits are leaves of the wavelet tree. */
const COMMON_WIDTH = 8;
const COMMON = 1 << COMMON_WIDTH;

/**
 * Numbers pBWT values from 0, in order: `-negatives..-1`, `1..positives`, `FRESH`, the common
 * static ids, and then one code for all the rarer ids of each bit width.
 */
export class Codes {
  readonly negatives: number;
  readonly fresh: number;
  /** The code of the static ids that are one bit wider than the common ones. */
  readonly firstRare: number;

  constructor(negatives: number, positives: number) {
    this.negatives = negatives;
    this.fresh = negatives + positives;
    this.firstRare = this.fresh + 1 + COMMON;
  }

  /** The code of a value. A `k` that is out of range gives the nearest code, or -1 below them. */
  of(value: number): number {
    if (value < 0) return Math.max(-1, this.negatives + value);
    if (value < STATIC) return Math.min(this.fresh, this.negatives + value - 1);
    const id = value - STATIC;
    return id < COMMON ? this.fresh + 1 + id : this.firstRare + widthOf(id) - COMMON_WIDTH - 1;
  }

  /** The value of a code below `firstRare`. */
  valueOf(code: number): number {
    if (code > this.fresh) return STATIC + code - this.fresh - 1;
    if (code === this.fresh) return FRESH;
    return code < this.negatives ? code - this.negatives : code - this.negatives + 1;
  }

  /** How many bits follow the leading one in the ids of a rare code. */
  rareWidth(code: number): number {
    return code - this.firstRare + COMMON_WIDTH;
  }
}

/**
 * The pBWT, partitioned by alphabet (Barbay and others). A wavelet tree holds each row's code, and
 * a wavelet matrix for each rare code holds the rest of its ids. With ids in order of frequency
 * this takes about H0 bits a row, and no table grows with the static alphabet.
 */
export class Column {
  readonly rows: number;
  readonly hasNegatives: boolean;
  readonly #codes: Codes;
  readonly #tree: WaveletTree;
  readonly #sections: Sections;
  readonly #matrices: (WaveletMatrix | undefined)[] = [];

  constructor(sections: Sections) {
    const [negatives, positives] = sections.int32("codes");
    this.#codes = new Codes(negatives, positives);
    this.#tree = new WaveletTree(sections);
    this.#sections = sections;
    this.rows = this.#tree.length;
    this.hasNegatives = negatives > 0;
  }

  /** The sorted index of the first `FRESH` row. */
  get firstFresh(): number {
    return this.#tree.start(this.#codes.fresh);
  }

  /** A row's value, and its index among the rows sorted by value. For a static value that is LF. */
  read(row: number): Item {
    const item = this.#tree.read(row), code = item.value;
    if (code < this.#codes.firstRare) {
      item.value = this.#codes.valueOf(code);
      return item;
    }
    const start = this.#tree.start(code), rest = this.#matrix(code).read(item.sorted - start);
    item.value = STATIC + (1 << this.#codes.rareWidth(code)) + rest.value;
    item.sorted = start + rest.sorted;
    return item;
  }

  /** The sorted indices of the rows in `[lo, hi)` that hold `value`. Empty ranges lie anywhere. */
  narrow(value: number, lo: number, hi: number): Range {
    const codes = this.#codes, code = codes.of(value);
    if (code < 0 || code >= this.#tree.sigma || (code === codes.fresh && value !== FRESH)) {
      return { lo: 0, hi: 0 };
    }
    const range = this.#tree.narrow(code, lo, hi);
    if (code < codes.firstRare || range.lo === range.hi) return range;
    const start = this.#tree.start(code);
    const rest = this.#matrix(code).narrow(value - STATIC, range.lo - start, range.hi - start);
    return { lo: start + rest.lo, hi: start + rest.hi };
  }

  /** How many rows in `[lo, hi)` hold less than `value`, a parameter value or `STATIC`. */
  countBelow(value: number, lo: number, hi: number): number {
    return this.#tree.countBelow(this.#codes.of(value || 1), lo, hi);
  }

  #matrix(code: number): WaveletMatrix {
    const width = this.#codes.rareWidth(code);
    return this.#matrices[code - this.#codes.firstRare] ??= new WaveletMatrix(
      this.#sections.int32(`rare${width}`),
      width,
    );
  }
}
