import {
  APOSTROPHE,
  BACKSLASH,
  characterEnd,
  hasAt,
  HASH,
  peek,
  QUOTE,
  runEnd,
  wordEnd,
  WordSet,
} from "./engine/characters.ts";
import { ASSIGNMENTS, type Grammar } from "./engine/grammar.ts";
import type { ImportRule } from "./engine/import_reader.ts";
import type { Definition } from "./engine/language.ts";
import type { Lexer } from "./engine/lexer.ts";
import { CHARACTER, character, piece, PLAIN, quoted } from "./engine/strings.ts";
import {
  ARITHMETIC,
  BITWISE,
  type Form,
  NO_MATCH,
  type Rule,
  type Syntax,
} from "./engine/syntax.ts";
import { Kind } from "./token_list.ts";

const RUST_STRING: Form = { ...PLAIN, multiline: true };
const RUST_PREFIXES = new WordSet("b c");
const RUST_RAW_PREFIXES = new WordSet("r br cr");
const RUST_FIXED_LIFETIMES = new WordSet("'static '_");

const rustString: Rule<Lexer> = quoted(RUST_STRING);

/** Lexes a character, or a lifetime or label, which is a name. */
function rustApostrophe(lexer: Lexer, at: number): number {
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
function rustMetavariable(lexer: Lexer, at: number): number {
  const end = wordEnd(lexer.text, at + 1, false);
  if (end === at + 1 || (end === at + "$crate".length && hasAt(lexer.text, at, "$crate"))) {
    return NO_MATCH;
  }
  return lexer.name(lexer.fixed(at, at + 1), end);
}

/** Lexes a Rust literal with the prefix `[start, at)`, or a raw name such as `r#type`. */
function rustPrefixed(lexer: Lexer, start: number, at: number): number {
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

const syntax: Syntax<Lexer> = {
  keywords: new WordSet(`_ Self abstract as async await become box break const continue crate do dyn
    else enum extern false final fn for if impl in let loop macro match mod move mut override priv
    pub ref return self static struct super trait true try type typeof unsafe unsized use virtual
    where while yield`),
  operators: `${ARITHMETIC} ${BITWISE} && || -> => .. ..= ...`,
  access: ". ::",
  extendedNames: false,
  comments: "nested",
  numbers: { point: "trailing" },
  rules: { '"': rustString, "'": rustApostrophe, "$": rustMetavariable },
  prefixed: rustPrefixed,
};

const rustItem: ImportRule = (reader, token) => {
  if (reader.is(token, "pub")) token += reader.is(token + 1, "(") ? 4 : 1;
  if (reader.is(token, "extern")) token++;
  if (reader.is(token, "mod")) return reader.is(token + 2, ";") ? token + 3 : 0;
  return reader.is(token, "use") || reader.is(token, "crate") ? reader.pathList(token) : 0;
};

const grammar: Grammar = {
  lines: "free",
  binary: [".. ..=", "||", "&&", "== != < > <= >=", "|", "^", "&", "<< >>", "+ -", "* / %", "as"],
  assignments: ASSIGNMENTS,
  prefix: "! - * & && .. ..=",
  postfix: "?",
  values: "self Self super crate true false _",
  primitives: "bool char str u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64",
  predeclared: "std core alloc",
  controls: "if for while loop match",
  clauses: "else",
  jumps: "return break continue",
  declarers: "let const static mut",
  functions: "fn",
  types: "impl trait extern",
  lists: "struct enum union match macro",
  scopes: "mod",
  annotation: "#",
  generics: true,
  blockExpressions: "operand",
  singleTuples: true,
};

export const RUST: Definition = {
  syntax,
  grammar,
  imports: { use: rustItem, pub: rustItem, extern: rustItem, mod: rustItem },
};
