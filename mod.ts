/**
 * An embedded database that finds text up to a consistent renaming: `a = b + a` matches `x = y +
 * x`, but not `x = x + x`.
 *
 * ```ts
 * import { Database } from "@pmatch/pmatch";
 *
 * using db = Database.inMemory(); // or: await Database.open(".pmatch", { create: true })
 * await db.update((batch) => batch.put("a.ts", "x = y + x;"));
 * for (const { path, start, renaming } of db.search("a = b + a")) {
 *   console.log(path, start.line, renaming); // a.ts 1 { a: "x", b: "y" }
 * }
 * ```
 *
 * @module
 */

export { Database } from "./src/database/database.ts";
export type { DatabaseInfo } from "./src/database/info.ts";
export type {
  AskOptions,
  Batch,
  BuildOptions,
  BuildSummary,
  DatabaseOptions,
  MergeOptions,
  OpenOptions,
  SearchOptions,
  Shard,
  TokenRange,
} from "./src/database/options.ts";

export { find } from "./src/patterns/find.ts";
export type { FindOptions, FindReport, Found } from "./src/patterns/found.ts";

export { findSimilar } from "./src/similar/find_similar.ts";
export type {
  Edit,
  SimilarFragment,
  SimilarGroup,
  SimilarOptions,
  SimilarPlaces,
  SimilarReport,
} from "./src/similar/similar_report.ts";

export { compareSubmissions } from "./src/compare/compare_submissions.ts";
export type {
  CompareOptions,
  CompareReport,
  SharedPassage,
  Submission,
  SubmissionPair,
} from "./src/compare/compare_report.ts";

export { findSlips, findUnfixed } from "./src/slips/find_slips.ts";
export type {
  Passage,
  Slip,
  SlipOptions,
  SlipReport,
  Unfixed,
  UnfixedReport,
} from "./src/slips/slip_report.ts";

export { Dictionary } from "./src/dictionary/dictionary.ts";
export type {
  DictionaryEntry,
  DictionaryInfo,
  DictionaryOptions,
  ScanMatch,
  Scanner,
  ScanOptions,
} from "./src/dictionary/options.ts";

export { Baseline, type Finding } from "./src/findings/baseline.ts";
export { findClones } from "./src/clones/find_clones.ts";
export type { CheckedFile, CheckOptions, Copy } from "./src/clones/check/check_report.ts";
export type { CopyOptions } from "./src/findings/copy_options.ts";
export type {
  CloneGroup,
  CloneOptions,
  CloneReport,
  Duplication,
  FileDuplication,
} from "./src/clones/clone_report.ts";

export { type ErrorCode, PmatchError } from "./src/errors.ts";
export type { Content } from "./src/sources/dialects.ts";
export type {
  ChangeOptions,
  Skip,
  SkipReason,
  SourceOptions,
  WorkOptions,
} from "./src/sources/options.ts";
export type { Snippet } from "./src/tokens/alphabet.ts";
export type { Fragment, Hit, Match, Position } from "./src/tokens/fragment.ts";
export type { Token } from "./src/tokens/own_tokens.ts";
export type { MatchingOptions } from "./src/tokens/rules.ts";
