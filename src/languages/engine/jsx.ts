/**
 * JSX. Tag and attribute names are names, each symbol is a token, and text is one token a word, so
 * that wrapping it changes nothing. What turns out not to be JSX falls back to code.
 */

import { Kind, TokenList } from "../token_list.ts";
import {
  APOSTROPHE,
  blanksEnd,
  characterEnd,
  CLOSE_BRACE,
  COLON,
  COMMA,
  DOT,
  EQUALS,
  GREATER,
  hasAt,
  LESS,
  LF,
  MINUS,
  nameEnd,
  OPEN_BRACE,
  OPEN_PAREN,
  peek,
  QUOTE,
  SLASH,
  wordEnd,
  WordSet,
} from "./characters.ts";
import type { Lexer } from "./lexer.ts";
import { lexFrom } from "./main_loop.ts";
import { piece, PLAIN } from "./strings.ts";
import { After, type Form, NO_MATCH, Open } from "./syntax.ts";

/** At the left margin, these words show that an element was left unclosed. */
const DECLARATIONS = new WordSet("function class const let var import export");
/** How far past `<T>(` a closing tag is looked for. The bound keeps lexing linear. */
const LOOKAHEAD = 200;

/** Lexes a `<` in code that opens a tag, or nests in a tag's type arguments. */
export function jsxLess(lexer: Lexer, at: number): number {
  const { text, after } = lexer;
  if (lexer.open === Open.TypeArguments) return open(lexer, Open.TypeArguments, at);
  if (isClosingTag(text, at)) {
    lexer.strayTags++;
    return openClosingTag(lexer, at);
  }
  if (after >= After.Value) return NO_MATCH;
  const name = after === After.Unsure ? at + 1 : blanksEnd(text, at + 1);
  if (peek(text, name) === GREATER) return open(lexer, Open.Tag, at);
  const end = wordEnd(text, name, true);
  return end > name && !isTypeParameter(text, name, end) ? open(lexer, Open.Tag, at) : NO_MATCH;
}

/** Lexes a `>` in code that closes a tag's type arguments. */
export function jsxGreater(lexer: Lexer, at: number): number {
  if (lexer.open !== Open.TypeArguments) return NO_MATCH;
  lexer.pop();
  return lexer.fixed(at, at + 1, After.Value);
}

function open(lexer: Lexer, what: number, at: number): number {
  lexer.push(what);
  return lexer.fixed(at, at + 1);
}

function openClosingTag(lexer: Lexer, at: number): number {
  return lexer.fixed(open(lexer, Open.ClosingTag, at), at + 2);
}

function isClosingTag(text: Uint8Array, at: number): boolean {
  if (peek(text, at + 1) !== SLASH) return false;
  let end = tagNameEnd(text, at + 2);
  while (peek(text, end) === DOT) end = tagNameEnd(text, end + 1);
  return peek(text, end) === GREATER;
}

function tagNameEnd(text: Uint8Array, start: number): number {
  let at = wordEnd(text, start, true);
  while (at > start && peek(text, at) === MINUS) at = nameEnd(text, at + 1, true);
  return at;
}

/** Whether the name `[start, end)` after a `<` starts the type parameters of a function. */
function isTypeParameter(text: Uint8Array, start: number, end: number): boolean {
  const next = blanksEnd(text, end);
  const byte = peek(text, next);
  if (byte === COMMA || byte === EQUALS || hasAt(text, next, ": ")) return true;
  if (hasAt(text, start, "const ") || hasAt(text, next, "extends ")) return true;
  if (byte !== GREATER || peek(text, blanksEnd(text, next + 1)) !== OPEN_PAREN) return false;

  // `<T>(x: T) => T` is a type, and `<b>(optional)</b>` an element.
  if (text[start] >= "a".charCodeAt(0)) return false;
  const limit = Math.min(text.length, next + LOOKAHEAD);
  for (let at = next; at < limit && text[at] !== LF; at++) if (hasAt(text, at, "</")) return false;
  return true;
}

