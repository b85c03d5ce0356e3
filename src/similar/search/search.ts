import type { Comparison } from "../compare.ts";
import type { Bucket } from "../corpus/bucket.ts";
import type { Corpus } from "../corpus/corpus.ts";
import type { UnitTable } from "../corpus/unit_table.ts";
import { Judge, type Pair, type Settings } from "../judge.ts";
import type { Span } from "../span.ts";
import { SeedIndex } from "./seed_index.ts";
import { Units } from "./units.ts";

/** Narrows a search to the pairs that some work added. */
export interface Focus {
  touches(span: Span): boolean;
  added(pair: Pair & Comparison): boolean;
}

/** What a search works with, on one thread. */
export interface Search {
  corpus: Corpus;
  buckets: readonly Bucket[];
  index: SeedIndex;
  units: Units;
  judge: Judge;
  focus?: Focus;
}

export function searchOf(
  { corpus, table, buckets }: { corpus: Corpus; table: UnitTable; buckets: readonly Bucket[] },
  settings: Settings,
): Search {
  const index = new SeedIndex(corpus, buckets), units = new Units(corpus, table, index);
  return { corpus, buckets, index, units, judge: new Judge(settings) };
}
