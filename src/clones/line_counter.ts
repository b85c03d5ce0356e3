import { advance, type Position } from "../tokens/fragment.ts";
import { LINE_FEED } from "../tokens/utf8.ts";

const EACH_BYTE = 0x01010101;
const LOW_BITS = 0x7f7f7f7f;
const FOUR_LINE_FEEDS = LINE_FEED * EACH_BYTE;

/** Moves positions over long stretches of one text. */
export class LineCounter {
  readonly #text: Uint8Array;
  readonly #view: DataView;

  constructor(text: Uint8Array) {
    this.#text = text;
    this.#view = new DataView(text.buffer, text.byteOffset, text.length);
  }

  /** Moves `position` over `[start, end)`. Columns are counted only on the last line. */
  advance(position: Position, start: number, end: number): Position {
    const text = this.#text, view = this.#view;
    let lastLine = end;
    while (lastLine > start && text[lastLine - 1] !== LINE_FEED) lastLine--;
    let { line } = position;
    // Four bytes at a time: the sum carries into the top bit of each byte that is no line feed.
    for (; start + 4 <= lastLine; start += 4) {
      const word = view.getInt32(start, true) ^ FOUR_LINE_FEEDS;
      const feeds = ~(((word & LOW_BITS) + LOW_BITS) | word | LOW_BITS);
      line += Math.imul(feeds >>> 7, EACH_BYTE) >>> 24;
    }
    return advance({ line, column: line > position.line ? 1 : position.column }, text, start, end);
  }
}
