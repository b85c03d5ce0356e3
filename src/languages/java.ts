import { hasAt, WordSet } from "./engine/characters.ts";
import { ASSIGNMENTS, type Grammar } from "./engine/grammar.ts";
import type { ImportRule } from "./engine/import_reader.ts";
import type { Definition } from "./engine/language.ts";
import type { Lexer } from "./engine/lexer.ts";
import { character, piece, plainString, TEXT_BLOCK } from "./engine/strings.ts";
import { C_LIKE, type Syntax } from "./engine/syntax.ts";

function javaString(lexer: Lexer, at: number): number {
  return hasAt(lexer.text, at, '"""')
    ? piece(lexer, TEXT_BLOCK, at, at + 3)
    : plainString(lexer, at);
}

const syntax: Syntax<Lexer> = {
  keywords: new WordSet(`_ abstract assert boolean break byte case catch char class const continue
    default do double else enum extends false final finally float for goto if implements import
    instanceof int interface long native new null package private protected public return short
    static strictfp super switch synchronized this throw throws transient true try void volatile
    while`),
  operators: `${C_LIKE} -> ...`,
  access: ". ::",
  extendedNames: true,
  comments: "plain",
  numbers: { point: "always", hexFloats: true },
  rules: { '"': javaString, "'": character },
};

const pathList: ImportRule = (reader, token) => reader.pathList(token);

const grammar: Grammar = {
  lines: "free",
  binary: ["||", "&&", "|", "^", "&", "== !=", "< > <= >= instanceof", "<< >> >>>", "+ -", "* / %"],
  assignments: `${ASSIGNMENTS} >>>=`,
  prefix: "! ~ + - ++ --",
  postfix: "++ -- ...",
  arrow: "->",
  conditional: ["?", ":"],
  values: "this super null true false _",
  primitives: "void boolean byte char short int long float double",
  predeclared: "var java javax",
  controls: "if for while do switch try synchronized",
  clauses: "else catch finally",
  jumps: "return throw yield break continue assert",
  labels: "case default",
  types: "class interface enum record",
  annotation: "@",
  parenthesizedHeaders: true,
  methods: true,
  typeFirst: true,
  generics: true,
  anonymousClasses: true,
};

export const JAVA: Definition = {
  syntax,
  grammar,
  imports: { import: pathList, package: pathList },
};
