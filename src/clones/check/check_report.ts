import type { CopyOptions } from "../../findings/copy_options.ts";
import type { Fragment, Match } from "../../tokens/fragment.ts";

/** How to check files against a database. */
export interface CheckOptions extends CopyOptions {
  /** The most sources to list for one copy. The default is 10. */
  maxSources?: number;
}

/** A stretch of a checked file that the database already holds. */
export interface Copy extends Fragment {
  /** Names the stretch's shape. It survives moved lines and renamed names. */
  fingerprint: string;
  /** How many places in the database match it. */
  total: number;
  /** The first of those places by path. Each renaming maps the stretch's names to its own. */
  sources: Match[];
}

/** What checking one file found. */
export interface CheckedFile {
  /** The file's path. */
  path: string;
  /** How many tokens it has. */
  tokens: number;
  /** How many of them lie in a copy. */
  copiedTokens: number;
  /** How many more are copied, but left out by a noise filter or an ignore comment, if any are. */
  leftOutTokens?: number;
  /** Set if it has fewer than `minTokens` tokens, so that no copy could be found. */
  tooShort?: true;
  /** Its copied stretches, in text order. Neighbours may overlap. */
  copies: Copy[];
}
