import { countIn } from "../succinct/arrays.ts";
import { LiveSegment } from "./live_segment.ts";
import type { Segment } from "./segment.ts";

/** Locating a row takes about as long as asking whether one document is hidden. */
const MOST_LOCATED_SHARE = 0.5;

/**
 * A segment without the documents whose paths another database has too. It asks about a document
 * only when a query meets it, until so many rows are asked about that listing them all is cheaper.
 */
export class OverlaidSegment extends LiveSegment {
  readonly #isHidden: (path: string) => boolean;
  #located = 0;
  #hiddenRows: Int32Array | undefined;

  constructor(segment: Segment, stored: LiveSegment, isHidden: (path: string) => boolean) {
    super(segment, stored.deletionsFile);
    this.#isHidden = isHidden;
  }

  override hasDocument(document: number): boolean {
    return super.hasDocument(document) && !this.#isHidden(this.segment.documents.path(document));
  }

  override hasRow(row: number): boolean {
    return this.count(row, row + 1) === 1;
  }

  override count(lo: number, hi: number): number {
    const { index, documents } = this.segment;
    if (
      this.#hiddenRows === undefined &&
      (this.#located += hi - lo) < MOST_LOCATED_SHARE * documents.length
    ) {
      let count = 0;
      for (let row = lo; row < hi; row++) {
        count += Number(this.hasDocument(documents.holding(index.position(row))));
      }
      return count;
    }
    const hidden = this.#hiddenRows ??= this.segment.rowsOf(
      Array.from({ length: documents.length }, (_, document) => document)
        .filter((document) => super.hasDocument(document) && !this.hasDocument(document)),
    );
    return super.count(lo, hi) - countIn(hidden, lo, hi);
  }
}
