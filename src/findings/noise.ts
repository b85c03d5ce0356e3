import { languageNamed } from "../languages/registry.ts";
import { grown } from "../succinct/arrays.ts";
import type { Document } from "../tokens/alphabet.ts";
import { importRanges } from "./import_blocks.ts";
import { ignoredRanges } from "./ignore_comments.ts";
import { dataRanges, periodicRanges, silhouetteOf } from "./tables.ts";

/** A table is left out if it could be a copy by itself, but a shorter one than this never is. */
const SHORTEST_TABLE = 24;
const LONGEST_PERIOD = 32;
/** A run this many times as long as the shortest table is one even if its rows are long. */
const LARGE = 8;
const NOT_CODE = ["chars", "fasta", "tokens"];

let silhouettes = new Int32Array(0);

/**
 * The stretches of a document that may take part in a copy, as token ranges `[from, to)` in text
 * order, each of `minTokens` or more. They leave out what ignore comments enclose and, unless `all`
 * is set, imports and tables. `encoded` is the document's encoded text.
 */
export function reportableRanges(
  document: Document,
  encoded: Int32Array,
  options: { all?: boolean; minTokens: number },
): [from: number, to: number][] {
  const { all = false, minTokens } = options;
  const { length } = document.tokens;
  if (length < minTokens) return [];
  const holes = ignoredRanges(document)
    .concat(all ? [] : noiseRanges(document, encoded, minTokens))
    .sort((a, b) => a[0] - b[0]);
  holes.push([length, length]);
  const ranges: [number, number][] = [];
  let from = 0;
  for (const [start, end] of holes) {
    if (start - from >= minTokens) ranges.push([from, start]);
    from = Math.max(from, end);
  }
  return ranges;
}

function noiseRanges(
  document: Document,
  encoded: Int32Array,
  minTokens: number,
): [number, number][] {
  if (!NOT_CODE.includes(document.dialect.family)) {
    return importRanges(document, minTokens >> 1).concat(tableRanges(document, minTokens));
  }
  return periodicRanges(encoded.subarray(0, document.tokens.length), ...boundsOf(minTokens));
}

/** A unit as long as a copy is a copy, however often it is repeated. */
function boundsOf(minTokens: number): [least: number, longestPeriod: number] {
  return [
    Math.max(minTokens, SHORTEST_TABLE),
    Math.min(Math.max(2, minTokens >> 1), LONGEST_PERIOD),
  ];
}

/** The tables and lists in source code, as token ranges that may overlap. */
export function tableRanges(document: Document, minTokens: number): [number, number][] {
  const { length, kinds } = document.tokens, [least, longestPeriod] = boundsOf(minTokens);
  const { pairing } = languageNamed(document.dialect.name).grammar;
  const silhouette = silhouetteOf(document, silhouettes = grown(silhouettes, length), pairing);
  return periodicRanges(silhouette, least, longestPeriod).concat(
    periodicRanges(silhouette, LARGE * least, Math.min(minTokens - 1, 2 * LONGEST_PERIOD)),
    dataRanges(silhouette, kinds, least, LARGE * least),
  );
}
