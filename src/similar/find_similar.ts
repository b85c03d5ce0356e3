import { checkOptions, checkPaths } from "../arguments.ts";
import type { ChangeOptions, SourceOptions, WorkOptions } from "../sources/options.ts";
import type { SimilarOptions, SimilarReport } from "./similar_report.ts";

/**
 * Finds the code that was copied, and may then have been renamed, reformatted and edited, in the
 * files under `paths`. It needs no database. Reported paths open from the current folder.
 *
 * ```ts
 * import { findSimilar } from "@pmatch/pmatch";
 *
 * const { groups } = await findSimilar(["src/report"], { minSimilarity: 0.8 });
 * for (const { similarity, fragments } of groups.slice(0, 10)) {
 *   console.log(similarity, fragments.map(({ path, name }) => `${path} ${name ?? ""}`));
 * }
 * ```
 */
export async function findSimilar(
  paths: readonly string[] = ["."],
  options: SimilarOptions & ChangeOptions & SourceOptions & WorkOptions = {},
): Promise<SimilarReport> {
  [paths, options] = [checkPaths(paths), checkOptions(options)];
  const { similarInFiles } = await import("./pipeline.ts");
  return await similarInFiles(paths, options);
}
