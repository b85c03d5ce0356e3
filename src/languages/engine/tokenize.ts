/** Lexing a whole text. It never fails, and takes time linear in the text. */

import type { Language } from "../registry.ts";
import { TokenList } from "../token_list.ts";
import { Lexer, Tables } from "./lexer.ts";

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
  new Lexer(Tables.of(language.syntax), text, tokens).run(0);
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
  const lexer = new Lexer(Tables.of(language.syntax), text, tokens);
  lexer.run(0);
  return language.syntax.refit?.(lexer) ?? [lexer.tokens];
}
