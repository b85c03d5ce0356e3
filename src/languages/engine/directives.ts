/** Preprocessor lines. `#` and the directive are fixed tokens, and most of the rest is code. */

import { blanksEnd, nameEnd, WordSet } from "./characters.ts";
import type { Lexer } from "./lexer.ts";
import { NO_MATCH } from "./syntax.ts";

const DIRECTIVES = new WordSet(`if ifdef ifndef elif elifdef elifndef else endif define undef line
  error warning pragma include include_next import embed ident region endregion nullable`);

/** Lexes the `#` and the word of a directive, and returns the end of the word. */
export function directive(lexer: Lexer, at: number): number {
  if (lexer.tokens.length !== lexer.lineFirst) return NO_MATCH;
  const start = blanksEnd(lexer.text, at + 1);
  const end = nameEnd(lexer.text, start, false);
  if (!DIRECTIVES.has(lexer.text, start, end)) return NO_MATCH;
  lexer.fixed(at, at + 1);
  return lexer.fixed(start, end);
}
