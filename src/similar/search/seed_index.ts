import { PmatchError } from "../../errors.ts";
import { firstWhere, grown } from "../../succinct/arrays.ts";
import type { Sketch } from "../sketch/sketch.ts";
import type { Span } from "../span.ts";

/** Files lie this far apart, so that no chain runs from one into the next. */
const GAP = 256;
const MOST_PLACES = 2 ** 30;
const DIGIT_BITS = 11;
/** A longer span is probed with an even sample of its seeds. */
const MOST_PROBED = 256;

/**
 * The seeds of all files, by hash. A **place** is a token of the files laid end to end. Seeds are
 * numbered in order of place, and **rows** list them in order of hash and then of place.
 */
export class SeedIndex {
  readonly sketches: readonly Sketch[];
  /** The place of the seed of each row. */
  readonly places: Int32Array;
  /** For each seed: its own row, the first row with its hash, and how many there are. */
  readonly rows: Int32Array;
  readonly firstRows: Int32Array;
  readonly counts: Int32Array;
  readonly #bases = new Map<Sketch, number>();
  readonly #firstSeeds = new Map<Sketch, number>();
  readonly #starts: number[] = [];
  #queue = new Int32Array(0);

  constructor(sketches: readonly Sketch[]) {
    const count = sketches.reduce((sum, { seeds }) => sum + seeds.length / 2, 0);
    const hashes = new Int32Array(count), places = new Int32Array(count);
    let base = 0, seed = 0;
    for (const sketch of this.sketches = sketches) {
      const { seeds, starts } = sketch;
      this.#firstSeeds.set(sketch, seed);
      for (let at = 0; at < seeds.length; at += 2, seed++) {
        hashes[seed] = seeds[at];
        places[seed] = base + seeds[at + 1];
      }
      this.#bases.set(sketch, base);
      this.#starts.push(base);
      base += starts.length + GAP;
    }
    if (base > MOST_PLACES) {
      throw new PmatchError(
        "limit",
        `The files have about ${base} tokens, over the limit of ${MOST_PLACES} for similar; ` +
          "look at fewer at a time",
      );
    }
    const { sorted, order, spare } = sortByHash(hashes);
    [this.places, this.rows, this.firstRows, this.counts] = [order, places, ...spare];
    // Each entry of `order` and `places` is read once, and then holds its new meaning.
    for (let from = 0, to = 0; from < count; from = to) {
      while (to < count && sorted[to] === sorted[from]) to++;
      for (let row = from; row < to; row++) {
        const seed = order[row];
        order[row] = places[seed];
        places[seed] = row;
        spare[0][seed] = from;
        spare[1][seed] = to - from;
      }
    }
  }

  /** The place of a file's first token. */
  baseOf(sketch: Sketch): number {
    return this.#bases.get(sketch)!;
  }

  sketchAt(place: number): Sketch {
    const starts = this.#starts;
    return this.sketches[firstWhere(0, starts.length, (file) => starts[file] > place) - 1];
  }

  /** The token of its file that a seed starts at. */
  tokenOf(seed: number, sketch: Sketch): number {
    return this.places[this.rows[seed]] - this.baseOf(sketch);
  }

  /** The range of the seeds that start in a span. */
  seedsIn({ sketch, from, to }: Span): [number, number] {
    const { seeds } = sketch, first = this.#firstSeeds.get(sketch)!;
    const before = (token: number): number =>
      first + firstWhere(0, seeds.length / 2, (seed) => seeds[2 * seed + 1] >= token);
    return [before(from), before(to)];
  }

  /** The first of `width` rows with a seed's hash, around its own. There must be so many. */
  rowsAround(seed: number, width: number): number {
    const first = this.firstRows[seed], end = first + this.counts[seed];
    return Math.max(first, Math.min(this.rows[seed] - (width >> 1), end - width));
  }

  /**
   * Visits the rows of a span's seeds, rarest first, until about `budget` are spent. Returns whether
   * any were passed over.
   */
  probe(
    span: Span,
    budget: number,
    visit: (seed: number, firstRow: number, rows: number) => void,
  ): boolean {
    const { counts } = this, [from, to] = this.seedsIn(span), width = to - from;
    const queue = this.#queue = grown(this.#queue, width), step = Math.ceil(width / MOST_PROBED);
    let length = 0;
    for (let seed = from, rank = 0; seed < to; seed += step, rank++) {
      if (counts[seed] > 1) queue[length++] = Math.min(counts[seed], 2 ** 20) * MOST_PROBED + rank;
    }
    const widest = budget >> 2;
    let isCut = false;
    queue.subarray(0, length).sort();
    for (let at = 0; at < length; at++) {
      if (budget <= 0) return true;
      const seed = from + queue[at] % MOST_PROBED * step, rows = Math.min(counts[seed], widest);
      visit(seed, this.rowsAround(seed, rows), rows);
      isCut ||= rows < counts[seed];
      budget -= rows;
    }
    return isCut;
  }
}

/** A stable radix sort. It also hands back the two arrays that it no longer needs. */
function sortByHash(
  hashes: Int32Array,
): { sorted: Int32Array; order: Int32Array; spare: [Int32Array, Int32Array] } {
  const { length } = hashes, mask = (1 << DIGIT_BITS) - 1;
  let [order, nextOrder, nextHashes] = [0, 1, 2].map((): Int32Array => new Int32Array(length));
  for (let at = 0; at < length; at++) order[at] = at;
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    const starts = new Int32Array(mask + 2);
    for (let at = 0; at < length; at++) starts[(hashes[at] >>> shift & mask) + 1]++;
    for (let digit = 0; digit <= mask; digit++) starts[digit + 1] += starts[digit];
    for (let at = 0; at < length; at++) {
      const to = starts[hashes[at] >>> shift & mask]++;
      nextHashes[to] = hashes[at];
      nextOrder[to] = order[at];
    }
    [hashes, nextHashes, order, nextOrder] = [nextHashes, hashes, nextOrder, order];
  }
  return { sorted: hashes, order, spare: [nextHashes, nextOrder] };
}
