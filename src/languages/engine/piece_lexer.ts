import { type Tokenized, TokenList } from "../token_list.ts";
import { LF } from "./characters.ts";
import type { Language } from "./language.ts";
import { Lexer } from "./lexer.ts";
import { lexFrom } from "./main_loop.ts";

const FIRST_CAPACITY = 1024;

/**
 * Lexes a text that arrives in pieces of whole characters. Each call returns the next finished
 * stretch, which may be empty, with token offsets relative to it. The stretches make up the text,
 * and their tokens are those of `lex`, however the text is cut.
 *
 * Only whole lines are lexed. A token or comment that is still open is read again once the text
 * after its start has doubled, so time is linear, and memory follows the longest line or token.
 */
export class PieceLexer {
  readonly #lexer: Lexer;
  readonly #nothing: Tokenized = { text: new Uint8Array(0), tokens: new TokenList(0) };
  /** The text that has not been returned is `#buffer[0, #length)`. */
  #buffer = new Uint8Array(FIRST_CAPACITY);
  #length = 0;
  /** Where lexing goes on. */
  #at = 0;
  /** How far whole lines must reach before it is worth going on. */
  #awaited = 0;

  constructor(language: Language) {
    this.#lexer = new Lexer(language.syntax, this.#buffer, new TokenList());
  }

  /** Adds `piece`, which the caller may then reuse. */
  push(piece: Uint8Array): Tokenized {
    const start = this.#length;
    this.#append(piece);
    const linesEnd = start + piece.lastIndexOf(LF) + 1;
    if (linesEnd === start || linesEnd < this.#awaited) return this.#nothing;
    return this.#lexUpTo(linesEnd, false);
  }

  /** Returns the rest of the text. No call may follow. */
  end(): Tokenized {
    return this.#lexUpTo(this.#length, true);
  }

  #append(piece: Uint8Array): void {
    const length = this.#length + piece.length;
    if (length > this.#buffer.length) {
      const grown = new Uint8Array(Math.max(length, 2 * this.#buffer.length));
      grown.set(this.#buffer.subarray(0, this.#length));
      this.#buffer = grown;
    }
    this.#buffer.set(piece, this.#length);
    this.#length = length;
  }

  #lexUpTo(end: number, finished: boolean): Tokenized {
    const lexer = this.#lexer;
    lexer.text = this.#buffer.subarray(0, end);
    lexer.finished = finished;
    const at = lexFrom(lexer, this.#at);

    // A Newline token that is still due must fall in a later stretch, so the text after it waits.
    const newline = lexer.pendingNewline();
    const cut = newline >= 0 ? newline : at;
    const stretch = { text: this.#buffer.slice(0, cut), tokens: lexer.tokens };
    lexer.discard(cut, new TokenList());
    if (cut > 0) this.#buffer.copyWithin(0, cut, this.#length);
    this.#length -= cut;
    this.#at = at - cut;
    this.#awaited = this.#at + 2 * (end - at);
    return stretch;
  }
}
