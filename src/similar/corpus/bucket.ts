/** The seeds of a corpus are divided by hash among **buckets**, each of which is sorted alone. */

import { onHugePages } from "../../format/huge_pages.ts";
import type { Corpus } from "./corpus.ts";
import { sharedInts } from "./shared_memory.ts";
import { Unit, type UnitTable } from "./unit_table.ts";

/** Sorting a bucket takes 26 bytes a seed. */
const SEEDS_A_BUCKET = 2 ** 21;
const DIGIT_BITS = 11;

/** A seed's hash, its place, and the innermost unit around it or -1. */
export const Row = { Hash: 0, Place: 1, Owner: 2, size: 3 } as const;

export interface Bucket {
  /** In order of unsigned hash, and then of place. */
  rows: Int32Array;
  /** For each value of a hash's top bits, where its rows start in `rows`; and the end. */
  directory: Int32Array;
}

/** How many buckets a corpus has: a power of two. A hash's low bits choose its bucket. */
export function bucketsFor(corpus: Corpus): number {
  const seeds = corpus.bases.reduce((sum, _, file) => sum + corpus.array(file, "seeds").length, 0);
  return 2 ** Math.max(0, Math.ceil(Math.log2(seeds / 2 / SEEDS_A_BUCKET)));
}

/** Builds one bucket of `count`, in memory that threads can share. It reads all the seeds. */
export function buildBucket(
  corpus: Corpus,
  units: UnitTable,
  [bucket, count]: [number, number],
): Bucket {
  let length = 0;
  for (const file of corpus.bases.keys()) {
    const seeds = corpus.array(file, "seeds");
    for (let at = 0; at < seeds.length; at += 2) if ((seeds[at] & (count - 1)) === bucket) length++;
  }
  const unsorted = onHugePages(new Int32Array(length * Row.size)), { fields, firsts } = units;
  for (let file = 0, row = 0; file < corpus.bases.length; file++) {
    const seeds = corpus.array(file, "seeds"), base = corpus.bases[file];
    for (let at = 0, next = firsts[file], owner = -1; at < seeds.length; at += 2) {
      if ((seeds[at] & (count - 1)) !== bucket) continue;
      const place = base + seeds[at + 1];
      while (next < firsts[file + 1] && fields[next * Unit.size] <= place) owner = next++;
      for (; owner >= 0; owner = fields[owner * Unit.size + Unit.Parent]) {
        const from = fields[owner * Unit.size + Unit.From];
        if (place < from + Math.abs(fields[owner * Unit.size + Unit.Length])) break;
      }
      unsorted[row + Row.Hash] = seeds[at];
      unsorted[row + Row.Place] = place;
      unsorted[row + Row.Owner] = owner;
      row += Row.size;
    }
  }
  const rows = sharedInts(unsorted.length);
  // A stable radix sort, whose three passes end in `rows`.
  sortByDigit(unsorted, rows, 0);
  sortByDigit(rows, unsorted, DIGIT_BITS);
  sortByDigit(unsorted, rows, 2 * DIGIT_BITS);
  return { rows, directory: directoryOf(rows) };
}

/** How far to shift a hash for its entry in a directory. */
export function shiftOf({ length }: Bucket["directory"]): number {
  return Math.clz32(length - 1) + 1;
}

function sortByDigit(source: Int32Array, target: Int32Array, shift: number): void {
  const mask = (1 << DIGIT_BITS) - 1, starts = new Int32Array(mask + 2);
  for (let at = 0; at < source.length; at += Row.size) {
    starts[(source[at] >>> shift & mask) + 1] += Row.size;
  }
  for (let digit = 0; digit <= mask; digit++) starts[digit + 1] += starts[digit];
  for (let at = 0; at < source.length; at += Row.size) {
    const digit = source[at] >>> shift & mask, to = starts[digit];
    starts[digit] += Row.size;
    target[to] = source[at];
    target[to + 1] = source[at + 1];
    target[to + 2] = source[at + 2];
  }
}

function directoryOf(rows: Int32Array): Int32Array {
  const entries = 1 << Math.max(1, 30 - Math.clz32(rows.length / Row.size));
  const directory = sharedInts(entries + 1), shift = shiftOf(directory);
  for (let at = 0; at < rows.length; at += Row.size) {
    directory[(rows[at] >>> shift) + 1] += Row.size;
  }
  for (let entry = 0; entry < entries; entry++) directory[entry + 1] += directory[entry];
  return directory;
}
