import { HASH, isLetter, peek, WordSet } from "./engine/characters.ts";
import { ASSIGNMENTS, type Grammar } from "./engine/grammar.ts";
import type { ImportRule } from "./engine/import_reader.ts";
import { hashComment, indentation, refitIndentation } from "./engine/indentation.ts";
import type { Definition } from "./engine/language.ts";
import type { Lexer } from "./engine/lexer.ts";
import { format, piece, PLAIN } from "./engine/strings.ts";
import { ARITHMETIC, BITWISE, type Form, NO_MATCH, type Syntax } from "./engine/syntax.ts";
import { Kind } from "./token_list.ts";

const PYTHON_PREFIXES = new WordSet(`r u b f t R U B F T
  br bR Br BR rb rB Rb RB fr fR Fr FR rf rF Rf RF tr tR Tr TR rt rT Rt RT ur uR Ur UR`);

/** Lexes a Python string whose prefix, which may be empty, is `[start, at)`. */
function pythonString(lexer: Lexer, start: number, at: number = start): number {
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

const syntax: Syntax<Lexer> = {
  keywords: new WordSet(`False None True and as assert async await break class continue def del elif
    else except finally for from global if import in is lambda nonlocal not or pass raise return try
    while with yield`),
  operators: `${ARITHMETIC} ${BITWISE} >= >> >>= ** **= // //= @= := -> ...`,
  access: ".",
  extendedNames: false,
  comments: "none",
  numbers: { point: "always", suffixes: "jJlL" },
  rules: { '"': pythonString, "'": pythonString, "#": hashComment, ":": format, "!": format },
  prefixed: pythonString,
  lineStart: indentation,
  refit: refitIndentation,
};

const logicalLine: ImportRule = (reader, token) => {
  const { kinds, length } = reader.document.tokens;
  // A `from` can also continue `yield` or `raise` inside brackets.
  if (token > 0 && kinds[token - 1] < Kind.Newline) return 0;
  while (token < length && kinds[token] !== Kind.Newline) token++;
  return Math.min(token + 1, length);
};

const grammar: Grammar = {
  lines: "layout",
  binary: [
    "as",
    "or",
    "and",
    "< > <= >= == != in not is",
    "|",
    "^",
    "&",
    "<< >>",
    "+ -",
    "* / // % @",
    "**",
  ],
  assignments: `${ASSIGNMENTS} **= //= @= :=`,
  prefix: "not ~ + - * ** await yield",
  postfix: "",
  conditional: ["if", "else"],
  values: "None True False ...",
  primitives: "int float complex bool str bytes",
  predeclared: `list dict set frozenset tuple object type bytearray range len super property
    classmethod staticmethod __name__ __file__ __all__ __doc__ __debug__`,
  controls: "if for while try with async",
  clauses: "elif else except finally",
  jumps: "return raise yield break continue assert del",
  labels: "case",
  functions: "def",
  types: "class",
  annotation: "@",
  namedArguments: true,
  bareTuples: true,
  singleTuples: true,
  quoteStyles: true,
  wrapsInParentheses: true,
};

export const PYTHON: Definition = {
  syntax,
  grammar,
  imports: { import: logicalLine, from: logicalLine },
};
