import { PmatchError, quote } from "../errors.ts";
import { Container, remedyFor } from "../format/container.ts";
import type { Loaded } from "../format/mapping.ts";
import { LiveSegment } from "../segment/live_segment.ts";
import { comparePlaces, type Place, startOf } from "../segment/places.ts";
import { Segment } from "../segment/segment.ts";
import { firstWhere } from "../succinct/arrays.ts";
import { Alphabet, type Dialect } from "../tokens/alphabet.ts";
import { Encoder } from "../tokens/encoder.ts";
import {
  type EXTENSIONS,
  type FileReference,
  MANIFEST,
  type Manifest,
  parseManifest,
  type SegmentReference,
  stampsOf,
} from "./manifest.ts";
import type { Storage } from "./storage.ts";

/** A file of a database, held in memory or mapped. */
export interface OpenFile extends Loaded {
  name: string;
  container: Container;
}

/** The open files of one handle. Its snapshots share those that they have in common. */
export class OpenFiles {
  readonly storage: Storage;
  readonly #open = new Map<string, OpenFile>();

  constructor(storage: Storage) {
    this.storage = storage;
  }

  get({ name, checksum }: FileReference, kind: keyof typeof EXTENSIONS): OpenFile {
    const key = `${name} ${checksum}`, known = this.#open.get(key);
    if (known !== undefined) return known;
    const loaded = this.storage.load(name), path = `${this.storage.name}/${name}`;
    if (loaded === undefined) {
      throw new PmatchError(
        "damaged",
        `Cannot read ${kind} ${quote(path)}: it is missing; ${remedyFor(kind)}`,
      );
    }
    try {
      const file = { ...loaded, name, container: new Container(loaded.bytes, kind, path) };
      if (file.container.checksum !== checksum) {
        throw file.container.damage("it is not the file that the manifest names");
      }
      this.#open.set(key, file);
      return file;
    } catch (error) {
      loaded.release();
      throw error;
    }
  }

  segment({ segment, deletions }: SegmentReference): LiveSegment {
    return new LiveSegment(
      new Segment(this.get(segment, "segment").container),
      deletions && this.get(deletions, "deletions").container,
    );
  }

  /** Lets go of the pages that have been read, which count towards a bound on memory. */
  shed(): void {
    for (const file of this.#open.values()) file.shed();
  }

  /** Releases every file that none of `snapshots` reads. */
  keepOnly(snapshots: readonly Snapshot[]): void {
    const wanted = new Set(snapshots.flatMap(({ files }) => files));
    for (const [key, file] of this.#open) {
      if (wanted.has(file)) continue;
      this.#open.delete(key);
      file.release();
    }
  }
}

/** One commit, with all its files open, so that later commits cannot disturb it. */
export class Snapshot {
  readonly manifest: Manifest;
  readonly alphabet: Alphabet;
  readonly encoder: Encoder;
  readonly segments: readonly LiveSegment[];
  /** What a snippet of unknown language is read as: the families here, or any if there are none. */
  readonly dialects: readonly Dialect[];
  readonly files: readonly OpenFile[];
  /** Undefined if there are none, or they cannot be opened. Queries never need them. */
  readonly stamps: Container | undefined;
  /** Why the stamps could not be opened. */
  readonly stampsFault: string | undefined;

  /** The latest commit, or undefined if there is no database. It takes no lock. */
  static latest(open: OpenFiles): Snapshot | undefined {
    const { storage } = open;
    let bytes = storage.readManifest();
    // A writer may have replaced the manifest and deleted its files since it was read.
    const isReplaced = (): boolean => {
      const old = bytes!;
      bytes = storage.readManifest();
      return bytes?.length !== old.length || bytes.some((byte, at) => byte !== old[at]);
    };
    while (bytes !== undefined) {
      try {
        const snapshot = new Snapshot(parseManifest(bytes, `${storage.name}/${MANIFEST}`), open);
        if (snapshot.stampsFault === undefined || !isReplaced()) return snapshot;
      } catch (error) {
        if (!isReplaced()) throw error;
      }
    }
  }

  /** `segments` stand in place of the manifest's, where several databases are read as one. */
  constructor(manifest: Manifest, open: OpenFiles, segments?: readonly LiveSegment[]) {
    const reference = stampsOf(manifest);
    let stamps: OpenFile | undefined;
    try {
      stamps = reference && open.get(reference, "stamps");
    } catch (error) {
      if (!(error instanceof PmatchError)) throw error;
      this.stampsFault = error.message;
    }
    this.manifest = manifest;
    this.alphabet = new Alphabet(manifest.rules);
    this.encoder = new Encoder(this.alphabet);
    this.segments = segments ?? manifest.segments.map((reference) => open.segment(reference));
    this.dialects = this.alphabet.dialects.filter(({ family }) =>
      this.segments.length === 0 || this.segments.some(({ segment }) => segment.family === family)
    );
    this.stamps = stamps?.container;
    this.files = manifest.segments.flatMap(({ segment, deletions }) => [
      open.get(segment, "segment"),
      ...(deletions ? [open.get(deletions, "deletions")] : []),
    ]).concat(stamps ?? []);
  }

  /** Throws the first fault in the segments and deletions. For data that is about to be copied. */
  checkIntact(): void {
    for (const file of this.files) {
      if (file.container !== this.stamps) file.container.checkIntact();
      file.shed();
    }
  }

  /** Checks every byte, and describes each fault. */
  verify(): string[] {
    return this.files.flatMap(({ container }) =>
      container.verify().map((fault) =>
        container === this.stamps ? `${fault}; ${remedyFor("stamps")}` : fault
      )
    ).concat(this.stampsFault ?? []);
  }

  /** The paths that start with `prefix`, in no order, once for each document. O(log n) and those. */
  paths(prefix: string): string[] {
    return this.segments.flatMap((live) => {
      const { documents } = live.segment, { order, length } = documents;
      const pathAt = (rank: number): string => documents.path(order.get(rank));
      const first = firstWhere(0, length, (rank) => pathAt(rank) >= prefix), paths: string[] = [];
      for (
        let rank = first, path;
        rank < length && (path = pathAt(rank)).startsWith(prefix);
        rank++
      ) {
        if (live.hasDocument(order.get(rank))) paths.push(path);
      }
      return paths;
    });
  }

  /** The starts of the documents with a path, or of all documents, in order. */
  documents(path?: string): Place[] {
    return this.segments.flatMap((live) =>
      Array.from(
        path === undefined ? live.documents() : live.find(path),
        (document) => startOf(live.segment, document),
      )
    ).sort(comparePlaces);
  }
}
