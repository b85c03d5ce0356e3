import { damaged } from "../errors.ts";
import type { Sections } from "../format/container.ts";
import type { Parts } from "../format/pack.ts";
import { firstWhere } from "../succinct/arrays.ts";
import { PackedInts } from "../succinct/packed_ints.ts";
import { Strings } from "../succinct/strings.ts";
import { compareText } from "../utf8.ts";

/** What the table holds of one document. */
export interface DocumentEntry {
  path: string;
  record?: string;
  /** The line of its file that it starts on. */
  line: number;
  /** For a piece of a FASTA record: the column that it starts at, and the tokens before it. */
  column: number;
  offset: number;
  /** An index into the segment's dialects. */
  dialect: number;
  tokens: number;
}

/** Turns stored paths into those from another folder, and back. */
export interface Rebase {
  outward(stored: string): string;
  inward(path: string): string;
}

/**
 * A segment's documents, numbered in the order of the text.
 *
 * Layout: `starts`, each one's first position and the end of all; `paths`; `order`, the documents
 * by path; `lines`; `dialects`; for FASTA, `records`; and if some are cut, `columns` and `offsets`.
 */
export class DocumentTable {
  readonly length: number;
  readonly starts: Int32Array;
  /** The documents in order of stored path, and then of number. */
  readonly order: PackedInts;
  readonly rebase: Rebase | undefined;
  readonly #paths: Strings;
  readonly #records: Strings | undefined;
  readonly #lines: PackedInts;
  readonly #dialects: PackedInts;
  readonly #columns: PackedInts | undefined;
  readonly #offsets: PackedInts | undefined;

  static build(entries: readonly DocumentEntry[]): Parts & { starts: Int32Array } {
    const starts = new Int32Array(entries.length + 1);
    for (const [index, { tokens }] of entries.entries()) {
      starts[index + 1] = starts[index] + tokens + 1;
    }
    const order = [...entries.keys()].sort((a, b) => compareText(entries[a].path, entries[b].path));
    const isCut = entries.some(({ offset }) => offset > 0);
    return {
      starts,
      paths: Strings.build(entries.map(({ path }) => path)),
      order: PackedInts.build(order),
      lines: PackedInts.build(entries.map(({ line }) => line)),
      dialects: PackedInts.build(entries.map(({ dialect }) => dialect)),
      records: entries[0].record === undefined
        ? undefined
        : Strings.build(entries.map(({ record }) => record!)),
      columns: isCut ? PackedInts.build(entries.map(({ column }) => column)) : undefined,
      offsets: isCut ? PackedInts.build(entries.map(({ offset }) => offset)) : undefined,
    };
  }

  constructor(sections: Sections, rebase?: Rebase) {
    this.rebase = rebase;
    this.starts = sections.int32("starts");
    this.length = this.starts.length - 1;
    this.order = new PackedInts(sections.int32("order"));
    this.#paths = new Strings(sections.within("paths"));
    if (sections.has("records.bytes")) this.#records = new Strings(sections.within("records"));
    this.#lines = new PackedInts(sections.int32("lines"));
    this.#dialects = new PackedInts(sections.int32("dialects"));
    if (!sections.has("offsets")) return;
    this.#columns = new PackedInts(sections.int32("columns"));
    this.#offsets = new PackedInts(sections.int32("offsets"));
  }

  entry(document: number): DocumentEntry {
    return {
      path: this.path(document),
      record: this.#records?.text(document),
      line: this.#lines.get(document),
      column: this.column(document),
      offset: this.offset(document),
      dialect: this.#dialects.get(document),
      tokens: this.tokens(document),
    };
  }

  path(document: number): string {
    const stored = this.#paths.text(document);
    return this.rebase?.outward(stored) ?? stored;
  }

  column(document: number): number {
    return this.#columns?.get(document) ?? 1;
  }

  offset(document: number): number {
    return this.#offsets?.get(document) ?? 0;
  }

  /** The documents that go on from an earlier piece of their record. */
  sequels(): number[] {
    const count = this.#offsets === undefined ? 0 : this.length;
    return Array.from({ length: count }, (_, at) => at).filter((at) => this.offset(at) > 0);
  }

  /** How many tokens a document has, without its terminator. */
  tokens(document: number): number {
    const tokens = this.starts[document + 1] - this.starts[document] - 1;
    if (tokens >= 0) return tokens;
    throw damaged("the document table is out of order");
  }

  /** The document that holds a position. O(log n). */
  holding(position: number): number {
    return firstWhere(0, this.length - 1, (document) => this.starts[document + 1] > position);
  }

  /** The documents with a path: one, or the records of a FASTA file, or none. O(log n) for each. */
  find(path: string): number[] {
    const { order } = this, found: number[] = [], stored = this.rebase?.inward(path) ?? path;
    const pathAt = (rank: number): string => this.#paths.text(order.get(rank));
    let rank = firstWhere(0, this.length, (rank) => pathAt(rank) >= stored);
    for (; rank < this.length && pathAt(rank) === stored; rank++) {
      found.push(order.get(rank));
    }
    return found;
  }
}
