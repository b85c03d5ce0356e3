/**
 * Finds tables and lists, by the silhouette of the text: its tokens with every name and literal made
 * alike, so that rows with different contents look the same.
 *
 * @module
 */

import { Kind, type Tokenized } from "../languages/token_list.ts";
import { toBytes } from "../utf8.ts";

/** The silhouette of a name or a literal. A token that covers no text is known by its kind. */
const OPERAND = 1;
const LEAST_REPEATS = 4;
/** Data has a literal in every so many tokens, or else a comma in every so many. */
const [TOKENS_A_LITERAL, TOKENS_A_COMMA] = [6, 5];
const TOKENS_A_COMMA_IF_LARGE = 12;

/** Packs a spelling's length and its first, second and last bytes. That tells keywords apart. */
function pack(text: Uint8Array, start: number, end: number): number {
  const second = end - start > 1 ? text[start + 1] : 0;
  return ((end - start) << 24) | (text[start] << 16) | (second << 8) | text[end - 1];
}

const packWord = (word: string): number => pack(toBytes(word), 0, word.length);
const CONSTANTS = new Set(
  "true false null nil True False None nullptr TRUE FALSE NULL".split(" ").map(packWord),
);
const [COLON, BRACE] = [":", "{"].map(packWord);
const SHORTEST_CONSTANT = 3;

/** The part that a one-character token plays in data. */
const Part = { None: 0, Comma: 1, Joiner: 2, Closer: 3 } as const;
const PARTS = new Uint8Array(256);
for (const byte of toBytes("([{:.-+|&*")) PARTS[byte] = Part.Joiner;
for (const byte of toBytes(")]}")) PARTS[byte] = Part.Closer;
PARTS[",".charCodeAt(0)] = Part.Comma;

/** Writes the silhouette of source code to `silhouette`. A key's `pairing` becomes a colon. */
export function silhouetteOf(
  { text, tokens }: Tokenized,
  silhouette: Int32Array,
  pairing?: string,
): Int32Array {
  const { length, starts, ends, kinds } = tokens, paired = pairing ? packWord(pairing) : 0;
  for (let token = 0; token < length; token++) {
    const kind = kinds[token];
    if (kind !== Kind.Fixed) {
      silhouette[token] = kind < Kind.Newline ? OPERAND : kind;
      continue;
    }
    const packed = pack(text, starts[token], ends[token]);
    if (packed === paired && (pairing !== "=" || followsKey(silhouette, token))) {
      silhouette[token] = COLON;
      continue;
    }
    const constant = packed >>> 24 >= SHORTEST_CONSTANT && CONSTANTS.has(packed);
    silhouette[token] = constant ? OPERAND : packed;
  }
  return silhouette.subarray(0, length);
}

/** Whether the `=` at `token` follows `{ key`, `, key` or `[key]` there, and so is no assignment. */
function followsKey(silhouette: Int32Array, token: number): boolean {
  const before = silhouette[token - (silhouette[token - 1] === OPERAND ? 2 : 4)];
  return before === BRACE || partOf(before) === Part.Comma;
}

/** The runs of `least` symbols or more that repeat a unit of at most `longestPeriod`. */
export function periodicRanges(
  symbols: Int32Array,
  least: number,
  longestPeriod: number,
): [number, number][] {
  const ranges: [number, number][] = [];
  const { length } = symbols;
  // In such a run, this many symbols in a row equal the one a period later. So one is probed.
  const stride = Math.max(1, least - longestPeriod);
  for (let probe = 0; probe < length; probe += stride) {
    const periods = Math.min(longestPeriod, length - 1 - probe);
    for (let period = 1; period <= periods; period++) {
      if (symbols[probe] !== symbols[probe + period]) continue;
      let from = probe, to = probe + period + 1;
      while (to < length && symbols[to] === symbols[to - period]) to++;
      while (from > 0 && symbols[from - 1] === symbols[from - 1 + period]) from--;
      if (to - from < Math.max(least, LEAST_REPEATS * period)) continue;
      ranges.push([from, to]);
      probe = Math.max(probe, to - period - stride);
      break;
    }
  }
  return ranges;
}

/**
 * The expressions of `least` tokens or more that only list values. Unlike a periodic run, their
 * rows may differ in length and form, and from `large` tokens on they may be long.
 */
export function dataRanges(
  silhouette: Int32Array,
  kinds: Uint8Array,
  least: number,
  large: number,
): [number, number][] {
  const ranges: [number, number][] = [];
  // Such an expression holds a probe after its first token.
  const stride = least - 1;
  for (let probe = stride; probe < silhouette.length; probe += stride) {
    if (!continuesData(silhouette, kinds, probe)) continue;
    let from = probe, to = probe + 1;
    while (from > 0 && continuesData(silhouette, kinds, from)) from--;
    if (silhouette[from] !== OPERAND && partOf(silhouette[from]) === Part.None) from++;
    while (to < silhouette.length && continuesData(silhouette, kinds, to)) to++;
    if (to - from < least) continue;
    probe = to;
    let literals = 0, commas = 0;
    for (let token = from; token < to; token++) {
      if (partOf(silhouette[token]) === Part.Comma) commas++;
      const isName = kinds[token] === Kind.Name || kinds[token] === Kind.Member;
      if (silhouette[token] === OPERAND && !isName) literals++;
    }
    const tokensAComma = to - from < large ? TOKENS_A_COMMA : TOKENS_A_COMMA_IF_LARGE;
    if (to - from <= Math.max(literals * TOKENS_A_LITERAL, commas * tokensAComma)) {
      ranges.push([from, to]);
    }
  }
  return ranges;
}

function continuesData(silhouette: Int32Array, kinds: Uint8Array, token: number): boolean {
  if (silhouette[token] !== OPERAND) return partOf(silhouette[token]) !== Part.None;
  // A name straight after a value starts a statement, in languages without semicolons.
  const before = silhouette[token - 1];
  return kinds[token] !== Kind.Name || (before !== OPERAND && partOf(before) !== Part.Closer);
}

function partOf(symbol: number): number {
  return symbol >>> 24 === 1 ? PARTS[symbol & 0xff] : Part.None;
}
