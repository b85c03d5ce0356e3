import { damaged } from "../errors.ts";
import { getBit, maskBelow, popcount, selectInWord } from "./bits.ts";

const HEADER_WORDS = 4;
const BLOCK_SHIFT = 7;
const HALF_BLOCK = 64;
const BLOCK_WORDS = 4;
const SUPER_SHIFT = 16;
const HINT_SHIFT = 9;

/**
 * Bits with rank and select. `rank(i)` counts the ones before index `i`, and `select(r)` is the
 * index of the one that has `r` ones before it.
 *
 * Layout, in one array: length, ones, whether there are select hints, 0; the bits, in blocks of
 * 128; the ones before each 65,536 bits; for each block, as 16 bits, the further ones before its
 * middle; and the block of every 512th one and every 512th zero. Rank adds 12.5% and select 6.25%.
 */
export class BitVector {
  readonly length: number;
  readonly ones: number;
  readonly words: Int32Array;
  readonly #supers: Int32Array;
  readonly #blocks: Uint16Array;
  readonly #oneHints: Int32Array;
  readonly #zeroHints: Int32Array;

  /** Serialises the first `length` bits of `words`. Later bits must be zero. */
  static build(words: Int32Array, length: number, { select = false } = {}): Int32Array {
    words = words.subarray(0, (length + 31) >>> 5);
    let ones = 0;
    for (let at = 0; at < words.length; at++) ones += popcount(words[at], 0);
    const data = new Int32Array(layoutOf(length, ones, select)[5]);
    data.set([length, ones, Number(select)]);
    data.set(words, HEADER_WORDS);
    new BitVector(data).#fillDirectories();
    return data;
  }

  constructor(data: Int32Array) {
    this.length = data[0];
    this.ones = data[1];
    const ends = layoutOf(this.length, this.ones, data[2] === 1);
    if (ends[5] !== data.length) throw damaged("a bit vector has the wrong size");
    this.words = data.subarray(ends[0], ends[1]);
    this.#supers = data.subarray(ends[1], ends[2]);
    const blocks = (this.length >>> BLOCK_SHIFT) + 1;
    this.#blocks = new Uint16Array(data.buffer, data.byteOffset + 4 * ends[2], blocks);
    this.#oneHints = data.subarray(ends[3], ends[4]);
    this.#zeroHints = data.subarray(ends[4]);
  }

  get(index: number): number {
    return getBit(this.words, index);
  }

  /** O(1), for `index` up to the length. */
  rank(index: number): number {
    // Counting from the block's middle takes two words at most. Masks choose the direction, since a
    // branch here would be mispredicted every other call.
    const word = (index >>> 6) << 1;
    const backwards = ((index >>> 6) & 1) - 1;
    const inSecondWord = -((index >>> 5) & 1);
    const below = maskBelow(index);
    const count = popcount(
      this.words[word] & ((below | inSecondWord) ^ backwards),
      this.words[word + 1] & ((below & inSecondWord) ^ backwards),
    );
    return (this.#supers[index >>> SUPER_SHIFT] + this.#blocks[index >>> BLOCK_SHIFT] +
      ((count ^ backwards) - backwards)) | 0;
  }

  /** O(log gap) for the gap between two hints: O(1) unless ones are rare. Needs select hints. */
  select(rank: number): number {
    return this.#select(rank, this.#oneHints, 0);
  }

  /** As `select`, for zeros. */
  selectZero(rank: number): number {
    return this.#select(rank, this.#zeroHints, -1);
  }

  /** `flip` is all ones to look for zeros. */
  #select(rank: number, hints: Int32Array, flip: number): number {
    // Find the last block whose middle is not past the answer, then scan at most 128 bits.
    let lo = (hints[rank >>> HINT_SHIFT] - 1) | 0, hi = hints[(rank >>> HINT_SHIFT) + 1] | 0;
    while (lo < hi) {
      const middle = lo + ((hi - lo + 1) >>> 1);
      if (this.#beforeMiddle(middle, flip) <= rank) lo = middle;
      else hi = middle - 1;
    }
    let word = lo < 0 ? 0 : lo * BLOCK_WORDS + BLOCK_WORDS / 2;
    if (lo >= 0) rank -= this.#beforeMiddle(lo, flip);
    for (const end = word + BLOCK_WORDS; word < end; word++) {
      const bits = this.words[word] ^ flip, count = popcount(bits, 0);
      if (rank < count) return (word << 5) + selectInWord(bits, rank);
      rank -= count;
    }
    throw damaged("a select directory disagrees with its bits");
  }

  #beforeMiddle(block: number, flip: number): number {
    const ones = this.#supers[block >>> (SUPER_SHIFT - BLOCK_SHIFT)] + this.#blocks[block];
    return flip === 0 ? ones : (block << BLOCK_SHIFT) + HALF_BLOCK - ones;
  }

  #fillDirectories(): void {
    const { words } = this, blocks = this.#blocks, supers = this.#supers;
    const oneHints = this.#oneHints.fill(blocks.length - 1);
    const zeroHints = this.#zeroHints.fill(blocks.length - 1);
    for (let block = 0, ones = 0, oneHint = 0, zeroHint = 0; block < blocks.length; block++) {
      const superblock = block >>> (SUPER_SHIFT - BLOCK_SHIFT), word = block * BLOCK_WORDS;
      if (superblock << (SUPER_SHIFT - BLOCK_SHIFT) === block) supers[superblock] = ones;
      ones += popcount(words[word], words[word + 1]);
      blocks[block] = ones - supers[superblock];
      ones += popcount(words[word + 2], words[word + 3]);
      const zeros = ((block + 1) << BLOCK_SHIFT) - ones;
      if (oneHint < oneHints.length && oneHint << HINT_SHIFT < ones) oneHints[oneHint++] = block;
      if (zeroHint < zeroHints.length && zeroHint << HINT_SHIFT < zeros) {
        zeroHints[zeroHint++] = block;
      }
    }
  }
}

/** Where the header, bits, superblocks, blocks, one hints and zero hints end, in words. */
function layoutOf(length: number, ones: number, select: boolean): number[] {
  const blocks = (length >>> BLOCK_SHIFT) + 1;
  const bitsEnd = HEADER_WORDS + blocks * BLOCK_WORDS;
  const supersEnd = bitsEnd + (length >>> SUPER_SHIFT) + 1;
  const blocksEnd = supersEnd + ((blocks + 1) >>> 1);
  const oneHintsEnd = blocksEnd + (select ? (ones >>> HINT_SHIFT) + 2 : 0);
  const end = oneHintsEnd + (select ? ((length - ones) >>> HINT_SHIFT) + 2 : 0);
  return [HEADER_WORDS, bitsEnd, supersEnd, blocksEnd, oneHintsEnd, end];
}
