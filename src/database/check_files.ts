import type { CheckedFile } from "../clones/check/check_report.ts";
import type { Checker } from "../clones/check/checker.ts";
import { documentsIn } from "../sources/load.ts";
import type { Skip } from "../sources/options.ts";
import { findFiles, type FindOptions, noFiles } from "../sources/walk.ts";
import type { Alphabet } from "../tokens/alphabet.ts";
import { byPath } from "../utf8.ts";

/** Checks the files under `paths`. Finding none is an error. */
export function checkFiles(
  checker: Checker,
  alphabet: Alphabet,
  paths: readonly string[],
  options: FindOptions,
): { files: CheckedFile[]; skipped: Skip[] } {
  const { files: found, skipped } = findFiles(paths, alphabet, options);
  const files: CheckedFile[] = [];
  for (const [{ path }, documents] of documentsIn(found, alphabet, skipped)) {
    files.push(checker.check(path, documents));
  }
  if (files.length === 0) throw noFiles(paths, skipped);
  return { files, skipped: skipped.sort(byPath) };
}
