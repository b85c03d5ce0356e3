/**
 * String and character literals. An interpolated string is a row of pieces with code between them.
 * Each piece includes its delimiters: `a${x}b` in backquotes is "`a${", the name `x`, and "}b`".
 */

import { Kind } from "../token_list.ts";
import {
  APOSTROPHE,
  BACKQUOTE,
  BACKSLASH,
  BANG,
  CLOSE_BRACE,
  DOLLAR,
  EQUALS,
  hasAt,
  LF,
  OPEN_BRACE,
  peek,
  QUOTE,
  runEnd,
  wordEnd,
} from "./characters.ts";
import type { Lexer } from "./lexer.ts";
import { After, type Form, type Hole, NO_MATCH, Open, type Rule } from "./syntax.ts";

export const PLAIN: Form = {
  kind: Kind.String,
  quote: QUOTE,
  quotes: 1,
  greedy: false,
  multiline: false,
  escape: "backslash",
  holes: "none",
  marks: 1,
  suffix: undefined,
};

export const CHARACTER: Form = { ...PLAIN, kind: Kind.Character, quote: APOSTROPHE };
export const TEXT_BLOCK: Form = { ...PLAIN, quotes: 3, multiline: true };

/** The rule for a literal that opens with one quote. */
export function quoted(differences: Partial<Form>): Rule<Lexer> {
  const form = { ...PLAIN, ...differences };
  return (lexer, at) => piece(lexer, form, at, at + 1);
}

export const character: Rule<Lexer> = quoted(CHARACTER);
export const plainString: Rule<Lexer> = quoted(PLAIN);

/** Lexes one piece of a literal. It starts at `start`, and its text at `at`. */
export function piece(
  lexer: Lexer,
  form: Form,
  start: number,
  at: number,
  formats: number = 0,
): number {
  const { text } = lexer;
  const { quote, holes } = form;
  const skipsEscapes = holes === "none" &&
    (form.escape === "backslash" || form.escape === "splice");
  const hasDollars = holes === "javascript" || holes === "kotlin";
  while (at < text.length) {
    if (skipsEscapes && (at = ordinaryEnd(text, at, quote)) === text.length) break;
    if (hasDollars && (at = undollaredEnd(text, at, quote)) === text.length) break;
    const byte = text[at];
    if (byte === quote) {
      const end = form.greedy ? runEnd(text, at, quote) : at + form.quotes;
      if (form.escape === "doubling" && peek(text, end) === quote) at += 2;
      else if (!closes(text, at, form)) at = form.greedy ? end : at + 1;
      else return lexer.value(form.kind, start, form.suffix?.(text, end) ?? end);
    } else if (byte === BACKSLASH) {
      at = escapeEnd(text, at, form);
    } else if (byte === LF && !form.multiline) {
      return at > start ? lexer.value(form.kind, start, at) : at;
    } else if (holes === "none") {
      at++;
    } else if (hasDollars) {
      const end = runEnd(text, at, DOLLAR);
      if (end - at >= form.marks) {
        if (peek(text, end) === OPEN_BRACE) {
          return openHole(lexer, { form, formats }, start, end + 1);
        }
        const name = holes === "kotlin" ? bareNameEnd(text, end) : end;
        if (name > end) {
          openHole(lexer, { form, formats }, start, end, Open.Text);
          return lexer.word(end, name);
        }
      }
      at = Math.max(end, at + 1);
    } else if (byte !== OPEN_BRACE) {
      if (byte === CLOSE_BRACE && formats > 0) formats--;
      at++;
    } else if (holes === "csharp-raw") {
      const end = runEnd(text, at, OPEN_BRACE);
      if (end - at >= form.marks) return openHole(lexer, { form, formats }, start, end);
      at = end;
    } else if (formats === 0 && peek(text, at + 1) === OPEN_BRACE) {
      at += 2;
    } else {
      return openHole(lexer, { form, formats }, start, at + 1);
    }
  }
  return lexer.finished ? lexer.value(form.kind, start, text.length) : lexer.starve(start);
}

