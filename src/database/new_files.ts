/** Finds a file that `build` would add, without walking the tree unless there may be one. */

import { DialectChooser } from "../sources/dialects.ts";
import { loadFile } from "../sources/load.ts";
import { absolute, isWithin, mayRead, real, relative } from "../sources/paths.ts";
import type { Location } from "./listing.ts";
import { MANIFEST } from "./manifest.ts";
import { planRoots } from "./roots.ts";
import type { Snapshot } from "./snapshot.ts";
import { unlessDamaged } from "./stamps.ts";

/**
 * The path of a file that came since the last commit, and is not at or below one of `known`. An
 * older file that the database lacks was removed on purpose.
 */
export async function findNewFile(
  snapshot: Snapshot,
  location: Location,
  stamped: ReadonlyMap<string, unknown>,
  known: readonly string[],
): Promise<string | undefined> {
  const { manifest: { roots }, alphabet } = snapshot, { base, folder } = location;
  const committed = changeTime(`${folder}/${MANIFEST}`), exempt = known.map(real);
  if (roots.length === 0 || committed === undefined) return undefined;
  const plan = planRoots(roots, base, [], {});
  const isNew = (place: string): boolean =>
    !stamped.has(relative(base, place)) && (changeTime(place) ?? 0) >= committed &&
    !exempt.some((path) => isWithin(place, path));

  const chooser = new DialectChooser(
    alphabet,
    Object.assign({}, ...roots.map((root) => root.extensions)),
  );
  const folders = foldersOf(stamped.keys(), base);
  const mayHoldOne = (parent: string): boolean =>
    (changeTime(parent) ?? 0) >= committed &&
    plan.scanned.some((root) => isWithin(parent, root.location)) &&
    entriesOf(parent).some(({ name, isDirectory }) => {
      const place = absolute(name, parent);
      const readable = isDirectory
        ? !folders.has(place) && place !== folder && name !== ".git"
        : chooser.forName(name);
      return readable && isNew(place);
    });
  if (!folders.values().some(mayHoldOne)) return undefined;

  const { listFiles } = await import("./listing.ts");
  return unlessDamaged(() =>
    listFiles(plan, alphabet, location, stamped).files.find((file) =>
      file.changed >= committed && isNew(file.location) &&
      snapshot.documents(file.path).length === 0 && typeof loadFile(file, alphabet) !== "string"
    )?.path
  );
}

/** Every folder above some paths, in absolute form. */
function foldersOf(paths: Iterable<string>, base: string): Set<string> {
  const folders = new Set<string>();
  let last: string | undefined;
  for (const path of paths) {
    const way = path.slice(0, path.lastIndexOf("/") + 1);
    if (way === last) continue;
    let folder = absolute(last = way, base);
    for (; !folders.has(folder); folder = absolute("..", folder)) folders.add(folder);
  }
  return folders;
}

function entriesOf(folder: string): Deno.DirEntry[] {
  try {
    return [...Deno.readDirSync(folder)];
  } catch {
    return [];
  }
}

function changeTime(path: string): number | undefined {
  try {
    const info = mayRead(path) ? Deno.statSync(path) : undefined;
    return (info?.ctime ?? info?.mtime)?.getTime();
  } catch {
    return undefined;
  }
}
