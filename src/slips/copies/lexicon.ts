import { concatenate, grown } from "../../succinct/arrays.ts";
import { IntList } from "../../succinct/int_list.ts";
import { Interner } from "../../tokens/interner.ts";
import { toText } from "../../utf8.ts";
import { hashPart, splitParts } from "./name_parts.ts";

/** A lexicon as plain data: word `id` ends at `ends[id]` of `bytes`. */
export interface Spellings {
  bytes: Uint8Array;
  ends: Int32Array;
}

/** Numbers the **words** of some code, which are its names and literals, and knows their parts. */
export class Lexicon extends Interner {
  /** For each word that was asked about: its key, how many parts it has, and their hashes. */
  readonly parts = new IntList();
  #entries = new Int32Array(0);
  readonly #bounds = new IntList();

  /** Where `parts` counts those of a word. That may grow, so read its `items` after this call. */
  entry(word: number): number {
    const known = word < this.#entries.length ? this.#entries[word] : 0;
    return known > 0 ? known : this.#split(word);
  }

  partsOf(word: number): Int32Array {
    const entry = this.entry(word), { items } = this.parts;
    return items.subarray(entry + 1, entry + 1 + items[entry]);
  }

  /** The same for all words with the same parts. */
  key(word: number): number {
    const entry = this.entry(word);
    return this.parts.items[entry - 1];
  }

  text(word: number): string {
    return toText(this.spelling(word));
  }

  pack(): Spellings {
    const words = Array.from({ length: this.size }, (_, word) => this.spelling(word));
    let end = 0;
    return {
      bytes: concatenate(words),
      ends: Int32Array.from(words, (word) => end += word.length),
    };
  }

  /** Adds the words of another lexicon, and returns their numbers here. */
  adopt({ bytes, ends }: Spellings): Int32Array {
    return ends.map((end, word) => this.idOf(bytes, word === 0 ? 0 : ends[word - 1], end));
  }

  #split(word: number): number {
    const { parts } = this, entry = parts.length + 1, spelling = this.spelling(word);
    (this.#entries = grown(this.#entries, this.size))[word] = entry;
    const { items, length } = splitParts(spelling, this.#bounds);
    parts.push(0);
    parts.push(length / 2);
    for (let at = 0; at < length; at += 2) parts.push(hashPart(spelling, items[at], items[at + 1]));
    parts.items[entry - 1] = keyOf(parts.items, entry + 1, parts.length);
    return entry;
  }
}

/** A hash of the parts `[from, to)`, after those that `key` is of. */
export function keyOf(parts: Int32Array, from: number, to: number, key: number = 1): number {
  for (let at = from; at < to; at++) {
    key = (Math.imul(key ^ parts[at], 0x2c9277b5) >>> 1) + 1 & 0x7fffffff;
  }
  return key;
}
