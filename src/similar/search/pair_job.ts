/** Pairs the files of a corpus on several threads, which share its memory. */

import { runAside, serveJobs } from "../../sources/workers.ts";
import type { Bucket } from "../corpus/bucket.ts";
import { Corpus } from "../corpus/corpus.ts";
import type { Sheaf } from "../corpus/sheaf.ts";
import { buildUnitTable } from "../corpus/unit_table.ts";
import type { Settings } from "../judge.ts";
import { PairFinder } from "./pairs.ts";
import { type Search, searchOf } from "./search.ts";

interface PairJob {
  sheaves: readonly Sheaf[];
  buckets: readonly Bucket[];
  settings: Settings;
  /** How many sheaves the threads have taken. */
  taken: Int32Array;
}

type Paired = [sheaf: number, pairs: Float64Array][];

/** The pairs of every sheaf, as `PairFinder` gives them. This thread is one of the `threads`. */
export async function pairAll(search: Search, threads: number): Promise<Float64Array[]> {
  const { corpus: { sheaves }, buckets, judge: { settings } } = search;
  const job = { sheaves, buckets, settings, taken: new Int32Array(new SharedArrayBuffer(4)) };
  const task = { run: pairAside, worker: new URL(import.meta.url) },
    finder = new PairFinder(search);
  const others = Array.from({ length: threads - 1 }, () => runAside(task, job));
  const paired = new Map([...takeSheaves(finder, job), ...(await Promise.all(others)).flat()]);
  // A worker that failed has left its sheaves undone.
  return sheaves.map((_, sheaf) => paired.get(sheaf) ?? finder.pairSheaf(sheaf));
}

function pairAside(job: PairJob): Paired {
  const corpus = new Corpus(job.sheaves), table = buildUnitTable(corpus), { buckets } = job;
  return takeSheaves(new PairFinder(searchOf({ corpus, table, buckets }, job.settings)), job);
}

function takeSheaves(finder: PairFinder, { sheaves, taken }: PairJob): Paired {
  const paired: Paired = [];
  for (let sheaf; (sheaf = Atomics.add(taken, 0, 1)) < sheaves.length;) {
    paired.push([sheaf, finder.pairSheaf(sheaf)]);
  }
  return paired;
}

if (import.meta.main) serveJobs(pairAside, { copies: true });
