import type { Content } from "../sources/dialects.ts";
import type { Skip, SourceOptions, WorkOptions } from "../sources/options.ts";
import type { MatchingOptions } from "../tokens/rules.ts";

/** What a database is made with. For one that exists, whatever is given must agree with it. */
export interface DatabaseOptions extends MatchingOptions {
  /** `"fast"`, the default, is the paper's Theorem 1a, and `"small"` its Theorem 1b. */
  profile?: "fast" | "small";
  /** Keeps one suffix array value in this many. The default is 8 in `fast` and 24 in `small`. */
  sample?: number;
}

/** How to open a database in a folder. */
export interface OpenOptions extends DatabaseOptions {
  /** Makes the database if there is none: at once or, with `"on-write"`, at its first commit. */
  create?: boolean | "on-write";
  /** How many milliseconds a write waits for another writer. The default is 60,000. */
  lockTimeout?: number;
  /** Called when a write starts to wait for another writer. */
  onWait?: () => void;
}

/** How to search. */
export interface SearchOptions {
  /** The snippet's language. By default it is read as each language in the database. */
  language?: string;
  /** Stops after any so many matches. */
  limit?: number;
  /** Names in the snippet that must not be renamed. */
  keep?: readonly string[];
  /** In `fasta`, `"both"` also searches the reverse strand. The default is `"forward"`. */
  strand?: "forward" | "both";
}

/** What code a question to a database is about. By default, that is all that it has stored. */
export interface AskOptions {
  /**
   * Asks about the files under these paths as they are now, with the index's help for those that
   * have not changed. Reported paths then open from the current folder.
   */
  paths?: readonly string[];
  /** With `paths`: asks about what is stored under them, without looking at the disk. */
  stored?: boolean;
}

/** Some tokens of a stored document. */
export interface TokenRange {
  /** The record, in a FASTA file. Of several with one name, `name#2` is the second. */
  record?: string;
  /** The offset of the first token. The default is 0. */
  from?: number;
  /** The offset just past the last token. The default is the end. */
  to?: number;
}

/** The changes of one commit. Of several changes to one path, the last counts. */
export interface Batch {
  /** Adds or replaces a file. The language comes from the path unless it is given. */
  put(
    path: string,
    content: Content,
    options?: { language?: string },
  ): void;
  /** Removes a file, if it is there. */
  delete(path: string): void;
}

/** One of several disjoint shares of some files, which together hold them all. */
export interface Shard {
  /** Which share, from 0. */
  index: number;
  /** How many there are. */
  count: number;
}

/** How to build from files. */
export interface BuildOptions extends SourceOptions, WorkOptions {
  /** Makes a new database hold only one share of the files. Later builds keep to it. */
  shard?: Shard;
  /**
   * The most bytes of memory to use, by making smaller segments on fewer threads. Later writes keep
   * to it, and 0 lifts it.
   */
  memory?: number;
}

/** What a build did, counted in files. */
export interface BuildSummary {
  /** Files that were new to the database. */
  added: number;
  /** Files that were indexed again. */
  changed: number;
  /** Files that are gone, or are now skipped. */
  removed: number;
  /** Files that were left as they were. */
  unchanged: number;
  /** What was not read, and why. */
  skipped: Skip[];
  /** If there are any: the paths of earlier builds that are gone. Their files were removed. */
  missing?: string[];
  /** If there are any: the unreadable files and folders whose stored files were left as they were. */
  kept?: string[];
}

/** How to adopt other databases. */
export interface MergeOptions {
  /**
   * Keeps their paths as they are stored, for databases that were copied from elsewhere. By default
   * paths are rewritten to lead to the same files.
   */
  keepPaths?: boolean;
}
