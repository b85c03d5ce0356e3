import { Container } from "../../format/container.ts";
import { collectGarbage } from "../../format/garbage.ts";
import { checkLimit } from "../../limits.ts";
import { buildDeletions } from "../../segment/deletions_build.ts";
import type { LiveSegment } from "../../segment/live_segment.ts";
import { comparePlaces, startOf } from "../../segment/places.ts";
import { ROW_BYTES, SegmentWriter, withNames } from "../../segment/segment_build.ts";
import {
  EXTENSIONS,
  type FileReference,
  filesOf,
  type Manifest,
  type Root,
  type SegmentReference,
  type Share,
} from "../manifest.ts";
import type { OpenFiles, Snapshot } from "../snapshot.ts";
import { FolderStorage } from "../storage.ts";
import { Budget, FILE_BYTES } from "./memory.ts";
import { type Candidate, COMPACT_ROWS, type Policy, tiered } from "./merge_policy.ts";
import { StampEditor } from "./stamp_editor.ts";
import type { Writer } from "./writer.ts";

/** A file of another database, and where it lies if that has a folder. */
export interface Linkable {
  bytes: Uint8Array;
  location?: string;
}

/** A segment of the commit in the making. */
interface Member {
  reference: SegmentReference;
  live: LiveSegment;
  /** Documents that this transaction deletes. */
  doomed: Set<number>;
}

/**
 * The changes from one snapshot to the next. Nothing shows until `finish`'s manifest is committed.
 */
export class Transaction {
  readonly base: Snapshot;
  readonly stamps: StampEditor;
  roots: Root[];
  share: Share | undefined;
  memory: number | undefined;
  /** How many segments of one size `finish` writes again as one, unless it has another `policy`. */
  crowd = 4;
  policy: Policy | undefined;
  /** Whether `finish` gives an index of names to the segments of code that lack one. */
  addsNames = false;
  readonly #open: OpenFiles;
  readonly #writer: Writer;
  /** The segments of the base, and then the new ones. */
  readonly #members: Member[];
  #nextFile: number;

