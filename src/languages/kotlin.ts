import { DOLLAR, hasAt, QUOTE, runEnd, WordSet } from "./engine/characters.ts";
import type { Grammar } from "./engine/grammar.ts";
import type { ImportRule } from "./engine/import_reader.ts";
import type { Definition } from "./engine/language.ts";
import type { Lexer } from "./engine/lexer.ts";
import { character, piece, PLAIN, quotedNameEnd, TEXT_BLOCK } from "./engine/strings.ts";
import { ARITHMETIC, type Form, NO_MATCH, type Syntax } from "./engine/syntax.ts";

const KOTLIN_STRING: Form = { ...PLAIN, holes: "kotlin" };
const KOTLIN_RAW: Form = { ...TEXT_BLOCK, greedy: true, escape: "none", holes: "kotlin" };

/** Lexes a Kotlin string. Its prefix `[start, at)` has as many `$` as open a hole, or is empty. */
function kotlinString(lexer: Lexer, start: number, at: number = start): number {
  const { text } = lexer;
  if (text[at] !== QUOTE || runEnd(text, start, DOLLAR) !== at) return NO_MATCH;
  const form = hasAt(text, at, '"""') ? KOTLIN_RAW : KOTLIN_STRING;
  const marks = at - start;
  return piece(lexer, marks > 1 ? { ...form, marks } : form, start, at + form.quotes);
}

/** Lexes a Kotlin name in backquotes. */
function kotlinQuotedName(lexer: Lexer, at: number): number {
  const end = quotedNameEnd(lexer.text, at);
  return end > at ? lexer.name(at, end) : NO_MATCH;
}

const syntax: Syntax<Lexer> = {
  keywords: new WordSet(
    `as break class continue do else false for fun if in interface is null object
    package return super this throw true try typealias typeof val var when while`,
  ),
  operators: `${ARITHMETIC} && || ++ -- === !== ?: -> .. ..<`,
  access: ". ?. ::",
  extendedNames: true,
  comments: "nested",
  numbers: { point: "before-digit" },
  rules: { '"': kotlinString, "'": character, "`": kotlinQuotedName },
  prefixed: kotlinString,
};

const restOfLine: ImportRule = (reader, token) => reader.lineEnd(token);

const grammar: Grammar = {
  lines: "optional",
  continuers: ". ?. ?: && || as : = , -> by where",
  binary: [
    "||",
    "&&",
    "== != === !==",
    "< > <= >=",
    "in is",
    "?:",
    "to until downTo step and or xor shl shr ushr",
    ".. ..<",
    "+ -",
    "* / %",
    "as",
  ],
  assignments: "= += -= *= /= %=",
  prefix: "! + - ++ -- *",
  postfix: "++ -- ! ?",
  values: "this super null true false",
  primitives: "Boolean Byte Char Short Int Long Float Double",
  predeclared: `it private protected internal public override open abstract final data sealed enum
    inline suspend lateinit const companion import init constructor catch finally`,
  controls: "if for while do when try",
  clauses: "else catch finally",
  jumps: "return throw break continue",
  declarers: "val var",
  functions: "fun constructor",
  types: "class interface object",
  annotation: "@",
  parenthesizedHeaders: true,
  generics: true,
  blockExpressions: "always",
  namedArguments: true,
};

export const KOTLIN: Definition = {
  syntax,
  grammar,
  imports: { import: restOfLine, package: restOfLine },
};
