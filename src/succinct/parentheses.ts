import { damaged } from "../errors.ts";
import type { Sections } from "../format/container.ts";
import type { Parts } from "../format/pack.ts";
import { BitVector } from "./bit_vector.ts";
import { getBit, popcount } from "./bits.ts";

const BLOCK_SHIFT = 8;
const BLOCK = 1 << BLOCK_SHIFT;
const FAN_SHIFT = 3;
const FAN = 1 << FAN_SHIFT;

/** For each byte, the change in excess across it, and the least change after any prefix of it. */
const CHANGE = new Int8Array(256), LOWEST = new Int8Array(256);
for (let byte = 0; byte < 256; byte++) {
  CHANGE[byte] = 2 * popcount(byte, 0) - 8;
  for (let bit = 0, excess = 0; bit < 8; bit++) {
    excess += 2 * ((byte >> bit) & 1) - 1;
    if (excess < LOWEST[byte]) LOWEST[byte] = excess;
  }
}

/**
 * A tree as balanced parentheses, 1 to open and 0 to close, with Navarro and Sadakane's range
 * min-max tree. Every search here looks for a lower excess, so only the minima are kept.
 *
 * Gap `g` lies before parenthesis `g`. Its *excess* is the number of nodes open there, so the root
 * has depth 1. Searches take O(log n).
 *
 * Layout: `bits`; `minima`, the least excess in each 256 bits, both end gaps included, then in each
 * 8 of those, and so on up to one. The minima add 14%.
 */
export class Parentheses {
  readonly bits: BitVector;
  readonly #minima: Int32Array;
  /** Where each level of the minima starts, and where the last ends. */
  readonly #levels: number[];

  static build(words: Int32Array, length: number): Parts {
    const levels = levelsOf(length);
    const minima = new Int32Array(levels.at(-1)!);
    for (let block = 0, excess = 0; block < levels[1]; block++) {
      let least = excess;
      for (let at = block * BLOCK, end = Math.min(at + BLOCK, length); at < end; at++) {
        excess += 2 * getBit(words, at) - 1;
        least = Math.min(least, excess);
      }
      minima[block] = least;
    }
    for (let level = 1; level < levels.length - 1; level++) {
      const below = minima.subarray(levels[level - 1], levels[level]);
      for (let node = 0; node * FAN < below.length; node++) {
        minima[levels[level] + node] = Math.min(...below.subarray(node * FAN, (node + 1) * FAN));
      }
    }
    return { bits: BitVector.build(words, length, { select: true }), minima };
  }

  constructor(sections: Sections) {
    this.bits = new BitVector(sections.int32("bits"));
    this.#minima = sections.int32("minima");
    this.#levels = levelsOf(this.bits.length);
  }

  excess(gap: number): number {
    return 2 * this.bits.rank(gap) - gap;
  }

