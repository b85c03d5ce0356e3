/** The files under a database's roots. */

import type { SourceFile } from "../sources/load.ts";
import type { Skip } from "../sources/options.ts";
import { absolute, isWithin } from "../sources/paths.ts";
import { findFiles, type Found } from "../sources/walk.ts";
import type { Alphabet } from "../tokens/alphabet.ts";
import type { Plan } from "./roots.ts";

/** Where a database lies: the folder that its paths start from, and its own. */
export interface Location {
  base: string;
  folder?: string;
}

/**
 * The files under all the roots, each by the options of the nearest. A root may be `missing` or
 * unreadable, if it is remembered or holds some of the `stored` paths.
 */
export function listFiles(
  { scanned }: Plan,
  alphabet: Alphabet,
  { base, folder }: Location,
  stored: readonly string[] = [],
): Found & { missing: string[] } {
  const files = new Map<string, SourceFile>(), skipped = new Map<string, Skip>();
  const locations = new Set(scanned.map(({ location }) => location)), missing: string[] = [];
  for (const root of scanned) {
    const { path, given, location } = root, state = stateOf(location);
    const holds = (path: string): boolean => isWithin(absolute(path, base), location);
    if (state === "unreadable" && given === undefined) {
      skipped.set(path, { path, reason: state });
      continue;
    }
    if (state === "missing" && (given === undefined || stored.some(holds))) {
      missing.push(path);
      continue;
    }
    const owns = ({ path }: { path: string }): boolean =>
      locations.size === 1 || (nearest(absolute(path, base), locations) ?? location) === location;
    const found = findFiles([given ?? location], alphabet, { ...root, base, without: folder });
    if (scanned.length === 1) return { ...found, missing };
    for (const file of found.files.filter(owns)) files.set(file.path, file);
    for (const skip of found.skipped.filter(owns)) skipped.set(skip.path, skip);
  }
  return {
    files: [...files.values()],
    skipped: [...skipped.values()].filter(({ path }) => !files.has(path)),
    missing,
  };
}

/** The innermost of `folders` that holds an absolute path, or is that path. */
export function nearest(path: string, folders: { has(path: string): boolean }): string | undefined {
  const above = absolute("..", path);
  return folders.has(path) ? path : above === path ? undefined : nearest(above, folders);
}

function stateOf(location: string): "there" | "missing" | "unreadable" {
  try {
    if (Deno.statSync(location).isFile) Deno.openSync(location).close();
    return "there";
  } catch (error) {
    const { NotFound, NotADirectory, NotCapable } = Deno.errors;
    // The walk explains a permission that Deno lacks.
    if (error instanceof NotCapable) return "there";
    return error instanceof NotFound || error instanceof NotADirectory ? "missing" : "unreadable";
  }
}
