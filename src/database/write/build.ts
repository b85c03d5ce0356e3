import { existsSync } from "@std/fs";
import { loadFile, type SourceFile, splitBySize, totalSize } from "../../sources/load.ts";
import type { Skip } from "../../sources/options.ts";
import { absolute, isWithin } from "../../sources/paths.ts";
import { findFiles, type Found, noFiles } from "../../sources/walk.ts";
import { progressOf, runJobs, threadsFor } from "../../sources/workers.ts";
import { concatenate } from "../../succinct/arrays.ts";
import { byPath, sameBytes } from "../../utf8.ts";
import type { BuildOptions, BuildSummary } from "../options.ts";
import type { Snapshot } from "../snapshot.ts";
import { sameLook, stampOf } from "../stamps.ts";
import { runBuildJob } from "./build_job.ts";
import { type Plan, planRoots } from "./roots.ts";
import type { Transaction } from "./transaction.ts";

/**
 * The most source in one job. Larger jobs make fewer segments, and smaller ones share work better.
 */
const JOB_BYTES = 112 * 2 ** 20;
const TASK = { run: runBuildJob, worker: new URL("./build_worker.ts", import.meta.url) };

/** Where a database lies: the folder that its paths start from, and its own. */
export interface Location {
  base: string;
  folder?: string;
}

/** Brings the files under `paths` up to date. */
export async function buildFiles(
  transaction: Transaction,
  location: Location,
  paths: readonly string[],
  options: BuildOptions,
): Promise<BuildSummary> {
  const listed = Date.now(), { base } = location;
  const plan = planRoots(transaction.roots, base, paths, options);
  const { files, skipped } = listFiles(transaction, plan, location);
  const summary: BuildSummary = { added: 0, changed: 0, removed: 0, unchanged: 0, skipped };
  transaction.roots = plan.remembered;

  const present = new Set(files.map(({ path }) => path));
  for (const path of [...transaction.stamps.keys()].filter((path) => !present.has(path))) {
    const scanned = plan.scanned.some((root) => isWithin(absolute(path, base), root.location));
    if (scanned && transaction.remove(path)) summary.removed++;
  }

  const pending: SourceFile[] = [], replaced = new Set<string>();
  for (const file of files) {
    const { path, language } = file, stamp = transaction.stamps.get(path);
    const outcome = stamp !== undefined && sameLook(stamp, file) ? stamp.outcome : undefined;
    if (outcome === language) summary.unchanged++;
    else if (outcome === "binary" || (outcome === "minified" && !file.named)) {
      skipped.push({ path, reason: outcome });
    } else if (isStored(transaction.base, file)) {
      transaction.stamp(path, stampOf(file, language, listed));
      summary.unchanged++;
    } else {
      if (transaction.remove(path)) replaced.add(path);
      pending.push(file);
    }
  }

  const unread = new Map(
    (await index(transaction, pending, options)).map((skip) => [skip.path, skip]),
  );
  for (const file of pending) {
    const skip = unread.get(file.path);
    if (skip === undefined) summary[replaced.has(file.path) ? "changed" : "added"]++;
    else {
      skipped.push(skip);
      if (replaced.has(file.path)) summary.removed++;
    }
    if (skip?.reason === "unreadable") continue;
    transaction.stamp(file.path, stampOf(file, skip?.reason ?? file.language, listed));
  }
  if (summary.added + summary.changed + summary.removed + summary.unchanged === 0) {
    throw noFiles(plan.scanned.map((root) => root.given ?? root.location), skipped);
  }
  skipped.sort(byPath);
  return summary;
}

/**
 * The files under all the roots, each by the options of the nearest. A root may be gone, if it is
 * remembered or held files before.
 */
function listFiles(transaction: Transaction, { scanned }: Plan, { base, folder }: Location): Found {
  const files = new Map<string, SourceFile>(), skipped = new Map<string, Skip>();
  const locations = new Set(scanned.map(({ location }) => location));
  for (const root of scanned) {
    const holds = (path: string): boolean => isWithin(absolute(path, base), root.location);
    if (!existsSync(root.location)) {
      if (root.given === undefined || transaction.stamps.keys().some(holds)) continue;
    }
    const owns = ({ path }: { path: string }): boolean =>
      locations.size === 1 ||
      (nearest(absolute(path, base), locations) ?? root.location) === root.location;
    const options = { ...root, base, without: folder };
    const found = findFiles([root.given ?? root.location], transaction.base.alphabet, options);
    for (const file of found.files.filter(owns)) files.set(file.path, file);
    for (const skip of found.skipped.filter(owns)) skipped.set(skip.path, skip);
  }
  return {
    files: [...files.values()],
    skipped: [...skipped.values()].filter(({ path }) => !files.has(path)),
  };
}

/** The innermost of `folders` that holds an absolute path, or is that path. */
function nearest(path: string, folders: ReadonlySet<string>): string | undefined {
  const above = absolute("..", path);
  return folders.has(path) ? path : above === path ? undefined : nearest(above, folders);
}

/** Whether the database holds exactly this file's text, in its language. */
function isStored(snapshot: Snapshot, file: SourceFile): boolean {
  const places = snapshot.documents(file.path);
  if (places[0]?.segment.dialectOf(places[0].document).name !== file.language) return false;
  const text = loadFile(file, snapshot.alphabet);
  if (typeof text === "string") return false;
  const stored = concatenate(
    places.map(({ segment, document }) => segment.document(document).text),
  );
  return stored.length === text.length && sameBytes(stored, 0, text, 0, text.length);
}

/** Indexes files on all threads, and returns those that turned out to be skipped. */
async function index(
  transaction: Transaction,
  files: readonly SourceFile[],
  options: BuildOptions,
): Promise<Skip[]> {
  const { alphabet, manifest: { rules, profile, sample } } = transaction.base;
  const bytes = totalSize(files), threads = threadsFor(bytes, options.threads);
  const families = Map.groupBy(files, ({ language }) => alphabet.dialectNamed(language).family);
  const ordered = [...families.values()].flatMap((family) => family.sort(byPath));
  const rounds = Math.max(1, Math.ceil(bytes / JOB_BYTES / threads));
  const jobs = splitBySize(ordered, rounds * threads)
    .map((files) => ({ files, settings: { rules, profile, sample } }));
  const skipped: Skip[][] = [];
  await runJobs(TASK, jobs, {
    threads,
    advance: progressOf(bytes, options.onProgress),
    receive(built): void {
      for (const segment of built.segments) transaction.add(segment);
      skipped.push(built.skipped);
    },
  });
  return skipped.flat();
}
