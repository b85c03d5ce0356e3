import { Container } from "../format/container.ts";
import type { Settings } from "../segment/segment.ts";
import type { SourceOptions } from "../sources/options.ts";
import type { Shard } from "./options.ts";

/** The one file of a database that is ever replaced. */
export const MANIFEST = "manifest";

/** The kinds of file that a manifest names, and their extensions. */
export const EXTENSIONS = { segment: "seg", deletions: "del", stamps: "stamps" } as const;

/** Whether a file in a database's folder has a name that a manifest could give. */
export function isDataFile(name: string): boolean {
  return /^\d{6,}\.(seg|del|stamps)$/.test(name);
}

/** An immutable file, and the checksum of its table. */
export interface FileReference {
  name: string;
  checksum: number;
}

/** A segment, and what has been deleted from it. */
export interface SegmentReference {
  segment: FileReference;
  deletions?: FileReference;
}

/** The stamps, which only save work: a database is whole without them. */
export interface StampsReference extends FileReference {
  /** Whether every document came from a file, apart from those of `except`. */
  complete?: boolean;
  /** Paths that have no stamp, whatever the file holds. */
  except?: string[];
}

/** A path that `build` was given, and the options that came with it. */
export interface Root extends SourceOptions {
  path: string;
  /** The options that came from a settings file, and so last only until the next is read. */
  defaulted?: (keyof SourceOptions)[];
}

/** Which share of its roots' files a database holds. */
export interface Share extends Shard {
  /** A checksum of the files that were moved to even the shares. Shares that agree on it fit. */
  layout: number;
}

/** One commit. */
export interface Manifest extends Settings {
  /** How many commits came before. */
  commit: number;
  /** The number in the name of the next new file. Committed names are never used again. */
  nextFile: number;
  segments: SegmentReference[];
  stamps?: StampsReference;
  /** Stamps with exceptions have another key, so that a version which knows none ignores them. */
  partialStamps?: StampsReference;
  roots: Root[];
  share?: Share;
  /** The bound on the memory of writes, in bytes. */
  memory?: number;
}

/** Reads a manifest, checking every byte. `name` is for messages. */
export function parseManifest(bytes: Uint8Array, name: string): Manifest {
  const container = new Container(bytes, "manifest", name);
  container.checkIntact();
  const manifest = container.sections.json<Manifest>("manifest");
  if (filesOf(manifest).every(isDataFile)) return manifest;
  throw container.damage("it names a file outside the database");
}

/** The names of the files that a commit consists of. */
export function filesOf(manifest: Manifest): string[] {
  const { segments } = manifest, stamps = stampsOf(manifest);
  return [...segments.flatMap(({ segment, deletions }) => [segment, deletions]), stamps]
    .flatMap((file) => file?.name ?? []);
}

/** The stamps of a commit, if it has any. */
export function stampsOf({ stamps, partialStamps }: Manifest): StampsReference | undefined {
  return stamps ?? partialStamps;
}
