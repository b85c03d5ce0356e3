/** From a folder to its ranked pairs. */

import { PmatchError, quote } from "../errors.ts";
import { splitBySize, totalSize } from "../sources/load.ts";
import type { Skip, SourceOptions, WorkOptions } from "../sources/options.ts";
import { noFiles } from "../sources/walk.ts";
import { progressOf, runJobs, threadsFor } from "../sources/workers.ts";
import { withoutPlaces } from "../tokens/fragment.ts";
import { byPath, toText } from "../utf8.ts";
import type { CompareReport, Submission } from "./compare_report.ts";
import { type Entry, findEntries, findStarter } from "./entries.ts";
import { rankPairs } from "./pairs.ts";
import { ClassIndex } from "./scores.ts";
import { readWorks, type Work } from "./windows.ts";

const JOB_BYTES = 2 ** 19;
/** Each worker compiles the outline again, so it needs this many MB to pay. */
const WARMING = 3;

/** As `compareSubmissions`, with checked arguments. */
export async function compareFolder(
  folder: string,
  base: readonly string[],
  options: SourceOptions & WorkOptions,
): Promise<CompareReport> {
  const starters: Work[] = [];
  for (const path of base) starters.push(...await readStarter(path, options));
  const entries = await findEntries(folder, base, options), read = await readAll(entries, options);
  const names: string[] = [], works: Work[] = [], leftOut: CompareReport["leftOut"] = [];
  const skipped = entries.flatMap((entry, at) => {
    const { name } = entry, work = read[at], skips = [...entry.skipped, ...work.skipped];
    if (work.shapes.length > 0) {
      names.push(name);
      works.push(work);
    } else if (!isExcluded(entry)) leftOut.push({ name, reason: entry.fault ?? whyEmpty(skips) });
    return skips;
  });
  if (works.length < 2) throw tooFew(folder, works.length, leftOut);
  const index = new ClassIndex(works, starters);
  return {
    submissions: index.works.map((work, at) => submissionOf(names[at], work)),
    pairs: rankPairs(index, names),
    leftOut,
    skipped: skipped.sort(byPath),
  };
}

/** What is dead in starter code may be alive once it is filled in, so it is read both ways. */
async function readStarter(path: string, options: SourceOptions): Promise<Work[]> {
  const { files, skipped, fault } = await findStarter(path, options);
  if (fault !== undefined) throw new PmatchError("input", `Cannot use the starter code: ${fault}`);
  const works = [false, true].flatMap((keepsDead) =>
    readWorks({ submissions: [files], keepsDead })
  );
  if (works[0].files.length === 0) throw noFiles([path], [...skipped, ...works[0].skipped]);
  return works;
}

async function readAll(
  entries: readonly Entry[],
  { threads, onProgress }: WorkOptions,
): Promise<Work[]> {
  const sized = entries.map(({ files }) => ({ files, size: totalSize(files) }));
  const bytes = totalSize(sized), parts: Work[][] = [];
  await runJobs(
    { run: readWorks, worker: new URL("./windows.ts", import.meta.url) },
    splitBySize(sized, Math.ceil(bytes / JOB_BYTES) || 1)
      .map((part) => ({ submissions: part.map(({ files }) => files), keepsDead: false })),
    {
      threads: threadsFor(bytes / WARMING, threads),
      advance: progressOf(bytes, onProgress),
      receive: (part, at) => parts[at] = part,
    },
  );
  return parts.flat();
}

function isExcluded({ files, skipped }: Entry): boolean {
  return files.length === 0 && skipped.length > 0 &&
    skipped.every(({ reason }) => reason === "excluded");
}

function whyEmpty(skipped: readonly Skip[]): string {
  const reasons = [...new Set(skipped.map(({ reason }) => reason))].sort();
  if (reasons.length === 0) return "it holds no code";
  if (reasons.includes("unreadable")) return "it cannot be read; check its owner and mode";
  return `it holds no code that pmatch reads (skipped: ${reasons.join(", ")})`;
}

function tooFew(folder: string, count: number, leftOut: CompareReport["leftOut"]): PmatchError {
  const [first] = leftOut, more = leftOut.length > 1 ? ` and ${leftOut.length - 1} more` : "";
  const why = first ? `, having left out ${quote(first.name)}${more} (${first.reason})` : "";
  return new PmatchError(
    "input",
    `Found ${count === 0 ? "no" : "only one"} submission in ${quote(folder)}${why}; ` +
      "name a folder with two or more subfolders, zip files or source files",
  );
}

function submissionOf(name: string, { shapes, files }: Work): Submission {
  return {
    name,
    tokens: shapes.length,
    files: files.map(({ path, language, text }) => ({
      path,
      language,
      get text(): string {
        return toText(withoutPlaces(text));
      },
    })),
  };
}
