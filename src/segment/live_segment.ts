import type { Container } from "../format/container.ts";
import { SparseSet } from "../succinct/sparse_set.ts";
import type { Segment } from "./segment.ts";

/** The documents that were deleted from a segment, and the rows of their tokens. */
export interface Deletions {
  documents: SparseSet;
  rows: SparseSet;
}

/** A segment as one commit sees it: without its deleted documents. */
export class LiveSegment {
  readonly segment: Segment;
  readonly deletionsFile: Container | undefined;
  #deletions: Deletions | undefined;

  constructor(segment: Segment, deletions?: Container) {
    this.segment = segment;
    this.deletionsFile = deletions;
  }

  get deletions(): Deletions | undefined {
    if (this.deletionsFile === undefined) return undefined;
    const { sections } = this.deletionsFile, { documents, index } = this.segment;
    return this.#deletions ??= {
      documents: new SparseSet(sections.within("documents"), documents.length),
      rows: new SparseSet(sections.within("rows"), index.lf.rows),
    };
  }

  /** How many documents are left. */
  get documentCount(): number {
    return this.segment.documents.length - (this.deletions?.documents.size ?? 0);
  }

  /** How many tokens are left. */
  get tokenCount(): number {
    const { starts, length } = this.segment.documents;
    return starts[length] - length - (this.deletions?.rows.size ?? 0);
  }

  /** How many of the rows `[lo, hi)` are left. It locates none of them. */
  count(lo: number, hi: number): number {
    const dead = this.deletions?.rows;
    return hi - lo - (dead === undefined ? 0 : dead.rank(hi) - dead.rank(lo));
  }

  hasRow(row: number): boolean {
    return (this.deletions?.rows.indexOf(row) ?? -1) < 0;
  }

  hasDocument(document: number): boolean {
    return (this.deletions?.documents.indexOf(document) ?? -1) < 0;
  }

  /** The documents that are left, in order of stored path. */
  *documents(): Generator<number> {
    const { order, length } = this.segment.documents;
    for (let rank = 0; rank < length; rank++) {
      if (this.hasDocument(order.get(rank))) yield order.get(rank);
    }
  }

  /** The documents that are left with a path. */
  find(path: string): number[] {
    return this.segment.documents.find(path).filter((document) => this.hasDocument(document));
  }
}