  constructor(base: Snapshot, open: OpenFiles, writer: Writer) {
    const { roots, share, memory, nextFile, segments } = base.manifest;
    this.base = base;
    this.stamps = new StampEditor(base);
    this.roots = roots;
    this.share = share;
    this.memory = memory;
    this.#open = open;
    this.#writer = writer;
    this.#nextFile = nextFile;
    // Damaged deletions could make a segment look empty, and dropping it would hide the damage.
    for (const { deletions } of segments) {
      if (deletions) open.get(deletions, "deletions").container.checkIntact();
    }
    this.#members = base.segments.map((live, index) => ({
      reference: segments[index],
      live,
      doomed: new Set(),
    }));
  }

  /** Deletes a path from the segments so far, with its stamp, and says whether it was there. */
  remove(path: string): boolean {
    let found = false;
    for (const { live, doomed } of this.#members) {
      for (const document of live.find(path)) {
        found ||= !doomed.has(document);
        doomed.add(document);
      }
    }
    this.stamps.drop(path);
    return found;
  }

  /** As `remove`, for all the paths that pass a test. O(n). */
  removeWhere(passes: (path: string) => boolean): void {
    for (const { live, doomed } of this.#members) {
      for (const document of live.documents()) {
        if (passes(live.segment.documents.path(document))) doomed.add(document);
      }
    }
    for (const path of this.stamps.all.keys()) if (passes(path)) this.stamps.drop(path);
  }

  /** Adds a segment, and perhaps its deletions. Its paths must have been removed first. */
  add(segment: Uint8Array | Linkable, deletions?: Uint8Array | Linkable): void {
    const reference = {
      segment: this.#write("segment", segment),
      deletions: deletions && this.#write("deletions", deletions),
    };
    this.#members.push({ reference, live: this.#open.segment(reference), doomed: new Set() });
    if (this.memory !== undefined) this.#open.get(reference.segment, "segment").shed();
  }

  /** Whether `add` writes to files, and so keeps none of the bytes that it is given. */
  get isOnDisk(): boolean {
    return this.#open.storage instanceof FolderStorage;
  }

  /** Gives back the memory that it can, if that is bounded. */
  tidy(): void {
    if (this.memory === undefined) return;
    this.#open.shed();
    collectGarbage();
  }

  /** The memory for making segments, beside that for the documents so far. */
  get budget(): Budget {
    const documents = this.#members.reduce((sum, { live }) => sum + live.documentCount, 0);
    return new Budget(this.memory).holding(documents * FILE_BYTES);
  }

  /** A writer whose segments are added here. */
  segmentWriter(rows?: number): SegmentWriter {
    const { alphabet, manifest } = this.base, { room } = this.budget;
    return new SegmentWriter(alphabet, manifest, (segment) => this.add(segment), { rows, room });
  }

  /** Writes the remaining files. Returns the next manifest, or undefined if nothing has changed. */
  finish(): Manifest | undefined {
    const { manifest } = this.base;
    const documents = this.#members.reduce((sum, member) => sum + documentsLeft(member), 0);
    checkLimit("documents", documents, "The database");
    const candidates = this.#members.filter((member) => documentsLeft(member) > 0)
      .map((member) => ({ ...this.#describe(member), member }));
    const rewritten = new Set<Member>();
    const policy = this.policy ?? tiered(this.crowd, this.#mostRows());
    for (const group of policy(candidates)) {
      this.#rewrite(group.map(({ member }) => member));
      for (const { member } of group) rewritten.add(member);
    }
    const segments = this.#members
      .filter((member) => documentsLeft(member) > 0 && !rewritten.has(member))
      .map((member) => this.#settle(member));
    const stamps = this.stamps.finish(
      () => this.#pathsLeft(),
      (bytes) => this.#write("stamps", bytes),
    );
    const { roots, share, memory } = this;
    const next = { ...manifest, segments, ...stamps, roots, share, memory };
    const same = essenceOf(next) === essenceOf(manifest);
    return same ? undefined : { ...next, commit: manifest.commit + 1, nextFile: this.#nextFile };
  }

  /** The rows of a segment that a build on many threads would make. */
  #mostRows(): number {
    return this.budget.divide(Infinity).room / ROW_BYTES;
  }

  *#pathsLeft(): Generator<string> {
    for (const { live, doomed } of this.#members) {
      for (const document of live.documents()) {
        if (!doomed.has(document)) yield live.segment.documents.path(document);
      }
    }
  }

  #describe({ live, doomed }: Member): Candidate {
    const { family, dialects, documents } = live.segment;
    let liveRows = live.tokenCount + live.documentCount;
    for (const document of doomed) liveRows -= documents.tokens(document) + 1;
    const stale = dialects.some((dialect) => this.base.alphabet.isOutdated(dialect));
    return { family, rows: documents.starts[documents.length], liveRows, stale };
  }

  /** Indexes what is left of some segments again, from their stored text. */
  #rewrite(group: Member[]): void {
    this.tidy();
    const { alphabet } = this.base, writer = this.segmentWriter(COMPACT_ROWS);
    const left = group.flatMap(({ live, doomed }) => {
      // Copying damaged text would give it a new, valid checksum.
      live.segment.container.checkIntact();
      return [...live.documents()].filter((document) => !doomed.has(document))
        .map((document) => startOf(live.segment, document));
    }).sort(comparePlaces);
    for (const { segment, document: number } of left) {
      const document = segment.document(number);
      if (alphabet.isOutdated(document.dialect)) {
        document.dialect = alphabet.dialectNamed(document.dialect.name);
        document.tokens = alphabet.tokenize(document.text, document.dialect);
      }
      writer.add(document);
    }
    writer.flush();
  }

  /** The reference to a segment that stays, with its new deletions and names. */
  #settle({ reference: { segment, deletions }, live, doomed }: Member): SegmentReference {
    const { encoder, manifest: { rules } } = this.base;
    if (this.addsNames && rules.alphabet === "code" && live.segment.names === undefined) {
      live.segment.container.checkIntact();
      segment = this.#write("segment", withNames(live.segment, encoder));
    }
    if (doomed.size === 0) return { segment, deletions };
    return { segment, deletions: this.#write("deletions", buildDeletions(live, [...doomed])) };
  }

  #write(kind: keyof typeof EXTENSIONS, content: Uint8Array | Linkable): FileReference {
    const name = `${String(this.#nextFile++).padStart(6, "0")}.${EXTENSIONS[kind]}`;
    const { bytes, location } = content instanceof Uint8Array ? { bytes: content } : content;
    if (location === undefined || !this.#writer.link(name, location)) {
      // The bytes of another database's file last only while it is open.
      this.#writer.write(name, bytes === content ? bytes : bytes.slice());
    }
    return { name, checksum: new Container(bytes, kind, name).checksum };
  }
}

function essenceOf(manifest: Manifest): string {
  return JSON.stringify([filesOf(manifest), manifest.roots, manifest.share, manifest.memory]);
}

function documentsLeft({ live, doomed }: Member): number {
  return live.documentCount - doomed.size;
}
