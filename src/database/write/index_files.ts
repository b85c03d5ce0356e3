/** Turns files into segments, on as many threads as the memory allows. */

import { quote } from "../../errors.ts";
import { isOverLimit } from "../../limits.ts";
import { type Piece, piecesOf } from "../../segment/pieces_build.ts";
import { mostBases, roomFor, SegmentWriter } from "../../segment/segment_build.ts";
import {
  documentsIn,
  loadFile,
  type SourceFile,
  splitBySize,
  totalSize,
} from "../../sources/load.ts";
import type { Skip, WorkOptions } from "../../sources/options.ts";
import { progressOf, runJobs, threadsFor } from "../../sources/workers.ts";
import { byPath } from "../../utf8.ts";
import { type BuildJob, type Built, runBuildJob } from "./build_job.ts";
import type { Budget, Work } from "./memory.ts";
import type { Transaction } from "./transaction.ts";

/**
 * The most source in one job. Larger jobs make fewer segments, and smaller ones share work better.
 */
const JOB_BYTES = 112 * 2 ** 20;
/** Gzip leaves about a quarter of a genome. */
const GZIP_RATIO = 5;
const TASK = { run: runBuildJob, worker: new URL("./build_job.ts", import.meta.url) };

/** Indexes files, and returns those that turned out to be skipped. */
export async function indexFiles(
  transaction: Transaction,
  files: readonly SourceFile[],
  budget: Budget,
  options: WorkOptions,
): Promise<Skip[]> {
  const { alphabet } = transaction.base, isFasta = alphabet.rules.alphabet === "fasta";
  const indexer = new Indexer(transaction, budget, totalSize(files), options);
  const work = budget.divide(threadsFor(totalSize(files), options.threads));
  const isLarge = ({ path, size }: SourceFile): boolean =>
    isFasta
      ? size * (/\.gz$/i.test(path) ? GZIP_RATIO : 1) > mostBases(work.room)
      : roomFor(size, size) > work.room || isOverLimit("documentTokens", size);
  const families = Map.groupBy(files, ({ language }) => alphabet.dialectNamed(language).family);
  const ordered = [...families.values()].flatMap((family) => family.sort(byPath));
  // Large files come first, since one that is too large fails the build.
  const large = ordered.filter(isLarge);
  if (isFasta) { for (const file of large) await indexer.inPieces(file); }
  else indexer.alone(large);
  await indexer.together(ordered.filter((file) => !isLarge(file)), work);
  return indexer.skipped;
}

class Indexer {
  readonly skipped: Skip[] = [];
  readonly #transaction: Transaction;
  readonly #budget: Budget;
  readonly #threads: number | undefined;
  readonly #advance: (bytes: number) => void;

  constructor(transaction: Transaction, budget: Budget, bytes: number, options: WorkOptions) {
    this.#transaction = transaction;
    this.#budget = budget;
    this.#threads = options.threads;
    this.#advance = progressOf(bytes, options.onProgress);
  }

  /** Gives each thread runs of whole files. */
  together(files: readonly SourceFile[], work: Work): Promise<void> {
    const rounds = Math.max(1, Math.ceil(totalSize(files) / JOB_BYTES / work.threads));
    return this.#run(splitBySize(files, rounds * work.threads), work, this.#advance);
  }

  /** Gives this thread all the memory, for files that may need more than a thread's part. */
  alone(files: readonly SourceFile[]): void {
    if (files.length === 0) return;
    const transaction = this.#transaction, { alphabet, manifest } = transaction.base;
    const add = (segment: Uint8Array): void => transaction.add(segment);
    this.#transaction.tidy();
    const writer = new SegmentWriter(alphabet, manifest, add, this.#budget);
    for (const [{ path }, documents] of documentsIn(files, alphabet, this.skipped, this.#advance)) {
      for (const document of documents) {
        this.#budget.check(quote(path), roomFor(document.tokens.length, document.text.length));
        writer.add(document);
      }
    }
    writer.flush();
  }

  /** Reads a FASTA file here, and gives each thread a segment's worth of it at a time. */
  async inPieces(file: SourceFile): Promise<void> {
    const { path, size } = file;
    this.#budget.holding(size).check(quote(path));
    this.#transaction.tidy();
    const text = loadFile(file, this.#transaction.base.alphabet);
    if (typeof text === "string") {
      this.skipped.push({ path, reason: text });
      return this.#advance(size);
    }
    const budget = this.#budget.holding(text.length);
    // Unpacking or decoding it took a second copy.
    budget.holding(text.length === size ? 0 : text.length).check(quote(path));
    const work = budget.divide(threadsFor(text.length, this.#threads)), most = mostBases(work.room);
    const runs: Piece[][] = [];
    let filled = Infinity, read = 0, reported = 0;
    for (const piece of piecesOf(path, text, most)) {
      if (filled + piece.text.length > most) {
        runs.push([]);
        filled = 0;
      }
      runs.at(-1)!.push(piece);
      filled += piece.text.length;
    }
    await this.#run(runs, work, (bytes) => {
      const done = Math.round((read += bytes) / text.length * size);
      this.#advance(done - reported);
      reported = done;
    });
  }

  async #run(
    runs: readonly (SourceFile[] | Piece[])[],
    { threads, room }: Work,
    advance: (bytes: number) => void,
  ): Promise<void> {
    const { rules, profile, sample } = this.#transaction.base.manifest;
    const jobs = runs.map((run): BuildJob => ({
      settings: { rules, profile, sample },
      room,
      // A piece is a view of its file, all of which would be sent with it.
      get files(): BuildJob["files"] {
        return run.map((each) => "text" in each ? { ...each, text: each.text.slice() } : each);
      },
    }));
    const receive = (built: Built): void => {
      if ("skipped" in built) return built.skipped.forEach((skip) => this.skipped.push(skip));
      this.#transaction.add(built.segment);
      // While workers do the work, this thread collects no garbage.
      if (threads > 1 && room < Infinity && this.#transaction.isOnDisk) {
        (built.segment.buffer as ArrayBuffer).transfer(0);
      }
    };
    this.#transaction.tidy();
    await runJobs(TASK, jobs, { threads, advance, receive });
  }
}
