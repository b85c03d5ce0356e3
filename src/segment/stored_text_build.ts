import type { Parts } from "../format/pack.ts";
import { zlib } from "../format/zlib.ts";
import { concatenate, grown } from "../succinct/arrays.ts";
import { KIND_BYTE } from "../tokens/encoder.ts";
import { advance, type Position } from "../tokens/fragment.ts";
import type { Tokenized } from "../tokens/token_list.ts";
import { BLOCK_BYTES, DOCUMENT_END, PAGE_BYTES, TOKEN_END } from "./stored_text.ts";

/** Higher levels double the time of compression to save a twentieth. */
const LEVEL = 3;

/** From this length on, a native copy beats a loop. */
const LONG_GAP = 256;

const DOCUMENT_START: Position = { line: 1, column: 1 };

/** Serialises a `StoredText`, compressing each block as soon as it is full. */
export class StoredTextBuilder {
  /** Marked text that does not yet fill a block, and room to mark the next document. */
  #pending = new Uint8Array(0);
  #length = 0;
  /** The tokens so far, with one for each document's end. */
  #tokens = 0;
  readonly #compressed: Uint8Array[] = [];
  readonly #blocks: number[] = [0];
  readonly #pages: number[] = [0, 1, 1];

  add(document: Tokenized): void {
    const { text, tokens: { length: count } } = document;
    const out = this.#pending = grown(this.#pending, this.#length + text.length + 2 * count + 1);
    const tokensBefore: number[] = [];
    const length = mark(document, out, this.#length, tokensBefore);
    let page = this.#length & -PAGE_BYTES, flushed = 0;
    let position: Position = DOCUMENT_START, at = this.#length;
    for (const tokens of tokensBefore) {
      page += PAGE_BYTES;
      position = page === length ? DOCUMENT_START : advance(position, out, at, at = page);
      this.#pages.push(this.#tokens + tokens, position.line, position.column);
      if (page % BLOCK_BYTES === 0) this.#compress(out.subarray(flushed, flushed = page));
    }
    if (flushed > 0) out.copyWithin(0, flushed, length);
    this.#length = length - flushed;
    this.#tokens += count + 1;
  }

  finish(): Parts {
    const rest = this.#pending.subarray(0, this.#length);
    if (rest.length % PAGE_BYTES > 0) this.#pages.push(this.#tokens, 1, 1);
    if (rest.length > 0) this.#compress(rest);
    return {
      data: concatenate(this.#compressed),
      blocks: Int32Array.from(this.#blocks),
      pages: Int32Array.from(this.#pages),
    };
  }

  #compress(block: Uint8Array): void {
    // The copy lets go of the larger buffer that zlib returns a view of.
    const data = new Uint8Array(zlib().deflateSync(block, { level: LEVEL }));
    this.#compressed.push(data);
    this.#blocks.push(this.#blocks.at(-1)! + data.length);
  }
}

/**
 * Writes a document's marked text to `out` from `length` on, and returns the new length. For each
 * page that fills up, it notes how many of the document's tokens start before that page's end.
 */
function mark(
  { text, tokens }: Tokenized,
  out: Uint8Array,
  length: number,
  tokensBefore: number[],
): number {
  const { length: count, starts, ends, kinds } = tokens;
  let at = 0, border = (length & -PAGE_BYTES) + PAGE_BYTES;
  for (let token = 0; token <= count; token++) {
    const start = token < count ? starts[token] : text.length;
    if (start > at && token > 0) out[length++] = TOKEN_END;
    if (start - at > LONG_GAP) {
      out.set(text.subarray(at, start), length);
      length += start - at;
      at = start;
    } else while (at < start) out[length++] = text[at++];
    for (; border <= length; border += PAGE_BYTES) tokensBefore.push(token);
    if (token === count) break;
    out[length++] = KIND_BYTE + kinds[token];
    for (const end = ends[token]; at < end;) out[length++] = text[at++];
  }
  out[length++] = DOCUMENT_END;
  if (length === border) tokensBefore.push(count + 1);
  return length;
}
