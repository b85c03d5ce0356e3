/**
 * Lets a baseline know code again after it was edited. The text of a finding is sampled into
 * **marks**: hashes of short runs of tokens, which a renaming does not change. They are chosen by
 * winnowing (Schleimer, Wilkerson and Aiken, 2003), so part of a text has only marks of the whole.
 * Baselines hold marks, so the way that they are made must never change.
 *
 * @module
 */

import { clip } from "../pbwt/encoding.ts";
import type { Alphabet } from "../tokens/alphabet.ts";
import { Encoder } from "../tokens/encoder.ts";
import { type Hit, isolate, type Run } from "../tokens/fragment.ts";
import { hashBytes } from "../utf8.ts";

const MARK_TOKENS = 12;
/** Of every so many runs in a row, the one with the least hash is a mark. */
const WINNOWED = 8;
const MARK_MASK = 2 ** 30 - 1;
const SPELLING_MASK = 2 ** 28 - 1;
const SPELLINGS = {
  idOf: (bytes: Uint8Array, start: number, end: number): number =>
    hashBytes(bytes, start, end) & SPELLING_MASK,
};

/** A hash of 30 bits, and how many tokens of its passage come before it. */
export interface Mark {
  hash: number;
  offset: number;
}

/** A text of a finding, and all the finding's places that match it exactly. */
export interface Passage {
  marks: Mark[];
  places: Hit[];
}

const sources = new WeakMap<object, () => Passage[]>();
const encoders = new WeakMap<Alphabet, Encoder>();

/**
 * Says how to get a finding's passages, which only a baseline asks for. Exact copies are one
 * passage with several places, and edited copies are one passage each.
 */
export function withPassages<T extends object>(finding: T, passages: () => Passage[]): T {
  sources.set(finding, passages);
  return finding;
}

/** A finding's passages, if it has any. Of several, each keeps the marks that another shares. */
export function passagesOf(finding: object): Passage[] {
  const passages = sources.get(finding)?.() ?? [];
  if (passages.length < 2) return passages;
  const holders = new Map<number, number>();
  for (const { marks, places } of passages) {
    for (const hash of new Set(marks.map(({ hash }) => hash))) {
      holders.set(hash, (holders.get(hash) ?? 0) + places.length);
    }
  }
  return passages.map(({ marks, places }) => ({
    marks: marks.filter(({ hash }) => holders.get(hash)! > 1),
    places,
  }));
}

/** The marks of a non-empty run, in order. One of under 19 tokens has none. */
export function marksOf(run: Run, alphabet: Alphabet): Mark[] {
  if (!encoders.has(alphabet)) encoders.set(alphabet, new Encoder(alphabet));
  const symbols = encoders.get(alphabet)!.encode(isolate(run), SPELLINGS);
  const hashes: number[] = [], marks: Mark[] = [];
  for (let last = 0; last + MARK_TOKENS <= symbols.length; last++) {
    hashes.push(hashAt(symbols, last));
    if (hashes.length < WINNOWED) continue;
    let offset = last;
    for (let at = last - 1; at > last - WINNOWED; at--) {
      if (hashes[at] < hashes[offset]) offset = at;
    }
    if (marks.at(-1)?.offset !== offset) marks.push({ hash: hashes[offset], offset });
  }
  return marks;
}

function hashAt(symbols: Int32Array, from: number): number {
  let hash = 0;
  for (let depth = 0; depth < MARK_TOKENS; depth++) {
    hash = Math.imul(hash + clip(symbols[from + depth], depth) + 1, 0x85ebca6b);
    hash ^= hash >>> 15;
  }
  return hash & MARK_MASK;
}
