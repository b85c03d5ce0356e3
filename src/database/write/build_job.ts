import type { Settings } from "../../segment/segment.ts";
import { SegmentWriter } from "../../segment/segment_build.ts";
import { documentsIn, type SourceFile } from "../../sources/load.ts";
import type { Skip } from "../../sources/options.ts";
import { serveJobs } from "../../sources/workers.ts";
import { Alphabet } from "../../tokens/alphabet.ts";

/** Files for one thread to index, with those of each family together. */
export interface BuildJob {
  files: SourceFile[];
  settings: Settings;
}

/** The segments of a job, and the files whose content was not worth indexing. */
export interface Built {
  segments: Uint8Array[];
  skipped: Skip[];
}

export function runBuildJob(
  { files, settings }: BuildJob,
  advance: (bytes: number) => void,
): Built {
  const built: Built = { segments: [], skipped: [] };
  const alphabet = new Alphabet(settings.rules);
  const writer = new SegmentWriter(alphabet, settings, (segment) => built.segments.push(segment));
  for (const [, documents] of documentsIn(files, alphabet, built.skipped, advance)) {
    for (const document of documents) writer.add(document);
  }
  writer.flush();
  return built;
}

if (import.meta.main) serveJobs(runBuildJob);
