/** The **parts** of a word: `maxRxLen2` has `max`, `rx`, `len` and `2`, whatever their case. */

import { IntList } from "../../succinct/int_list.ts";
import { toBytes } from "../../utf8.ts";

/** Words that stand for each other in twin pieces of code. */
const COUNTERPARTS = `x y z, u v, rx tx, min max, src dst dest, source target dest destination,
  left right top bottom, lhs rhs, width height depth, w h, row col column, rows cols columns,
  horizontal vertical, horiz vert, h v, lo hi, low high, lower upper, first second third last,
  start begin end stop, old new, prev next, in out, input output, read write, rd wr, get set,
  enable disable, enabled disabled, on off, up down, head tail, front back, major minor,
  red green blue alpha, r g b a, a b c d, l r, i j k, i q, key value, lat lon lng, send recv,
  local remote, client server, encode decode, ingress egress, north south east west, inner outer,
  before after, from to, push pop, open close, request response, req resp rsp, ul dl`;
/** The start of a range, and its end. */
const ENDS = `min max, start end, start stop, begin end, first last, lo hi, low high, lower upper,
  left right, top bottom, west east, south north, from to, 0 1, 1 2`;
/** These are also found at either end of a longer part, as in `rxbuf` and `dx`. */
const AFFIXES = "right width height left min max src dst old new rx tx x y z".split(" ")
  .map(toBytes);

const [STARTS_AFFIX, ENDS_AFFIX] = [0, -1].map((side) =>
  new Uint8Array(256).map((_, byte) => Number(AFFIXES.some((affix) => affix.at(side) === byte)))
);

const LOWER_CASE = 0x20;
const MOST_PARTS = 24;
const [OTHER, DIGIT, LOWER, UPPER] = [0, 1, 2, 3];
const CLASSES = Uint8Array.from({ length: 256 }, (_, byte) => {
  if (byte >= 0x30 && byte <= 0x39) return DIGIT;
  if (byte >= 0x41 && byte <= 0x5a) return UPPER;
  return byte >= 0x80 || (byte >= 0x61 && byte <= 0x7a) ? LOWER : OTHER;
});

const LISTS = COUNTERPARTS.split(",").map(hashParts), RANGES = ENDS.split(",").map(hashParts);

/** The hashes of some parts, which are separated by spaces. */
export function hashParts(list: string): number[] {
  return list.trim().split(/\s+/).map(toBytes).map((word) => hashPart(word, 0, word.length));
}

/** Whether two parts, given by their hashes, are such as `min` and `max`. */
export function areCounterparts(a: number, b: number): boolean {
  return LISTS.some((list) => list.includes(a) && list.includes(b));
}

export function areEnds(start: number, end: number): boolean {
  return RANGES.some((range) => range[0] === start && range[1] === end);
}

export function hashPart(word: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ (word[at] | LOWER_CASE), 0x01000193);
  return hash ^ (hash >>> 15);
}

/** The start and the end of each part, in turn. A number is one. A list passed as `bounds` is emptied and reused. */
export function splitParts(word: Uint8Array, bounds: IntList = new IntList()): IntList {
  bounds.length = 0;
  if (word.length > 0 && isDigit(word[0])) {
    bounds.push(0);
    bounds.push(word.length);
    return bounds;
  }
  for (let start = 0, end; start < word.length && bounds.length < 2 * MOST_PARTS; start = end) {
    end = partEnd(word, start);
    const kind = CLASSES[word[start]];
    if (kind === OTHER) continue;
    const cut = kind === DIGIT ? end : affixCut(word, start, end);
    bounds.push(start);
    bounds.push(cut);
    if (cut === end) continue;
    bounds.push(cut);
    bounds.push(end);
  }
  return bounds;
}

function partEnd(word: Uint8Array, start: number): number {
  let kind = CLASSES[word[start]], end = start + 1;
  if (kind === UPPER && startsLower(word, end)) kind = LOWER;
  while (end < word.length && CLASSES[word[end]] === kind) end++;
  // The last capital of `XMLFile` starts the next part.
  return kind === UPPER && startsLower(word, end) ? end - 1 : end;
}

function startsLower(word: Uint8Array, at: number): boolean {
  return at < word.length && CLASSES[word[at]] === LOWER;
}

/** Where a part divides into an affix and the rest, or else `end`. */
function affixCut(word: Uint8Array, start: number, end: number): number {
  if (!STARTS_AFFIX[word[start] | LOWER_CASE] && !ENDS_AFFIX[word[end - 1] | LOWER_CASE]) {
    return end;
  }
  for (const affix of AFFIXES) {
    if (affix.length > end - start) continue;
    if (hasAffix(word, start, affix)) return start + affix.length;
    if (hasAffix(word, end - affix.length, affix)) return end - affix.length;
  }
  return end;
}

function hasAffix(word: Uint8Array, at: number, affix: Uint8Array): boolean {
  for (let i = 0; i < affix.length; i++) if ((word[at + i] | LOWER_CASE) !== affix[i]) return false;
  return true;
}

export function isInPart(byte: number): boolean {
  return CLASSES[byte] !== OTHER;
}

export function isDigit(byte: number): boolean {
  return CLASSES[byte] === DIGIT;
}
