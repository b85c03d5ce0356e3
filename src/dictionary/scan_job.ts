import { Container } from "../format/container.ts";
import { documentsIn, type SourceFile } from "../sources/load.ts";
import type { Skip } from "../sources/options.ts";
import { type Run, serveJobs } from "../sources/workers.ts";
import { CompiledDictionary } from "./compiled.ts";
import { scanDocuments } from "./window.ts";

/** So few matches keep a batch far below the longest string. */
const BATCH_MATCHES = 32;

/** Files for one thread to scan. */
export interface ScanJob {
  files: SourceFile[];
  dictionary: Uint8Array;
}

/** What scanning files found. */
export interface Scanned {
  /**
   * Arrays of `ScanMatch`, in order, as JSON. Strings cross between threads in a fraction of the
   * time that so many small objects would.
   */
  batches: string[];
  skipped: Skip[];
}

/** Runs one thread's jobs, which all have one dictionary, so its cache of transitions stays warm. */
export function scanJobRunner(): Run<ScanJob, Scanned> {
  let dictionary: CompiledDictionary | undefined;
  return (job, advance) => {
    dictionary ??= new CompiledDictionary(new Container(job.dictionary, "dictionary", "(memory)"));
    const batches: string[] = [], skipped: Skip[] = [];
    for (const [, documents] of documentsIn(job.files, dictionary.alphabet, skipped, advance)) {
      const matches = scanDocuments(dictionary, documents);
      for (let at = 0; at < matches.length;) {
        batches.push(JSON.stringify(matches.slice(at, at += BATCH_MATCHES)));
      }
    }
    return { batches, skipped };
  };
}

if (import.meta.main) serveJobs(scanJobRunner());
