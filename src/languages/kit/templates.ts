/**
 * Literals whose ends and holes each language describes for itself: heredocs, and strings with any
 * delimiter. They are cut into pieces as the engine's own strings are.
 */

import {
  BACKSLASH,
  blanksEnd,
  DOLLAR,
  hasAt,
  HASH,
  LF,
  peek,
  QUOTE,
  wordEnd,
} from "../engine/characters.ts";
import type { Lexer } from "../engine/lexer.ts";
import { PLAIN } from "../engine/strings.ts";
import { After, NO_MATCH, Open } from "../engine/syntax.ts";
import { Kind } from "../token_list.ts";

const NO_BYTE = -1;
const madeStops = new Map<number, Uint8Array>();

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
  /** Whether the hole at `at` is no more than a name, as in `$a`. */
  isBare: (text: Uint8Array, at: number) => boolean;
  /** Lexes such a hole. */
  bare: (lexer: Lexer, at: number) => number;
  /** Takes note of a hole in brackets, whose code starts at `at`. */
  enter: ((lexer: Lexer, at: number) => void) | undefined;
  /** 1 for each byte that means anything in it. */
  stops: Uint8Array;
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
  isBare: (text, at) => text[at - 1] === DOLLAR || text[at - 1] === HASH,
  bare: (lexer, at) => lexer.word(at, wordEnd(lexer.text, at, false)),
  enter: undefined,
  stops: stopsOf([QUOTE]),
};

/** The same without escapes, as the body of a heredoc may be. */
export const VERBATIM: Template = formOf(TEMPLATE, { escapes: false });

/** A form like another. All have one layout, which a spread would not give them. */
export function formOf(base: Template, changes: Partial<Template>): Template {
  const { closer = base.closer, opener = base.opener } = changes;
  const { mark = base.mark, otherMark = base.otherMark } = changes;
  return {
    kind: changes.kind ?? base.kind,
    closer,
    opener,
    end: changes.end ?? base.end,
    multiline: changes.multiline ?? base.multiline,
    escapes: changes.escapes ?? base.escapes,
    mark,
    otherMark,
    hole: changes.hole ?? base.hole,
    isBare: changes.isBare ?? base.isBare,
    bare: changes.bare ?? base.bare,
    enter: changes.enter ?? base.enter,
    stops: stopsOf([closer, opener, mark, otherMark]),
  };
}

function stopsOf(bytes: number[]): Uint8Array {
  let key = 0;
  for (const byte of bytes) key = key << 7 | Math.max(0, byte);
  let stops = madeStops.get(key);
  if (stops !== undefined) return stops;
  madeStops.set(key, stops = new Uint8Array(256));
  for (const byte of [...bytes, LF, BACKSLASH]) if (byte !== NO_BYTE) stops[byte] = 1;
  return stops;
}

/** The `end` of a literal that `closer` closes. */
export function closedBy(closer: string): Template["end"] {
  return (text, at) => hasAt(text, at, closer) ? at + closer.length : NO_MATCH;
}

/** Lexes a literal up to its end, or a hole in brackets. It starts at `start`, and its text at `at`. */
export function template(
  lexer: Lexer,
  form: Template,
  start: number,
  at: number,
  depth: number = 0,
  kind: number = form.kind,
): number {
  const { text } = lexer, { closer, opener, mark, otherMark, stops } = form;
  const lineFeed = form.multiline ? NO_BYTE : LF, backslash = form.escapes ? BACKSLASH : NO_BYTE;
  const origin = start;
  let startDepth = depth;
  for (const { length } = text; at < length; at++) {
    while (at < length && stops[text[at]] === 0) at++;
    if (at === length) break;
    const byte = text[at];
    if (byte === closer) {
      const end = depth > 0 ? NO_MATCH : form.end(text, at);
      if (end !== NO_MATCH) return lexer.value(kind, start, end);
      if (depth > 0) depth--;
    } else if (byte === mark || byte === otherMark) {
      const end = form.hole(text, at, start);
      if (end === NO_MATCH) {
        if (byte === backslash && peek(text, at + 1) !== LF) at++;
        continue;
      }
      if (end > start) lexer.tokens.push(kind = Kind.String, start, end);
      lexer.after = After.Operator;
      if (end > at && !form.isBare(text, end)) {
        pause(lexer, form, depth, Open.Hole);
        form.enter?.(lexer, end);
        return end;
      }
      at = (start = form.bare(lexer, end)) - 1;
      startDepth = depth;
    } else if (byte === backslash) {
      if (peek(text, at + 1) !== LF) at++;
    } else if (byte === opener) depth++;
    else if (byte === lineFeed) return at > start ? lexer.value(kind, start, at) : at;
  }
  if (lexer.finished) return start < text.length ? lexer.value(kind, start, text.length) : start;
  if (start === origin) return lexer.starve(start);
  // The pieces before this one are final, so the next run starts here.
  pause(lexer, form, startDepth, Open.Text);
  return start;
}

function pause(lexer: Lexer, form: Template, depth: number, open: number): void {
  lexer.holes.push({
    form: PLAIN,
    formats: 0,
    resume: (start, at) => template(lexer, form, start, at, depth, Kind.String),
  });
  lexer.push(open);
}

/** Whether the `$` at `at` is the second of `$$`, in a piece that began at `start`. */
export function followsDollar(text: Uint8Array, at: number, start: number): boolean {
  let first = at;
  while (first > start && text[first - 1] === DOLLAR) first--;
  const isEscaped = first > start && first < at && text[first - 1] === BACKSLASH;
  return (at - first) % 2 !== Number(isEscaped);
}

/** Whether only blanks are left of a line. After a heredoc's last word, they hide no more code. */
export function endsLine(text: Uint8Array, at: number): boolean {
  const end = blanksEnd(text, at);
  return end >= text.length || text[end] === LF;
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
