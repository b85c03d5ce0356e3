/** What SARIF, Code Quality, Markdown and the page know of findings, whichever command made them. */

import type { Role } from "../findings/roles.ts";
import { inText, type Position } from "../tokens/fragment.ts";

/** Each kind of report. Its key is its name in SARIF and Code Quality, and must not change. */
export const RULES = {
  clone: {
    name: "Clone",
    title: "Clones",
    summary: "Duplicated code",
    help: "These fragments are the same, up to a consistent renaming. Consider sharing one.",
  },
  similar: {
    name: "Similar",
    title: "Similar code",
    summary: "Copied code, perhaps edited since",
    help: "These fragments are alike, apart from names and a few edits. Consider sharing one.",
  },
  slip: {
    name: "Slip",
    title: "Likely slips",
    summary: "A copy that was not fully renamed",
    help: "This copy renames a word in some places and not here. Check it against the original.",
  },
  unfixed: {
    name: "Unfixed",
    title: "Unfixed copies",
    summary: "A copy that a fix missed",
    help: "This code is, under other names, what a patch fixed elsewhere. Make the fix here too.",
  },
  copy: {
    name: "Copy",
    title: "Copied code",
    summary: "Code that is already in the database",
    help: "This stretch matches indexed code, up to a consistent renaming. Check its source.",
  },
  snippet: {
    name: "Snippet",
    title: "Known snippets",
    summary: "Code that matches a known snippet",
    help: "This code matches a snippet of the dictionary, up to a consistent renaming.",
  },
  pair: {
    name: "Pair",
    title: "Submissions",
    summary: "Submissions that are alike",
    help: "A score is evidence for a person to read, and no proof of copying.",
  },
};

/** Some characters of a file. */
export interface Location {
  path: string;
  start: Position;
  end: Position;
}

/** Code to show. Every command's fragments are passages as they stand. */
export interface Passage extends Location {
  text: string;
  record?: string;
  /** Where it was saved, if its positions are those of a notebook's script. */
  saved?: { lines: number[]; cell?: string };
  /** The name of the function or type that it is, and of the one around it. */
  name?: string;
  within?: string;
  kind?: string;
  /** The index of the passage that it is compared with, if not the first. Its own, for none. */
  original?: number;
  similarity?: number;
  edits?: readonly Partial<Record<"before" | "after", Pick<Passage, "start" | "text">>>[];
  /** Names, as `[start, end)` in `text`. Unless the report `isEdited`, they face the original's. */
  parameters?: readonly [number, number][];
}

/** Words with users' text among them, which each format passes through its own `quote`. */
export type Wording = (quote: (text: string) => string) => string;

export interface Finding {
  fingerprint: string;
  /** A heading. */
  title: Wording;
  /** A sentence about `at`, without its full stop. The related places can follow it. */
  message: Wording;
  at: Location;
  related: readonly Location[];
  /** How many related places there are, with those that are not listed. */
  total: number;
  passages: readonly Passage[];
  /** A similarity or a confidence, from 0 to 1. */
  score?: number;
  role?: Role;
  /** What should stand in the place of `at`, which then lies in the last passage. */
  replacement?: string;
  /** The names of two submissions. */
  between?: [string, string];
}

export interface Report {
  rule: keyof typeof RULES;
  /** Sentences that hold no text of a user's. */
  summary: string;
  /** Whether copies may differ in more than names, so that they have to be aligned. */
  isEdited?: boolean;
  /** Each file that was read: its tokens, and how many of them lie in a finding. */
  files: readonly { path: string; tokens: number; found: number }[];
  /** For submissions: how many pairs, and how many highest scores, there are at each percentage. */
  cohort?: {
    submissions: number;
    pairs: number[];
    highest: number[];
    leftOut: readonly { name: string; reason: string }[];
  };
  /** About how many tokens each finding has. */
  sizes: readonly number[];
  /** The best first. They are made when read, which they can be once. */
  findings: Iterable<Finding>;
}

/** Where the findings' repository is kept, as a CI job tells it. */
export interface Repository {
  /** A report's path as one from the top of the repository, unless it lies outside. */
  pathOf(path: string): string | undefined;
  /** The address of the job's commit, to which a path can be added. */
  url?: string;
}

/** How many related places a message names. */
const MOST_NAMED = 5;

/** A finding's whole sentence, which ends with its first related places. */
export function messageWithPlaces(
  { message, related, total }: Finding,
  quote: (text: string) => string,
  nameOf: (place: Location, index: number) => string,
): string {
  const named = related.slice(0, MOST_NAMED).map(nameOf);
  const others = total > named.length ? ` and ${total - named.length} more` : "";
  return `${message(quote)}${named.length === 0 ? "" : `: ${named.join(", ")}${others}`}.`;
}

/** The index in a passage's text of a position inside it. */
export function indexIn({ text, start }: Pick<Passage, "text" | "start">, at: Position): number {
  [start, at] = [inText(start), inText(at)];
  let lineStart = 1 - start.column;
  for (let line = start.line; line < at.line; line++) {
    lineStart = text.indexOf("\n", Math.max(0, lineStart)) + 1;
  }
  return lineStart + at.column - 1;
}

/** The last passage's text once the finding's replacement is made. */
export function mendedText({ at, passages, replacement }: Finding): string {
  const passage = passages.at(-1)!;
  return passage.text.slice(0, indexIn(passage, at.start)) + replacement +
    passage.text.slice(indexIn(passage, at.end));
}

/** Returns a function that tells findings with one fingerprint apart, by numbering the later ones. */
export function uniqueNames(): (name: string) => string {
  const counts = new Map<string, number>();
  return (name) => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count === 1 ? name : `${name}-${count}`;
  };
}
