import { Container } from "../format/container.ts";
import { TokenList } from "../languages/token_list.ts";
import { loadFile, type SourceFile } from "../sources/load.ts";
import type { Skip } from "../sources/options.ts";
import { type Run, serveJobs } from "../sources/workers.ts";
import { CompiledDictionary } from "./compiled.ts";
import type { ScanMatch } from "./options.ts";
import { scanText } from "./text_scan.ts";

/** So few matches keep a batch far below the longest string. */
const BATCH_MATCHES = 32;

/** Files for one thread to scan. */
export interface ScanJob {
  files: SourceFile[];
  dictionary: Uint8Array;
  /** The job stops at the file whose matches would take its batches past this many characters. */
  budget: number;
  bothStrands: boolean;
}

/** What scanning files found. */
export interface Scanned {
  /**
   * Arrays of `ScanMatch`, in order, as JSON. Strings cross between threads in a fraction of the
   * time that so many small objects would.
   */
  batches: string[];
  skipped: Skip[];
  /** How many of the files that covers. */
  done: number;
}

/** The matches in a file, some at a time. If it cannot be read as text, it is added to `skipped`. */
export function scanFile(
  dictionary: CompiledDictionary,
  file: SourceFile,
  { skipped, tokens, bothStrands }: { skipped: Skip[]; tokens: TokenList; bothStrands: boolean },
): Iterable<ScanMatch[]> {
  const { alphabet } = dictionary, { path } = file, content = loadFile(file, alphabet);
  if (typeof content !== "string") {
    const dialect = alphabet.dialectNamed(file.language);
    return scanText(dictionary, { path, dialect, content, bothStrands }, tokens);
  }
  skipped.push({ path, reason: content });
  return [];
}

/** Runs one thread's jobs, which all have one dictionary, so its cache of transitions stays warm. */
export function scanJobRunner(): Run<ScanJob, Scanned> {
  let dictionary: CompiledDictionary | undefined;
  return ({ files, dictionary: bytes, budget, bothStrands }, advance) => {
    dictionary ??= new CompiledDictionary(new Container(bytes, "dictionary", "(memory)"));
    const batches: string[] = [], skipped: Skip[] = [], tokens = new TokenList();
    for (const [done, file] of files.entries()) {
      const earlier = batches.length;
      for (const matches of scanFile(dictionary, file, { skipped, tokens, bothStrands })) {
        for (let at = 0; at < matches.length;) {
          batches.push(JSON.stringify(matches.slice(at, at += BATCH_MATCHES)));
          budget -= batches.at(-1)!.length;
          if (budget < 0) return { batches: batches.slice(0, earlier), skipped, done };
        }
      }
      advance(file.size);
    }
    return { batches, skipped, done: files.length };
  };
}

if (import.meta.main) serveJobs(scanJobRunner());
