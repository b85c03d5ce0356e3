/** Dictionaries from files, to a file, and over files. */

import { attempt, PmatchError, quote } from "../errors.ts";
import { FIRST_LANGUAGES, withLanguages } from "../sources/baseline_languages.ts";
import { Container } from "../format/container.ts";
import { replaceFile } from "../format/replace_file.ts";
import { TokenList } from "../languages/token_list.ts";
import { decodeText } from "../sources/decode.ts";
import { loadFile, type SourceFile, splitBySize, totalSize } from "../sources/load.ts";
import type { Skip, WorkOptions } from "../sources/options.ts";
import { checkOverwrite } from "../sources/overwrite.ts";
import { inOneLanguage } from "../sources/parts.ts";
import { findFiles, type FindOptions, noFiles } from "../sources/walk.ts";
import { progressOf, runJobs, threadsFor } from "../sources/workers.ts";
import type { Alphabet } from "../tokens/alphabet.ts";
import { checkFormat, hasHeader, splitRecords, wantsBothStrands } from "../tokens/fasta.ts";
import { byPath, toText } from "../utf8.ts";
import { CompiledDictionary } from "./compiled.ts";
import type { DictionaryEntry, ScanMatch, ScanOptions } from "./options.ts";
import { scanFile, scanJobRunner, type Scanned } from "./scan_job.ts";

const WORKER = new URL("./scan_job.ts", import.meta.url);
/** Small jobs even out the work, and let this thread take in results while the others scan. */
const JOBS_A_THREAD = 16;
const JOB_BYTES = 2 ** 19;
/** When matches stream, a job holds this much of them. This thread scans what it leaves. */
const JOB_CHARACTERS = 2 ** 23;

/** The snippets in the files under `paths`: one a file, a FASTA record or, with `lines`, a line. */
export function readEntries(
  paths: readonly string[],
  alphabet: Alphabet,
  options: FindOptions & { lines?: boolean; onSkip?: (skip: Skip) => void },
): DictionaryEntry[] {
  const { files: found, skipped } = findFiles(paths, alphabet, { ...options, anyLanguage: true });
  const files = inOneLanguage(found, alphabet, skipped);
  if (files.length === 0) throw noFiles(paths, skipped);
  skipped.forEach((skip) => options.onSkip?.(skip));
  return files.flatMap((file) => {
    const { path, location, named } = file;
    const text = named && file.content === undefined
      ? decodeText(
        attempt(`read ${quote(path)}`, () => Deno.readFileSync(location)),
        path,
        file.encoding,
      )
      : loadFile(file, alphabet);
    if (typeof text === "string") {
      options.onSkip?.({ path, reason: text });
      return [];
    }
    if (alphabet.rules.alphabet === "fasta") checkFormat(text, path);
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
  replaceFile(path, bytes, { mapped: true });
}

/** Scans the files under `paths`, on all threads. */
export async function scanFiles(
  compiled: CompiledDictionary,
  paths: readonly string[],
  options: FindOptions & WorkOptions & ScanOptions,
): Promise<{ matches: ScanMatch[]; files: number; skipped: Skip[] }> {
  const { alphabet, container } = compiled, found = findFiles(paths, alphabet, options);
  const bothStrands = wantsBothStrands(options.strand, alphabet.rules.alphabet);
  const bytes = totalSize(found.files), threads = threadsFor(bytes, options.threads);
  // One copy for all threads, since the caller may close a mapped dictionary while this runs.
  const dictionary = new Uint8Array(new SharedArrayBuffer(container.bytes.length));
  dictionary.set(container.bytes);
  const own = new CompiledDictionary(new Container(dictionary, "dictionary", "(memory)"));
  const matches: ScanMatch[] = [], unread: Skip[] = [];
  const { onMatch: hear = (match: ScanMatch): unknown => matches.push(match) } = options;
  const newer = new Map(
    found.files.flatMap(({ path, language }) =>
      FIRST_LANGUAGES.includes(language) || alphabet.rules.alphabet !== "code"
        ? []
        : [[path, () => ({ own: [language] })]]
    ),
  );
  const onMatch = (match: ScanMatch): unknown =>
    hear(newer.has(match.path) ? withLanguages(match, newer.get(match.path)!) : match);
  const advance = progressOf(bytes, options.onProgress), tokens = new TokenList();
  const scanHere = (files: SourceFile[]): void => {
    for (const file of files) {
      for (const some of scanFile(own, file, { skipped: unread, tokens, bothStrands })) {
        for (const each of some) onMatch(each);
      }
      advance(file.size);
    }
  };
  if (threads === 1 || found.files.length === 1) scanHere(found.files);
  else {
    const budget = options.onMatch === undefined ? Infinity : JOB_CHARACTERS;
    const jobs = splitBySize(
      found.files,
      Math.max(threads * JOBS_A_THREAD, Math.ceil(bytes / JOB_BYTES)),
    )
      .map((files) => ({ files, dictionary, budget, bothStrands }));
    const receive = inOrder(({ batches, skipped, done }: Scanned, index) => {
      for (const batch of batches) for (const match of JSON.parse(batch)) onMatch(match);
      for (const skip of skipped) unread.push(skip);
      scanHere(jobs[index].files.slice(done));
    });
    await runJobs({ run: scanJobRunner(), worker: WORKER }, jobs, { threads, advance, receive });
  }
  const skipped = found.skipped.concat(unread).sort(byPath);
  const files = found.files.length - unread.length;
  if (files === 0) throw noFiles(paths, skipped);
  return { matches, files, skipped };
}

/** Takes numbered results in any order, and passes each on once all before it have come. */
function inOrder<T>(take: (result: T, index: number) => void): (result: T, index: number) => void {
  const waiting = new Map<number, T>();
  let next = 0;
  return (result, index) => {
    for (waiting.set(index, result); waiting.has(next); waiting.delete(next++)) {
      take(waiting.get(next)!, next);
    }
  };
}
