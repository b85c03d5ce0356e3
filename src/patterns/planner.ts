/**
 * Chooses the documents of a segment that may hold a match. The index of names gives those with
 * each kept name. The pBWT counts each fixed run, and the rarest are located for as long as that
 * costs less than reading the documents that are left.
 *
 * @module
 */

import { ABSENT } from "../pbwt/encoding.ts";
import { patternOf } from "../pbwt/values.ts";
import type { LiveSegment } from "../segment/live_segment.ts";
import { intersection } from "../segment/name_index.ts";
import type { Encoder } from "../tokens/encoder.ts";
import { toText } from "../utf8.ts";
import type { Clues } from "./clues.ts";

/** Locating a row takes about as long as reading and outlining this many tokens. */
const TOKENS_A_ROW = 100;

/** How rare one clue is, and whether it chose the candidates. */
export interface PlanEntry {
  kind: "name" | "run";
  text: string;
  /** The files that hold a name, or the places that hold a run under any names. */
  count: number;
  used: boolean;
}

/**
 * The candidates, in order, and what chose them. Deleted documents are left out. Unless it `counts`
 * every clue, it leaves the pBWT unopened where the names rule out all, as in most of many segments.
 */
export function planSegment(
  live: LiveSegment,
  encoder: Encoder,
  clues: Pick<Clues, "names" | "runs">,
  counts: boolean = false,
): { documents: number[]; entries: PlanEntry[] } {
  const { names } = live.segment, entries: PlanEntry[] = [];
  let documents: number[] | undefined;
  for (const name of names === undefined ? [] : clues.names) {
    const holding = names!.holding(name);
    entries.push({ kind: "name", text: toText(name), count: holding.length, used: true });
    documents = documents === undefined ? holding : intersection(documents, holding);
  }
  if (documents?.length === 0 && !counts) return { documents, entries };
  const { documents: table, index, vocabulary } = live.segment;
  const runs = clues.runs.map((run) => {
    const encoded = encoder.encode(run, vocabulary), { starts, ends, length } = run.tokens;
    const { lo, hi, from } = encoded.includes(ABSENT)
      ? { lo: 0, hi: 0, from: length }
      : index.search(patternOf(encoded), 0, length);
    const text = toText(run.text, starts[0], ends[length - 1]);
    const entry: PlanEntry = { kind: "run", text, count: from > 0 ? 0 : hi - lo, used: false };
    entries.push(entry);
    return { lo, entry };
  });
  for (const { lo, entry } of runs.sort((a, b) => a.entry.count - b.entry.count)) {
    const tokens = documents?.reduce((sum, document) => sum + table.tokens(document), 0) ??
      table.starts[table.length];
    // At best it rules out all that is left, and on average far less.
    if (2 * entry.count * TOKENS_A_ROW >= tokens) break;
    const holding = new Set<number>();
    for (let row = lo; row < lo + entry.count; row++) {
      holding.add(table.holding(index.position(row)));
    }
    documents = documents?.filter((document) => holding.has(document)) ??
      [...holding].sort((a, b) => a - b);
    entry.used = true;
  }
  documents ??= Array.from({ length: table.length }, (_, document) => document);
  return { documents: documents.filter((document) => live.hasDocument(document)), entries };
}
