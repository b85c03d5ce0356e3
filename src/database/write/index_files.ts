/** Turns files into segments, on as many threads as the memory allows. */

import { isOverLimit } from "../../limits.ts";
import { loadFile, type SourceFile, splitBySize, totalSize } from "../../sources/load.ts";
import type { Skip, WorkOptions } from "../../sources/options.ts";
import { progressOf, runJobs, threadsFor } from "../../sources/workers.ts";
import { byPath } from "../../utf8.ts";
import { type Built, runBuildJob } from "./build_job.ts";
import { divide, roomLeft } from "./memory.ts";
import type { Transaction } from "./transaction.ts";

/**
 * The most source in one job. Larger jobs make fewer segments, and smaller ones share work better.
 */
const JOB_BYTES = 112 * 2 ** 20;
const TASK = { run: runBuildJob, worker: new URL("./build_job.ts", import.meta.url) };

/** Indexes files, of so many `listed`, and returns those that turned out to be skipped. */
export async function indexFiles(
  transaction: Transaction,
  files: readonly SourceFile[],
  listed: number,
  options: WorkOptions,
): Promise<Skip[]> {
  const { alphabet, manifest: { rules, profile, sample } } = transaction.base;
  // A file that is plainly too long must fail the build before the others are indexed.
  for (const file of rules.alphabet === "code" || files.length === 1 ? [] : files) {
    const text = isOverLimit("documentTokens", file.size) && loadFile(file, alphabet);
    if (text instanceof Uint8Array) alphabet.split(file.path, text);
  }
  const bytes = totalSize(files), advance = progressOf(bytes, options.onProgress);
  const { threads, room } = divide(
    roomLeft(transaction.memory, listed),
    threadsFor(bytes, options.threads),
  );
  const families = Map.groupBy(files, ({ language }) => alphabet.dialectNamed(language).family);
  const ordered = [...families.values()].flatMap((family) => family.sort(byPath));
  const rounds = Math.max(1, Math.ceil(bytes / JOB_BYTES / threads));
  const jobs = splitBySize(ordered, rounds * threads)
    .map((files) => ({ files, settings: { rules, profile, sample }, room }));
  const skipped: Skip[][] = [];
  const receive = (built: Built): void =>
    "segment" in built ? transaction.add(built.segment) : void skipped.push(built.skipped);
  await runJobs(TASK, jobs, { threads, advance, receive });
  return skipped.flat();
}
