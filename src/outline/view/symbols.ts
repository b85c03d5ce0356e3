/** A **symbol** is a 31-bit hash of a token's spelling. Tokens that match have the same one. */

import {
  APOSTROPHE,
  BACKQUOTE,
  BACKSLASH,
  isLetter,
  QUOTE,
} from "../../languages/engine/characters.ts";
import { Word } from "../../languages/engine/shaped.ts";
import { hashBytes, toBytes } from "../../utf8.ts";

/** A spelling of one byte is its own symbol, and no hash falls below this. */
const FIRST_HASH = 256;

/** The symbol of the spelling `[start, end)` of `text`. */
export function symbolAt(text: Uint8Array, start: number, end: number): number {
  return end - start === 1 ? text[start] : hashBytes(text, start, end) | FIRST_HASH;
}

export function symbolOf(spelling: string): number {
  const bytes = toBytes(spelling);
  return symbolAt(bytes, 0, bytes.length);
}

const wordSymbols = new Map<string, number>();

/** As `symbolOf`, for the few words that a shape writes again and again. */
export function symbolOfWord(word: string): number {
  if (!wordSymbols.has(word)) wordSymbols.set(word, symbolOf(word));
  return wordSymbols.get(word)!;
}

/** The symbols that have the same part in every language that has them. */
export const Is = {
  /** These three cover no text. */
  Indent: 1,
  Dedent: 2,
  DirectiveEnd: 3,
  OpenParen: symbolOf("("),
  CloseParen: symbolOf(")"),
  OpenSquare: symbolOf("["),
  CloseSquare: symbolOf("]"),
  OpenBrace: symbolOf("{"),
  CloseBrace: symbolOf("}"),
  Less: symbolOf("<"),
  Greater: symbolOf(">"),
  Comma: symbolOf(","),
  Semicolon: symbolOf(";"),
  Colon: symbolOf(":"),
  Equals: symbolOf("="),
  Question: symbolOf("?"),
  Bang: symbolOf("!"),
  Star: symbolOf("*"),
  Ampersand: symbolOf("&"),
  Bar: symbolOf("|"),
  Slash: symbolOf("/"),
  Hash: symbolOf("#"),
  At: symbolOf("@"),
  LabelEnd: symbolOf(Word.LabelEnd),
  Define: symbolOf(":="),
  Power: symbolOf("**"),
  ThinArrow: symbolOf("->"),
  FatArrow: symbolOf("=>"),
  Ellipsis: symbolOf("..."),
  Async: symbolOf("async"),
  Do: symbolOf("do"),
  Else: symbolOf("else"),
  For: symbolOf("for"),
  If: symbolOf("if"),
  In: symbolOf("in"),
  Lambda: symbolOf("lambda"),
  New: symbolOf("new"),
  Not: symbolOf("not"),
  While: symbolOf("while"),
} as const;

/** A test for the symbols of some spellings, which are separated by spaces. */
export function symbolSet(spellings: string): ReadonlySet<number> {
  return new Set(spellings.split(" ").map(symbolOf));
}

/** Whether a byte is one of the three quotes. */
export function isQuote(byte: number): boolean {
  return byte === QUOTE || byte === APOSTROPHE || byte === BACKQUOTE;
}

/**
 * A string literal, or a piece of one, as it is whatever quotes enclose it: its prefix in lower
 * case, and its text with no escaped quote. The result lasts until the next call.
 */
export function unquoted(text: Uint8Array, start: number, end: number): Uint8Array {
  if (end - start > scratch.length) scratch = new Uint8Array(2 * (end - start));
  let length = 0, at = start;
  while (at < end && at - start < LONGEST_PREFIX && isLetter(text[at], "a", "z")) at++;
  if (at < end && isQuote(text[at])) {
    for (let i = start; i < at; i++) scratch[length++] = text[i] | LOWER_CASE;
    scratch[length++] = QUOTE;
    const quote = text[at++];
    if (end - at >= 3 && text[at] === quote && text[at + 1] === quote) at += 2;
  } else at = start;
  if (end > at && isQuote(text[end - 1])) {
    const quote = text[--end];
    const isTriple = end - at >= 2 && text[end - 1] === quote && text[end - 2] === quote;
    if (isTriple && text[end - 3] !== BACKSLASH) end -= 2;
  }
  for (; at < end; at++) {
    if (text[at] === BACKSLASH && at + 1 < end && !isQuote(text[++at])) {
      scratch[length++] = BACKSLASH;
    }
    scratch[length++] = text[at];
  }
  return scratch.subarray(0, length);
}

/** The symbol of a string in a language with several kinds of quote. */
export function stringSymbol(text: Uint8Array, start: number, end: number): number {
  const bytes = unquoted(text, start, end);
  return hashBytes(bytes, 0, bytes.length) | FIRST_HASH;
}

let scratch = new Uint8Array(256);
const [LONGEST_PREFIX, LOWER_CASE] = [2, 0x20];
