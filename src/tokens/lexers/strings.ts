/**
 * String and character literals. An interpolated string is a row of pieces with code between them.
 * Each piece includes its delimiters: `a${x}b` in backquotes is "`a${", the name `x`, and "}b`".
 */

import { Kind } from "../token_list.ts";
import {
  APOSTROPHE,
  AT,
  BACKQUOTE,
  BACKSLASH,
  BANG,
  blanksEnd,
  characterEnd,
  CLOSE_BRACE,
  CLOSE_PAREN,
  DOLLAR,
  EQUALS,
  hasAt,
  HASH,
  isLetter,
  LF,
  nameEnd,
  OPEN_BRACE,
  OPEN_PAREN,
  peek,
  QUOTE,
  runEnd,
  SPACE,
  UNDERSCORE,
  wordEnd,
  WordSet,
} from "./characters.ts";
import type { Lexer } from "./lexer.ts";
import { After, NO_MATCH, Open, type Rule } from "./syntax.ts";

/** One form of literal. */
interface Form {
  kind: number;
  /** The byte that closes it, and how many times in a row. */
  quote: number;
  quotes: number;
  /** Whether further quotes in that row belong to the literal too. */
  greedy: boolean;
  /** If not, an unclosed literal ends with its line. */
  multiline: boolean;
  /** What hides a quote. A `"splice"` is a backslash that hides a line feed too. */
  escape: "none" | "backslash" | "splice" | "doubling";
  /** Whose rules open a hole, and how many `$` or `{` it takes. */
  holes: "none" | "javascript" | "kotlin" | "python" | "python-raw" | "csharp" | "csharp-raw";
  marks: number;
  /** Where the literal ends, given the position after its closing quote. */
  suffix: ((text: Uint8Array, at: number) => number) | undefined;
}

/** An interrupted string, and how many format specifications are open in it. */
export interface Hole {
  form: Form;
  formats: number;
}

