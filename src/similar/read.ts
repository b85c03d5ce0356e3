/** Sketches all the code of a scope. */

import type { Scope } from "../segment/scope.ts";
import { type SourceFile, splitBySize, totalSize } from "../sources/load.ts";
import type { WorkOptions } from "../sources/options.ts";
import { progressOf, runJobs, threadsFor } from "../sources/workers.ts";
import { byPath } from "../utf8.ts";
import type { SketchOptions } from "./sketch/sketch.ts";
import { sketchUnlessGenerated } from "./sketch/sketch_source.ts";
import { type Sketched, sketchFiles } from "./sketch_job.ts";

const JOB_BYTES = 2 ** 20;
/** Each worker compiles the outline again, so it needs this many MB divided by the cores to pay. */
const WARMING = 64;

/** How many threads to outline so many bytes with. */
export function outliningThreads(bytes: number, limit: number | undefined): number {
  return threadsFor(bytes / Math.max(2, WARMING / navigator.hardwareConcurrency), limit);
}

/** Sketches files on all threads. The results are in the order of the files. */
export async function readFiles(
  files: readonly SourceFile[],
  options: SketchOptions,
  { threads, onProgress }: WorkOptions,
): Promise<Sketched> {
  const bytes = totalSize(files), parts: Sketched[] = [];
  await runJobs(
    { run: sketchFiles, worker: new URL("./sketch_job.ts", import.meta.url) },
    splitBySize(files, Math.ceil(bytes / JOB_BYTES) || 1).map((files) => ({ files, options })),
    {
      threads: outliningThreads(bytes, threads),
      advance: progressOf(bytes, onProgress),
      receive: (part, index) => parts[index] = part,
    },
  );
  return {
    sketches: parts.flatMap(({ sketches }) => sketches),
    skipped: parts.flatMap(({ skipped }) => skipped),
  };
}

/** Sketches a scope, by path. A file is read from disk if it may be, since threads can share that. */
export async function readScope(
  scope: Scope,
  options: SketchOptions,
  work: WorkOptions,
): Promise<Sketched> {
  const files = [...scope.unindexed], stored: Sketched = { sketches: [], skipped: [] };
  for (const live of scope.segments) {
    const { segment } = live;
    // The order of storage, so that each block of text is unpacked once.
    for (const document of [...live.documents()].sort((a, b) => a - b)) {
      const { path, file } = scope.resolve(segment.documents.path(document)) ?? {};
      if (file !== undefined) files.push(file);
      else if (path !== undefined) {
        const source = { ...segment.document(document), path };
        const how = { ...options, keepsGenerated: options.marks === "nothing" };
        const sketch = sketchUnlessGenerated(source, how, stored.skipped);
        if (sketch !== undefined) stored.sketches.push(sketch);
      }
    }
  }
  const { sketches, skipped } = await readFiles(files.sort(byPath), options, work);
  return {
    sketches: sketches.concat(stored.sketches).sort(byPath),
    skipped: skipped.concat(stored.skipped, scope.skipped).sort(byPath),
  };
}
