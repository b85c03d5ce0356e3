import type { Sections } from "../format/container.ts";
import type { Parts } from "../format/pack.ts";
import { STATIC } from "../pbwt/encoding.ts";
import { PackedInts } from "../succinct/packed_ints.ts";
import { Strings } from "../succinct/strings.ts";
import { hashBytes, sameBytes } from "../utf8.ts";
import type { Interner, SymbolTable } from "./interner.ts";

/** The hash table has this many slots a symbol. */
const SLACK = 1.5;

/**
 * The stored spellings of static symbols, most frequent first. Layout: the `Strings`, and `slots`,
 * a hash table of ids plus one, probed linearly from `hashBytes` modulo its size.
 */
export class Vocabulary implements SymbolTable {
  readonly spellings: Strings;
  readonly #slots: PackedInts;
  /** The id plus two of each one-byte spelling that has been looked up. Most tokens are such. */
  readonly #single = new Int32Array(256);

  /** Renumbers the static symbols of `text` from `interner`'s ids to the stored ones. */
  static build(interner: Interner, text: Int32Array): Parts {
    const counts = new Int32Array(interner.size);
    for (let at = 0; at < text.length; at++) if (text[at] >= STATIC) counts[text[at] - STATIC]++;
    const order = Array.from(counts.keys()).sort((a, b) => counts[b] - counts[a]);
    const renumbered = new Int32Array(order.length);
    const slots = new Int32Array(Math.floor(order.length * SLACK) + 1);
    const spellings = order.map((old, id) => {
      const spelling = interner.spelling(old);
      let slot = hashBytes(spelling, 0, spelling.length) % slots.length;
      while (slots[slot] !== 0) slot = (slot + 1) % slots.length;
      slots[slot] = id + 1;
      renumbered[old] = STATIC + id;
      return spelling;
    });
    for (let at = 0; at < text.length; at++) {
      if (text[at] >= STATIC) text[at] = renumbered[text[at] - STATIC];
    }
    return { ...Strings.build(spellings), slots: PackedInts.build(slots) };
  }

  constructor(sections: Sections) {
    this.spellings = new Strings(sections);
    this.#slots = new PackedInts(sections.int32("slots"));
  }

  idOf(bytes: Uint8Array, start: number, end: number): number {
    if (end - start !== 1) return this.#find(bytes, start, end);
    return (this.#single[bytes[start]] ||= this.#find(bytes, start, end) + 2) - 2;
  }

  #find(bytes: Uint8Array, start: number, end: number): number {
    const slots = this.#slots, { offsets, bytes: pool } = this.spellings;
    let slot = hashBytes(bytes, start, end) % slots.length;
    for (let left = slots.length; left > 0; left--, slot = (slot + 1) % slots.length) {
      const id = slots.get(slot) - 1;
      if (id < 0) break;
      const offset = offsets.get(id), length = offsets.get(id + 1) - offset;
      if (length === end - start && sameBytes(bytes, start, pool, offset, length)) return id;
    }
    return -1;
  }
}
