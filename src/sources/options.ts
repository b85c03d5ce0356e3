/** Which files under some paths are read. A file that is named itself escapes all but `maxSize`. */
export interface SourceOptions {
  /** Read only files that match one of these globs. */
  include?: readonly string[];
  /** Leave out files and folders that match one of these globs. */
  exclude?: readonly string[];
  /** Whether to honour `.gitignore`, `.pmatchignore` and `.gitattributes`. The default is true. */
  ignore?: boolean;
  /** Skip files of more bytes than this. The default is 4 MiB for code (100 for a notebook), and otherwise no limit. */
  maxSize?: number;
  /**
   * More extensions, such as `{ ".inc": "c" }`. They win over the built-in ones.
   * `{ ".md": "markdown" }` has fenced code read.
   */
  extensions?: Readonly<Record<string, string>>;
  /**
   * The encoding of files that are not Unicode and do not declare one, such as `"shift_jis"`. By
   * default it is guessed for each.
   */
  encoding?: string;
}

/** Why a file or folder was not read. */
export type SkipReason =
  | "ignored"
  | "excluded"
  | "unknown-extension"
  | "too-large"
  | "binary"
  | "minified"
  | "generated"
  | "vendored"
  | "empty"
  | "no-code"
  | "malformed"
  | "worktree"
  | "link"
  | "special"
  | "unreadable";

/** A file or folder that was not read. A folder's path ends in a slash. */
export interface Skip {
  /** Its path, in the same form as those of results. */
  path: string;
  /** Why it was left out. */
  reason: SkipReason;
}

/** How a long job runs. */
export interface WorkOptions {
  /** The most threads to use. The default is the number of cores, up to 8. */
  threads?: number;
  /** Called now and then with the bytes of source read so far, and in all. */
  onProgress?: (done: number, total: number) => void;
}

/** Limits findings to those that some work in a git repository added. It needs to run git. */
export interface ChangeOptions {
  /** The work since it left this revision, with what is not yet committed. */
  since?: string;
  /** Reads files as they are in git's index. Without `since`, the work is what is staged. */
  staged?: boolean;
}
