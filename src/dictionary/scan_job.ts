import { Container } from "../format/container.ts";
import { documentsIn, type SourceFile } from "../sources/load.ts";
import type { Skip } from "../sources/options.ts";
import { CompiledDictionary } from "./compiled.ts";
import type { ScanMatch } from "./options.ts";
import { scanDocuments } from "./window.ts";

/** Files for one thread to scan. */
export interface ScanJob {
  files: SourceFile[];
  dictionary: Uint8Array;
}

/** What scanning files found. */
export interface Scanned {
  matches: ScanMatch[];
  skipped: Skip[];
}

export function runScanJob(job: ScanJob, advance: (bytes: number) => void): Scanned {
  const dictionary = new CompiledDictionary(
    new Container(job.dictionary, "dictionary", "(memory)"),
  );
  const skipped: Skip[] = [];
  const files = documentsIn(job.files, dictionary.alphabet, skipped, advance);
  return {
    matches: [...files.flatMap(([, documents]) => scanDocuments(dictionary, documents))],
    skipped,
  };
}
