import { IntList } from "../../succinct/int_list.ts";
import { hashBytes, toText } from "../../utf8.ts";
import { hashPart, splitParts } from "./name_parts.ts";

/** The room in `parts` that a word takes, as a rule. */
const USUAL_ENTRY = 6;

/** Words as plain data: word `id` is `[offsets[id], offsets[id + 1])` of `bytes`. */
export interface Spellings {
  bytes: Uint8Array;
  offsets: Int32Array;
}

/** Knows the parts of the **words** of some code, which are its names and literals. */
export class Lexicon {
  readonly spellings: Spellings;
  /** For each word that was asked about: its key, how many parts it has, and their hashes. */
  readonly parts = new IntList();
  readonly #entries: Int32Array;
  readonly #bounds = new IntList();
  #hashes: Int32Array | undefined;

  constructor(spellings: Spellings) {
    this.spellings = spellings;
    this.#entries = new Int32Array(spellings.offsets.length - 1);
    this.parts.items = new Int32Array(USUAL_ENTRY * this.#entries.length + 1);
  }

  /** A hash of each word, which is the same in any lexicon. */
  get hashes(): Int32Array {
    if (this.#hashes !== undefined) return this.#hashes;
    const { bytes, offsets } = this.spellings, hashes = new Int32Array(offsets.length - 1);
    for (let word = 0; word < hashes.length; word++) {
      hashes[word] = hashBytes(bytes, offsets[word], offsets[word + 1]);
    }
    return this.#hashes = hashes;
  }

  spelling(word: number): Uint8Array {
    const { bytes, offsets } = this.spellings;
    return bytes.subarray(offsets[word], offsets[word + 1]);
  }

  /** Where `parts` counts those of a word. That may grow, so read its `items` after this call. */
  entry(word: number): number {
    return this.#entries[word] || this.#split(word);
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

  #split(word: number): number {
    const { parts } = this, entry = parts.length + 1, spelling = this.spelling(word);
    this.#entries[word] = entry;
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
