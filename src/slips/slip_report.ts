import type { Skip } from "../sources/options.ts";
import type { Position } from "../tokens/fragment.ts";

/** How sure a finding must be. */
export interface SlipOptions {
  /** From 0 to 1. The default is 0.5. */
  minConfidence?: number;
}

/** Some code, and where it is. */
export interface Passage {
  /** Its file. */
  path: string;
  /** The position of its first character. */
  start: Position;
  /** The position just past its last character. */
  end: Position;
  /** Its text as written, with LF line ends. */
  text: string;
}

/** A word that a copy should probably have renamed. Writing `expected` in its place mends it. */
export interface Slip extends Omit<Passage, "text"> {
  /** Tells it from an `Unfixed`. */
  kind: "rename";
  /** The word as it is. */
  found: string;
  /** The word as it should be. */
  expected: string;
  /** From 0 to 1. It ranks the evidence, and is no probability. */
  confidence: number;
  /**
   * The code that was copied. Its `marks` are `[start, end)` indices into its `text`, of the word
   * that was left and of some that were renamed.
   */
  original: Passage & { marks: [number, number][] };
  /** The copy. Its marks face those of the original, in order. */
  copy: Passage & { marks: [number, number][] };
  /** What its file is, if not the product's own code. */
  role?: "test" | "vendored" | "example";
  /** Names it in a baseline. It lasts while the few tokens around it do. */
  fingerprint: string;
}

/** A place that still holds what a patch fixed. Writing `suggestion` in its place mends it. */
export interface Unfixed extends Passage {
  /** Tells it from a `Slip`. */
  kind: "unfixed";
  /** For each name of the patch's old code, its name here. */
  renaming: Record<string, string>;
  /** The fix, in this place's own names. */
  suggestion: string;
  /** From 0 to 1: how much of the patch's old code the place shares. */
  confidence: number;
  /** Where the patch made the fix. The path is empty if the patch names none. */
  fix: { path: string; line: number };
  /** What its file is, if not the product's own code. */
  role?: "test" | "vendored" | "example";
  /** Names it in a baseline. It lasts while its text and the fix do. */
  fingerprint: string;
}

/** The likely mistakes in copies. */
export interface SlipReport {
  /** The most certain first. */
  slips: Slip[];
  /** How many files were read. */
  files: number;
  /** The files and folders that were not, by path. */
  skipped: Skip[];
}

/** The places that a patch missed. */
export interface UnfixedReport {
  /** The most certain first. */
  unfixed: Unfixed[];
  /** How many hunks were looked for, and how many were not, by reason. */
  hunks: { used: number; tooSmall: number; noCode: number; merged: number };
  /** The files and folders that were not read, by path. */
  skipped: Skip[];
}