  /** The gap before the node of the given depth that is open at `gap`. */
  open(gap: number, depth: number): number {
    const near = this.#scanBack(gap, depth);
    if (near >= 0) return near;
    const block = this.#findBlock(((gap - 1) >> BLOCK_SHIFT) - 1, depth, -1);
    return found(this.#scanBack((block + 1) << BLOCK_SHIFT, depth));
  }

  /** The gap after the node of the given depth that is open at `gap`. */
  close(gap: number, depth: number): number {
    const near = this.#scanOn(gap, depth);
    if (near >= 0) return near;
    const block = this.#findBlock((gap >>> BLOCK_SHIFT) + 1, depth, 1);
    return found(this.#scanOn(block << BLOCK_SHIFT, depth));
  }

  /**
   * The least excess from gap `from` to gap `to` inclusive: the depth of their lowest common node.
   */
  leastExcess(from: number, to: number): number {
    let lo = (from >>> BLOCK_SHIFT) + 1, hi = to >>> BLOCK_SHIFT;
    if (!(to <= this.bits.length)) found(-1);
    if (lo > hi) return this.#scanLeast(from, to);
    const minima = this.#minima;
    let least = Math.min(
      this.#scanLeast(from, lo << BLOCK_SHIFT),
      this.#scanLeast(hi << BLOCK_SHIFT, to),
    );
    for (let level = 0; lo < hi; level++, lo >>= FAN_SHIFT, hi >>= FAN_SHIFT) {
      const base = this.#levels[level];
      while (lo < hi && lo % FAN !== 0) least = Math.min(least, minima[base + lo++]);
      while (lo < hi && hi % FAN !== 0) least = Math.min(least, minima[base + --hi]);
    }
    return least;
  }

  /** The depth of a node, by its number in preorder. One select. */
  depth(node: number): number {
    return 2 * node - this.bits.select(node) + 1;
  }

  /** The parent of a node other than the root. Nodes are numbered in preorder. */
  parent(node: number): number {
    const gap = this.bits.select(node), depth = 2 * node - gap;
    return (this.open(gap, depth) + depth - 1) >> 1;
  }

  /** The nearest block from `index` on, in `direction`, where the excess falls below `depth`. */
  #findBlock(index: number, depth: number, direction: number): number {
    const minima = this.#minima, levels = this.#levels;
    const entering = direction > 0 ? 0 : FAN - 1;
    let level = 0;
    while (!(minima[levels[level] + index] < depth) || index < 0) {
      if (!(index >= 0 && levels[level] + index < levels[level + 1])) found(-1);
      index += direction;
      if ((index & (FAN - 1)) === entering && level < levels.length - 2) {
        index >>= FAN_SHIFT;
        level++;
      }
    }
    while (level-- > 0) {
      index = (index << FAN_SHIFT) + entering;
      for (let left = FAN; left > 1 && !(minima[levels[level] + index] < depth); left--) {
        index += direction;
      }
    }
    return index;
  }

  /** The first gap after `gap`, up to its block's end, with excess below `depth`, or -1. */
  #scanOn(gap: number, depth: number): number {
    const { words } = this.bits;
    let excess = this.excess(gap);
    for (const end = (gap | (BLOCK - 1)) + 1; gap < end;) {
      // Skip eight bits when the answer cannot be among them. Past the word they read as opens.
      const step = Math.min(8, 32 - (gap & 31));
      const byte = ((words[gap >>> 5] >>> gap) | (-1 << step)) & 255;
      if (excess + LOWEST[byte] >= depth) {
        excess += CHANGE[byte] - (8 - step);
        gap += step;
        continue;
      }
      for (let bit = 0; bit < step; bit++) {
        if ((excess += 2 * ((byte >> bit) & 1) - 1) < depth) return gap + bit + 1;
      }
      break;
    }
    return -1;
  }

  /** The last gap before `gap`, down to its block's start, with excess below `depth`, or -1. */
  #scanBack(gap: number, depth: number): number {
    const { words } = this.bits;
    let excess = this.excess(gap);
    for (const start = Math.max(0, (gap - 1) & -BLOCK); gap > start;) {
      if ((gap & 7) === 0) {
        const byte = (words[(gap - 8) >>> 5] >>> (gap - 8)) & 255;
        if (excess - CHANGE[byte] + LOWEST[byte] >= depth) {
          excess -= CHANGE[byte];
          gap -= 8;
          continue;
        }
      }
      if ((excess -= 2 * getBit(words, --gap) - 1) < depth) return gap;
    }
    return -1;
  }

  /** The least excess from gap `from` to gap `to`, which are at most a block apart. */
  #scanLeast(from: number, to: number): number {
    const { words } = this.bits;
    let excess = this.excess(from), least = excess;
    while (from < to) {
      const step = Math.min(8, 32 - (from & 31), to - from);
      const byte = ((words[from >>> 5] >>> from) | (-1 << step)) & 255;
      least = Math.min(least, excess + LOWEST[byte]);
      excess += CHANGE[byte] - (8 - step);
      from += step;
    }
    return least;
  }
}

function levelsOf(length: number): number[] {
  const levels = [0];
  for (let size = (length >>> BLOCK_SHIFT) + 1;; size = (size + FAN - 1) >>> FAN_SHIFT) {
    levels.push(levels.at(-1)! + size);
    if (size === 1) return levels;
  }
}

function found(gap: number): number {
  if (gap < 0) throw damaged("a tree's parentheses do not balance");
  return gap;
}
