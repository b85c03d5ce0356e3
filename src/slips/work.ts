import type { Work } from "../sources/git_work.ts";
import type { ChangeOptions, SourceOptions } from "../sources/options.ts";
import { noFiles } from "../sources/walk.ts";
import { Alphabet } from "../tokens/alphabet.ts";
import { resolveRules } from "../tokens/rules.ts";

/** The work that `since` and `staged` name, if either is given. */
export async function workIn(
  paths: readonly string[],
  options: ChangeOptions & SourceOptions,
): Promise<Work | undefined> {
  if (options.since === undefined && !options.staged) return undefined;
  const { findWork } = await import("../sources/git_work.ts");
  const work = await findWork(paths, new Alphabet(resolveRules({})), options);
  if (work.files.length === 0 && !options.staged) throw noFiles(paths, work.skipped);
  return work;
}
