import { documentsIn, type SourceFile } from "../sources/load.ts";
import type { Skip } from "../sources/options.ts";
import { serveJobs } from "../sources/workers.ts";
import type { SketchData, SketchOptions } from "./sketch/sketch.ts";
import { CODE, sketchUnlessGenerated } from "./sketch/sketch_source.ts";

export interface SketchJob {
  files: SourceFile[];
  options: SketchOptions;
}

export interface Sketched {
  sketches: SketchData[];
  skipped: Skip[];
}

/** Sketches files, on any thread. */
export function sketchFiles(
  { files, options }: SketchJob,
  advance: (bytes: number) => void,
): Sketched {
  const sketches: SketchData[] = [], skipped: Skip[] = [];
  for (const [{ named }, [document]] of documentsIn(files, CODE, skipped, advance)) {
    const keepsGenerated = options.marks === "nothing" || named;
    const sketch = sketchUnlessGenerated(document, { ...options, keepsGenerated }, skipped);
    if (sketch !== undefined) sketches.push(sketch);
  }
  return { sketches, skipped };
}

if (import.meta.main) serveJobs(sketchFiles, { copies: true });
