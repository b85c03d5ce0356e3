import type { Sections } from "../format/container.ts";
import { PackedInts } from "../succinct/packed_ints.ts";
import { Strings } from "../succinct/strings.ts";
import { hashBytes, sameBytes } from "../utf8.ts";
import type { SymbolTable } from "./interner.ts";

/** The top eight bits of a hash are its check. */
export const CHECK_SHIFT = 23;

/**
 * The spellings of static symbols, most frequent first. Layout: the `Strings`, and `slots`, a hash
 * table of ids plus one, probed linearly from `hashBytes` modulo its size.
 *
 * Rare literals are most of the bytes, and a segment's text has them already. So the ids past the
 * `Strings` are **cited**: `places` has a token of the text that spells each, and `checks` has a
 * byte of its hash, so that a probe seldom reads the text in vain.
 */
export class Vocabulary implements SymbolTable {
  readonly #spellings: Strings;
  readonly #slots: PackedInts;
  readonly #cited: { checks: Uint8Array; spelling(index: number): Uint8Array } | undefined;
  /** The id plus two of each one-byte spelling that has been looked up. Most tokens are such. */
  readonly #single = new Int32Array(256);

  constructor(sections: Sections, tokenAt?: (position: number) => Uint8Array) {
    this.#spellings = new Strings(sections);
    this.#slots = new PackedInts(sections.int32("slots"));
    if (tokenAt === undefined || !sections.has("places")) return;
    const places = new PackedInts(sections.int32("places"));
    this.#cited = {
      checks: sections.bytes("checks"),
      spelling: (index) => tokenAt(places.get(index)),
    };
  }

  spelling(id: number): Uint8Array {
    const index = id - this.#spellings.length;
    return index >= 0 && this.#cited ? this.#cited.spelling(index) : this.#spellings.at(id);
  }

  idOf(bytes: Uint8Array, start: number, end: number): number {
    if (end - start !== 1) return this.#find(bytes, start, end);
    return (this.#single[bytes[start]] ||= this.#find(bytes, start, end) + 2) - 2;
  }

  #find(bytes: Uint8Array, start: number, end: number): number {
    const slots = this.#slots, { offsets, bytes: pool, length: stored } = this.#spellings;
    const hash = hashBytes(bytes, start, end), length = end - start;
    let slot = hash % slots.length;
    for (let left = slots.length; left > 0; left--, slot = (slot + 1) % slots.length) {
      const id = slots.get(slot) - 1;
      if (id < 0) break;
      if (id < stored) {
        const offset = offsets.get(id);
        if (offsets.get(id + 1) - offset !== length) continue;
        if (sameBytes(bytes, start, pool, offset, length)) return id;
      } else if (this.#cited?.checks[id - stored] === hash >>> CHECK_SHIFT) {
        const spelling = this.spelling(id);
        if (spelling.length === length && sameBytes(bytes, start, spelling, 0, length)) return id;
      }
    }
    return -1;
  }
}
