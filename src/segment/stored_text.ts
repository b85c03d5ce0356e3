import { damaged } from "../errors.ts";
import { decompress } from "../format/compression.ts";
import type { Sections } from "../format/container.ts";
import { type Tokenized, TokenList } from "../languages/token_list.ts";
import { firstWhere, grown } from "../succinct/arrays.ts";
import { KIND_BYTE } from "../tokens/encoder.ts";
import { advance, type Position } from "../tokens/fragment.ts";
import { LINE_FEED } from "../utf8.ts";

/** Every block but the last holds this many bytes of marked text. */
export const BLOCK_BYTES = 1 << 15;
/** Closes a token, unless the next mark does. */
export const TOKEN_END = 0xff;
/** Ends a document. It counts as a token, as the document's terminator does in the index. */
export const DOCUMENT_END = 0xc0;
/** The state of the text is stored at every multiple of this, so that no seek reads further. */
export const PAGE_BYTES = 1 << 11;
/** The fields of that state: the tokens before it, and its position in its document. */
const PAGE = { tokens: 0, line: 1, column: 2, size: 3 } as const;
const PAGES_A_BLOCK = BLOCK_BYTES / PAGE_BYTES;
const [WORD_BYTES, HIGH_BITS] = [4, 0x80808080 | 0];

/** Some tokens, the text from the first to the last, and where that starts in its document. */
export interface Excerpt extends Tokenized {
  start: Position;
}

/**
 * The text of a segment's documents, with their tokens marked in it by bytes that UTF-8 never uses:
 * `KIND_BYTE` plus its kind opens a token. So reading a match back needs no lexer, and always
 * agrees with the index. The marked text is compressed in blocks.
 *
 * Layout: `data`; `blocks`, where each starts in it and the last ends; `pages`, and one for the
 * end.
 */
export class StoredText {
  readonly #data: Uint8Array;
  readonly #blocks: Int32Array;
  readonly #pages: Int32Array;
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
    this.#pages = sections.int32("pages");
  }

  /**
   * The tokens `[from, to)` of one document, counted through the whole segment. With
   * `trailing`, its text takes in what follows the last token.
   */
  excerpt(from: number, to: number, trailing: boolean = false): Excerpt {
    this.#seek(from);
    return { start: this.#position, ...this.#read(this.#at, to - from, trailing) };
  }

  /** The whole document whose tokens are `[from, to)`. */
  document(from: number, to: number): Tokenized {
    if (from === 0) this.#turnTo(0);
    else this.#seek(from - 1);
    // The pages bound its size, so nothing has to grow.
    const pages = this.#pageOf(to) + 1 - this.#pageOf(from - 1), most = pages * PAGE_BYTES;
    if (!(to >= from && to - from <= most)) throw mismatch();
    const unmarker = new Unmarker(most, to - from);
    for (
      let at = from === 0 ? 0 : this.#at + 1;
      !unmarker.read(this.#buffer, at, this.#length);
      at = 0
    ) {
      this.#turnTo((this.#block + 1) * PAGES_A_BLOCK);
    }
    if (unmarker.tokens.length !== to - from) throw mismatch();
    return unmarker.finish();
  }

  /** The page that holds the mark which opens a token. */
  #pageOf(token: number): number {
    const pages = this.#pages, last = pages.length / PAGE.size - 1;
    return firstWhere(0, last, (page) => pages[(page + 1) * PAGE.size + PAGE.tokens] > token);
  }

  /** Moves the cursor to the mark that opens a token. */
  #seek(token: number): void {
    const buffer = this.#buffer, page = this.#pageOf(token);
    const current = this.#block * PAGES_A_BLOCK + Math.floor(this.#at / PAGE_BYTES);
    if (page !== current || token < this.#tokens) this.#turnTo(page);
    let at = this.#at, seen = this.#tokens, { line } = this.#position, lineStart = -1;
    // A search runs this before it is compiled, when a module's constant is slow to load.
    for (const end = this.#length, lineFeed = LINE_FEED, plainBelow = DOCUMENT_END;; at++) {
      if (at >= end) throw mismatch();
      const byte = buffer[at];
      if (byte < plainBelow) {
        if (byte !== lineFeed) continue;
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

  /** Reads from byte `at` to the end of the `count`-th token. */
  #read(at: number, count: number, trailing: boolean): Tokenized {
    const buffer = this.#buffer;
    const tokens = new TokenList(Math.max(0, Math.min(count, BLOCK_BYTES)));
    let text = new Uint8Array(0), length = 0, open = false;
    for (;; at++) {
      if (at >= this.#length) {
        this.#turnTo((this.#block + 1) * PAGES_A_BLOCK);
        at = 0;
      }
      const byte = buffer[at];
      if (byte < KIND_BYTE && byte !== DOCUMENT_END) {
        if (length === text.length) text = grown(text, length + 256);
        text[length++] = byte;
        continue;
      }
      if (open) tokens.ends[tokens.length - 1] = length;
      open = byte !== TOKEN_END;
      if (byte === DOCUMENT_END || (tokens.length === count && (open || !trailing))) break;
      if (open) tokens.push(byte - KIND_BYTE, length, length);
    }
    if (tokens.length !== count) throw mismatch();
    return { text: text.subarray(0, length), tokens };
  }

  /** Puts the cursor at the start of a page, with its block in the buffer. */
  #turnTo(page: number): void {
    const blocks = this.#blocks, pages = this.#pages, block = Math.floor(page / PAGES_A_BLOCK);
    if (block >= blocks.length - 1) throw mismatch();
    if (block !== this.#block) {
      this.#block = -1;
      this.#length = decompress(
        this.#data.subarray(blocks[block], blocks[block + 1]),
        this.#buffer,
      );
      this.#block = block;
    }
    const entry = page * PAGE.size;
    this.#at = (page % PAGES_A_BLOCK) * PAGE_BYTES;
    this.#tokens = pages[entry + PAGE.tokens];
    this.#position = { line: pages[entry + PAGE.line], column: pages[entry + PAGE.column] };
  }
}

