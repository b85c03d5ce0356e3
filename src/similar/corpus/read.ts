/** Sketches all the code of a scope. */

import type { Scope } from "../../segment/scope.ts";
import type { Segment } from "../../segment/segment.ts";
import { type SourceFile, splitBySize, totalSize } from "../../sources/load.ts";
import type { Skip, WorkOptions } from "../../sources/options.ts";
import { progressOf, runJobs } from "../../sources/workers.ts";
import { byPath } from "../../utf8.ts";
import type { Settings } from "../judge.ts";
import { JOB_BYTES, outliningThreads } from "../sketch/sketch_source.ts";
import { sharedArena } from "./shared_memory.ts";
import { buildSheaf, type Sheaf } from "./sheaf.ts";
import { filed, sketchJobRunner } from "./sketch_job.ts";

/** About how much text a stored token stands for. */
const BYTES_A_TOKEN = 8;

/** A document that only a database has. */
export interface Stored {
  path: string;
  size: number;
  segment: Segment;
  document: number;
}

export type Source = SourceFile | Stored;

/** What a scope holds, by path. Either all of it is on disk, where threads can share it, or none. */
export function sourcesOf(scope: Scope): Source[] {
  const sources: Source[] = [...scope.unindexed];
  for (const live of scope.segments) {
    const { segment, segment: { documents } } = live;
    for (const document of live.documents()) {
      const { path, file } = scope.resolve(documents.path(document)) ?? {};
      const size = BYTES_A_TOKEN * documents.tokens(document);
      if (path !== undefined) sources.push(file ?? { path, size, segment, document });
    }
  }
  return sources.sort(byPath);
}

/** Sketches sources, on all threads if they are files. */
export async function readSources(
  sources: readonly Source[],
  settings: Settings,
  { threads, onProgress }: WorkOptions,
): Promise<Sheaf[]> {
  const bytes = totalSize(sources), advance = progressOf(bytes, onProgress);
  const batches = splitBySize(sources, Math.ceil(bytes / JOB_BYTES) || 1), sheaves: Sheaf[] = [];
  const allocate = sharedArena();
  if (!batches.every(areFiles)) {
    return batches.map((batch) => {
      advance(totalSize(batch));
      return sheafOf(batch, settings, allocate);
    });
  }
  await runJobs(
    { run: sketchJobRunner(allocate), worker: new URL("./sketch_job.ts", import.meta.url) },
    batches.map((files) => ({ files, settings })),
    {
      threads: outliningThreads(bytes, threads),
      advance,
      receive: (sheaf, index) => sheaves[index] = sheaf,
    },
  );
  return sheaves;
}

/** Sketches sources on this thread. */
export function sheafOf(
  sources: Source[],
  settings: Settings,
  allocate: (bytes: number) => Uint8Array,
): Sheaf {
  if (areFiles(sources)) return sketchJobRunner(allocate)({ files: sources, settings });
  const skipped: Skip[] = [];
  // In the order of storage, so that each block of text is unpacked once.
  const sketches = (sources as Stored[]).toSorted((a, b) => a.document - b.document)
    .flatMap(({ path, segment, document }) =>
      filed({ ...segment.document(document), path }, { settings, named: false, skipped })
    );
  return buildSheaf(sketches.sort(byPath), skipped, allocate);
}

function areFiles(sources: Source[]): sources is SourceFile[] {
  return sources.every((source) => "location" in source);
}
