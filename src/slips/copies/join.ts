/** Lays the code of all batches end to end under one lexicon, in memory that threads share. */

import { onHugePages } from "../../format/huge_pages.ts";
import { Interner } from "../../tokens/interner.ts";
import type { CodeData, CodeFile } from "./code.ts";
import type { Spellings } from "./lexicon.ts";
import { chain } from "./seeds.ts";

/** Code as plain data, with the two kinds of seed of each phrase. */
export interface Piece extends CodeData {
  spellings: Spellings;
  seeds: Int32Array[];
}

/** The same, with each seed replaced by the last phrase before it that has the same. */
export interface Whole extends CodeData {
  spellings: Spellings;
  chains: Int32Array[];
}

export class Joiner {
  readonly #interner = new Interner();
  readonly #pieces: Piece[] = [];

  /** Takes the pieces over, in any order. */
  add(piece: Piece, index: number): void {
    const { words, spellings: { bytes, offsets } } = this.#pieces[index] = piece;
    const numbers = new Int32Array(offsets.length - 1);
    for (let word = 0; word < numbers.length; word++) {
      numbers[word] = this.#interner.idOf(bytes, offsets[word], offsets[word + 1]);
    }
    for (let at = 0; at < words.length; at++) if (words[at] >= 0) words[at] = numbers[words[at]];
  }

  finish(): Whole {
    const pieces = this.#pieces.splice(0), files: CodeFile[] = [];
    let tokens = 0, phrases = 0, functions = 0;
    for (const piece of pieces) {
      const { owners } = piece;
      for (let at = 0; at < owners.length; at++) if (owners[at] >= 0) owners[at] += functions;
      for (const places of [piece.phrases, piece.functions]) {
        for (let at = 0; at < places.length; at++) places[at] += tokens;
      }
      for (const file of piece.files) {
        files.push({ ...file, from: file.from + phrases, to: file.to + phrases });
      }
      tokens += piece.words.length;
      phrases += owners.length;
      functions += piece.functions.length / 2;
    }
    const join = (name: "words" | "shapes" | "owners" | "functions"): Int32Array =>
      joined(pieces.map((piece) => piece[name]), Int32Array);
    const { bytes, offsets } = this.#interner.spellings();
    return {
      words: join("words"),
      roles: joined(pieces.map(({ roles }) => roles), Uint8Array),
      phrases: joined(
        [...pieces.map(({ phrases }) => phrases.subarray(0, -1)), [tokens]],
        Int32Array,
      ),
      shapes: join("shapes"),
      owners: join("owners"),
      depths: joined(pieces.map(({ depths }) => depths), Uint8Array),
      functions: join("functions"),
      files,
      spellings: { bytes: joined([bytes], Uint8Array), offsets: joined([offsets], Int32Array) },
      chains: [0, 1].map((kind) => {
        const keys = joined(pieces.map(({ seeds }) => seeds[kind]), Int32Array);
        return chain(keys, new Int32Array(new SharedArrayBuffer(keys.byteLength)));
      }),
    };
  }
}

/** Some arrays, copied end to end into shared memory. */
export function joined<T extends Uint8Array | Int32Array>(
  parts: readonly ArrayLike<number>[],
  Type: { new (buffer: SharedArrayBuffer): T; BYTES_PER_ELEMENT: number },
): T {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const whole = new Type(new SharedArrayBuffer(length * Type.BYTES_PER_ELEMENT));
  onHugePages(whole as Int32Array<ArrayBuffer>);
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
