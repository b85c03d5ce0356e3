/** What a database adds to a question about files, and what it can answer alone. */

import { PmatchError, quote } from "../errors.ts";
import { diskScope, type Scope, type ScopeOptions } from "../segment/scope.ts";
import { globMatcher } from "../sources/globs.ts";
import type { SourceFile } from "../sources/load.ts";
import { marksBelow } from "../sources/pattern_files.ts";
import { absolute, isWithin, real, relative } from "../sources/paths.ts";
import { Freshness } from "./freshness.ts";
import type { Handle } from "./handle.ts";
import type { AskOptions } from "./options.ts";

/** The scope that a call on a database names. Read its segments before the next `await`. */
export function scopeIn(handle: Handle, options: AskOptions & ScopeOptions): Scope {
  const { paths, stored = paths === undefined } = options;
  return stored ? storedScope(handle, options) : freshScope(handle, paths ?? ["."], options);
}

/** The files under `paths`. The database stands for those that it surely holds as they are. */
function freshScope(
  { snapshot, base, parts }: Handle,
  paths: readonly string[],
  options: ScopeOptions,
): Scope {
  const scope = diskScope(paths, options), { segments, alphabet, manifest } = snapshot;
  const decodedAlike = manifest.roots.every(({ encoding }) => encoding === options.encoding);
  if (alphabet.rules.alphabet !== "code" || !decodedAlike) return scope;
  const stamped = parts.map((part) => ({
    ...part,
    freshness: new Freshness(part.handle.snapshot),
  }));
  const fresh = new Map<string, SourceFile>();
  const isHere = real(".") === base;
  const unindexed = scope.unindexed.filter((file) => {
    const path = isHere ? file.path : relative(base, file.location);
    const isFresh = stamped.some(({ freshness, storedPath, isHidden }) => {
      const own = storedPath(path), stored = own === file.path ? file : { ...file, path: own };
      return freshness.storedLanguage(stored) === file.language && !isHidden(path);
    });
    if (isFresh) fresh.set(path, file);
    return !isFresh;
  });
  const resolve: Scope["resolve"] = (storedPath) => {
    const file = fresh.get(storedPath);
    return file && { path: file.path, file };
  };
  return { ...scope, unindexed, segments: fresh.size > 0 ? segments : [], alphabet, resolve };
}

/** The stored documents. With `paths` they are those below them, reported from the current folder. */
function storedScope(
  { snapshot, base, storage }: Handle,
  options: AskOptions & ScopeOptions,
): Scope {
  const { alphabet } = snapshot, { paths, language, include = [], exclude = [] } = options;
  if (alphabet.rules.alphabet !== "code") {
    throw new PmatchError(
      "input",
      `Database ${
        quote(storage.name)
      } holds ${alphabet.rules.alphabet}, not code; use search on it`,
    );
  }
  const family = language === undefined ? undefined : alphabet.dialectNamed(language).family;
  const segments = snapshot.segments.filter(({ segment }) =>
    (family ?? segment.family) === segment.family
  );
  const here = paths === undefined ? base : real(".");
  const roots = (paths?.map(real) ?? [base]).map((root) => ({
    root,
    includes: globMatcher(include, { root, base: here }),
    excludes: globMatcher(exclude, { root, base: here }),
    markOf: options.all || options.ignore === false ? undefined : marksBelow(root),
  }));
  const resolve: Scope["resolve"] = (storedPath) => {
    const location = absolute(storedPath, base);
    const isWanted = roots.some(({ root, includes, excludes, markOf }) =>
      location === root || ((paths === undefined || isWithin(location, root)) &&
        includes?.(location) !== false && !excludes?.(location) && !markOf?.(location))
    );
    return isWanted ? { path: here === base ? storedPath : relative(here, location) } : undefined;
  };
  const languages = new Set(
    segments.flatMap(({ segment }) => segment.dialects.map(({ name }) => name)),
  );
  return { unindexed: [], segments, alphabet, resolve, languages, skipped: [] };
}
