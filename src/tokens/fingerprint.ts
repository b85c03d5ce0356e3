import { TokenList } from "../languages/token_list.ts";
import { grown } from "../succinct/arrays.ts";
import type { Alphabet } from "./alphabet.ts";
import { Encoder } from "./encoder.ts";
import { isolate, type Run } from "./fragment.ts";
import type { SymbolTable } from "./interner.ts";

/** Kept between calls, since making typed arrays takes longer than hashing a short run. */
const encoders = new WeakMap<Alphabet, Encoder>(), tokens = new TokenList();
let encoded: Int32Array = new Int32Array(0);

/**
 * Names the shape of a non-empty run with 16 hexadecimal digits. Runs that match have the same
 * fingerprint. Users keep fingerprints in baselines, so this function must never change.
 */
export function fingerprintOf(run: Run, alphabet: Alphabet): string {
  // The hash takes the static tokens' spellings in order, then the encoding of the run alone.
  const hash = new ShapeHash();
  const length = run.to - run.from;
  if (!encoders.has(alphabet)) encoders.set(alphabet, new Encoder(alphabet));
  encoders.get(alphabet)!.encode(isolate(run, tokens), hash, encoded = grown(encoded, length));
  for (let token = 0; token < length; token++) hash.add(encoded[token]);
  return hash.digest();
}

/** A 64-bit hash in two halves, with MurmurHash3's multipliers. Each step is a bijection. */
export class ShapeHash implements SymbolTable {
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
  // Small integers are much quicker to print than unsigned words.
  return (0x10000 | (word >>> 16)).toString(16).slice(1) +
    (0x10000 | (word & 0xffff)).toString(16).slice(1);
}
