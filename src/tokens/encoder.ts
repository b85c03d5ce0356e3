import { WordSet } from "../languages/engine/characters.ts";
import { Kind, KINDS, type Tokenized } from "../languages/token_list.ts";
import { ABSENT, STATIC } from "../pbwt/encoding.ts";
import { hashBytes, sameBytes, toBytes, toText } from "../utf8.ts";
import { type Alphabet, Role } from "./alphabet.ts";
import type { SymbolTable } from "./interner.ts";

/** Kind `k` is written as the byte `KIND_BYTE + k`, which UTF-8 never uses. */
export const KIND_BYTE = 0xf5;

/** The spellings of the symbols that stand for a whole kind. */
const KIND_SPELLINGS: Uint8Array = Uint8Array.from(
  { length: KINDS },
  (_, kind) => KIND_BYTE + kind,
);

const UPPER_A = 0x41, UPPER_Z = 0x5a, LOWER_CASE = 0x20;
/** The keywords that languages where case matters spell with a capital. */
const CAPITALIZED = new WordSet("None True False Self");
const folded = new Uint8Array(32);

/** Turns tokens into an encoded text, as `pbwt/encoding.ts` defines it. */
export class Encoder {
  readonly #alphabet: Alphabet;
  /** Numbers the paired parameters so that complements differ in the lowest bit. */
  readonly #sides = new Map<string | number, number>();
  /** Open addressing over one document's names: the last token with each, plus one. */
  #lastSeen = new Int32Array(16);

  constructor(alphabet: Alphabet) {
    this.#alphabet = alphabet;
    for (const [side, name] of alphabet.pairs.flat().entries()) {
      const bytes = toBytes(name);
      this.#sides.set(sideKey(bytes, 0, bytes.length), side);
    }
  }

  /** Which side of which pair a spelling is, as `2 * pair + side`, or -1. */
  sideOf(spelled: Uint8Array, start: number, end: number): number {
    return this.#sides.size === 0 ? -1 : this.#sides.get(sideKey(spelled, start, end)) ?? -1;
  }

  /** Writes one symbol a token to `out`, from `at` on. Symbols that `table` lacks are `ABSENT`. */
  encode(
    { text, tokens }: Tokenized,
    table: SymbolTable,
    out: Int32Array = new Int32Array(tokens.length),
    at: number = 0,
  ): Int32Array {
    const { length, starts, ends, kinds } = tokens;
    const { roles } = this.#alphabet;
    const spelled = this.#alphabet.spell(text);
    const fixedWord = this.#alphabet.rules.alphabet === "code" ? Kind.Fixed : -1;
    const mask = this.#clear(length);
    const lastSeen = this.#lastSeen;
    const lastOfSide: number[] = new Array(this.#sides.size).fill(-1);
    for (let token = 0; token < length; token++) {
      const kind = kinds[token], start = starts[token], end = ends[token];
      if (roles[kind] !== Role.Parameter) {
        const id = roles[kind] !== Role.Spelled
          ? table.idOf(KIND_SPELLINGS, kind, kind + 1)
          : kind === fixedWord && spelled[start] >= UPPER_A && spelled[start] <= UPPER_Z
          ? keywordId(table, spelled, start, end)
          : table.idOf(spelled, start, end);
        out[at + token] = id < 0 ? ABSENT : STATIC + id;
        continue;
      }
      const side = this.sideOf(spelled, start, end);
      if (side >= 0) {
        const same = lastOfSide[side], other = lastOfSide[side ^ 1];
        out[at + token] = same > other ? token - same : other > same ? other - token : 0;
        lastOfSide[side] = token;
        continue;
      }
      let slot = hashBytes(spelled, start, end) & mask;
      let last = lastSeen[slot] - 1;
      while (
        last >= 0 && !(ends[last] - starts[last] === end - start &&
          sameBytes(spelled, starts[last], spelled, start, end - start))
      ) {
        slot = (slot + 1) & mask;
        last = lastSeen[slot] - 1;
      }
      out[at + token] = last < 0 ? 0 : token - last;
      lastSeen[slot] = token + 1;
    }
    return out;
  }

  /** Empties enough slots for `tokens` names, and returns the mask for them. */
  #clear(tokens: number): number {
    const slots = 2 << (31 - Math.clz32(tokens + (tokens >> 2) + 1));
    if (slots > this.#lastSeen.length) this.#lastSeen = new Int32Array(slots);
    else this.#lastSeen.fill(0, 0, slots);
    return slots - 1;
  }
}

/** The id of a keyword that starts with a capital. SQL's and PHP's match in any case. */
function keywordId(table: SymbolTable, text: Uint8Array, start: number, end: number): number {
  if (end - start > folded.length || CAPITALIZED.has(text, start, end)) {
    return table.idOf(text, start, end);
  }
  for (let at = start; at < end; at++) {
    const byte = text[at];
    folded[at - start] = byte >= UPPER_A && byte <= UPPER_Z ? byte | LOWER_CASE : byte;
  }
  return table.idOf(folded, 0, end - start);
}

/** A map key for a spelling. One byte, the usual case, needs no string. */
function sideKey(bytes: Uint8Array, start: number, end: number): string | number {
  return end - start === 1 ? bytes[start] : toText(bytes, start, end);
}
