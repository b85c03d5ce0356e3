/** Lexing a whole text. It never fails, and takes time linear in the text. */

import { Kind, TokenList } from "../token_list.ts";
import type { Block, Language } from "./language.ts";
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
  const blocks = language.blocksIn?.(text);
  if (blocks !== undefined) return lexBlocks(text, blocks, tokens);
  tokens.length = 0;
  lexFrom(new Lexer(language.syntax, text, tokens), 0);
  return tokens;
}

/**
 * Lexes each block by itself, so that what one leaves open does not reach the next. They follow each
 * other as the statements of one file would, whatever their margins.
 */
function lexBlocks(text: Uint8Array, blocks: Block<Language>[], tokens: TokenList): TokenList {
  const own = new TokenList();
  let depth = 0;
  tokens.length = 0;
  for (const { start, end, language } of blocks) {
    const { length, kinds, starts, ends } = lex(text.subarray(start, end), language, own);
    for (; length > 0 && depth > 0; depth--) {
      tokens.push(Kind.Dedent, start + starts[0], start + starts[0]);
    }
    for (let at = Number(kinds[0] === Kind.Indent); at < length; at++) {
      if (kinds[at] === Kind.Dedent && depth === 0) continue;
      depth += Number(kinds[at] === Kind.Indent) - Number(kinds[at] === Kind.Dedent);
      tokens.push(kinds[at], start + starts[at], start + ends[at]);
    }
  }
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
  const blocks = language.blocksIn?.(text);
  if (blocks?.length) {
    lexBlocks(text, blocks, tokens);
    if (tokens.kinds[tokens.length - 1] === Kind.Newline) tokens.length--;
    return [tokens];
  }
  tokens.length = 0;
  const lexer = new Lexer(language.syntax, text, tokens);
  lexFrom(lexer, 0);
  return language.syntax.refit?.(lexer) ?? [lexer.tokens];
}
