import type { Parts } from "../format/pack.ts";
import { Kind, type Tokenized } from "../languages/token_list.ts";
import { STATIC } from "../pbwt/encoding.ts";
import { IntList } from "../succinct/int_list.ts";
import { PackedInts } from "../succinct/packed_ints.ts";
import { SparseSet } from "../succinct/sparse_set.ts";
import { MORE, NAME_KEYS, nameKey } from "./name_index.ts";

/** Keys are sorted by halves, in two counting passes. */
const HALF_BITS = 13;
const LONGEST_STEP_BYTES = 4;

/** Serialises a `NameIndex`. */
export class NameIndexBuilder {
  /** One entry for each name of each document. */
  readonly #keys = new IntList();
  readonly #documents = new IntList();
  #document = 0;

  /** Adds the next document. Its encoded text, from `at` on, shows where each name comes first. */
  add({ text, tokens }: Tokenized, encoded: Int32Array, at: number = 0): void {
    const { length, kinds, starts, ends } = tokens;
    for (let token = 0; token < length; token++) {
      const symbol = encoded[at + token];
      if (symbol !== 0 && !(kinds[token] === Kind.Member && symbol >= STATIC)) continue;
      this.#keys.push(nameKey(text, starts[token], ends[token]));
      this.#documents.push(this.#document);
    }
    this.#document++;
  }

  finish(): Parts {
    const { items: keys, length } = this.#keys, documents = this.#documents.items;
    const unsorted = new Int32Array(length).map((_, entry) => entry);
    const order = sortedBy(sortedBy(unsorted, keys, 0), keys, HALF_BITS);
    const distinct = new IntList(), offsets = new IntList();
    const lists = new Uint8Array(LONGEST_STEP_BYTES * length);
    let size = 0;
    for (let rank = 0, key = -1, last = 0; rank < length; rank++) {
      const entry = order[rank];
      if (keys[entry] !== key) {
        distinct.push(key = keys[entry]);
        offsets.push(size);
        last = 0;
      } else if (documents[entry] === last) continue;
      let step = documents[entry] - last;
      for (; step >= MORE; step >>>= 7) lists[size++] = step | MORE;
      lists[size++] = step;
      last = documents[entry];
    }
    offsets.push(size);
    return {
      keys: SparseSet.build(distinct.toArray(), NAME_KEYS),
      offsets: PackedInts.build(offsets.toArray()),
      lists: lists.subarray(0, size),
    };
  }
}

/** A stable sort of entries by one half of their keys. */
function sortedBy(entries: Int32Array, keys: Int32Array, shift: number): Int32Array {
  const mask = (1 << HALF_BITS) - 1, next = new Int32Array(mask + 2);
  const sorted = new Int32Array(entries.length);
  for (let at = 0; at < entries.length; at++) next[(keys[at] >>> shift & mask) + 1]++;
  for (let half = 0; half <= mask; half++) next[half + 1] += next[half];
  for (let at = 0; at < entries.length; at++) {
    sorted[next[keys[entries[at]] >>> shift & mask]++] = entries[at];
  }
  return sorted;
}
