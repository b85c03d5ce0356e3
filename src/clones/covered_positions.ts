import type { Groups } from "./position_sets.ts";

const WORD_BITS = 32;
const WORD_SHIFT = 5;

/** A bit for each position that lies in some fragment. */
export class Coverage {
  readonly #words: Int32Array;

  constructor(positions: number) {
    this.#words = new Int32Array((positions >> WORD_SHIFT) + 1);
  }

  addGroup(groups: Groups, group: number): void {
    for (let index = 0; index < groups.size(group); index++) {
      const from = groups.at(group, index), to = from + groups.length(group);
      for (let word = from >> WORD_SHIFT; word << WORD_SHIFT < to; word++) {
        this.#words[word] |= bitsOf(word, from, to);
      }
    }
  }

  /** Whether all of `[from, to)` is covered. */
  holds(from: number, to: number): boolean {
    for (let word = from >> WORD_SHIFT; word << WORD_SHIFT < to; word++) {
      if ((bitsOf(word, from, to) & ~this.#words[word]) !== 0) return false;
    }
    return true;
  }

  /** The longest covered stretches, in order. */
  *stretches(): Generator<[from: number, to: number]> {
    let from = 0, inside = 0;
    for (let word = 0; word < this.#words.length; word++) {
      const bits = this.#words[word];
      if (bits === -inside) continue;
      for (let bit = 0; bit < WORD_BITS; bit++) {
        if ((bits >>> bit & 1) === inside) continue;
        const position = (word << WORD_SHIFT) + bit;
        if (inside) yield [from, position];
        from = position;
        inside ^= 1;
      }
    }
  }
}

/** The bits of `word` that stand for positions in `[from, to)`, which must reach into it. */
function bitsOf(word: number, from: number, to: number): number {
  const first = word << WORD_SHIFT;
  return (-1 << Math.max(0, from - first)) & (-1 >>> Math.max(0, first + WORD_BITS - to));
}
