/** Finds the submissions of a folder, and the files of each. */

import { attempt, PmatchError, quote } from "../errors.ts";
import { CODE } from "../similar/sketch/sketch_source.ts";
import type { SourceOptions } from "../sources/options.ts";
import { real, relative } from "../sources/paths.ts";
import { findFiles, type Found } from "../sources/walk.ts";
import { compareText } from "../utf8.ts";

export interface Entry extends Found {
  name: string;
}

export function findEntries(folder: string, options: SourceOptions): Entry[] {
  if (!attempt(`read ${quote(folder)}`, () => Deno.statSync(folder)).isDirectory) {
    throw new PmatchError("input", `${quote(folder)} is no folder; name the folder of submissions`);
  }
  const { files } = findFiles([folder], CODE, { ...options, base: undefined });
  const root = real(folder), nameOf = (path: string): string => relative(root, path).split("/")[0];
  return [...Map.groupBy(files, ({ location }) => nameOf(location))]
    .map(([name, files]) => ({ name, files, skipped: [] }))
    .sort((a, b) => compareText(a.name, b.name));
}
