import { isOverLimit } from "../../limits.ts";
import { loadFile, type SourceFile, splitBySize, totalSize } from "../../sources/load.ts";
import type { Skip } from "../../sources/options.ts";
import { absolute, isWithin } from "../../sources/paths.ts";
import { noFiles } from "../../sources/walk.ts";
import { progressOf, runJobs, threadsFor } from "../../sources/workers.ts";
import { byPath } from "../../utf8.ts";
import { compareWithStored } from "../freshness.ts";
import { listFiles, type Location, nearest } from "../listing.ts";
import { sameLook } from "../looks.ts";
import type { BuildOptions, BuildSummary } from "../options.ts";
import { planRoots } from "../roots.ts";
import { runBuildJob } from "./build_job.ts";
import { stampOf } from "./stamp_editor.ts";
import type { Transaction } from "./transaction.ts";

/**
 * The most source in one job. Larger jobs make fewer segments, and smaller ones share work better.
 */
const JOB_BYTES = 112 * 2 ** 20;
const TASK = { run: runBuildJob, worker: new URL("./build_job.ts", import.meta.url) };

/** Brings the files under `paths` up to date. A watcher brings its own `list` of them. */
export async function buildFiles(
  transaction: Transaction,
  location: Location,
  paths: readonly string[],
  options: BuildOptions,
  list: typeof listFiles = listFiles,
): Promise<BuildSummary> {
  const listed = Date.now(), { base } = location, { stamps, base: snapshot } = transaction;
  const plan = planRoots(transaction.roots, base, paths, options);
  const { files, skipped, missing } = list(plan, snapshot.alphabet, location, stamps.all);
  const summary: BuildSummary = { added: 0, changed: 0, removed: 0, unchanged: 0, skipped };
  transaction.roots = plan.remembered;
  transaction.addsNames = true;

  const present = new Set(files.map(({ path }) => path)), kept = new Set<string>();
  const unreadable = new Map(
    skipped.filter(({ reason }) => reason === "unreadable").map((
      { path },
    ) => [absolute(path, base), path]),
  );
  for (const path of [...stamps.all.keys()].filter((path) => !present.has(path))) {
    const place = absolute(path, base);
    if (!plan.scanned.some((root) => isWithin(place, root.location))) continue;
    const barrier = unreadable.size === 0 ? undefined : nearest(place, unreadable);
    if (barrier === undefined) summary.removed += Number(transaction.remove(path));
    else if (snapshot.documents(path).length > 0) {
      kept.add(unreadable.get(barrier)!);
      summary.unchanged++;
    }
  }

  const pending: SourceFile[] = [], replaced = new Set<string>();
  for (const file of files) {
    const { path, language } = file, stamp = stamps.all.get(path);
    // A stamp does not say in which encoding the file was read.
    const trusted = stamp !== undefined && options.encoding === undefined;
    const outcome = trusted && sameLook(stamp, file) ? stamp.outcome : undefined;
    if (outcome === language) {
      summary.unchanged++;
      continue;
    }
    if (outcome === "binary" || (outcome === "minified" && !file.named)) {
      skipped.push({ path, reason: outcome });
      continue;
    }
    const verdict = compareWithStored(snapshot, file);
    if (verdict === "different") {
      if (transaction.remove(path)) replaced.add(path);
      pending.push(file);
      continue;
    }
    summary.unchanged++;
    if (verdict === "same") stamps.set(path, stampOf(file, language, listed));
    else {
      skipped.push({ path, reason: verdict });
      kept.add(path);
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
    stamps.set(file.path, stampOf(file, skip?.reason ?? file.language, listed));
  }
  if (summary.added + summary.changed + summary.removed + summary.unchanged === 0) {
    throw noFiles(plan.scanned.map((root) => root.given ?? root.location), skipped);
  }
  skipped.sort(byPath);
  if (missing.length > 0) summary.missing = missing;
  if (kept.size > 0) summary.kept = [...kept].sort();
  return summary;
}

/** Indexes files on all threads, and returns those that turned out to be skipped. */
async function index(
  transaction: Transaction,
  files: readonly SourceFile[],
  options: BuildOptions,
): Promise<Skip[]> {
  const { alphabet, manifest: { rules, profile, sample } } = transaction.base;
  // A file that is plainly too long must fail the build before the others are indexed.
  for (const file of rules.alphabet === "code" || files.length === 1 ? [] : files) {
    const text = isOverLimit("documentTokens", file.size) && loadFile(file, alphabet);
    if (text instanceof Uint8Array) alphabet.split(file.path, text);
  }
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
