import { quote } from "../errors.ts";
import { checkLimit, MAX_DOCUMENT_TOKENS } from "../limits.ts";

/**
 * What a token is, whatever the matching rules later make of it. Segments store these numbers, so
 * they never change.
 */
export const Kind = {
  /** A keyword, an operator, or anything else that matches only its own text. */
  Fixed: 0,
  Name: 1,
  /** A name after `.`, `?.`, `->` or `::`. */
  Member: 2,
  /** A string, a piece of one around an interpolation, or JSX text. */
  String: 3,
  Number: 4,
  Character: 5,
  Regex: 6,
  /** The end of a Python logical line. This and the next two kinds cover no text. */
  Newline: 7,
  Indent: 8,
  Dedent: 9,
} as const;

/** How many kinds there are. */
export const KINDS = 10;

/** Tokens in text order, as byte ranges `[start, end)` that never overlap or split a character. */
export class TokenList {
  length = 0;
  starts: Int32Array;
  ends: Int32Array;
  kinds: Uint8Array;
  /** The file that is being read into it, for messages. */
  path: string | undefined;

  constructor(capacity: number = 16) {
    this.starts = new Int32Array(capacity);
    this.ends = new Int32Array(capacity);
    this.kinds = new Uint8Array(capacity);
  }

  push(kind: number, start: number, end: number): void {
    const index = this.length++;
    if (index === this.kinds.length) this.#grow();
    this.starts[index] = start;
    this.ends[index] = end;
    this.kinds[index] = kind;
  }

  #grow(): void {
    const { starts, ends, kinds } = this;
    // Stopping at the limit bounds the time and memory that a far longer text takes to refuse.
    if (this.length > MAX_DOCUMENT_TOKENS) {
      const subject = this.path === undefined ? "the text" : quote(this.path);
      checkLimit("documentTokens", this.length, `The start of ${subject}`);
    }
    const capacity = Math.min(2 * kinds.length + 16, MAX_DOCUMENT_TOKENS);
    (this.starts = new Int32Array(capacity)).set(starts);
    (this.ends = new Int32Array(capacity)).set(ends);
    (this.kinds = new Uint8Array(capacity)).set(kinds);
  }
}

/** A text and its tokens. The text is valid UTF-8, with LF line ends and no byte-order mark. */
export interface Tokenized {
  text: Uint8Array;
  tokens: TokenList;
}

/** A notebook's script ends with the JSON of its `CellPlaces`, between two of these bytes. */
export const PLACES_MARK = 0x1e;

/**
 * A cell's number, and for each line after its heading some triples: a column, and the line and
 * column of the saved file from which the characters go on from there.
 */
export type CellPlaces = [cell: number, ...lines: number[][]];
