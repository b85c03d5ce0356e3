/**
 * Literals whose ends and holes each language describes for itself: heredocs, and strings with any
 * delimiter. They are cut into pieces as the engine's own strings are.
 */

import { BACKSLASH, DOLLAR, hasAt, LF, peek, QUOTE } from "../engine/characters.ts";
import type { Lexer } from "../engine/lexer.ts";
import { PLAIN } from "../engine/strings.ts";
import { After, NO_MATCH, Open } from "../engine/syntax.ts";
import { Kind } from "../token_list.ts";

const NO_BYTE = -1;

export interface Template {
  /** The kind of the literal if it has no holes. Pieces are strings. */
  kind: number;
  /** The byte that may close it, and the one that nests inside. */
  closer: number;
  opener: number;
  /** Where it ends, if that is at the closer at `at`, or else `NO_MATCH`. */
  end: (text: Uint8Array, at: number) => number;
  multiline: boolean;
  /** Whether a backslash hides the next character. */
  escapes: boolean;
  /** Two bytes that may start a hole. */
  mark: number;
  otherMark: number;
  /** Where the piece ends, if a hole starts at the mark at `at`, or else `NO_MATCH`. */
  hole: (text: Uint8Array, at: number, start: number) => number;
  /** Lexes the start of the hole at `at`: all of it, if it has no brackets. */
  enter: (lexer: Lexer, at: number) => number;
}

/** A string in double quotes that may span lines, and has no holes. */
export const TEMPLATE: Template = {
  kind: Kind.String,
  closer: QUOTE,
  opener: NO_BYTE,
  end: (_, at) => at + 1,
  multiline: true,
  escapes: true,
  mark: NO_BYTE,
  otherMark: NO_BYTE,
  hole: () => NO_MATCH,
  enter: (_, at) => at,
};

/** The `end` of a literal that `closer` closes. */
export function closedBy(closer: string): Template["end"] {
  return (text, at) => hasAt(text, at, closer) ? at + closer.length : NO_MATCH;
}

/** Lexes one piece of a literal. It starts at `start`, and its text at `at`. */
export function template(
  lexer: Lexer,
  form: Template,
  start: number,
  at: number,
  depth: number = 0,
  kind: number = form.kind,
): number {
  const { text } = lexer, { closer, opener, mark, otherMark } = form;
  const lineFeed = form.multiline ? NO_BYTE : LF, backslash = form.escapes ? BACKSLASH : NO_BYTE;
  for (const { length } = text; at < length; at++) {
    const byte = text[at];
    if (byte === closer) {
      const end = depth > 0 ? NO_MATCH : form.end(text, at);
      if (end !== NO_MATCH) return lexer.value(kind, start, end);
      if (depth > 0) depth--;
    } else if (byte === mark || byte === otherMark) {
      const end = form.hole(text, at, start);
      if (end !== NO_MATCH) return openHole(lexer, form, start, end, depth, end > at);
      if (byte === backslash && peek(text, at + 1) !== LF) at++;
    } else if (byte === backslash) {
      if (peek(text, at + 1) !== LF) at++;
    } else if (byte === opener) depth++;
    else if (byte === lineFeed) return at > start ? lexer.value(kind, start, at) : at;
  }
  if (!lexer.finished) return lexer.starve(start);
  return start < text.length ? lexer.value(kind, start, text.length) : start;
}

function openHole(
  lexer: Lexer,
  form: Template,
  start: number,
  end: number,
  depth: number,
  isMarked: boolean,
): number {
  if (end > start) lexer.tokens.push(Kind.String, start, end);
  lexer.after = After.Operator;
  lexer.holes.push({
    form: PLAIN,
    formats: 0,
    resume: (start, at) => template(lexer, form, start, at, depth, Kind.String),
  });
  lexer.push(isMarked && lexer.text[end - 1] !== DOLLAR ? Open.Hole : Open.Text);
  return form.enter(lexer, end);
}

/** Whether the bytes of `word` stand at `at`. */
export function hasBytes(text: Uint8Array, at: number, word: Uint8Array): boolean {
  if (at + word.length > text.length) return false;
  for (let i = 0; i < word.length; i++) if (text[at + i] !== word[i]) return false;
  return true;
}

/**
 * Lexes the body of the first of the heredocs that a line has opened. It starts with that line's
 * line feed, at `at`, and ends with its closing word.
 */
export function heredocBody(lexer: Lexer, pending: Template[], at: number): number {
  const next = template(lexer, pending[pending.length - 1], at, at);
  if (!lexer.starved) pending.pop();
  return next;
}

/** A line can open this many heredocs. Further ones are ignored, so that time stays linear. */
const MOST_HEREDOCS = 64;

export function addHeredoc(pending: Template[], form: Template): void {
  if (pending.length < MOST_HEREDOCS) pending.unshift(form);
}
