import type { Alphabet } from "./alphabet.ts";
import { Encoder } from "./encoder.ts";
import { isolate, type Run } from "./fragment.ts";
import type { SymbolTable } from "./interner.ts";

/**
 * Names the shape of a non-empty run with 16 hexadecimal digits. Runs that match have the same
 * fingerprint. Users keep fingerprints in baselines, so this function must never change.
 */
export function fingerprintOf(run: Run, alphabet: Alphabet): string {
  // The hash takes the static tokens' spellings in order, then the encoding of the run alone.
  const hash = new ShapeHash();
  const encoded = new Encoder(alphabet).encode(isolate(run), hash);
  for (let token = 0; token < encoded.length; token++) hash.add(encoded[token]);
  return hash.digest();
}

/** A 64-bit hash in two halves, with MurmurHash3's multipliers. Each step is a bijection. */
class ShapeHash implements SymbolTable {
  #low = 0x243f6a88;
  #high = 0x13198a2e;

  /** Hashes a spelling, and gives every one the same id. */
  idOf(bytes: Uint8Array, start: number, end: number): number {
    this.add(end - start);
    for (let at = start; at < end; at++) this.add(bytes[at]);
    return 0;
  }

  add(value: number): void {
    const low = Math.imul(this.#low ^ value, 0x85ebca6b);
    const high = Math.imul(this.#high ^ (low >>> 15), 0xc2b2ae35);
    this.#low = high ^ (high >>> 16);
    this.#high = (low + high) | 0;
  }

  digest(): string {
    for (let round = 0; round < 4; round++) this.add(round);
    return hex(this.#high) + hex(this.#low);
  }
}

function hex(word: number): string {
  return (word >>> 0).toString(16).padStart(8, "0");
}
