import type { Parts } from "../format/pack.ts";
import { zlib } from "../format/zlib.ts";
import { concatenate, grown } from "../succinct/arrays.ts";
import { KIND_BYTE } from "../tokens/encoder.ts";
import { advance, type Position } from "../tokens/fragment.ts";
import type { Tokenized } from "../tokens/token_list.ts";
import { LINE_FEED } from "../tokens/utf8.ts";
import { BLOCK, BLOCK_BYTES, DOCUMENT_END, TOKEN_END } from "./stored_text.ts";

/** Higher levels double the time of compression to save a twentieth. */
const LEVEL = 3;

/** Serialises a `StoredText`, compressing each block as soon as it is full. */
export class StoredTextBuilder {
  /** Marked text that does not yet fill a block, and room to mark the next document. */
  #pending = new Uint8Array(0);
  #length = 0;
  readonly #compressed: Uint8Array[] = [];
  readonly #blocks: number[] = [0, 0, 1, 1];

  add({ text, tokens }: Tokenized): void {
    const { length: count, starts, ends, kinds } = tokens;
    const out = this.#pending = grown(this.#pending, this.#length + text.length + 2 * count + 1);
    let length = this.#length, at = 0;
    for (let token = 0; token < count; token++) {
      const start = starts[token], end = ends[token];
      if (start > at && token > 0) out[length++] = TOKEN_END;
      if (start - at > LONG_GAP) {
        out.set(text.subarray(at, start), length);
        length += start - at;
        at = start;
      } else while (at < start) out[length++] = text[at++];
      out[length++] = KIND_BYTE + kinds[token];
      while (at < end) out[length++] = text[at++];
    }
    if (text.length > at && count > 0) out[length++] = TOKEN_END;
    out.set(text.subarray(at), length);
    length += text.length - at;
    out[length++] = DOCUMENT_END;

    let flushed = 0;
    while (length - flushed >= BLOCK_BYTES) {
      this.#flush(out.subarray(flushed, flushed += BLOCK_BYTES));
    }
    if (flushed > 0) out.copyWithin(0, flushed, length);
    this.#length = length - flushed;
  }

  finish(): Parts {
    if (this.#length > 0) this.#flush(this.#pending.subarray(0, this.#length));
    return { data: concatenate(this.#compressed), blocks: Int32Array.from(this.#blocks) };
  }

  #flush(block: Uint8Array): void {
    // The copy lets go of the larger buffer that zlib returns a view of.
    const data = new Uint8Array(zlib().deflateRawSync(block, { level: LEVEL }));
    const [offset, tokens, line, column] = this.#blocks.slice(-BLOCK.size);
    const after = survey(block, { line, column });
    this.#compressed.push(data);
    this.#blocks.push(offset + data.length, tokens + after.tokens, after.line, after.column);
  }
}

/** From this length on, a native copy beats a loop. */
const LONG_GAP = 64;

/** What a byte adds to two 16-bit counters: of lines, and above that of tokens. */
const WEIGHTS = new Int32Array(256).fill(1 << 16, KIND_BYTE, TOKEN_END);
WEIGHTS[DOCUMENT_END] = 1 << 16;
WEIGHTS[LINE_FEED] = 1;

/** How many tokens start in a block, and the position after it. */
function survey(block: Uint8Array, start: Position): Position & { tokens: number } {
  const documentStart = block.lastIndexOf(DOCUMENT_END) + 1;
  const lineStart = Math.max(documentStart, block.lastIndexOf(LINE_FEED) + 1);
  const earlier = weigh(block, 0, documentStart), last = weigh(block, documentStart, block.length);
  const line = (documentStart > 0 ? 1 : start.line) + (last & 0xffff);
  const end = advance(
    { line, column: lineStart > 0 ? 1 : start.column },
    block,
    lineStart,
    block.length,
  );
  return { ...end, tokens: (earlier + last) >>> 16 };
}

function weigh(block: Uint8Array, start: number, end: number): number {
  let sum = 0;
  for (let at = start; at < end; at++) sum = (sum + WEIGHTS[block[at]]) | 0;
  return sum;
}
