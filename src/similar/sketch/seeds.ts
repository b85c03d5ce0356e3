/** A **seed** is a hash of a few tokens, which a copy of them is likely to have too. */

import { grown } from "../../succinct/arrays.ts";
import { IntList } from "../../succinct/int_list.ts";
import { type Code, Flag, Shape } from "../align/code.ts";

/** So copies that have 13 tokens in a row in common share a seed. */
export const SEED_TOKENS = 10;
const SEED_WINDOW = 4;
/** Two names make a seed if they are no further apart than this. */
const FURTHEST_NAMES = 16;
const [BASE, LINK] = [0x01000193, 0x3779b1];

let hashes = new Int32Array(0), links = new Uint8Array(0);

/**
 * For each run of `width` tokens, a hash that is the same for runs that match up to a renaming and
 * their literals. The result lasts until the next call. Baselines rely on it, so it must not change.
 */
export function runHashes(code: Code, width: number, from: number, to: number): Int32Array {
  const { shapes, symbols } = code, length = to - from, powers = [1];
  while (powers.length <= width) powers.push(Math.imul(powers[powers.length - 1], BASE));
  hashes = grown(hashes, length);
  // How far ahead each name recurs, if it does so within a run.
  links = grown(links, length).fill(0, 0, length);
  for (let at = 0, hash = 0; at < length; at++) {
    const shape = shapes[from + at], symbol = symbols[from + at];
    hash = Math.imul(hash, BASE) + shape | 0;
    for (let back = 1; shape <= Shape.Member && back < width && back <= at; back++) {
      if (symbols[from + at - back] !== symbol || shapes[from + at - back] !== shape) continue;
      hash = hash + Math.imul(links[at - back] = back, LINK) | 0;
      break;
    }
    const first = at - width + 1;
    if (first < 0) continue;
    hashes[first] = mixed(hash);
    // The first token leaves, and with it the link that a later one has to it.
    const link = links[first];
    hash = hash - Math.imul(shapes[from + first], powers[width - 1]) -
        Math.imul(Math.imul(link, LINK), powers[width - 1 - link]) | 0;
  }
  return hashes.subarray(0, Math.max(0, length - width + 1));
}

/** Calls `take` for the least of every `window` hashes in a row (Schleimer and others, 2003). */
export function winnow(hashes: Int32Array, window: number, take: (at: number) => void): void {
  for (let last = window - 1, least = -1; last < hashes.length; last++) {
    if (least > last - window) {
      if (hashes[last] <= hashes[least]) take(least = last);
      continue;
    }
    least = last;
    for (let at = last - 1; at > last - window; at--) if (hashes[at] < hashes[least]) least = at;
    take(least);
  }
}

/**
 * Calls `take` for each two names in a row, among the literals and the names that are no local
 * variables. They find the copies that were edited in every line.
 */
export function namePairs(
  { shapes, symbols, flags }: Code,
  [from, to]: [number, number],
  take: (hash: number, at: number) => void,
): void {
  for (let at = from, last = -Infinity; at < to; at++) {
    if ((flags[at] & Flag.Outside) === 0 && shapes[at] !== Shape.Literal) continue;
    if (at - last <= FURTHEST_NAMES) {
      take(mixed(Math.imul(symbols[last], BASE) ^ symbols[at]), last);
    }
    last = at;
  }
}

const list = new IntList();

/** A file's seeds, as pairs of a hash and its first token, in order. `salt` parts the families. */
export function seedsOf(code: Code, salt: number): Int32Array {
  const { flags, shapes: { length } } = code, left = Flag.Boilerplate | Flag.Ignored;
  const runs = runHashes(code, SEED_TOKENS, 0, length), starts: number[] = [];
  winnow(runs, SEED_WINDOW, (at) => starts.push(at));
  let next = list.length = 0;
  const add = (hash: number, at: number): void => {
    if ((flags[at] & left) > 0) return;
    // Winnowing favours low hashes, and the index needs them evenly spread.
    list.push(mixed(hash ^ salt));
    list.push(at);
  };
  const addRunsBefore = (end: number): void => {
    for (; next < starts.length && starts[next] < end; next++) {
      add(runs[starts[next]], starts[next]);
    }
  };
  namePairs(code, [0, length], (hash, at) => {
    addRunsBefore(at);
    add(hash, at);
  });
  addRunsBefore(length);
  return list.toArray();
}

export function mixed(hash: number): number {
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}
