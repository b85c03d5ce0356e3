import { grown } from "../succinct/arrays.ts";
import { hashBytes, sameBytes } from "../utf8.ts";

/** Gives static symbols their ids. */
export interface SymbolTable {
  /** The id of the symbol spelled by `[start, end)` of `bytes`, or -1 if it has none. */
  idOf(bytes: Uint8Array, start: number, end: number): number;
}

/** A growing symbol table that numbers spellings from 0, in order of first appearance. */
export class Interner implements SymbolTable {
  size = 0;
  #pool = new Uint8Array(64);
  /** Symbol `id` is `[offsets[id], offsets[id + 1])` of the pool. */
  #offsets = new Int32Array(16);
  /** Open addressing: pairs of a hash and its id plus one. */
  #slots = new Int32Array(16);
  /** The id plus one of each one-byte spelling. Most tokens are such. */
  readonly #single = new Int32Array(256);

  /** The id of a spelling, which is added if new. */
  idOf(bytes: Uint8Array, start: number, end: number): number {
    if (end - start !== 1) return this.#find(bytes, start, end);
    return (this.#single[bytes[start]] ||= this.#find(bytes, start, end) + 1) - 1;
  }

  #find(bytes: Uint8Array, start: number, end: number): number {
    const hash = hashBytes(bytes, start, end);
    const slots = this.#slots;
    const mask = slots.length - 1;
    for (let slot = (hash << 1) & mask;; slot = (slot + 2) & mask) {
      const id = slots[slot + 1] - 1;
      if (id < 0) return this.#add(bytes, start, end, hash, slot);
      if (slots[slot] !== hash) continue;
      const offset = this.#offsets[id];
      const length = this.#offsets[id + 1] - offset;
      if (length === end - start && sameBytes(bytes, start, this.#pool, offset, length)) return id;
    }
  }

  /** The spelling of symbol `id`, as a view. */
  spelling(id: number): Uint8Array {
    return this.#pool.subarray(this.#offsets[id], this.#offsets[id + 1]);
  }

  /** All spellings end to end, and where each starts, as copies. The last offset is the end. */
  spellings(): { bytes: Uint8Array; offsets: Int32Array } {
    const offsets = this.#offsets.slice(0, this.size + 1);
    return { bytes: this.#pool.slice(0, offsets[this.size]), offsets };
  }

  #add(bytes: Uint8Array, start: number, end: number, hash: number, slot: number): number {
    const id = this.size++;
    const offset = this.#offsets[id];
    this.#pool = grown(this.#pool, offset + end - start);
    for (let at = start; at < end; at++) this.#pool[offset + at - start] = bytes[at];
    this.#offsets = grown(this.#offsets, id + 2);
    this.#offsets[id + 1] = offset + end - start;
    this.#slots[slot] = hash;
    this.#slots[slot + 1] = id + 1;
    if (this.size * 4 > this.#slots.length) this.#rehash();
    return id;
  }

  #rehash(): void {
    const old = this.#slots;
    const slots = this.#slots = new Int32Array(old.length * 4);
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}
