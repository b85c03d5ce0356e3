import { symbolOf } from "../../outline/view/symbols.ts";
import { type Code, mix } from "./code.ts";

/** A copy often swaps one of these for another of its list. The first list counts as words. */
const ALIKE = [
  `true false null nil None True False this self NULL nullptr undefined void boolean bool byte char
    short int long float double`,
  "< > <= >=",
  "== != === !==",
  "+ -",
  "+= -=",
  "++ --",
  "* /",
  "<< >>",
];

const SLOTS = 1 << 12;
/** Pairs of a token, as `Code.words` has it, and its list. No two fall in one slot. */
const TABLE = new Int32Array(2 * SLOTS);
ALIKE.forEach((list, index) => {
  for (const spelling of list.split(/\s+/)) {
    const token = ~symbolOf(spelling);
    TABLE.set([token, index], 2 * (token & (SLOTS - 1)));
  }
});

/** What a token has in common with those that may stand for it in a copy. */
function shapeOfToken(token: number): number {
  if (token >= 0) return 0;
  const slot = 2 * (token & (SLOTS - 1));
  return TABLE[slot] === token ? TABLE[slot + 1] : token;
}

export function shapeOf(words: Code["words"], from: number, to: number): number {
  let hash = to - from;
  for (let at = from; at < to; at++) hash = mix(hash + 1, shapeOfToken(words[at]));
  return hash;
}

/** Whether `length` tokens from `a` on have the shape of those from `b` on. */
export function sameShape({ words }: Code, a: number, b: number, length: number): boolean {
  if (Math.min(a, b) < 0 || Math.max(a, b) + length > words.length) return false;
  for (let i = 0; i < length; i++) {
    if (shapeOfToken(words[a + i]) !== shapeOfToken(words[b + i])) return false;
  }
  return true;
}
