import { BACKSLASH, hasAt, LF } from "../../languages/engine/characters.ts";
import { blockCommentEnd } from "../../languages/engine/spans.ts";
import { Kind, type Tokenized, type TokenList } from "../../languages/token_list.ts";
import { symbolAt } from "./symbols.ts";

/** A cursor over a lexer's tokens, which sees what lies around the current one. */
export class RawTokens {
  at = 0;
  readonly text: Uint8Array;
  readonly tokens: TokenList;

  constructor({ text, tokens }: Tokenized) {
    this.text = text;
    this.tokens = tokens;
  }

  /** The kind of the next token. The end of the text counts as the end of a line. */
  get nextKind(): number {
    return this.at + 1 < this.tokens.length ? this.tokens.kinds[this.at + 1] : Kind.Newline;
  }

  /** The symbol of the next token if it is a keyword or an operator, or else 0. */
  get next(): number {
    if (this.nextKind !== Kind.Fixed) return 0;
    return symbolAt(this.text, this.tokens.starts[this.at + 1], this.tokens.ends[this.at + 1]);
  }

  get touchesNext(): boolean {
    return this.tokens.starts[this.at + 1] === this.tokens.ends[this.at];
  }

  /** Whether a line ends before the current token, or it is the first. */
  get startsLine(): boolean {
    if (this.at === 0) return true;
    const { text, tokens: { starts, ends } } = this;
    for (let at = ends[this.at - 1], end = starts[this.at]; at < end; at++) {
      if (text[at] === LF) return true;
    }
    return false;
  }

  /** As `startsLine`, for a preprocessor: a line goes on in a comment, or after a backslash. */
  get startsLogicalLine(): boolean {
    const { text, tokens: { starts, ends } } = this;
    for (let at = ends[this.at - 1], end = starts[this.at]; at < end; at++) {
      if (text[at] === LF && text[at - 1] !== BACKSLASH) return true;
      if (hasAt(text, at, "/*")) at = blockCommentEnd(text, at + 2, false) - 1;
    }
    return false;
  }
}
