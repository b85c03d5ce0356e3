import { PmatchError, quote, REBUILD } from "../errors.ts";
import { Container } from "../format/container.ts";
import type { Loaded } from "../format/mapping.ts";
import { LiveSegment } from "../segment/live_segment.ts";
import { comparePlaces, type Place } from "../segment/places.ts";
import { Segment } from "../segment/segment.ts";
import { Alphabet, type Dialect } from "../tokens/alphabet.ts";
import { Encoder } from "../tokens/encoder.ts";
import {
  type EXTENSIONS,
  type FileReference,
  MANIFEST,
  type Manifest,
  parseManifest,
  type SegmentReference,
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
        `Cannot read ${kind} ${quote(path)}: it is missing; ${REBUILD}`,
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
  readonly stamps: Container | undefined;

  /** The latest commit, or undefined if there is no database. It takes no lock. */
  static latest(open: OpenFiles): Snapshot | undefined {
    const { storage } = open;
    for (let bytes = storage.readManifest(); bytes !== undefined;) {
      try {
        return new Snapshot(parseManifest(bytes, `${storage.name}/${MANIFEST}`), open);
      } catch (error) {
        // A writer may have replaced the manifest and deleted its files since it was read.
        const old: Uint8Array = bytes;
        bytes = storage.readManifest();
        if (bytes?.length === old.length && bytes.every((byte, at) => byte === old[at])) {
          throw error;
        }
      }
    }
  }

  constructor(manifest: Manifest, open: OpenFiles) {
    const stamps = manifest.stamps && open.get(manifest.stamps, "stamps");
    this.manifest = manifest;
    this.alphabet = new Alphabet(manifest.rules);
    this.encoder = new Encoder(this.alphabet);
    this.segments = manifest.segments.map((reference) => open.segment(reference));
    this.dialects = this.alphabet.dialects.filter(({ family }) =>
      this.segments.length === 0 || this.segments.some(({ segment }) => segment.family === family)
    );
    this.stamps = stamps?.container;
    this.files = manifest.segments.flatMap(({ segment, deletions }) => [
      open.get(segment, "segment"),
      ...(deletions ? [open.get(deletions, "deletions")] : []),
    ]).concat(stamps ?? []);
  }

  /** The starts of the documents with a path, or of all documents, in order. */
  documents(path?: string): Place[] {
    return this.segments.flatMap((live) =>
      Array.from(path === undefined ? live.documents() : live.find(path), (document): Place => {
        const { path, record, line } = live.segment.documents.entry(document);
        return { segment: live.segment, document, path, record, line, offset: 0 };
      })
    ).sort(comparePlaces);
  }
}
