import { BACKQUOTE, WordSet } from "./engine/characters.ts";
import type { Language } from "./engine/language.ts";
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

export const GO: Language = {
  name: "go",
  family: "go",
  revision: 1,
  aliases: ["golang"],
  extensions: [".go"],
  interpreters: ["gorun"],
  syntax,
  imports: {
    package: (reader, token) => reader.lineEnd(token),
    import: (reader, token) =>
      reader.is(token + 1, "(") ? reader.past(token, ")") : reader.lineEnd(token),
  },
};
