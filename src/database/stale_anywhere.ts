/** Compares all of a snapshot's files with the disk, and looks for new ones. */

import { DialectChooser } from "../sources/dialects.ts";
import { loadFile } from "../sources/load.ts";
import { absolute, isWithin, real, relative } from "../sources/paths.ts";
import { runAside } from "../sources/workers.ts";
import { Freshness } from "./freshness.ts";
import type { Location } from "./listing.ts";
import { lookAt, packLooks } from "./looks.ts";
import { MANIFEST } from "./manifest.ts";
import { planRoots } from "./roots.ts";
import type { Snapshot } from "./snapshot.ts";
import { StaleFinder, type Staleness } from "./staleness.ts";
import { readStamps, StampTable, unlessDamaged } from "./stamps.ts";
import { type Sweep, sweep, type SweepJob } from "./sweep_job.ts";

const TASK = { run: sweep, worker: new URL("./sweep_job.ts", import.meta.url) };
/** Looking at fewer files takes less time than starting a worker. */
const LEAST_FILES_ASIDE = 2000;

/**
 * One reason why a database is stale, if there is one. New files at or below `known` do not count.
 * Call it before a query and await it afterwards, so that both can run at once.
 */
export async function findStaleness(
  snapshot: Snapshot,
  location: Location,
  known: readonly string[],
): Promise<Staleness | undefined> {
  const finder = new StaleFinder(snapshot, location), outdated = finder.inLexers();
  if (outdated !== undefined || !finder.sourcesAreHere()) return outdated;
  const job = { base: location.base, ...stampedFiles(snapshot) };
  const { suspects, folders } = job.paths.length < LEAST_FILES_ASIDE
    ? sweep(job)
    : await runAside(TASK, job);
  return suspects.values().map((path) => finder.inFile(path)).find(Boolean) ??
    await findNewFile(snapshot, location, folders, known);
}

function stampedFiles(snapshot: Snapshot): Omit<SweepJob, "base"> {
  const stored = unlessDamaged(() => {
    const table = snapshot.stamps && new StampTable(snapshot.stamps);
    return table && { paths: table.paths, looks: table.looks.slice() };
  });
  if (stored !== undefined) return stored;
  const stamps = unlessDamaged(() => readStamps(snapshot).stamps) ?? new Map();
  return { paths: [...stamps.keys()], looks: packLooks([...stamps.values()]) };
}

/**
 * A file that came since the last commit. An older one that the database lacks was removed on
 * purpose. The tree is walked only if some folder has gained an entry that may be read.
 */
async function findNewFile(
  snapshot: Snapshot,
  location: Location,
  folders: Sweep["folders"],
  known: readonly string[],
): Promise<Staleness | undefined> {
  const { manifest: { roots, share }, alphabet } = snapshot, { base, folder } = location;
  const committed = changeTime(`${folder}/${MANIFEST}`), exempt = known.map(real);
  if (roots.length === 0 || committed === 0) return undefined;
  const plan = planRoots(roots, base, [], {}), freshness = new Freshness(snapshot);
  const isNew = (place: string): boolean =>
    freshness.stamp(relative(base, place)) === undefined && changeTime(place) >= committed &&
    !exempt.some((path) => isWithin(place, path));

  const extensions = Object.assign({}, ...roots.map((root) => root.extensions));
  const chooser = new DialectChooser(alphabet, extensions);
  const mayHoldOne = (way: string): boolean => {
    const parent = absolute(way, base);
    return plan.scanned.some((root) => isWithin(parent, root.location)) &&
      entriesOf(parent).some(({ name, isDirectory }) => {
        const place = absolute(name, parent);
        const readable = isDirectory
          ? !folders.has(`${way}${name}/`) && place !== folder && name !== ".git"
          : chooser.forName(name) !== undefined;
        return readable && isNew(place);
      });
  };
  const suspected = (): boolean =>
    folders.entries().some(([way, changed]) => changed >= committed && mayHoldOne(way));
  if (!unlessDamaged(suspected)) return undefined;

  const { listFiles } = await import("./listing.ts"), { shareOf } = await import("./shares.ts");
  const file = unlessDamaged(() =>
    shareOf(listFiles(plan, alphabet, location), plan, share).files.find((file) =>
      file.changed >= committed && isNew(file.location) &&
      snapshot.documents(file.path).length === 0 && typeof loadFile(file, alphabet) !== "string"
    )
  );
  return file && { path: file.path, change: "new" };
}

function entriesOf(folder: string): Deno.DirEntry[] {
  try {
    return [...Deno.readDirSync(folder)];
  } catch {
    return [];
  }
}

function changeTime(path: string): number {
  const look = lookAt(path);
  return typeof look === "object" ? look.changed : 0;
}
