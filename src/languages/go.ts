import { BACKQUOTE, WordSet } from "./engine/characters.ts";
import { ASSIGNMENTS, type Grammar } from "./engine/grammar.ts";
import type { Definition } from "./engine/language.ts";
import type { Lexer } from "./engine/lexer.ts";
import { character, plainString, quoted } from "./engine/strings.ts";
import { C_LIKE, type Rule, type Syntax } from "./engine/syntax.ts";

const goRawString: Rule<Lexer> = quoted({ quote: BACKQUOTE, multiline: true, escape: "none" });

/** Go does not reserve `true`, `false` and `nil`, but they are its literals in all but name. */
const syntax: Syntax<Lexer> = {
  keywords: new WordSet(
    `break case chan const continue default defer else fallthrough false for func
    go goto if import interface map nil package range return select struct switch true type var`,
  ),
  operators: `${C_LIKE} >= >> >>= &^ &^= <- := ...`,
  access: ".",
  extendedNames: false,
  comments: "plain",
  numbers: { point: "always", hexFloats: true },
  rules: { '"': plainString, "'": character, "`": goRawString },
};

const grammar: Grammar = {
  lines: "final",
  binary: ["<-", "||", "&&", "== != < <= > >=", "+ - | ^", "* / % << >> & &^"],
  assignments: `${ASSIGNMENTS} &^= :=`,
  prefix: "! ^ + - * & <- ... chan",
  postfix: "++ -- ...",
  values: "nil true false",
  primitives:
    `bool byte rune string int int8 int16 int32 int64 uint uint8 uint16 uint32 uint64 uintptr
    float32 float64 complex64 complex128`,
  predeclared: "error any comparable iota _",
  controls: "if for switch select",
  clauses: "else",
  jumps: "return goto break continue fallthrough go defer",
  labels: "case default",
  declarers: "var const",
  functions: "func",
  types: "struct interface",
  prefixTypes: true,
  bareTuples: true,
  quoteStyles: true,
};

export const GO: Definition = {
  syntax,
  grammar,
  imports: {
    package: (reader, token) => reader.lineEnd(token),
    import: (reader, token) =>
      reader.is(token + 1, "(") ? reader.past(token, ")") : reader.lineEnd(token),
  },
};
