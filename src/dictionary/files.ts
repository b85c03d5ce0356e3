/** Dictionaries from files, to a file, and over files. */

import { attempt, PmatchError, quote } from "../errors.ts";
import { replaceFile } from "../format/replace_file.ts";
import { decodeText } from "../sources/decode.ts";
import { loadFile, splitBySize, totalSize } from "../sources/load.ts";
import type { Skip, WorkOptions } from "../sources/options.ts";
import { checkOverwrite } from "../sources/overwrite.ts";
import { findFiles, type FindOptions, noFiles } from "../sources/walk.ts";
import { progressOf, runJobs, threadsFor } from "../sources/workers.ts";
import type { Alphabet } from "../tokens/alphabet.ts";
import { hasHeader, splitRecords } from "../tokens/fasta.ts";
import { byPath, toText } from "../utf8.ts";
import type { CompiledDictionary } from "./compiled.ts";
import type { DictionaryEntry, ScanMatch } from "./options.ts";
import { scanJobRunner } from "./scan_job.ts";

const WORKER = new URL("./scan_job.ts", import.meta.url);
/** Small jobs even out the work, and let this thread take in results while the others scan. */
const JOBS_A_THREAD = 16;

/** The snippets in the files under `paths`: one a file, a FASTA record or, with `lines`, a line. */
export function readEntries(
  paths: readonly string[],
  alphabet: Alphabet,
  options: FindOptions & { lines?: boolean; onSkip?: (skip: Skip) => void },
): DictionaryEntry[] {
  const { files, skipped } = findFiles(paths, alphabet, { ...options, anyLanguage: true });
  if (files.length === 0) throw noFiles(paths, skipped);
  skipped.forEach((skip) => options.onSkip?.(skip));
  return files.flatMap((file) => {
    const { path, location, named } = file;
    const text = named
      ? decodeText(attempt(`read ${quote(path)}`, () => Deno.readFileSync(location)), path)
      : loadFile(file, alphabet);
    if (typeof text === "string") {
      options.onSkip?.({ path, reason: text });
      return [];
    }
    const whole = toText(text);
    const language = file.language || undefined;
    let parts = [{ name: path, snippet: whole.replace(/\n$/, "") }];
    if (alphabet.rules.alphabet === "fasta" && hasHeader(text)) {
      parts = splitRecords(text, path).map(({ line, text }) => ({
        name: `${path}:${line}`,
        snippet: toText(text),
      }));
    } else if (options.lines) {
      parts = whole.split("\n").map((snippet, index) => ({ name: `${path}:${index + 1}`, snippet }))
        .filter(({ snippet }) =>
          (alphabet.rules.alphabet === "chars" ? snippet : snippet.trim()) !== ""
        );
      if (parts.length === 0) {
        throw new PmatchError(
          "input",
          `The snippet file ${quote(path)} is empty; give it a line or drop it`,
        );
      }
    }
    return parts.map((part) => ({ ...part, language }));
  });
}

/** Replaces a file atomically, so that processes which have the old one mapped keep it. */
export function saveFile(path: string, bytes: Uint8Array): void {
  checkOverwrite(path, "dictionary");
  replaceFile(path, bytes);
}

/** Scans the files under `paths`, on all threads. */
export async function scanFiles(
  { alphabet, container }: CompiledDictionary,
  paths: readonly string[],
  options: FindOptions & WorkOptions,
): Promise<{ matches: ScanMatch[]; files: number; skipped: Skip[] }> {
  const found = findFiles(paths, alphabet, options);
  const bytes = totalSize(found.files), threads = threadsFor(bytes, options.threads);
  // One copy for all threads, since the caller may close a mapped dictionary while this runs.
  const dictionary = new Uint8Array(new SharedArrayBuffer(container.bytes.length));
  dictionary.set(container.bytes);
  const jobs = splitBySize(found.files, threads * JOBS_A_THREAD).map((files) => ({
    files,
    dictionary,
  }));
  const matches: ScanMatch[][] = [], unread: Skip[] = [];
  await runJobs({ run: scanJobRunner(), worker: WORKER }, jobs, {
    threads,
    advance: progressOf(bytes, options.onProgress),
    receive({ batches, skipped }, index): void {
      matches[index] = batches.flatMap((batch) => JSON.parse(batch));
      for (const skip of skipped) unread.push(skip);
    },
  });
  const skipped = found.skipped.concat(unread).sort(byPath);
  const files = found.files.length - unread.length;
  if (files === 0) throw noFiles(paths, skipped);
  return { matches: matches.flat(), files, skipped };
}
