import { PmatchError } from "../errors.ts";
import type { Container } from "../format/container.ts";
import type { SourceFile } from "../sources/load.ts";
import { firstWhere } from "../succinct/arrays.ts";
import { toText } from "../utf8.ts";
import { stampsOf } from "./manifest.ts";
import type { Snapshot } from "./snapshot.ts";

/** How many numbers a look has in the file. */
export const LOOK_FIELDS = 4;
/** Parsing all paths costs about as much as one binary search in the file for every so many. */
const PATHS_A_SEARCH = 200;

/** What the file system says of a file, without reading it. */
export type Look = Pick<SourceFile, "size" | "modified" | "changed" | "inode">;

/** How a file looked when it was last read. Only documents that came from files have one. */
export interface Stamp extends Look {
  /** The dialect that it was indexed as, or the reason that its content was skipped. */
  outcome: string;
}

/** A stamp that vouches for nothing: the file must be compared with its stored text. */
export function unsure(outcome: string): Stamp {
  return { size: -1, modified: 0, changed: 0, inode: 0, outcome };
}

/** Whether two looks at a file are the same. */
export function sameLook(a: Look, b: Look): boolean {
  return a.size === b.size && a.modified === b.modified && a.changed === b.changed &&
    a.inode === b.inode;
}

/**
 * A stamps file, as views. Opening reads no path. Damage to a path or a look can only make a file
 * seem changed, so just the outcomes are checked.
 */
export class StampTable {
  readonly length: number;
  readonly #container: Container;
  readonly #looks: Float64Array;
  readonly #outcomes: Uint8Array;
  readonly #names: string[];
  /** Where each path starts in the JSON list. A file that has this is sorted by path. */
  readonly #starts: Int32Array | undefined;
  #paths: string[] | undefined;
  #indexes: Map<string, number> | undefined;
  #searches = 0;
  #last = -1;

  constructor(container: Container) {
    const { sections } = container;
    this.#container = container;
    this.#looks = sections.float64("looks");
    this.#outcomes = sections.checked("outcomes");
    this.#names = sections.json("outcomes.names");
    this.#starts = sections.has("starts") ? sections.int32("starts") : undefined;
    this.length = this.#outcomes.length;
  }

  get paths(): readonly string[] {
    return this.#paths ??= this.#container.sections.json<string[]>("paths");
  }

  at(index: number): Stamp {
    const looks = this.#looks, at = index * LOOK_FIELDS;
    return {
      size: looks[at],
      modified: looks[at + 1],
      changed: looks[at + 2],
      inode: looks[at + 3],
      outcome: this.#names[this.#outcomes[index]],
    };
  }

  /** A path's stamp. O(1) for paths that are asked for in order, and otherwise O(log n). */
  get(path: string): Stamp | undefined {
    const index = this.#paths?.[this.#last + 1] === path ? this.#last + 1 : this.#indexOf(path);
    return index < 0 ? undefined : this.at(this.#last = index);
  }

  #indexOf(path: string): number {
    if (this.#starts === undefined) {
      this.#indexes ??= new Map(this.paths.map((path, index) => [path, index]));
      return this.#indexes.get(path) ?? -1;
    }
    const few = this.#paths === undefined && ++this.#searches * PATHS_A_SEARCH < this.length;
    const paths = few ? undefined : this.paths;
    const pathAt = (index: number): string => paths?.[index] ?? this.#parsePath(index);
    const index = firstWhere(0, this.length, (index) => pathAt(index) >= path);
    return index < this.length && pathAt(index) === path ? index : -1;
  }

  #parsePath(index: number): string {
    const starts = this.#starts!, bytes = this.#container.sections.bytes("paths");
    try {
      return JSON.parse(toText(bytes, starts[index], starts[index + 1] - 1));
    } catch {
      throw this.#container.damage("a path cannot be read");
    }
  }
}

/**
 * All of a snapshot's stamps. If their file is lost or damaged, they are made again from the
 * documents: unsure, and only for those that are known to have come from files.
 */
export function readStamps(snapshot: Snapshot): { stamps: Map<string, Stamp>; lost: boolean } {
  const reference = stampsOf(snapshot.manifest), stamps = new Map<string, Stamp>();
  const lost = reference !== undefined && snapshot.stamps?.verify().length !== 0;
  if (!lost && snapshot.stamps !== undefined) {
    const table = new StampTable(snapshot.stamps);
    table.paths.forEach((path, index) => stamps.set(path, table.at(index)));
  } else if (reference?.complete) {
    for (const { path, segment, document } of snapshot.documents()) {
      stamps.set(path, unsure(segment.dialectOf(document).name));
    }
  }
  for (const path of reference?.except ?? []) stamps.delete(path);
  return { stamps, lost };
}

/** What `read` returns, or undefined if it meets damage. Nothing may fail for want of stamps. */
export function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof PmatchError) return undefined;
    throw error;
  }
}
