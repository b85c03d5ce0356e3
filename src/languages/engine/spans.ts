/** Where comments and numbers end. */

import {
  APOSTROPHE,
  BACKSLASH,
  DOT,
  hasAt,
  isDigit,
  isHexDigit,
  isLetter,
  LF,
  lineEnd,
  MINUS,
  nameEnd,
  peek,
  PLUS,
  SLASH,
  STAR,
  UNDERSCORE,
  wordEnd,
} from "./characters.ts";
import type { CommentSyntax, NumberSyntax } from "./syntax.ts";

// NEL, LINE SEPARATOR and PARAGRAPH SEPARATOR, a character for each byte of their UTF-8.
const UNICODE_LINE_ENDS = ["\xc2\x85", "\xe2\x80\xa8", "\xe2\x80\xa9"];
const FIRST_LEAD_BYTE = 0xc2;

/** Where the `//` comment whose body starts at `at` ends. */
export function lineCommentEnd(text: Uint8Array, at: number, style: CommentSyntax): number {
  if (style === "unicode-lines") {
    for (; at < text.length && text[at] !== LF; at++) {
      if (text[at] >= FIRST_LEAD_BYTE && isUnicodeLineEnd(text, at)) break;
    }
    return at;
  }
  at = lineEnd(text, at);
  while (style === "spliced" && at < text.length && text[at - 1] === BACKSLASH) {
    at = lineEnd(text, at + 1);
  }
  return at;
}

function isUnicodeLineEnd(text: Uint8Array, at: number): boolean {
  return UNICODE_LINE_ENDS.some((bytes) => hasAt(text, at, bytes));
}

/** Where the block comment whose body starts at `at` ends. An unclosed one ends with the text. */
export function blockCommentEnd(text: Uint8Array, at: number, nested: boolean): number {
  const last = text.length - 1;
  if (nested) {
    for (let depth = 1; at < last; at++) {
      if (text[at] === STAR && text[at + 1] === SLASH) {
        if (--depth === 0) return at + 2;
        at++;
      } else if (text[at] === SLASH && text[at + 1] === STAR) {
        depth++;
        at++;
      }
    }
    return text.length;
  }
  // Most of a documented codebase is read here. One of any two neighbours is enough to look at.
  for (at++; at <= last; at += 2) {
    const byte = text[at];
    if (byte === SLASH && text[at - 1] === STAR) return at + 1;
    if (byte === STAR && at < last && text[at + 1] === SLASH) return at + 2;
  }
  return text.length;
}

/** Where the number that starts at `at`, with a digit or a point, ends. */
export function numberEnd(text: Uint8Array, at: number, syntax: NumberSyntax): number {
  const radix = hasAt(text, at, "0") ? peek(text, at + 1) : 0;
  if (isLetter(radix, "x")) {
    at = digitsEnd(text, at + 2, isHexDigit, syntax);
    if (syntax.hexFloats) {
      if (peek(text, at) === DOT) at = digitsEnd(text, at + 1, isHexDigit, syntax);
      at = exponentEnd(text, at, "p", syntax);
    }
  } else if (isLetter(radix, "b") || (isLetter(radix, "o") && !hasAt(text, at + 2, "r"))) {
    at = digitsEnd(text, at + 2, isDigit, syntax);
  } else {
    at = digitsEnd(text, at, isDigit, syntax);
    if (peek(text, at) === DOT && takesPoint(text, at + 1, syntax)) {
      at = digitsEnd(text, at + 1, isDigit, syntax);
    }
    at = exponentEnd(text, at, "e", syntax);
  }
  if (syntax.suffixes === undefined) return nameEnd(text, at, false);
  return syntax.suffixes.includes(String.fromCharCode(peek(text, at))) ? at + 1 : at;
}

/** Whether a point that `next` follows is part of the digits before it. */
function takesPoint(text: Uint8Array, next: number, { point }: NumberSyntax): boolean {
  if (point === "always" || isDigit(peek(text, next))) return true;
  return point === "trailing" && peek(text, next) !== DOT && wordEnd(text, next, false) === next;
}

function digitsEnd(
  text: Uint8Array,
  at: number,
  isValid: (byte: number) => boolean,
  syntax: NumberSyntax,
): number {
  for (;; at++) {
    const byte = peek(text, at);
    if (isValid(byte) || byte === UNDERSCORE) continue;
    if (byte !== APOSTROPHE || !syntax.apostrophes || !isValid(peek(text, at + 1))) return at;
  }
}

function exponentEnd(text: Uint8Array, at: number, letter: string, syntax: NumberSyntax): number {
  if (!isLetter(peek(text, at), letter)) return at;
  const sign = peek(text, at + 1);
  const digits = sign === PLUS || sign === MINUS ? at + 2 : at + 1;
  const end = digitsEnd(text, digits, isDigit, syntax);
  return end > digits ? end : at;
}
