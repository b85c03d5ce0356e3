/**
 * Refuses text that is over a limit on tokens, before the work of making them. That needs an
 * alphabet in which a character is a token. In code, any number of bytes may be one comment.
 *
 * @module
 */

import { checkLimit, isOverLimit, type Limit } from "../limits.ts";
import { normalize } from "../utf8.ts";
import { skipBases } from "./fasta.ts";
import type { Token } from "./own_tokens.ts";
import type { Rules } from "./rules.ts";

const [TOP_BITS, CONTINUATION] = [0xc0, 0x80];

type Text = string | Uint8Array | readonly Token[];

/** Checks the tokens of `texts` together. It reads nothing unless their size is over the limit. */
export function checkTokensEarly(
  { alphabet }: Rules,
  limit: Limit,
  texts: readonly Text[],
  subject: string,
): void {
  if (alphabet === "code") return;
  if (!isOverLimit(limit, texts.reduce((sum, { length }) => sum + length, 0))) return;
  let tokens = 0;
  for (const text of texts) {
    const bytes = typeof text === "string" ? normalize(text) : text;
    if (!(bytes instanceof Uint8Array)) tokens += bytes.length;
    else {tokens += alphabet === "fasta"
        ? skipBases(bytes, 0, Infinity).bases
        : countCharacters(bytes);}
  }
  checkLimit(limit, tokens, subject);
}

function countCharacters(text: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < text.length; at++) if ((text[at] & TOP_BITS) !== CONTINUATION) count++;
  return count;
}
