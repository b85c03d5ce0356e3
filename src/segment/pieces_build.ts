/** Cuts FASTA records that are too long for one segment into **pieces**, which do not overlap. */

import { TokenList } from "../languages/token_list.ts";
import type { Dialect } from "../tokens/alphabet.ts";
import { lexBases, skipBases, splitRecords } from "../tokens/fasta.ts";
import { advance } from "../tokens/fragment.ts";
import type { StoredDocument } from "./segment.ts";

/** A record or a piece of one, before it is tokenized. */
export type Piece = Omit<StoredDocument, "tokens" | "dialect">;

/** The records of a file, in pieces of at most `most` bases. Their texts, joined, are the file. */
export function* piecesOf(path: string, content: Uint8Array, most: number): Generator<Piece> {
  for (const { name: record, line, text } of splitRecords(content, path)) {
    const bases = text.length <= most ? 0 : skipBases(text, 0, Infinity).bases;
    const size = Math.ceil(bases / Math.ceil(bases / most));
    let position = { line, column: 1 };
    for (let from = 0, offset = 0; from < text.length; offset += size) {
      const to = bases <= most ? text.length : skipBases(text, from, size).end;
      yield { path, record, ...position, offset, text: text.subarray(from, to) };
      if (to < text.length) position = advance(position, text, from, to);
      from = to;
    }
  }
}

/** A piece with its tokens. A list passed as `tokens` is emptied and reused. */
export function lexPiece(
  piece: Piece,
  dialect: Dialect,
  tokens: TokenList = new TokenList(piece.text.length),
): StoredDocument {
  tokens.length = 0;
  lexBases(piece.text, tokens, !piece.offset);
  return { ...piece, dialect, tokens };
}
