import { damaged } from "../errors.ts";
import type { Range } from "../succinct/wavelet_tree.ts";
import { byPath } from "../utf8.ts";
import type { LiveSegment } from "./live_segment.ts";
import type { Segment } from "./segment.ts";

/** With this many rows, the first hits are looked for by walking the first documents. */
const MANY_ROWS = 4096;

/** Where a run of tokens starts in a segment. */
export interface Place {
  segment: Segment;
  document: number;
  path: string;
  record: string | undefined;
  line: number;
  offset: number;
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
  // gets them from a walk that costs a small share of that.
  if (hi - lo >= MANY_ROWS && limit >= hi - lo) {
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
  const { path, record, line, tokens } = segment.documents.entry(document);
  const start = segment.documents.starts[document];
  for (let i = 0; i < positions.length; i++) {
    const offset = positions[i] - start;
    if (!(offset >= 0 && offset < tokens)) throw damaged("a match lies outside its document");
    yield { segment, document, path, record, line, offset };
  }
}

/** Merges sequences that are each in order. */
export function* mergePlaces<T extends Place>(sequences: Iterator<T>[]): Generator<T> {
  const heads: { place: T; rest: Iterator<T> }[] = [];
  const pull = (rest: Iterator<T>): void => {
    const { done, value: place } = rest.next();
    if (done) return;
    // The least head is last. The next place of a sequence usually goes there again.
    let at = heads.length;
    while (at > 0 && comparePlaces(heads[at - 1].place, place) < 0) at--;
    heads.splice(at, 0, { place, rest });
  };
  sequences.forEach(pull);
  for (let head = heads.pop(); head !== undefined; head = heads.pop()) {
    yield head.place;
    pull(head.rest);
  }
}
