import { hasAt, isDigit, peek } from "./characters.ts";
import type { Lexer } from "./lexer.ts";
import { NO_MATCH } from "./syntax.ts";

/** Lexes the `?` of `a?.5:1`, which is not the start of `?.`. */
export function conditional(lexer: Lexer, at: number): number {
  const isFraction = hasAt(lexer.text, at, "?.") && isDigit(peek(lexer.text, at + 2));
  return isFraction ? lexer.fixed(at, at + 1) : NO_MATCH;
}
