import { damaged } from "../errors.ts";
import type { Sections } from "../format/container.ts";
import { inflate } from "../format/inflate.ts";
import { firstWhere, grown } from "../succinct/arrays.ts";
import { KIND_BYTE } from "../tokens/encoder.ts";
import { advance, type Position } from "../tokens/fragment.ts";
import { type Tokenized, TokenList } from "../tokens/token_list.ts";
import { LINE_FEED } from "../tokens/utf8.ts";

/** Every block but the last holds this many bytes of marked text. */
export const BLOCK_BYTES = 1 << 14;
/** Closes a token, unless the next mark does. */
export const TOKEN_END = 0xff;
/** Ends a document. It counts as a token, as the document's terminator does in the index. */
export const DOCUMENT_END = 0xc0;
/** The fields of a block's entry: where its data starts, and the state of the text there. */
export const BLOCK = { offset: 0, tokens: 1, line: 2, column: 3, size: 4 } as const;

/** Some tokens, the text from the first to the last, and where that starts in its document. */
export interface Excerpt extends Tokenized {
  start: Position;
}

/**
 * The text of a segment's documents, with their tokens marked in it by bytes that UTF-8 never uses:
 * `KIND_BYTE` plus its kind opens a token. So reading a match back needs no lexer, and always agrees
 * with the index. The marked text is deflated in blocks.
 *
 * Layout: `data`; `blocks`, an entry for each block and one for the end.
 */
export class StoredText {
  readonly #data: Uint8Array;
  readonly #blocks: Int32Array;
  readonly #blockCount: number;
  readonly #buffer = new Uint8Array(BLOCK_BYTES);
  /** The block in the buffer, and its length. */
  #block = -1;
  #length = 0;
  /** A cursor in the buffer: its byte, and the tokens and position before that. */
  #at = 0;
  #tokens = 0;
  #position: Position = { line: 1, column: 1 };

  constructor(sections: Sections) {
    this.#data = sections.bytes("data");
    this.#blocks = sections.int32("blocks");
    this.#blockCount = this.#blocks.length / BLOCK.size - 1;
  }

  /** The tokens `[from, to)` of one document, counted through the whole segment. */
  excerpt(from: number, to: number): Excerpt {
    this.#seek(from);
    return { start: this.#position, ...this.#read(this.#at, to - from, false) };
  }

  /** The whole document whose tokens are `[from, to)`. */
  document(from: number, to: number): Tokenized {
    if (from === 0) this.#load(0);
    else this.#seek(from - 1);
    return this.#read(from === 0 ? 0 : this.#at + 1, to - from, true);
  }

  /** Moves the cursor to the mark that opens a token. */
  #seek(token: number): void {
    const blocks = this.#blocks, buffer = this.#buffer;
    const block = firstWhere(
      0,
      this.#blockCount,
      (block) => blocks[(block + 1) * BLOCK.size + BLOCK.tokens] > token,
    );
    if (block !== this.#block || token < this.#tokens) this.#load(block);
    let at = this.#at, seen = this.#tokens, { line } = this.#position, lineStart = -1;
    for (const end = this.#length;; at++) {
      if (at === end) throw mismatch();
      const byte = buffer[at];
      if (byte < DOCUMENT_END) {
        if (byte !== LINE_FEED) continue;
        line++;
        lineStart = at + 1;
      } else if (byte === DOCUMENT_END || (byte >= KIND_BYTE && byte !== TOKEN_END)) {
        if (!(seen < token)) break;
        seen++;
        if (byte !== DOCUMENT_END) continue;
        line = 1;
        lineStart = at + 1;
      }
    }
    this.#position = lineStart < 0
      ? advance(this.#position, buffer, this.#at, at)
      : advance({ line, column: 1 }, buffer, lineStart, at);
    this.#at = at;
    this.#tokens = seen;
  }

  /** Reads from byte `at` to the end of the `count`-th token or, if `whole`, of the document. */
  #read(at: number, count: number, whole: boolean): Tokenized {
    const buffer = this.#buffer;
    const tokens = new TokenList(Math.max(0, Math.min(count, BLOCK_BYTES)));
    let text = new Uint8Array(0), length = 0, open = false;
    for (;; at++) {
      if (at >= this.#length) {
        this.#load(this.#block + 1);
        at = 0;
      }
      const byte = buffer[at];
      if (byte < KIND_BYTE && byte !== DOCUMENT_END) {
        if (length === text.length) text = grown(text, length + (whole ? BLOCK_BYTES : 256));
        text[length++] = byte;
        continue;
      }
      if (open) tokens.ends[tokens.length - 1] = length;
      if (byte === DOCUMENT_END || (!whole && tokens.length === count)) break;
      open = byte !== TOKEN_END;
      if (open) tokens.push(byte - KIND_BYTE, length, length);
    }
    if (tokens.length !== count) throw mismatch();
    return { text: text.subarray(0, length), tokens };
  }

  /** Fills the buffer with a block, and puts the cursor at its start. */
  #load(block: number): void {
    if (block >= this.#blockCount) throw mismatch();
    const entry = this.#blocks.subarray(block * BLOCK.size);
    if (block !== this.#block) {
      this.#block = -1;
      // A few more bytes keep the decoder's look-ahead in bounds, which is faster.
      const data = this.#data.subarray(entry[BLOCK.offset], entry[BLOCK.size + BLOCK.offset] + 8);
      this.#length = inflate(data, this.#buffer);
      this.#block = block;
    }
    this.#at = 0;
    this.#tokens = entry[BLOCK.tokens];
    this.#position = { line: entry[BLOCK.line], column: entry[BLOCK.column] };
  }
}

function mismatch(): Error {
  return damaged("the stored text disagrees with the index");
}
