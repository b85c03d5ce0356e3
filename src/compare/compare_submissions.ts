import { checkList, checkOptions } from "../arguments.ts";
import { checkPath } from "../errors.ts";
import type { SourceOptions, WorkOptions } from "../sources/options.ts";
import type { CompareOptions, CompareReport } from "./compare_report.ts";

/**
 * Takes each entry of `folder` (a subfolder, a zip file or a source file) as one submission, and
 * ranks the pairs by how much code they share. A score is evidence for a person to read.
 *
 * ```ts
 * import { compareSubmissions } from "@pmatch/pmatch";
 *
 * const { pairs } = await compareSubmissions("src/languages");
 * for (const { a, b, score, matches } of pairs.slice(0, 3)) {
 *   console.log(a, b, score, matches.map(({ a }) => `${a.path}:${a.start.line}`));
 * }
 * ```
 */
export async function compareSubmissions(
  folder: string,
  options: CompareOptions & SourceOptions & WorkOptions = {},
): Promise<CompareReport> {
  [folder, options] = [checkPath("The argument folder", folder), checkOptions(options)];
  const base = checkList("The option base", options.base ?? [], checkPath);
  const { compareFolder } = await import("./pipeline.ts");
  return await compareFolder(folder, base, options);
}
