import type { Snippet } from "../tokens/alphabet.ts";
import type { Match } from "../tokens/fragment.ts";
import type { Token } from "../tokens/own_tokens.ts";
import type { MatchingOptions } from "../tokens/rules.ts";

/** One snippet of a dictionary. */
export interface DictionaryEntry {
  /** What its matches report as `pattern`. */
  name: string;
  /** What to look for. */
  snippet: Snippet;
  /** Its language. By default that comes from the name, or else it is read as every language. */
  language?: string;
}

/** What a dictionary is made with. */
export interface DictionaryOptions extends MatchingOptions {
  /** `"fast"`, the default, or `"small"`, as for a database. */
  profile?: "fast" | "small";
}

/** An occurrence of a dictionary's snippet. */
export interface ScanMatch extends Match {
  /** The snippet's name. */
  pattern: string;
  /** Names the snippet's shape. It survives moved lines and renamed names. */
  fingerprint: string;
}

/** How a scan reads, and hands over its matches. */
export interface ScanOptions {
  /** The language of content, or of files that are named. By default it comes from the path. */
  language?: string;
  /** In `fasta`, `"both"` also scans the reverse strand. The default is `"forward"`. */
  strand?: "forward" | "both";
  /** Takes each match in order, in place of the returned array, so that they need no memory. */
  onMatch?: (match: ScanMatch) => void;
}

/**
 * Scans one text that arrives in pieces, holding only as much of it as the longest snippet spans.
 */
export interface Scanner {
  /** Takes the next piece, cut anywhere, and returns the matches that are now complete. */
  push(piece: string | readonly Token[]): ScanMatch[];
  /** Ends the text, and returns the last matches. */
  end(): ScanMatch[];
}

/** A dictionary's settings, counts and sizes. */
export interface DictionaryInfo extends Required<DictionaryOptions> {
  /** The version of the file format. */
  format: number;
  /** Whether the file is mapped, and so shared between processes. */
  mapped: boolean;
  /** How many snippets it holds. */
  snippets: number;
  /** How many states its automata have. There is one automaton for each family of languages. */
  states: number;
  /** The revision of the lexer that read each language. */
  languages: Record<string, number>;
  /** The size of the file. */
  bytes: number;
  /** The size of each kind of section, and its bits for each state. */
  sections: Record<string, { bytes: number; bitsPerState: number }>;
}
