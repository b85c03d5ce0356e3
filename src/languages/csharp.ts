import {
  AT,
  blanksEnd,
  DOLLAR,
  hasAt,
  isBlank,
  isLetter,
  LF,
  lineEnd,
  peek,
  QUOTE,
  runEnd,
  wordEnd,
  WordSet,
} from "./engine/characters.ts";
import { conditional } from "./engine/conditional.ts";
import { directive } from "./engine/directives.ts";
import { ASSIGNMENTS, type Grammar } from "./engine/grammar.ts";
import type { Definition } from "./engine/language.ts";
import type { Lexer } from "./engine/lexer.ts";
import { character, format, piece, PLAIN } from "./engine/strings.ts";
import { C_LIKE, type Form, NO_MATCH, type Syntax } from "./engine/syntax.ts";
import { Kind } from "./token_list.ts";

const CSHARP_STRING: Form = {
  ...PLAIN,
  suffix: (text, at) => isLetter(peek(text, at), "u") && hasAt(text, at + 1, "8") ? at + 2 : at,
};

/** Lexes what starts with `"`, `$` or `@` in C#: any string, or a name such as `@class`. */
function csharpLiteral(lexer: Lexer, start: number): number {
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

const MESSAGES = new WordSet("region endregion error warning");

/** Lexes the start of a C# directive. A message or a region's title is one literal. */
function csharpDirective(lexer: Lexer, at: number): number {
  const { text } = lexer;
  const end = directive(lexer, at);
  if (end === NO_MATCH || !MESSAGES.has(text, blanksEnd(text, at + 1), end)) return end;
  const start = blanksEnd(text, end);
  let last = lineEnd(text, start);
  while (last > start && isBlank(text[last - 1])) last--;
  return last > start ? lexer.value(Kind.String, start, last) : start;
}

const syntax: Syntax<Lexer> = {
  keywords: new WordSet(
    `abstract as base bool break byte case catch char checked class const continue
    decimal default delegate do double else enum event explicit extern false finally fixed float for
    foreach goto if implicit in int interface internal is lock long namespace new null object
    operator out override params private protected public readonly ref return sbyte sealed short
    sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked
    unsafe ushort using virtual void volatile while`,
  ),
  operators: `${C_LIKE} ?? ??= => ..`,
  access: ". ?. -> ::",
  extendedNames: true,
  comments: "unicode-lines",
  numbers: { point: "before-digit" },
  rules: {
    '"': csharpLiteral,
    "$": csharpLiteral,
    "@": csharpLiteral,
    "'": character,
    "#": csharpDirective,
    ":": format,
    "?": conditional,
  },
};

const grammar: Grammar = {
  lines: "free",
  binary: [
    "??",
    "||",
    "&&",
    "|",
    "^",
    "&",
    "== !=",
    "< > <= >= is as",
    "<< >> >>>",
    "+ -",
    "* / %",
    "..",
  ],
  assignments: `${ASSIGNMENTS} >>>= ??=`,
  prefix: "! ~ + - ++ -- * & ^ await",
  postfix: "++ -- !",
  arrow: "=>",
  conditional: ["?", ":"],
  values: "this base null true false default typeof sizeof checked unchecked",
  primitives:
    `void bool byte sbyte char short ushort int uint long ulong float double decimal string
    object`,
  predeclared: "var dynamic get set init async await yield nameof",
  controls: "if for foreach while do switch try using lock fixed",
  clauses: "else catch finally",
  jumps: "return throw goto break continue",
  labels: "case default",
  functions: "delegate",
  types: "class struct interface record",
  lists: "enum",
  scopes: "namespace",
  annotation: "[",
  parenthesizedHeaders: true,
  methods: true,
  typeFirst: true,
  generics: true,
  directives: true,
};

export const CSHARP: Definition = {
  syntax,
  grammar,
  imports: {
    // The directive, but not `using var a = b;`.
    using: (reader, token) => reader.is(token + 3, "=") ? 0 : reader.pathList(token),
    global: (reader, token) => reader.is(token + 1, "using") ? reader.pathList(token + 1) : 0,
  },
};
