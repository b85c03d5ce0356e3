import type { CopyOptions } from "../findings/copy_options.ts";
import type { Skip } from "../sources/options.ts";
import type { Match } from "../tokens/fragment.ts";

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
