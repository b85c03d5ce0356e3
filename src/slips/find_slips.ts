import { checkOptions, checkPaths } from "../arguments.ts";
import type { ChangeOptions, SourceOptions, WorkOptions } from "../sources/options.ts";
import type { SlipOptions, SlipReport, UnfixedReport } from "./slip_report.ts";

/**
 * Finds likely copy-and-paste mistakes in the files under `paths`. It needs no database. Reported
 * paths open from the current folder.
 *
 * ```ts
 * import { findSlips } from "@pmatch/pmatch";
 *
 * const { slips } = await findSlips(["src/report"]);
 * for (const { path, start, found, expected } of slips) {
 *   console.log(`${path}:${start.line}: ${found} should probably be ${expected}`);
 * }
 * ```
 */
export async function findSlips(
  paths: readonly string[] = ["."],
  options: SlipOptions & ChangeOptions & SourceOptions & WorkOptions = {},
): Promise<SlipReport> {
  [paths, options] = [checkPaths(paths), checkOptions(options)];
  const { slipsUnder } = await import("./copies/pipeline.ts");
  return await slipsUnder(paths, options);
}

/**
 * Finds the places under `paths` that still hold the code that a unified diff fixed, under any
 * names and formatting. It needs no database, and changes no file.
 *
 * ```ts
 * import { findUnfixed } from "@pmatch/pmatch";
 *
 * const patch = `--- a/sum.ts
 * +++ b/sum.ts
 * @@ -1 +1 @@
 * -for (let i = 0; i <= list.length; i++) sum += list[i];
 * +for (let i = 0; i < list.length; i++) sum += list[i];
 * `;
 * const { unfixed } = await findUnfixed(patch, ["src/report"]);
 * for (const { path, start, suggestion } of unfixed) console.log(path, start.line, suggestion);
 * ```
 */
export async function findUnfixed(
  patch: string | Uint8Array,
  paths: readonly string[] = ["."],
  options: SlipOptions & ChangeOptions & SourceOptions & WorkOptions = {},
): Promise<UnfixedReport> {
  [paths, options] = [checkPaths(paths), checkOptions(options)];
  const { readPatch, unfixedUnder } = await import("./patch/pipeline.ts");
  return await unfixedUnder(readPatch(patch, options), paths, options);
}
