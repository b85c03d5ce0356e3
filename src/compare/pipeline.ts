/** From a folder to its ranked pairs. */

import { PmatchError, quote } from "../errors.ts";
import { outliningThreads } from "../similar/read.ts";
import { splitBySize, totalSize } from "../sources/load.ts";
import type { Skip, SourceOptions, WorkOptions } from "../sources/options.ts";
import { noFiles } from "../sources/walk.ts";
import { progressOf, runJobs } from "../sources/workers.ts";
import { byPath, toText } from "../utf8.ts";
import type { CompareReport, SharedPassage, Submission, SubmissionPair } from "./compare_report.ts";
import { type Entry, findEntries, findStarter } from "./entries.ts";
import { passageAround, passagesOf } from "./passages.ts";
import { ClassIndex, type Weighed } from "./scores.ts";
import { readWorks, type Work } from "./windows.ts";

const JOB_BYTES = 2 ** 19;
/** So many of the best pairs have all their passages: every pair in a class of 100. */
const FULL_PAIRS = 5000;
/** Scores and shares are rounded to this many steps. */
const STEPS = 10_000;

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
      threads: outliningThreads(bytes, threads),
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
        return toText(text);
      },
    })),
  };
}

function rankPairs(index: ClassIndex, names: readonly string[]): SubmissionPair[] {
  const { works } = index, rows = works.map((_, at) => index.sharedWith(at)), pairs: Pair[] = [];
  for (let a = 0; a < works.length; a++) {
    for (let b = a + 1; b < works.length; b++) {
      const weight = rows[a].weights[b], back = rows[b].weights[a];
      if (weight === 0 || back === 0) continue;
      const pair = new Pair(
        names[a],
        names[b],
        works[a],
        works[b],
        weight,
        back,
        rows[a].heaviest[b],
      );
      if (pair.score > 0) pairs.push(pair);
    }
  }
  pairs.sort((x, y) => y.score - x.score);
  for (let rank = FULL_PAIRS; rank < pairs.length; rank++) pairs[rank].abridge();
  return pairs;
}

/** A class, since half a million objects that each had a getter of their own would be slow. */
class Pair implements SubmissionPair {
  readonly a: string;
  readonly b: string;
  readonly score: number;
  readonly shareOfA: number;
  readonly shareOfB: number;
  readonly #first: Weighed;
  readonly #second: Weighed;
  readonly #weight: number;
  readonly #heaviest: number;
  #isAbridged = false;

  constructor(
    a: string,
    b: string,
    first: Weighed,
    second: Weighed,
    weight: number,
    back: number,
    heaviest: number,
  ) {
    const rounded = (share: number): number => Math.round(share * STEPS) / STEPS;
    this.a = a;
    this.b = b;
    this.score = rounded((weight / first.size + back / second.size) / 2);
    this.shareOfA = rounded(weight / first.size);
    this.shareOfB = rounded(back / second.size);
    this.#first = first;
    this.#second = second;
    this.#weight = weight;
    this.#heaviest = heaviest;
  }

  get matches(): SharedPassage[] {
    const all = this.#isAbridged ? [] : passagesOf(this.#first, this.#second, this.#weight);
    return all.length > 0 ? all : [passageAround(this.#first, this.#second, this.#heaviest)];
  }

  abridge(): void {
    this.#isAbridged = true;
  }

  toJSON(): SubmissionPair {
    const { a, b, score, shareOfA, shareOfB, matches } = this;
    return { a, b, score, shareOfA, shareOfB, matches };
  }
}
