import { PmatchError } from "../errors.ts";
import { Kind, type Tokenized, TokenList } from "../languages/token_list.ts";
import { concatenate } from "../succinct/arrays.ts";
import { toBytes, withLineFeeds } from "../utf8.ts";

/** A token that you supply, for the `tokens` alphabet. */
export interface Token {
  /** Its spelling. Never empty. */
  text: string;
  /** Whether it may be renamed. The default is false. */
  parameter?: boolean;
  /** The layout before it, which is stored but never compared. The default is one space. */
  before?: string;
}

/** Lays tokens out as a text. Unless they `continue` one, no space precedes the first. */
export function layOut(own: readonly Token[], continues: boolean = false): Tokenized {
  const tokens = new TokenList(own.length);
  const parts: Uint8Array[] = [];
  let at = 0;
  for (const [index, token] of own.entries()) {
    if (typeof token?.text !== "string" || token.text === "") {
      throw new PmatchError("input", `Token ${index} has no text; give each token a spelling`);
    }
    const layout = toBytes(withLineFeeds(token.before ?? (index > 0 || continues ? " " : "")));
    const spelling = toBytes(withLineFeeds(token.text));
    parts.push(layout, spelling);
    at += layout.length + spelling.length;
    tokens.push(token.parameter ? Kind.Name : Kind.Fixed, at - spelling.length, at);
  }
  return { text: concatenate(parts), tokens };
}
