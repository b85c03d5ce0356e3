import { PmatchError, quote } from "../../errors.ts";
import { withPaths } from "../../segment/segment_build.ts";
import { absolute, isWithin, relative } from "../../sources/paths.ts";
import { checkSameRules } from "../../tokens/rules.ts";
import { byPath } from "../../utf8.ts";
import type { Handle } from "../handle.ts";
import type { FileReference } from "../manifest.ts";
import type { MergeOptions } from "../options.ts";
import { faultInShares } from "../share_sets.ts";
import { readStamps, unsure } from "../stamps.ts";
import type { Linkable, Transaction } from "./transaction.ts";

/** Adopted segments are sorted again only when this many of one size have gathered. */
const ADOPTED_CROWD = 32;

/** A database to adopt, and the paths that its files get. */
interface Source {
  other: Handle;
  rename: (path: string) => string;
}

/** Takes in the segments of other databases. Their files replace those with the same path. */
export function adopt(
  transaction: Transaction,
  own: Handle,
  others: readonly Handle[],
  { keepPaths }: MergeOptions,
): void {
  const { base } = own, { rules, share } = transaction.base.manifest;
  const fault = faultInShares(others);
  if (fault !== undefined) throw new PmatchError("input", `Cannot merge: ${fault}`);
  if (share !== undefined) {
    throw new PmatchError(
      "input",
      `Cannot merge into ${quote(own.storage.name)}: it is share ${share.index}/${share.count}; ` +
        "name another folder with --db",
    );
  }
  const sources = others.map((other): Source => {
    const { snapshot, storage: { name }, folder, base: from } = other;
    checkSameRules(rules, snapshot.manifest.rules, `Database ${quote(name)}`);
    const keep = keepPaths || !folder || !own.folder || from === base;
    return { other, rename: (path) => keep ? path : relative(base, absolute(path, from)) };
  });
  const origins = sources.map(originsOf);
  for (const source of sources) {
    if (source.other.snapshot.manifest.share?.index === 0) takeOverBuild(transaction, base, source);
  }
  // Each path is taken from its last source. One pass is enough where no two sources share any.
  const paths = new Set(origins.flatMap((each) => [...each.keys()]));
  const overlap = paths.size < origins.reduce((sum, { size }) => sum + size, 0);
  if (!overlap) transaction.removeWhere((path) => paths.has(path));
  for (const [index, source] of sources.entries()) {
    if (overlap) transaction.removeWhere((path) => origins[index].has(path));
    addFiles(transaction, source, origins[index]);
  }
  transaction.crowd = ADOPTED_CROWD;
}

/** For each path after renaming, the path that it had. */
function originsOf({ other: { snapshot, storage }, rename }: Source): Map<string, string> {
  snapshot.checkIntact();
  const origins = new Map<string, string>();
  for (const path of snapshot.paths("")) {
    const renamed = rename(path), origin = origins.get(renamed) ?? path;
    if (origin !== path) {
      throw new PmatchError(
        "input",
        `Cannot merge ${quote(storage.name)}: ${quote(origin)} and ${quote(path)} lead to the ` +
          "same file; delete one, or keep the paths as they are",
      );
    }
    origins.set(renamed, path);
  }
  return origins;
}

/** All the shares stand for one build of their roots, so what they lack there has been deleted. */
function takeOverBuild(transaction: Transaction, base: string, { other, rename }: Source): void {
  const { manifest } = other.snapshot;
  const roots = manifest.roots.map((root) => ({ ...root, path: rename(root.path) }));
  const folders = roots.map(({ path }) => absolute(path, base));
  const isCovered = (path: string): boolean => {
    const location = absolute(path, base);
    return folders.some((folder) => isWithin(location, folder));
  };
  // As in a build, what a program has put stays.
  transaction.removeWhere((path) => transaction.stamps.all.has(path) && isCovered(path));
  transaction.roots = transaction.roots.filter(({ path }) => !isCovered(path)).concat(roots)
    .sort(byPath);
  transaction.memory = manifest.memory;
}

function addFiles(
  transaction: Transaction,
  { other: { snapshot, folder }, rename }: Source,
  origins: ReadonlyMap<string, string>,
): void {
  const { manifest, segments, files } = snapshot;
  const linkable = ({ name }: FileReference): Linkable => ({
    bytes: files.find((file) => file.name === name)!.bytes,
    location: folder && `${folder}/${name}`,
  });
  const keepsPaths = origins.entries().every(([renamed, path]) => renamed === path);
  for (const [index, { segment, deletions }] of manifest.segments.entries()) {
    transaction.add(
      keepsPaths ? linkable(segment) : withPaths(segments[index].segment, rename),
      deletions && linkable(deletions),
    );
  }
  for (const path of origins.keys()) transaction.stamps.drop(path);
  // A stamp holds only with the options of its root, and those come only with shares.
  for (const [path, stamp] of readStamps(snapshot).stamps) {
    const renamed = rename(path);
    if (manifest.share !== undefined) transaction.stamps.set(renamed, stamp);
    else if (origins.get(renamed) === path) transaction.stamps.set(renamed, unsure(stamp.outcome));
  }
}
