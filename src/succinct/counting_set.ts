import { maskBelow, popcount, selectInWord } from "./bits.ts";

/**
 * A changing set of small numbers with rank and select in O(log n): a bit array, and a Fenwick tree
 * over the counts of its words.
 */
export class CountingSet {
  size = 0;
  #wordCount = 0;
  #words = new Int32Array(0);
  #tree = new Int32Array(0);

  /** Empties the set, and makes room for numbers up to and including `most`. */
  reset(most: number): void {
    this.size = 0;
    const count = this.#wordCount = (most >>> 5) + 1;
    if (count > this.#words.length) {
      this.#words = new Int32Array(2 * count);
      this.#tree = new Int32Array(2 * count + 1);
    }
    for (let word = 0; word < count; word++) this.#words[word] = this.#tree[word + 1] = 0;
  }

  /** Adds a number that is absent. */
  add(value: number): void {
    this.#toggle(value, 1);
  }

  /** Removes a number that is present. */
  delete(value: number): void {
    this.#toggle(value, -1);
  }

  /** How many members are below `value`. */
  rank(value: number): number {
    let count = popcount(this.#words[value >>> 5] & maskBelow(value), 0);
    for (let node = value >>> 5; node > 0; node &= node - 1) count += this.#tree[node];
    return count;
  }

  /** The member with `rank` members below it. */
  at(rank: number): number {
    let word = 0;
    for (let step = 1 << (31 - Math.clz32(this.#wordCount)); step > 0; step >>= 1) {
      if (word + step > this.#wordCount || this.#tree[word + step] > rank) continue;
      word += step;
      rank -= this.#tree[word];
    }
    return (word << 5) + selectInWord(this.#words[word], rank);
  }

  #toggle(value: number, change: number): void {
    this.size += change;
    this.#words[value >>> 5] ^= 1 << value;
    for (let node = (value >>> 5) + 1; node <= this.#wordCount; node += node & -node) {
      this.#tree[node] += change;
    }
  }
}
