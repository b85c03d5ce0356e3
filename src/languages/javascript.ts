/** JavaScript and TypeScript, with JSX. */

import {
  APOSTROPHE,
  BACKQUOTE,
  BACKSLASH,
  blanksEnd,
  CLOSE_SQUARE,
  COLON,
  EQUALS,
  GREATER,
  hasAt,
  isBlank,
  LF,
  nameEnd,
  OPEN_SQUARE,
  peek,
  SLASH,
  wordEnd,
  WordSet,
} from "./engine/characters.ts";
import { conditional } from "./engine/conditional.ts";
import { ASSIGNMENTS, type Grammar } from "./engine/grammar.ts";
import type { ImportRule } from "./engine/import_reader.ts";
import { jsxGreater, jsxLess, jsxMarkup, refitJsx } from "./engine/jsx.ts";
import type { Definition } from "./engine/language.ts";
import type { Lexer } from "./engine/lexer.ts";
import { quoted } from "./engine/strings.ts";
import { After, C_LIKE, NO_MATCH, type Rule, type Syntax } from "./engine/syntax.ts";
import { Kind } from "./token_list.ts";

const CONTROLS = new WordSet("if while for with switch");
/** Keywords after which `/` divides and `<` opens no JSX. */
const OPERANDS = new WordSet(`this super null true false function class
  let static implements interface package private protected public`);
/** Keywords that a colon can follow when they are not keys. */
const BEFORE_COLON = new WordSet("default this null true false void const yield");

/** Emits a reserved word, which is a name where it is a member or a key. */
function javascriptKeyword(lexer: Lexer, start: number, end: number): void {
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
function regex(lexer: Lexer, start: number): number {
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
function privateName(lexer: Lexer, at: number): number {
  const end = wordEnd(lexer.text, at + 1, true);
  return end > at + 1 ? lexer.name(at, end) : NO_MATCH;
}

/** Lexes TypeScript's postfix `!`, after which `/` still divides. */
function nonNull(lexer: Lexer, at: number): number {
  const isPostfix = lexer.after === After.Value && lexer.tokens.length !== lexer.lineFirst;
  if (!isPostfix || peek(lexer.text, at + 1) === EQUALS) return NO_MATCH;
  return lexer.fixed(at, at + 1, After.Value);
}

const javascriptQuotes: Record<string, Rule<Lexer>> = {
  '"': quoted({ escape: "splice" }),
  "'": quoted({ quote: APOSTROPHE, escape: "splice" }),
  "`": quoted({ quote: BACKQUOTE, multiline: true, holes: "javascript" }),
};

const syntax: Syntax<Lexer> = {
  keywords: new WordSet(`await break case catch class const continue debugger default delete do else
    enum export extends false finally for function if implements import in instanceof interface let
    new null package private protected public return static super switch this throw true try typeof
    var void while with yield`),
  operators: `${C_LIKE} === !== ** **= &&= ||= ?? ??= => ...`,
  access: ". ?.",
  extendedNames: true,
  comments: "unicode-lines",
  numbers: { point: "always" },
  rules: { ...javascriptQuotes, "/": regex, "#": privateName, "!": nonNull, "?": conditional },
  keyword: javascriptKeyword,
};

/** JavaScript and TSX. Plain TypeScript has no JSX, because `<T>x` is a cast there. */
const withJsx: Syntax<Lexer> = {
  ...syntax,
  rules: { ...syntax.rules, "<": jsxLess, ">": jsxGreater },
  markup: jsxMarkup,
  refit: refitJsx,
};

/** `import ... "module"` and `export ... from "module"`. */
const moduleClause: ImportRule = (reader, token) => {
  let end = reader.skip(token + 1, ["{", "}", ",", "*", "as", "default", "from", "type"]);
  if (reader.is(token, "import") && reader.is(end, "=")) return requireCall(reader, end + 1);
  if (!reader.isString(end) || (end > token + 1 && !reader.is(end - 1, "from"))) return 0;
  if (reader.is(++end, "with") && reader.is(end + 1, "{")) end = reader.past(end, "}") || end;
  return reader.is(end, ";") ? end + 1 : end;
};

/** `const ... = require("module")`. */
const requireBinding: ImportRule = (reader, token) => {
  const end = reader.skip(token + 1, ["{", "}", ",", ":"]);
  return reader.is(end, "=") ? requireCall(reader, end + 1) : 0;
};

const requireCall: ImportRule = (reader, token) => {
  if (!reader.is(token, "require") || !reader.isString(token + 2)) return 0;
  let end = token + 4;
  while (reader.is(end, ".")) end += 2;
  return reader.is(end, ";") ? end + 1 : reader.startsLine(end) ? end : 0;
};

const imports = {
  import: moduleClause,
  export: moduleClause,
  const: requireBinding,
  let: requireBinding,
  var: requireBinding,
};

const OPERATORS = [
  "?? ||",
  "&&",
  "|",
  "^",
  "&",
  "== != === !==",
  "< > <= >= instanceof in as satisfies",
  "<< >> >>>",
  "+ -",
  "* / %",
  "**",
];

const grammar: Grammar = {
  lines: "optional",
  continuers: `${OPERATORS.join(" ")} ${ASSIGNMENTS} . ?. ( [ , ? : => extends implements`,
  binary: OPERATORS,
  assignments: `${ASSIGNMENTS} >>>= **= &&= ||= ??=`,
  prefix: "! ~ + - ++ -- ... typeof void delete await yield keyof",
  postfix: "++ -- !",
  arrow: "=>",
  conditional: ["?", ":"],
  values: "this super null true false import debugger",
  primitives: "void string number boolean bigint symbol any unknown never object",
  predeclared: `undefined arguments globalThis console window document navigator location process
    module exports require localStorage sessionStorage performance crypto __dirname __filename`,
  controls: "if for while do switch try with",
  clauses: "else catch finally",
  jumps: "return throw yield break continue",
  labels: "case default",
  declarers: "const let var",
  functions: "function",
  types: "class interface",
  lists: "enum import export",
  scopes: "namespace module",
  annotation: "@",
  parenthesizedHeaders: true,
  methods: true,
  generics: true,
  quoteStyles: true,
  wrapsInParentheses: true,
};

export const JAVASCRIPT: Definition = { syntax: withJsx, grammar, imports };

export const TYPESCRIPT: Definition = { syntax, grammar, imports };

export const TSX: Definition = { syntax: withJsx, grammar, imports };