/** Lexes one token of a tag, or of an element's children. */
export function jsxMarkup(lexer: Lexer, at: number): number {
  return lexer.open === Open.Element ? jsxText(lexer, at) : jsxTag(lexer, at);
}

/** Lexes a JSX attribute's value, which has no escapes and may span lines. */
function jsxString(lexer: Lexer, at: number): number {
  const form: Form = { ...PLAIN, quote: lexer.text[at], multiline: true, escape: "none" };
  return piece(lexer, form, at, at + 1);
}

/** Lexes one token of a tag. */
function jsxTag(lexer: Lexer, at: number): number {
  const { text } = lexer;
  const next = blanksEnd(text, at);
  if (next > at) return next;
  switch (text[at]) {
    case LF:
      return at + 1;
    case QUOTE:
    case APOSTROPHE:
      return jsxString(lexer, at);
    case EQUALS:
    case COLON:
      return lexer.fixed(at, at + 1);
    case DOT:
      return lexer.fixed(at, at + 1, After.Access);
    case OPEN_BRACE:
      return open(lexer, Open.Brace, at);
    case LESS:
      return open(lexer, lexer.after === After.Value ? Open.TypeArguments : Open.Tag, at);
    case SLASH: {
      const end = lexer.comment(at);
      if (end !== NO_MATCH) return end;
      lexer.open = Open.ClosingTag;
      return lexer.fixed(at, at + 1);
    }
    case GREATER:
      if (lexer.open === Open.Tag) lexer.open = Open.Element;
      else lexer.pop();
      return lexer.fixed(at, at + 1, After.Element);
  }
  const end = tagNameEnd(text, at);
  return end > at ? lexer.name(at, end) : abandon(lexer, at);
}

/** Lexes one word or symbol among the children of an element. */
function jsxText(lexer: Lexer, start: number): number {
  const { text } = lexer;
  const next = blanksEnd(text, start);
  if (next > start) return next;
  switch (text[start]) {
    case LF: {
      if (lexer.isCutOff(start + 1)) return lexer.starve(start);
      const end = wordEnd(text, start + 1, true);
      return DECLARATIONS.has(text, start + 1, end) ? abandon(lexer, start) : start + 1;
    }
    case OPEN_BRACE:
      return open(lexer, Open.Brace, start);
    case CLOSE_BRACE:
      return abandon(lexer, start);
    case LESS:
      if (!hasAt(text, start, "</") || hasAt(text, start, "</*") || hasAt(text, start, "<//")) {
        return open(lexer, Open.Tag, start);
      }
      lexer.pop();
      return openClosingTag(lexer, start);
  }
  let at = start;
  for (; at < text.length && blanksEnd(text, at) === at; at = characterEnd(text, at)) {
    const byte = text[at];
    if (byte === LF || byte === LESS || byte === OPEN_BRACE || byte === CLOSE_BRACE) break;
    if (byte === GREATER) lexer.jsxFaults++;
  }
  return lexer.value(Kind.String, start, at);
}

/** Goes back to the code around the open elements. */
function abandon(lexer: Lexer, at: number): number {
  lexer.jsxFaults++;
  while (lexer.open >= Open.Tag) lexer.pop();
  lexer.after = After.Unsure;
  return at;
}

/**
 * Where a snippet can start in the first element it closes: in its text or tag, or in a child's
 * tag.
 */
const STARTS = [[Open.Element], [Open.Tag], [Open.Element, Open.Tag]];

/** Reads a snippet that closes elements it did not open again, from inside them. */
export function refitJsx(lexer: Lexer): TokenList[] {
  if (lexer.strayTags === 0) return [lexer.tokens];
  for (const inCode of [false, true]) {
    for (const start of STARTS) {
      const attempt = lexer.fresh(new TokenList());
      for (let i = 1; i < lexer.strayTags; i++) attempt.push(Open.Element);
      for (const what of start) attempt.push(what);
      if (inCode) attempt.push(Open.Brace);
      lexFrom(attempt, 0);
      if (attempt.jsxFaults === 0 && attempt.strayTags === 0) return [attempt.tokens];
    }
  }
  return [lexer.tokens];
}
