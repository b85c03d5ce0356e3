import type { Skip } from "../sources/options.ts";
import type { Position } from "../tokens/fragment.ts";

/** How submissions are compared. */
export interface CompareOptions {
  /** Files, folders or zip files of starter code, which counts for no one. */
  base?: string | readonly string[];
}

/** One entry of the folder: a subfolder, a zip file or a source file. */
export interface Submission {
  /** The entry's name. */
  name: string;
  /** How many of its tokens were compared. */
  tokens: number;
  /**
   * Its source files, by path, each with LF line ends. A path opens from the current folder. That
   * of a zip file's member goes on from the zip file's: `class/ada.zip/src/main.py`.
   */
  files: { path: string; language: string; readonly text: string }[];
}

/** A passage that two submissions share, though perhaps renamed and edited. */
export interface SharedPassage {
  /** Where it lies in the first submission. `end` is just past its last character. */
  a: { path: string; start: Position; end: Position };
  /** Where it lies in the second. */
  b: { path: string; start: Position; end: Position };
  /** How many of its tokens match. */
  tokens: number;
}

/** Two submissions that have something in common. */
export interface SubmissionPair {
  /** The name that sorts first. */
  a: string;
  /** The other name. */
  b: string;
  /** The mean of the two shares: above 0, and up to 1. It is evidence for a person to read. */
  score: number;
  /** How much of `a` is found in `b`. Code counts for less the more submissions have it. */
  shareOfA: number;
  /** How much of `b` is found in `a`. */
  shareOfB: number;
  /**
   * What they share, in the order of `a`. Past the best 2,000 pairs, it is one weighty passage. This
   * is a getter, which works it out each time.
   */
  readonly matches: SharedPassage[];
}

/** The result of `compareSubmissions`. */
export interface CompareReport {
  /** Those that were compared, by name. */
  submissions: Submission[];
  /** Every pair that scores above 0, best first. */
  pairs: SubmissionPair[];
  /** The entries that could not be compared, by name, each with the cause and a remedy. */
  leftOut: { name: string; reason: string }[];
  /** The files that were not read. */
  skipped: Skip[];
}
