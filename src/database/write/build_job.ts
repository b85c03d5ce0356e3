import type { Settings } from "../../segment/segment.ts";
import { SegmentWriter } from "../../segment/segment_build.ts";
import { documentsIn, type SourceFile } from "../../sources/load.ts";
import type { Skip } from "../../sources/options.ts";
import { type Run, serveJobs } from "../../sources/workers.ts";
import { Alphabet } from "../../tokens/alphabet.ts";

/** Files for one thread to index, with those of each family together. */
export interface BuildJob {
  files: SourceFile[];
  settings: Settings;
  /** The memory for making a segment. */
  room: number;
}

/** A segment, or at a job's end the files whose content was not worth indexing. */
export type Built = { segment: Uint8Array } | { skipped: Skip[] };

export const runBuildJob: Run<BuildJob, Built> = ({ files, settings, room }, advance, emit) => {
  const alphabet = new Alphabet(settings.rules), skipped: Skip[] = [];
  const writer = new SegmentWriter(alphabet, settings, (segment) => emit({ segment }), { room });
  for (const [, documents] of documentsIn(files, alphabet, skipped, advance)) {
    for (const document of documents) writer.add(document);
  }
  writer.flush();
  return { skipped };
};

if (import.meta.main) serveJobs(runBuildJob);
