import { Kind, type Tokenized } from "../languages/token_list.ts";
import { isolate } from "../tokens/fragment.ts";
import { byPath, sameBytes, toText } from "../utf8.ts";
import type { Matcher } from "./matcher.ts";
import { intersection } from "./name_index.ts";
import { inDocument, type Place, placesOf, type Rows } from "./places.ts";

/** Locating a row takes about as long as reading this many stored tokens. */
const TOKENS_A_ROW = 50;

/** A snippet, and the names in it that must not be renamed. */
interface Kept {
  reading: Tokenized;
  keep: readonly string[];
  matcher(): Matcher;
}

/**
 * In order, the places of some rows that may have the kept names, by the index of names. Undefined
 * if that cannot help.
 */
export function keptPlaces(rows: Rows, kept: Kept): Generator<Place> | undefined {
  const { live, lo, hi } = rows, { text, tokens: { length, kinds, starts, ends } } = kept.reading;
  if (kept.keep.length === 0) return undefined;
  const { names, documents: table } = live.segment;
  const anchors = Array.from({ length }, (_, at) => at).filter((at) =>
    (kinds[at] === Kind.Name || kinds[at] === Kind.Member) &&
    kept.keep.includes(toText(text, starts[at], ends[at]))
  );
  if (names === undefined || anchors.length === 0) return undefined;
  const documents = anchors.map((at) => names.holding(text.subarray(starts[at], ends[at])))
    .reduce(intersection).filter((document) => live.hasDocument(document));
  const tokens = documents.reduce((sum, document) => sum + table.tokens(document), 0);
  return tokens < (hi - lo) * TOKENS_A_ROW
    ? readPlaces(rows, kept, documents, anchors[0])
    : locatedIn(rows, new Set(documents));
}

function* locatedIn(rows: Rows, documents: ReadonlySet<number>): Generator<Place> {
  for (const place of placesOf(rows)) if (documents.has(place.document)) yield place;
}

/** Reads documents, and tries the snippet wherever its token `anchor` stands as it is spelled. */
function* readPlaces(
  { live: { segment } }: Rows,
  { reading, matcher }: Kept,
  documents: number[],
  anchor: number,
): Generator<Place> {
  const { length } = reading.tokens, start = reading.tokens.starts[anchor];
  const bytes = reading.tokens.ends[anchor] - start, table = segment.documents;
  const ordered = documents.map((document) => ({ document, path: table.path(document) })).sort(
    byPath,
  );
  for (const { document } of ordered) {
    const { text, tokens } = segment.document(document), positions: number[] = [];
    for (let from = 0; from + length <= tokens.length; from++) {
      const at = tokens.starts[from + anchor];
      const isMatch = tokens.ends[from + anchor] - at === bytes &&
        sameBytes(text, at, reading.text, start, bytes) &&
        matcher().accepts(isolate({ text, tokens, from, to: from + length }));
      if (isMatch) positions.push(table.starts[document] + from);
    }
    yield* inDocument(segment, document, Int32Array.from(positions));
  }
}