/**
 * Skips to a quote, a line feed, or a backslash that ends a line. Most of any literal is read here.
 */
function ordinaryEnd(text: Uint8Array, at: number, quote: number): number {
  const backslash = BACKSLASH;
  const lineFeed = LF;
  for (const end = text.length; at < end; at++) {
    const byte = text[at];
    if (byte === quote || byte === lineFeed) break;
    if (byte !== backslash) continue;
    if (at + 1 === end || text[at + 1] === lineFeed) break;
    at++;
  }
  return at;
}

/** Skips to a quote, a line feed, a backslash or a `$`. */
function undollaredEnd(text: Uint8Array, at: number, quote: number): number {
  const backslash = BACKSLASH, lineFeed = LF, dollar = DOLLAR;
  for (const end = text.length; at < end; at++) {
    const byte = text[at];
    if (byte === quote || byte === lineFeed || byte === backslash || byte === dollar) break;
  }
  return at;
}

function closes(text: Uint8Array, at: number, { quote, quotes }: Form): boolean {
  for (let i = 1; i < quotes; i++) if (peek(text, at + i) !== quote) return false;
  return true;
}

/** Where the text goes on after the backslash at `at`. */
function escapeEnd(text: Uint8Array, at: number, { escape, holes }: Form): number {
  if (escape === "none" || escape === "doubling") return at + 1;
  const next = peek(text, at + 1);
  if (next === LF && escape !== "splice") return at + 1;
  // In an f-string, a backslash does not hide a brace, but \N{DASH} is a character.
  if (holes === "python" && hasAt(text, at + 1, "N{")) return at + 3;
  const isBrace = next === OPEN_BRACE || next === CLOSE_BRACE;
  return isBrace && (holes === "python" || holes === "python-raw") ? at + 1 : at + 2;
}

function openHole(
  lexer: Lexer,
  hole: Hole,
  start: number,
  end: number,
  open: number = Open.Hole,
): number {
  lexer.tokens.push(Kind.String, start, end);
  lexer.after = After.Operator;
  lexer.holes.push(hole);
  lexer.push(open);
  return end;
}

/** Leaves the innermost hole for the next piece, or stays in it if that piece is cut off. */
function resume(lexer: Lexer, start: number, at: number, newFormats: number): number {
  const { open } = lexer;
  const hole = lexer.holes.pop()!;
  lexer.pop();
  const next = hole.resume?.(start, at) ??
    piece(lexer, hole.form, start, at, hole.formats + newFormats);
  if (lexer.starved) {
    lexer.holes.push(hole);
    lexer.push(open);
  }
  return next;
}

/** Lexes the piece that starts with the `}` of a hole. */
export function closeHole(lexer: Lexer, at: number): number {
  return resume(lexer, at, at + 1, 0);
}

/** Lexes the piece after a bare `$name`. */
export function resumeText(lexer: Lexer, at: number): number {
  return resume(lexer, at, at, 0);
}

/** Directly in a hole, `:` starts a format and Python's `!` a conversion. Both are text. */
export function format(lexer: Lexer, at: number): number {
  if (lexer.open !== Open.Hole) return NO_MATCH;
  if (lexer.text[at] === BANG && peek(lexer.text, at + 1) === EQUALS) return NO_MATCH;
  return resume(lexer, at, at + 1, 1);
}

export function quotedNameEnd(text: Uint8Array, start: number): number {
  for (let at = start + 1; at < text.length && text[at] !== LF && text[at] !== QUOTE; at++) {
    if (text[at] === BACKQUOTE) return at + 1;
  }
  return start;
}

/** Where the name after a `$` in a Kotlin string ends. An escape there is text. */
function bareNameEnd(text: Uint8Array, at: number): number {
  if (peek(text, at) === BACKQUOTE) return quotedNameEnd(text, at);
  return wordEnd(text, at, false);
}
