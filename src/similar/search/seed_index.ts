import { firstWhere, grown } from "../../succinct/arrays.ts";
import { type Bucket, Row, shiftOf } from "../corpus/bucket.ts";
import type { Corpus } from "../corpus/corpus.ts";
import type { Sketch } from "../sketch/sketch.ts";
import type { Span } from "../span.ts";

/** A longer span is probed with an even sample of its seeds. */
const MOST_PROBED = 256;

/** Finds where else the seeds of one file occur. Seeds are numbered within that file. */
export class SeedIndex {
  readonly #corpus: Corpus;
  readonly #buckets: readonly Bucket[];
  readonly #queue = new Int32Array(MOST_PROBED);
  #sketch: Sketch | undefined;
  #seeds: Int32Array = new Int32Array(0);
  #base = 0;
  /** For each seed that was looked up: where the rows with its hash start, and how many there are. */
  #firsts = new Int32Array(0);
  #counts = new Int32Array(0);
  #pending = new Int32Array(0);

  constructor(corpus: Corpus, buckets: readonly Bucket[]) {
    this.#corpus = corpus;
    this.#buckets = buckets;
  }

  /** Turns to a file. */
  select(sketch: Sketch): void {
    if (sketch === this.#sketch) return;
    const { length } = this.#seeds = (this.#sketch = sketch).seeds;
    this.#base = this.#corpus.baseOf(sketch);
    this.#firsts = grown(this.#firsts, length >> 1);
    this.#counts = grown(this.#counts, length >> 1).fill(0, 0, length >> 1);
  }

  /**
   * Finds the rows of every `step`th seed of `[from, to)`, which the other methods need. Nearly every
   * read misses the cache, so it takes three loops, in each of which no read waits for another.
   */
  lookUp(from: number, to: number, step: number = 1): void {
    const seeds = this.#seeds, firsts = this.#firsts, counts = this.#counts;
    const pending = this.#pending = grown(this.#pending, 3 * (to - from));
    let length = 0;
    for (let seed = from; seed < to; seed += step) {
      if (counts[seed] > 0) continue;
      const { directory } = this.#bucketOf(seed), entry = seeds[2 * seed] >>> shiftOf(directory);
      firsts[seed] = directory[entry];
      pending[length] = seed;
      pending[length + 1] = directory[entry + 1];
      length += 3;
    }
    for (let at = 0; at < length; at += 3) {
      const seed = pending[at], rows = this.rowsOf(seed), hash = seeds[2 * seed];
      pending[at + 2] = (rows[firsts[seed]] ^ hash) | (rows[pending[at + 1] - Row.size] ^ hash);
    }
    for (let at = 0; at < length; at += 3) {
      const seed = pending[at];
      let end = pending[at + 1];
      if (pending[at + 2] !== 0) {
        // The entry has several hashes. They have one sign, so they are in signed order too.
        const rows = this.rowsOf(seed), hash = seeds[2 * seed];
        firsts[seed] = firstAbove(rows, firsts[seed], end, hash - 1);
        end = firstAbove(rows, firsts[seed], end, hash);
      }
      counts[seed] = (end - firsts[seed]) / Row.size;
    }
  }

  /** The token that a seed starts at. */
  tokenOf(seed: number): number {
    return this.#seeds[2 * seed + 1];
  }

  /** How many seeds of the corpus have a seed's hash, with itself. */
  countOf(seed: number): number {
    return this.#counts[seed];
  }

  /** The rows of a seed's bucket. */
  rowsOf(seed: number): Int32Array {
    return this.#bucketOf(seed).rows;
  }

  /** Where `width` rows with a seed's hash start, around its own. There must be so many. */
  rowsAround(seed: number, width: number): number {
    const count = this.countOf(seed), first = this.#firsts[seed];
    if (width === count) return first;
    const rows = this.rowsOf(seed), place = this.#base + this.tokenOf(seed);
    let own = 0;
    for (let end = count; own < end;) {
      const middle = (own + end) >> 1;
      if (rows[first + middle * Row.size + Row.Place] < place) own = middle + 1;
      else end = middle;
    }
    return first + Row.size * Math.max(0, Math.min(own - (width >> 1), count - width));
  }

  /**
   * Turns to a span's file, and visits the rows of its seeds, rarest first, until about `budget` are
   * spent. Returns whether any were passed over.
   */
  probe(
    span: Span,
    budget: number,
    visit: (seed: number, from: number, to: number) => void,
  ): boolean {
    this.select(span.sketch);
    const before = (token: number): number =>
      firstWhere(0, this.#seeds.length >> 1, (seed) => this.tokenOf(seed) >= token);
    const from = before(span.from), to = before(span.to);
    const queue = this.#queue, step = Math.ceil((to - from) / MOST_PROBED), widest = budget >> 2;
    this.lookUp(from, to, step);
    let length = 0, isCut = false;
    for (let seed = from, rank = 0; seed < to; seed += step, rank++) {
      const count = this.countOf(seed);
      if (count > 1) queue[length++] = Math.min(count, 2 ** 20) * MOST_PROBED + rank;
    }
    queue.subarray(0, length).sort();
    for (let at = 0; at < length; at++) {
      if (budget <= 0) return true;
      const seed = from + queue[at] % MOST_PROBED * step, count = this.#counts[seed];
      const width = Math.min(count, widest), first = this.rowsAround(seed, width);
      visit(seed, first, first + width * Row.size);
      isCut ||= width < count;
      budget -= width;
    }
    return isCut;
  }

  #bucketOf(seed: number): Bucket {
    return this.#buckets[this.#seeds[2 * seed] & (this.#buckets.length - 1)];
  }
}

/** Where the first row in `[from, to)` starts whose hash is greater. */
function firstAbove(rows: Int32Array, from: number, to: number, hash: number): number {
  while (from < to) {
    const middle = from + ((to - from) / (2 * Row.size) | 0) * Row.size;
    if (rows[middle] > hash) to = middle;
    else from = middle + Row.size;
  }
  return from;
}