function mismatch(): Error {
  return damaged("the stored text disagrees with the index");
}

/** Takes the marks out of one document, a block at a time. */
class Unmarker {
  readonly tokens: TokenList;
  readonly #text: Uint8Array;
  #length = 0;
  /** Whether the last token has not ended. */
  #open = false;

  constructor(mostBytes: number, tokens: number) {
    this.#text = new Uint8Array(mostBytes + WORD_BYTES);
    this.tokens = new TokenList(tokens);
  }

  /**
   * Reads `[at, end)`, and says whether the document ended there. Plain text is copied a word at a
   * time, whether or not all of the word is wanted, since that makes the loop predictable.
   */
  read(marked: Uint8Array, at: number, end: number): boolean {
    const { tokens } = this, { starts, ends, kinds } = tokens, text = this.#text;
    const input = new DataView(marked.buffer), output = new DataView(text.buffer);
    const most = text.length - WORD_BYTES;
    let length = this.#length, count = tokens.length, open = this.#open, isOver = false;
    while (at < end && !isOver) {
      if (length > most) throw mismatch();
      if (at + WORD_BYTES <= end) {
        const word = input.getInt32(at, true), high = word & HIGH_BITS;
        const plain = high === 0 ? WORD_BYTES : (31 - Math.clz32(high & -high)) >> 3;
        output.setInt32(length, word, true);
        length += plain;
        at += plain;
        if (high === 0) continue;
      }
      const byte = marked[at++];
      if (byte < KIND_BYTE && byte !== DOCUMENT_END) {
        text[length++] = byte;
        continue;
      }
      if (open) ends[count - 1] = length;
      isOver = byte === DOCUMENT_END;
      open = byte !== TOKEN_END && !isOver;
      if (!open) continue;
      if (count === kinds.length) throw mismatch();
      kinds[count] = byte - KIND_BYTE;
      starts[count++] = length;
    }
    [this.#length, tokens.length, this.#open] = [length, count, open];
    return isOver;
  }

  finish(): Tokenized {
    return { text: this.#text.subarray(0, this.#length), tokens: this.tokens };
  }
}
