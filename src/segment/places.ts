import { damaged } from "../errors.ts";
import { type Tokenized, TokenList } from "../languages/token_list.ts";
import { concatenate } from "../succinct/arrays.ts";
import type { Range } from "../succinct/wavelet_tree.ts";
import { byPath } from "../utf8.ts";
import type { LiveSegment } from "./live_segment.ts";
import type { Segment } from "./segment.ts";
import type { Excerpt } from "./stored_text.ts";

/** With this many rows, the first hits are looked for by walking the first documents. */
const MANY_ROWS = 4096;

/** Where a run of tokens starts in a segment. */
export interface Place {
  segment: Segment;
  document: number;
  path: string;
  record: string | undefined;
  /** The line that the document starts on. */
  line: number;
  /** The tokens before it in its file or record, of which the document may be a piece. */
  offset: number;
  /** The start of the record's next piece, where `recordsOf` has linked them. */
  next?: Place;
}

/** Rows of one segment. */
export interface Rows extends Range {
  live: LiveSegment;
}

/** The order of all results: by path, record and offset. */
export function comparePlaces(a: Omit<Place, "segment">, b: Omit<Place, "segment">): number {
  return byPath(a, b) || a.line - b.line || a.offset - b.offset;
}

/** The places of the rows that are left, in order. With a `limit`, of any so many of them. */
export function* placesOf({ live, lo, hi }: Rows, limit: number = Infinity): Generator<Place> {
  const { segment } = live, { index, documents } = segment;
  const walked = new Set<number>();
  // Order needs every row located. For a very common pattern, a caller who wants only the first few
  // gets them from a walk that costs a small share of that. Rebased paths may have another order.
  if (hi - lo >= MANY_ROWS && limit >= hi - lo && documents.rebase === undefined) {
    let budget = (hi - lo) / 4;
    for (const document of live.documents()) {
      const start = documents.starts[document], tokens = documents.tokens(document);
      if ((budget -= tokens + 1) < 0) break;
      const { rows } = index.walk(start, start + tokens);
      const positions = Int32Array.from(rows.keys(), (offset) => start + offset);
      yield* inDocument(
        segment,
        document,
        positions.filter((_, at) => rows[at] >= lo && rows[at] < hi),
      );
      walked.add(document);
    }
  }

  const positions = new Int32Array(Math.min(hi - lo, limit));
  let count = 0;
  for (let row = lo; row < hi && count < limit; row++) {
    if (live.hasRow(row)) positions[count++] = index.position(row);
  }
  positions.subarray(0, count).sort();
  const runs: { document: number; path: string; positions: Int32Array }[] = [];
  for (let from = 0, to = 0; from < count; from = to) {
    const document = documents.holding(positions[from]);
    while (++to < count && positions[to] < documents.starts[document + 1]);
    if (walked.has(document)) continue;
    runs.push({
      document,
      path: documents.path(document),
      positions: positions.subarray(from, to),
    });
  }
  runs.sort(byPath);
  for (const run of runs) yield* inDocument(segment, run.document, run.positions);
}

/** The places of some positions of one document. */
export function* inDocument(
  segment: Segment,
  document: number,
  positions: Int32Array,
): Generator<Place> {
  const { path, record, line, tokens, offset: before } = segment.documents.entry(document);
  const start = segment.documents.starts[document];
  for (let i = 0; i < positions.length; i++) {
    const offset = positions[i] - start;
    if (!(offset >= 0 && offset < tokens)) throw damaged("a match lies outside its document");
    yield { segment, document, path, record, line, offset: before + offset };
  }
}

/** Where a document starts. */
export function startOf(segment: Segment, document: number): Place {
  const { path, record, line, offset } = segment.documents.entry(document);
  return { segment, document, path, record, line, offset };
}

/** Links the starts of documents, which are in order, and returns those of whole files and records. */
export function recordsOf(starts: readonly Place[]): Place[] {
  for (let at = 1; at < starts.length; at++) {
    if (starts[at].offset > 0) starts[at - 1].next = starts[at];
  }
  return starts.filter(({ offset }) => offset === 0);
}

/** The place at an offset of the record that starts at `start`. */
export function placeIn(start: Place, offset: number): Place {
  while (start.next !== undefined && start.next.offset <= offset) start = start.next;
  return { ...start, offset };
}

/** So many tokens from a place on, in one piece or several, with their position in the file. */
export function excerptAt(place: Place, length: number): Excerpt {
  const parts: Excerpt[] = [];
  for (let piece = place, left = length; left > 0; piece = piece.next!) {
    const { segment: { documents, text }, document, offset, next } = piece;
    const from = documents.starts[document] + offset - documents.offset(document);
    const taken = next === undefined ? left : Math.min(left, next.offset - offset);
    parts.push(text.excerpt(from, from + taken, (left -= taken) > 0));
  }
  const { line, column } = parts[0].start;
  const shift = line === 1 ? place.segment.documents.column(place.document) - 1 : 0;
  const start = { line: line + place.line - 1, column: column + shift };
  if (parts.length === 1) return Object.assign(parts[0], { start });
  return { ...joined(parts), start };
}

/** Texts, end to end. */
export function joined(parts: readonly Tokenized[]): Tokenized {
  const tokens = new TokenList(parts.reduce((sum, { tokens }) => sum + tokens.length, 0));
  let before = 0;
  for (const { text, tokens: { length, kinds, starts, ends } } of parts) {
    for (let at = 0; at < length; at++) {
      tokens.push(kinds[at], before + starts[at], before + ends[at]);
    }
    before += text.length;
  }
  return { text: concatenate(parts.map(({ text }) => text)), tokens };
}

/** Merges sequences that are each in order. */
export function* mergePlaces<T extends Place>(
  sequences: Iterator<T>[],
  compare: (a: T, b: T) => number = comparePlaces,
): Generator<T> {
  const heads: { place: T; rest: Iterator<T> }[] = [];
  const pull = (rest: Iterator<T>): void => {
    const { done, value: place } = rest.next();
    if (done) return;
    // The least head is last. The next place of a sequence usually goes there again.
    let at = heads.length;
    while (at > 0 && compare(heads[at - 1].place, place) < 0) at--;
    heads.splice(at, 0, { place, rest });
  };
  sequences.forEach(pull);
  for (let head = heads.pop(); head !== undefined; head = heads.pop()) {
    yield head.place;
    pull(head.rest);
  }
}

/** Of the documents of one file, those that make up its text. Each of its languages has all of it. */
export function withOwnText(places: Place[]): Place[] {
  return places[0]?.record === undefined ? places.slice(0, 1) : places;
}
