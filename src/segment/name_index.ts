import { damaged } from "../errors.ts";
import type { Sections } from "../format/container.ts";
import { PackedInts } from "../succinct/packed_ints.ts";
import { SparseSet } from "../succinct/sparse_set.ts";
import { hashBytes } from "../utf8.ts";

/** A name is known by this many bits of its hash. A few in a thousand then share theirs. */
export const NAME_KEYS: number = 2 ** 26;
/** A byte of a list holds seven bits of a number, and this one if more follow. */
export const MORE = 0x80;

export function nameKey(text: Uint8Array, start: number, end: number): number {
  return hashBytes(text, start, end) % NAME_KEYS;
}

/**
 * The documents that hold each name, which the pBWT forgets by design. It keeps no spellings, so an
 * answer may hold documents with another name of the same key.
 *
 * Layout: `keys`, a set; `lists`, for each key the steps between its documents, in bytes of seven
 * bits; `offsets`, where each list starts and the last ends.
 */
export class NameIndex {
  readonly #keys: SparseSet;
  readonly #offsets: PackedInts;
  readonly #lists: Uint8Array;
  readonly #documents: number;

  constructor(sections: Sections, documents: number) {
    this.#keys = new SparseSet(sections.within("keys"), NAME_KEYS);
    this.#offsets = new PackedInts(sections.int32("offsets"));
    this.#lists = sections.bytes("lists");
    this.#documents = documents;
  }

  /** The documents that may hold a name, in order. Deleted ones are among them. */
  holding(name: Uint8Array): number[] {
    const rank = this.#keys.indexOf(nameKey(name, 0, name.length)), found: number[] = [];
    if (rank < 0) return found;
    const list = this.#lists.subarray(this.#offsets.get(rank), this.#offsets.get(rank + 1));
    for (let at = 0, document = 0, shift = 0; at < list.length; at++) {
      document += (list[at] & ~MORE) << shift;
      shift = list[at] >= MORE ? shift + 7 : 0;
      if (shift > 0) continue;
      if (!(document >= 0 && document < this.#documents)) throw damaged("a name has no document");
      found.push(document);
    }
    return found;
  }
}

/** The numbers that two ascending lists share. */
export function intersection(a: readonly number[], b: readonly number[]): number[] {
  let at = 0;
  return a.filter((number) => {
    while (at < b.length && b[at] < number) at++;
    return b[at] === number;
  });
}
