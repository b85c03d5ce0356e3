/** The files of some work in a git repository, as they are and as they were. */

import type { Alphabet } from "../tokens/alphabet.ts";
import { byPath } from "../utf8.ts";
import { DialectChooser } from "./dialects.ts";
import { type Difference, GitHistory } from "./git_history.ts";
import { globMatcher } from "./globs.ts";
import type { SourceFile } from "./load.ts";
import type { ChangeOptions, SourceOptions } from "./options.ts";
import { inOneLanguage } from "./parts.ts";
import { isWithin, real, relative } from "./paths.ts";
import { findFiles, type Found } from "./walk.ts";

/** What `findFiles` finds or, for `staged`, what git's index holds in its place. */
export interface Work extends Found {
  /** The paths among `files` that are new, or may have changed. */
  changed: Set<string>;
  /** What the changed and the deleted files held, in the whole repository: code may have moved. */
  before: SourceFile[];
}

/** Lists the files under `paths`, and compares them with a revision. */
export async function findWork(
  paths: readonly string[],
  alphabet: Alphabet,
  options: ChangeOptions & SourceOptions & { all?: boolean },
): Promise<Work> {
  const found = findFiles(paths, alphabet, { ...options, heedsAttributes: !options.all }),
    { since, staged = false } = options;
  const history = new GitHistory(paths), here = real(".");
  const differences = history.differences(history.baseOf(since), staged);
  const onDisk = new Map(found.files.map((file) => [file.location, file]));
  const chooser = new DialectChooser(alphabet, options.extensions);

  /** The earlier states of some files, leaving out those of no known language. */
  const versionsOf = async (differences: Difference[]): Promise<SourceFile[]> => {
    const wanted = differences.flatMap(({ location, blob }) => {
      const known = onDisk.get(location);
      const language = known?.language ?? chooser.forName(location)?.name;
      if (blob === undefined || language === undefined) return [];
      const { path = relative(here, location), named = false } = known ?? {};
      return { blob, file: { path, location, language, named, encoding: options.encoding } };
    });
    const contents = await history.read(wanted.map(({ blob }) => blob));
    return contents.map((content, at) => (
      { ...wanted[at].file, content, size: content.length, modified: NaN, changed: NaN, inode: 0 }
    ));
  };

  let { files } = found;
  if (staged) {
    const unstaged = history.unstaged(), tracked = new Set(history.list("tracked"));
    const isChosen = choiceOf(paths, options);
    for (const { location } of unstaged) tracked.delete(location);
    const indexed = await versionsOf(
      unstaged.filter(({ location }) => onDisk.has(location) || isChosen(location)),
    );
    const skipped = new Set(found.skipped.map(({ path }) => path));
    const isSkipped = (path: string): boolean =>
      path.matchAll(/\/|$/g).some(({ index }) => skipped.has(path.slice(0, index + 1)));
    files = files.filter(({ location }) => tracked.has(location))
      .concat(indexed.filter(({ path, named }) => named || !isSkipped(path))).sort(byPath);
  }
  const touched = new Set(
    differences.map(({ location }) => location).concat(staged ? [] : history.list("untracked")),
  );
  files = inOneLanguage(files, alphabet, found.skipped);
  return {
    files,
    skipped: found.skipped.sort(byPath),
    changed: new Set(files.filter(({ location }) => touched.has(location)).map(({ path }) => path)),
    before: inOneLanguage(await versionsOf(differences), alphabet, []),
  };
}

/** Whether the walk would have chosen a file that is not on disk. */
function choiceOf(
  paths: readonly string[],
  { include = [], exclude = [] }: SourceOptions,
): (location: string) => boolean {
  const tests = paths.map((path) => {
    const folders = { root: real(path), base: real(".") };
    const [includes, excludes] = [globMatcher(include, folders), globMatcher(exclude, folders)];
    return (location: string): boolean =>
      isWithin(location, folders.root) && includes?.(location) !== false && !excludes?.(location);
  });
  return (location) => tests.some((test) => test(location));
}
