/**
 * What JavaScript and TypeScript decide from context: regular expressions, keys and private names.
 */

import {
  BACKSLASH,
  blanksEnd,
  CLOSE_SQUARE,
  COLON,
  EQUALS,
  GREATER,
  hasAt,
  isBlank,
  isDigit,
  LF,
  nameEnd,
  OPEN_SQUARE,
  peek,
  SLASH,
  wordEnd,
  WordSet,
} from "./engine/characters.ts";
import type { Lexer } from "./engine/lexer.ts";
import { After, NO_MATCH } from "./engine/syntax.ts";
import { Kind } from "./token_list.ts";

const CONTROLS = new WordSet("if while for with switch");
/** Keywords after which `/` divides and `<` opens no JSX. */
const OPERANDS = new WordSet(`this super null true false function class
  let static implements interface package private protected public`);
/** Keywords that a colon can follow when they are not keys. */
const BEFORE_COLON = new WordSet("default this null true false void const yield");

/** Emits a reserved word, which is a name where it is a member or a key. */
export function javascriptKeyword(lexer: Lexer, start: number, end: number): void {
  const { text, after } = lexer;
  if (after === After.Access || isKey(lexer, start, end)) lexer.name(start, end);
  else if (OPERANDS.has(text, start, end)) lexer.fixed(start, end, After.Value);
  else if (CONTROLS.has(text, start, end)) lexer.fixed(start, end, After.Control);
  else if (after === After.Control && hasAt(text, start, "await")) lexer.fixed(start, end, after);
  else lexer.fixed(start, end);
}

function isKey({ text, after }: Lexer, start: number, end: number): boolean {
  const next = blanksEnd(text, end);
  if (hasAt(text, next, "?:")) return true;
  if (peek(text, next) !== COLON) return false;
  return after === After.Separator || !BEFORE_COLON.has(text, start, end);
}

/** Lexes a regular expression, if an operand may stand here and it closes on this line. */
export function regex(lexer: Lexer, start: number): number {
  const { text, after } = lexer;
  if (after >= After.Element || start < lexer.noRegexBefore) return NO_MATCH;
  if (after === After.Unsure) {
    const next = peek(text, start + 1);
    const isAssignment = next === EQUALS && isBlank(peek(text, start + 2));
    if (isBlank(next) || isAssignment || next === GREATER) return NO_MATCH;
  }
  let inClass = false;
  let at = start + 1;
  for (; at < text.length && text[at] !== LF; at++) {
    const byte = text[at];
    if (byte === BACKSLASH && peek(text, at + 1) !== LF) at++;
    else if (byte === OPEN_SQUARE) inClass = true;
    else if (byte === CLOSE_SQUARE) inClass = false;
    else if (byte === SLASH && !inClass) {
      return lexer.value(Kind.Regex, start, nameEnd(text, at + 1, false));
    }
  }
  lexer.noRegexBefore = at;
  return NO_MATCH;
}

/** Lexes `#name`. */
export function privateName(lexer: Lexer, at: number): number {
  const end = wordEnd(lexer.text, at + 1, true);
  return end > at + 1 ? lexer.name(at, end) : NO_MATCH;
}

/** Lexes TypeScript's postfix `!`, after which `/` still divides. */
export function nonNull(lexer: Lexer, at: number): number {
  const isPostfix = lexer.after === After.Value && lexer.tokens.length !== lexer.lineFirst;
  if (!isPostfix || peek(lexer.text, at + 1) === EQUALS) return NO_MATCH;
  return lexer.fixed(at, at + 1, After.Value);
}

/** Lexes the `?` of `a?.5:1`, which is not the start of `?.`. */
export function conditional(lexer: Lexer, at: number): number {
  const isFraction = hasAt(lexer.text, at, "?.") && isDigit(peek(lexer.text, at + 2));
  return isFraction ? lexer.fixed(at, at + 1) : NO_MATCH;
}