const PLAIN: Form = {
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
const CHARACTER: Form = { ...PLAIN, kind: Kind.Character, quote: APOSTROPHE };
const TEXT_BLOCK: Form = { ...PLAIN, quotes: 3, multiline: true };

/** Lexes one piece of a literal. It starts at `start`, and its text at `at`. */
function piece(lexer: Lexer, form: Form, start: number, at: number, formats: number = 0): number {
  const { text } = lexer;
  const { quote, holes } = form;
  const skipsEscapes = holes === "none" &&
    (form.escape === "backslash" || form.escape === "splice");
  while (at < text.length) {
    if (skipsEscapes && (at = ordinaryEnd(text, at, quote)) === text.length) break;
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
    } else if (holes === "javascript" || holes === "kotlin") {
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
  const next = piece(lexer, hole.form, start, at, hole.formats + newFormats);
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

/** The rule for a literal that opens with one quote. */
function quoted(differences: Partial<Form>): Rule {
  const form = { ...PLAIN, ...differences };
  return (lexer, at) => piece(lexer, form, at, at + 1);
}

export const character: Rule = quoted(CHARACTER);
export const string: Rule = quoted(PLAIN);
export const goRawString: Rule = quoted({ quote: BACKQUOTE, multiline: true, escape: "none" });

export const javascriptQuotes: Record<string, Rule> = {
  '"': quoted({ escape: "splice" }),
  "'": quoted({ quote: APOSTROPHE, escape: "splice" }),
  "`": quoted({ quote: BACKQUOTE, multiline: true, holes: "javascript" }),
};

/** Lexes a JSX attribute's value, which has no escapes and may span lines. */
export function jsxString(lexer: Lexer, at: number): number {
  const form: Form = { ...PLAIN, quote: lexer.text[at], multiline: true, escape: "none" };
  return piece(lexer, form, at, at + 1);
}

export function javaString(lexer: Lexer, at: number): number {
  return hasAt(lexer.text, at, '"""') ? piece(lexer, TEXT_BLOCK, at, at + 3) : string(lexer, at);
}

const PYTHON_PREFIXES = new WordSet(`r u b f t R U B F T
  br bR Br BR rb rB Rb RB fr fR Fr FR rf rF Rf RF tr tR Tr TR rt rT Rt RT ur uR Ur UR`);

/** Lexes a Python string whose prefix, which may be empty, is `[start, at)`. */
export function pythonString(lexer: Lexer, start: number, at: number = start): number {
  const { text } = lexer;
  const quote = text[at];
  if (quote === HASH || (at > start && !PYTHON_PREFIXES.has(text, start, at))) return NO_MATCH;
  let raw = false;
  let formatted = false;
  for (let i = start; i < at; i++) {
    raw ||= isLetter(text[i], "r");
    formatted ||= isLetter(text[i], "f") || isLetter(text[i], "t");
  }
  const multiline = peek(text, at + 1) === quote && peek(text, at + 2) === quote;
  const quotes = multiline ? 3 : 1;
  const holes = !formatted ? "none" : raw ? "python-raw" : "python";
  // Even in a raw string, a backslash hides the quote or line feed after it.
  const form: Form = { ...PLAIN, quote, quotes, multiline, escape: "splice", holes };
  return piece(lexer, form, start, at + quotes);
}

const C_PREFIXES = new WordSet("L u U u8");
const C_RAW_PREFIXES = new WordSet("R LR uR UR u8R");
const C_STANDARD_SUFFIXES = new WordSet("s sv");
const C_STRING: Form = { ...PLAIN, escape: "splice", suffix: cSuffixEnd };
const C_CHARACTER: Form = { ...C_STRING, kind: Kind.Character, quote: APOSTROPHE };
const LONGEST_DELIMITER = 16;

/** Takes `"a"sv` and `"a"_km` whole, but leaves the macro in `"%"PRId64` a name. */
function cSuffixEnd(text: Uint8Array, at: number): number {
  const end = nameEnd(text, at, false);
  const isOwn = peek(text, at) === UNDERSCORE && peek(text, at + 1) > BACKQUOTE;
  return isOwn || C_STANDARD_SUFFIXES.has(text, at, end) ? end : at;
}

/** Lexes a C or C++ literal whose prefix, which may be empty, is `[start, at)`. */
export function cLiteral(lexer: Lexer, start: number, at: number = start): number {
  const { text } = lexer;
  if (text[at] === HASH) return NO_MATCH;
  if (at === start || C_PREFIXES.has(text, start, at)) {
    return piece(lexer, text[at] === QUOTE ? C_STRING : C_CHARACTER, start, at + 1);
  }
  if (text[at] !== QUOTE || !C_RAW_PREFIXES.has(text, start, at)) return NO_MATCH;

  const delimiter = at + 1;
  let length = 0;
  for (let byte; (byte = peek(text, delimiter + length)) !== OPEN_PAREN; length++) {
    const isBarred = byte <= SPACE || byte === CLOSE_PAREN || byte === BACKSLASH;
    if (isBarred || length === LONGEST_DELIMITER) return NO_MATCH;
  }
  for (at = delimiter + length + 1; at < text.length;) {
    if (text[at++] !== CLOSE_PAREN) continue;
    let same = 0;
    while (same < length && peek(text, at + same) === text[delimiter + same]) same++;
    if (same === length && peek(text, at + length) === QUOTE) {
      return lexer.value(Kind.String, start, cSuffixEnd(text, at + length + 1));
    }
  }
  return lexer.finished ? lexer.value(Kind.String, start, at) : lexer.starve(start);
}

const CSHARP_STRING: Form = {
  ...PLAIN,
  suffix: (text, at) => isLetter(peek(text, at), "u") && hasAt(text, at + 1, "8") ? at + 2 : at,
};

/** Lexes what starts with `"`, `$` or `@` in C#: any string, or a name such as `@class`. */
export function csharpLiteral(lexer: Lexer, start: number): number {
  const { text } = lexer;
  const dollars = text[start] === AT ? start + 1 : start;
  let at = runEnd(text, dollars, DOLLAR);
  const marks = at - dollars;
  if (dollars === start && peek(text, at) === AT) at++;
  if (peek(text, at) !== QUOTE) {
    if (dollars === start) return lexer.fixed(start, start + marks);
    const end = wordEnd(text, dollars, false);
    return end > dollars ? lexer.name(start, end) : NO_MATCH;
  }

  const form: Form = { ...CSHARP_STRING, holes: marks > 0 ? "csharp" : "none", marks };
  if (at - start > marks) {
    form.multiline = true;
    form.escape = "doubling";
  } else if (hasAt(text, at, '"""')) {
    form.quotes = runEnd(text, at, QUOTE) - at;
    form.greedy = true;
    form.multiline = peek(text, blanksEnd(text, at + form.quotes)) === LF;
    form.escape = "none";
    if (marks > 0) form.holes = "csharp-raw";
  }
  return piece(lexer, form, start, at + form.quotes);
}

const KOTLIN_STRING: Form = { ...PLAIN, holes: "kotlin" };
const KOTLIN_RAW: Form = { ...TEXT_BLOCK, greedy: true, escape: "none", holes: "kotlin" };

/** Lexes a Kotlin string. Its prefix `[start, at)` has as many `$` as open a hole, or is empty. */
export function kotlinString(lexer: Lexer, start: number, at: number = start): number {
  const { text } = lexer;
  if (text[at] !== QUOTE || runEnd(text, start, DOLLAR) !== at) return NO_MATCH;
  const form = hasAt(text, at, '"""') ? KOTLIN_RAW : KOTLIN_STRING;
  const marks = at - start;
  return piece(lexer, marks > 1 ? { ...form, marks } : form, start, at + form.quotes);
}

/** Lexes a Kotlin name in backquotes. */
export function kotlinQuotedName(lexer: Lexer, at: number): number {
  const end = quotedNameEnd(lexer.text, at);
  return end > at ? lexer.name(at, end) : NO_MATCH;
}

function quotedNameEnd(text: Uint8Array, start: number): number {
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

const RUST_STRING: Form = { ...PLAIN, multiline: true };
const RUST_PREFIXES = new WordSet("b c");
const RUST_RAW_PREFIXES = new WordSet("r br cr");
const RUST_FIXED_LIFETIMES = new WordSet("'static '_");

export const rustString: Rule = quoted(RUST_STRING);

/** Lexes a character, or a lifetime or label, which is a name. */
export function rustApostrophe(lexer: Lexer, at: number): number {
  const { text } = lexer;
  const isEscape = peek(text, at + 1) === BACKSLASH;
  if (isEscape || peek(text, characterEnd(text, at + 1)) === APOSTROPHE) {
    return character(lexer, at);
  }
  const end = wordEnd(text, hasAt(text, at, "'r#") ? at + 3 : at + 1, false);
  if (end === at + 1) return character(lexer, at);
  return lexer.value(RUST_FIXED_LIFETIMES.has(text, at, end) ? Kind.Fixed : Kind.Name, at, end);
}

/** Lexes `$` and a macro's variable, which may be spelled as any keyword but `crate`. */
export function rustMetavariable(lexer: Lexer, at: number): number {
  const end = wordEnd(lexer.text, at + 1, false);
  if (end === at + 1 || (end === at + "$crate".length && hasAt(lexer.text, at, "$crate"))) {
    return NO_MATCH;
  }
  return lexer.name(lexer.fixed(at, at + 1), end);
}

/** Lexes a Rust literal with the prefix `[start, at)`, or a raw name such as `r#type`. */
export function rustPrefixed(lexer: Lexer, start: number, at: number): number {
  const { text } = lexer;
  if (hasAt(text, start, "b'")) return piece(lexer, CHARACTER, start, at + 1);
  if (text[at] === QUOTE && RUST_PREFIXES.has(text, start, at)) {
    return piece(lexer, RUST_STRING, start, at + 1);
  }
  if (!RUST_RAW_PREFIXES.has(text, start, at)) return NO_MATCH;

  const hashes = runEnd(text, at, HASH) - at;
  if (peek(text, at + hashes) !== QUOTE) {
    const end = hasAt(text, start, "r#") ? wordEnd(text, at + 1, false) : at;
    return end > at + 1 ? lexer.name(start, end) : NO_MATCH;
  }
  for (at += hashes + 1; at < text.length;) {
    if (text[at++] === QUOTE && runEnd(text, at, HASH) - at >= hashes) {
      return lexer.value(Kind.String, start, at + hashes);
    }
  }
  return lexer.finished ? lexer.value(Kind.String, start, at) : lexer.starve(start);
}
