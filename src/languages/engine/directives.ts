/** Preprocessor lines. `#` and the directive are fixed tokens, and most of the rest is code. */

import { Kind } from "../token_list.ts";
import {
  blanksEnd,
  GREATER,
  isBlank,
  LESS,
  LF,
  lineEnd,
  nameEnd,
  peek,
  QUOTE,
  WordSet,
} from "./characters.ts";
import type { Lexer } from "./lexer.ts";
import { NO_MATCH } from "./syntax.ts";

const DIRECTIVES = new WordSet(`if ifdef ifndef elif elifdef elifndef else endif define undef line
  error warning pragma include include_next import embed ident region endregion nullable`);
const INCLUDES = new WordSet("include include_next import embed");
const MESSAGES = new WordSet("region endregion error warning");

/** Lexes the `#` and the word of a directive, and returns the end of the word. */
function directive(lexer: Lexer, at: number): number {
  if (lexer.tokens.length !== lexer.lineFirst) return NO_MATCH;
  const start = blanksEnd(lexer.text, at + 1);
  const end = nameEnd(lexer.text, start, false);
  if (!DIRECTIVES.has(lexer.text, start, end)) return NO_MATCH;
  lexer.fixed(at, at + 1);
  return lexer.fixed(start, end);
}

/** Lexes the start of a C directive. A header's name is one literal, with no escapes. */
export function cDirective(lexer: Lexer, at: number): number {
  const { text } = lexer;
  const end = directive(lexer, at);
  if (end === NO_MATCH || !INCLUDES.has(text, blanksEnd(text, at + 1), end)) return end;
  const start = blanksEnd(text, end);
  const opener = peek(text, start);
  if (opener !== LESS && opener !== QUOTE) return end;
  const closer = opener === LESS ? GREATER : QUOTE;
  for (at = start + 1; at < text.length && text[at] !== LF; at++) {
    if (text[at] === closer) return lexer.value(Kind.String, start, at + 1);
  }
  return end;
}

/** Lexes the start of a C# directive. A message or a region's title is one literal. */
export function csharpDirective(lexer: Lexer, at: number): number {
  const { text } = lexer;
  const end = directive(lexer, at);
  if (end === NO_MATCH || !MESSAGES.has(text, blanksEnd(text, at + 1), end)) return end;
  const start = blanksEnd(text, end);
  let last = lineEnd(text, start);
  while (last > start && isBlank(text[last - 1])) last--;
  return last > start ? lexer.value(Kind.String, start, last) : start;
}
