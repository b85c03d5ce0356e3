/** Bit `i` of an array is bit `i & 31` of word `i >>> 5`. */

/** Enough zeroed words for `length` bits. */
export function wordsFor(length: number): Int32Array {
  return new Int32Array((length >>> 5) + 1);
}

export function setBit(words: Int32Array, index: number): void {
  words[index >>> 5] |= 1 << index;
}

export function getBit(words: Int32Array, index: number): number {
  return (words[index >>> 5] >>> index) & 1;
}

/** A word whose bits below `index & 31` are set. */
export function maskBelow(index: number): number {
  return ~(-1 << index);
}

/** The ones in two words, which share the later steps of the usual parallel count. */
export function popcount(a: number, b: number): number {
  a = (a - ((a >>> 1) & 0x55555555)) | 0;
  b = (b - ((b >>> 1) & 0x55555555)) | 0;
  const nibbles = ((a & 0x33333333) + ((a >>> 2) & 0x33333333) + (b & 0x33333333) +
    ((b >>> 2) & 0x33333333)) | 0;
  return Math.imul((nibbles & 0x0f0f0f0f) + ((nibbles >>> 4) & 0x0f0f0f0f), 0x01010101) >>> 24;
}

/**
 * The index of the one that has `rank` ones below it. The word must have that many and one more.
 */
export function selectInWord(word: number, rank: number): number {
  let base = 0;
  for (let width = 16; width >= 8; width >>= 1) {
    const low = popcount(word & maskBelow(width), 0);
    if (rank < low) continue;
    rank -= low;
    word >>>= width;
    base += width;
  }
  for (rank &= 7; rank > 0; rank--) word &= word - 1;
  return base + 31 - Math.clz32(word & -word);
}

/** The fewest bits that hold every number up to `most`. */
export function widthOf(most: number): number {
  return 32 - Math.clz32(most);
}
