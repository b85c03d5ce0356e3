/** Lexing a whole text. It never fails, and takes time linear in the text. */

import { TokenList } from "../token_list.ts";
import type { Language } from "./language.ts";
import { Lexer } from "./lexer.ts";
import { lexFrom } from "./main_loop.ts";

const SNIPPET_CAPACITY = 64;

/**
 * The tokens of a file, which is UTF-8 with LF line ends and no byte-order mark. If `tokens` is
 * given, it is emptied and reused.
 */
export function lex(
  text: Uint8Array,
  language: Language,
  tokens: TokenList = new TokenList(),
): TokenList {
  tokens.length = 0;
  lexFrom(new Lexer(language.syntax, text, tokens), 0);
  return tokens;
}

/**
 * Each list of tokens that a snippet may have had inside a file, the likeliest first. It need not
 * be a whole statement, its own indentation does not matter, and it neither starts nor ends with a
 * Newline, Indent or Dedent.
 *
 * If `tokens` is given, it is emptied and used where possible: making a list takes longer than
 * lexing a short snippet. The result may still hold other lists.
 */
export function lexSnippet(
  text: Uint8Array,
  language: Language,
  tokens: TokenList = new TokenList(SNIPPET_CAPACITY),
): TokenList[] {
  tokens.length = 0;
  const lexer = new Lexer(language.syntax, text, tokens);
  lexFrom(lexer, 0);
  return language.syntax.refit?.(lexer) ?? [lexer.tokens];
}
