/**
 * Finds the **windows**, which are the runs of exactly `minTokens` tokens, that may have a match.
 *
 * @module
 */

import { onHugePages } from "../format/huge_pages.ts";
import { grown } from "../succinct/arrays.ts";
import { clipped, distanceOf } from "./branchless_symbols.ts";
import type { Corpus } from "./corpus.ts";
import type { JoinedText } from "./joined_text.ts";
import { PositionSets } from "./position_sets.ts";

const BASE = 0x2c9277b5;
const SCRAMBLE = 0x9e3779b1;
/** Windows are dealt into buckets by the top bits of their hashes, to be compared in cache. */
const BUCKET_BITS = 10;
const BUCKET_SHIFT = 32 - BUCKET_BITS;

/**
 * The sets of two or more windows with one hash. Windows that match are always in one set, unless
 * their families differ, when they never are. A set may also hold windows that do not match.
 */
export function windowClasses(corpus: Corpus, text: JoinedText, width: number): PositionSets {
  const hashes = hashWindows(corpus, text, width), excerpts = corpus.bounds;
  const bounds = new Int32Array((1 << BUCKET_BITS) + 1);
  for (let excerpt = 1; excerpt < excerpts.length; excerpt++) {
    tally(hashes, excerpts[excerpt - 1], excerpts[excerpt] - width, bounds);
  }
  for (let bucket = 1; bucket < bounds.length; bucket++) bounds[bucket] += bounds[bucket - 1];
  const windows = onHugePages(new Int32Array(2 * bounds.at(-1)!)), next = bounds.slice();
  for (let excerpt = 1; excerpt < excerpts.length; excerpt++) {
    deal(hashes, excerpts[excerpt - 1], excerpts[excerpt] - width, next, windows);
  }
  const classifier = new Classifier();
  for (let bucket = 1; bucket < bounds.length; bucket++) {
    classifier.add(windows.subarray(2 * bounds[bucket - 1], 2 * bounds[bucket]));
  }
  return classifier.classes;
}

function tally(hashes: Int32Array, from: number, to: number, counts: Int32Array): void {
  for (let at = from; at < to; at++) counts[(hashes[at] >>> BUCKET_SHIFT) + 1]++;
}

function deal(
  hashes: Int32Array,
  from: number,
  to: number,
  next: Int32Array,
  windows: Int32Array,
): void {
  for (let at = from; at < to; at++) {
    const hash = hashes[at], slot = 2 * next[hash >>> BUCKET_SHIFT]++;
    windows[slot] = hash;
    windows[slot + 1] = at;
  }
}

/** The hash of the window at each position that has one. */
function hashWindows(corpus: Corpus, text: JoinedText, width: number): Int32Array {
  const { bounds, owners, documents } = corpus;
  const hashes = onHugePages(new Int32Array(text.symbols.length));
  if (owners.length === 0) return hashes;
  // The last weight is zero, and stands for every place beyond the window.
  const weights = new Int32Array(width + 1).fill(1, 0, width);
  for (let i = width - 2; i >= 0; i--) weights[i] = Math.imul(weights[i + 1], BASE);
  const families = [...new Set(documents.map(({ family }) => family))];
  for (const [excerpt, owner] of owners.entries()) {
    const first = bounds[excerpt], family = families.indexOf(documents[owner].family);
    roll(text, first, weights, family, hashes.subarray(first, bounds[excerpt + 1] - width));
  }
  return hashes;
}

/** Fills `hashes` for the windows from `first` on, with a polynomial of each one's encoding. */
function roll(
  { symbols, forward }: JoinedText,
  first: number,
  weights: Int32Array,
  family: number,
  hashes: Int32Array,
): void {
  const width = weights.length - 1;
  let hash = 0;
  for (let i = 0; i < width; i++) hash = (Math.imul(hash, BASE) + symbols[first + i]) | 0;
  for (let index = 0; index < hashes.length; index++) {
    // A bijection, so that equal windows of different families never collide.
    hashes[index] = Math.imul(hash ^ (hash >>> 15) ^ family, SCRAMBLE);
    // A static symbol leaves with its own term. A parameter turns its next occurrence to zero.
    const leaving = forward[first + index];
    const beyond = distanceOf(leaving) - width, place = width + (beyond & (beyond >> 31));
    hash = Math.imul(hash - Math.imul(leaving, weights[place]), BASE);
    hash = (hash + clipped(symbols[first + index + width], width - 1)) | 0;
  }
}

class Classifier {
  readonly classes = new PositionSets();
  /** Open addressing: the earliest window seen so far with each hash, plus one. */
  #slots = new Int32Array(0);
  /** For each window, the next with its hash plus one, or 0. */
  #later = new Int32Array(0);

  /** Adds the classes of one bucket: pairs of a hash and a position, in text order. */
  add(windows: Int32Array): void {
    const count = windows.length / 2;
    if (count < 2) return;
    const bits = 33 - Math.clz32(count), mask = (1 << bits) - 1;
    const slots = this.#slots = grown(this.#slots, mask + 1).fill(0, 0, mask + 1);
    const later = this.#later = grown(this.#later, count);
    for (let window = count - 1; window >= 0; window--) {
      const hash = windows[2 * window];
      let slot = Math.imul(hash, SCRAMBLE) >>> (32 - bits);
      while (slots[slot] !== 0 && windows[2 * slots[slot] - 2] !== hash) slot = (slot + 1) & mask;
      later[window] = slots[slot];
      slots[slot] = window + 1;
    }
    for (let window = 0; window < count; window++) {
      if (later[window] === 0) continue;
      for (let member = window; member >= 0;) {
        this.classes.push(windows[2 * member + 1]);
        const next = later[member] - 1;
        later[member] = 0;
        member = next;
      }
      this.classes.close();
    }
  }
}
