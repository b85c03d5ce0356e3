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
function testsOf(glob: string, { root, base }: Folders): PathTest[] {
  const bare = glob.replace(/^(\.{0,2}\/)+|\/+$/g, "");
  if (bare === "") {
    throw new PmatchError("input", `The glob ${quote(glob)} names nothing; give one such as *.ts`);
  }
  const anchored = glob.slice(0, -1).includes("/");
  const pattern = new RegExp(`${anchored ? "^" : "(?:^|/)"}${globSource(bare)}(?:$|(?<=/))`);
  const leadsIn = (folder: string): boolean => isWithin(absolute(bare, folder), root);
  const origins = anchored ? [root, base, ...foldersAbove(root).filter(leadsIn)] : [root];
  return [...new Set(origins)].map((origin) => (location) =>
    pattern.test(
      location.endsWith("/")
        ? `${relative(origin, absolute(location))}/`
        : relative(origin, location),
    )
  );
}
