import { PmatchError, quote } from "../errors.ts";
import { absolute, foldersAbove, isWithin, relative } from "./paths.ts";
import { globSource } from "./wildcards.ts";

/** A test of an absolute path. A folder's ends in a slash. */
export type PathTest = (location: string) => boolean;

/** The folder that is read, and the one that reported paths start from. */
interface Folders {
  root: string;
  base: string;
}

/** Stands between a glob and the folder that it starts from. No path holds it. */
const ORIGIN_END = "\0";

/** A glob that starts from one absolute folder, whichever is read and whichever is the current one. */
export function globFrom(glob: string, folder: string): string {
  bareOf(glob);
  return absolute(/^(\.\.?\/)*/.exec(glob)![0], folder) + ORIGIN_END + glob;
}

/** A glob with the folder of `globFrom`, if it has one, as a path from `base`. */
export function globForBase(glob: string, base: string): string {
  const [folder, own] = glob.split(ORIGIN_END);
  return own === undefined ? glob : relative(base, absolute(folder, base)) + ORIGIN_END + own;
}

/** Whether any of `globs` matches a path or a folder above it. Undefined if there are none. */
export function globMatcher(globs: readonly string[], folders: Folders): PathTest | undefined {
  const tests = globs.flatMap((glob) => testsOf(glob, folders));
  return tests.length === 0 ? undefined : (location) => tests.some((test) => test(location));
}

/**
 * A glob with no inner slash matches at any depth below the root, but not above it: `test` must not
 * match all of `/test/app`. Any other may be written from the root, from the base, or from any
 * folder from which it leads into the root, since the current one is not remembered.
 */
function testsOf(given: string, { root, base }: Folders): PathTest[] {
  const [glob, from] = given.split(ORIGIN_END).reverse();
  // A settings file travels between systems, and macOS may store a letter and its accent apart.
  const isFolded = from !== undefined && /[^\0-~]/.test(glob);
  const folded = (text: string): string => isFolded ? text.normalize() : text,
    bare = folded(bareOf(glob));
  const anchored = glob.slice(0, -1).includes("/");
  const pattern = new RegExp(`${anchored ? "^" : "(?:^|/)"}${globSource(bare)}(?:$|(?<=/))`);
  const leadsIn = (folder: string): boolean => isWithin(absolute(bare, folder), root);
  const fixed = from === undefined ? undefined : absolute(from, base);
  const origins = fixed !== undefined
    ? [anchored || isWithin(root, fixed) ? fixed : root]
    : anchored
    ? [root, base, ...foldersAbove(root).filter(leadsIn)]
    : [root];
  return [...new Set(origins)].map((origin) => (location) =>
    pattern.test(folded(
      location.endsWith("/")
        ? `${relative(origin, absolute(location))}/`
        : relative(origin, location),
    ))
  );
}

function bareOf(glob: string): string {
  const bare = glob.replace(/^(\.{0,2}\/)+|\/+$/g, "");
  if (bare !== "") return bare;
  throw new PmatchError("input", `The glob ${quote(glob)} names nothing; give one such as *.ts`);
}
