/** Each language's rules for string and character literals, which `strings.ts` then reads. */

import { Kind } from "../token_list.ts";
import {
  APOSTROPHE,
  AT,
  BACKQUOTE,
  BACKSLASH,
  blanksEnd,
  characterEnd,
  CLOSE_PAREN,
  DOLLAR,
  hasAt,
  HASH,
  isLetter,
  LF,
  nameEnd,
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
import { type Form, piece, PLAIN, quotedNameEnd } from "./strings.ts";
import { NO_MATCH, type Rule } from "./syntax.ts";

const CHARACTER: Form = { ...PLAIN, kind: Kind.Character, quote: APOSTROPHE };
const TEXT_BLOCK: Form = { ...PLAIN, quotes: 3, multiline: true };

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
