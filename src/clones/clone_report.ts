import type { Skip } from "../sources/options.ts";
import type { Fragment, Match } from "../tokens/fragment.ts";

/** What counts as a copy worth reporting. */
export interface CopyOptions {
  /** The fewest tokens in a copy. The default is 50. */
  minTokens?: number;
  /** Turns off the noise filters and `minLines`. Ignore comments still count. */
  all?: boolean;
}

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
  /** Its copied stretches, in text order. Neighbours may overlap. */
  copies: Copy[];
}

/** What counts as a clone worth reporting. */
export interface CloneOptions extends CopyOptions {
  /**
   * The fewest lines that some fragment of a group must span. The default is 5 for source code,
   * and 1 for the other alphabets.
   */
  minLines?: number;
}

/** Fragments that all match each other, and do not overlap. */
export interface CloneGroup {
  /** How many tokens each fragment has. */
  readonly tokens: number;
  /** Names the fragments' shape. It survives moved lines and renamed names. */
  readonly fingerprint: string;
  /**
   * Two or more, by path and position. Each renaming maps the first fragment's names to its own.
   * They are made when read, so that a huge report fits in memory: keep the array to reuse it.
   */
  readonly fragments: Match[];
}

/** How much of some text lies in reported fragments. Every copy counts, the first included. */
export interface Duplication {
  /** How many tokens it has. */
  tokens: number;
  /** How many of them lie in a fragment. */
  duplicatedTokens: number;
  /** How many lines it has, blank lines and comments included. */
  lines: number;
  /** How many of them a fragment spans. */
  duplicatedLines: number;
}

/** How much of one file lies in reported fragments. */
export interface FileDuplication extends Duplication {
  /** The file's path. */
  path: string;
}

/** What a search for clones found. */
export interface CloneReport {
  /** The groups: longest first, then those with more fragments, then by path and position. */
  groups: CloneGroup[];
  /** The figures for all files together. */
  summary: Duplication & {
    /** How many files were read. */
    files: number;
  };
  /** The figures for each file, by path. */
  files: FileDuplication[];
  /** The files and folders that were not read, by path. */
  skipped: Skip[];
}
