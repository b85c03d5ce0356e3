/**
 * The outline knows blocks by their braces, and statements by their semicolons. A language that
 * shows them in other ways has a **shape** function, which restates its tokens so. Only the view
 * reads the result: the tokens that are indexed stay as they were lexed.
 */

import type { Tokenized } from "../token_list.ts";

/** Restated tokens. Their text has the same offsets as the source, but may be in lower case. */
export interface Shaped extends Tokenized {
  /** For each token of a `ShapedKind`, what it stands for. It may cover any text, or none. */
  words: string[];
}

/** The kinds that a shape adds to `Kind`: a fixed token, and a string or a piece of one. */
export const ShapedKind = { Word: 16, String: 17 } as const;

/** The words that mean the same in every shape. Any other `{` opens a block. */
export const Word = {
  /** A `{` that holds items between commas. */
  List: "{,",
  /** It ends a label, such as a `case`, or the parameters at the start of a block. */
  LabelEnd: "→",
  /** The first piece of an interpolated string, one between two holes, and the last. */
  FirstPiece: '"{',
  MiddlePiece: "}{",
  LastPiece: '}"',
} as const;
