import { PmatchError } from "../errors.ts";
import type { Container } from "../format/container.ts";
import { firstWhere } from "../succinct/arrays.ts";
import { toText } from "../utf8.ts";
import { isLookAt, type Look, lookIn } from "./looks.ts";
import { stampsOf } from "./manifest.ts";
import type { Snapshot } from "./snapshot.ts";

/** Parsing all paths costs about as much as one binary search in the file for every so many. */
const PATHS_A_SEARCH = 100;

/** How a file looked when it was last read. Only documents that came from files have one. */
export interface Stamp extends Look {
  /** The dialect that it was indexed as, or the reason that its content was skipped. */
  outcome: string;
}

/** A stamp that vouches for nothing: the file must be compared with its stored text. */
export function unsure(outcome: string): Stamp {
  return { size: -1, modified: 0, changed: 0, inode: 0, outcome };
}

/**
 * A stamps file, as views. Opening reads no path. Damage to a path or a look can only make a file
 * seem changed, so just the outcomes are checked.
 */
export class StampTable {
  readonly length: number;
  readonly looks: Float64Array;
  readonly #container: Container;
  readonly #pathBytes: Uint8Array;
  readonly #names: string[];
  /** Where each path starts in the JSON list. A file that has this is sorted by path. */
  readonly #starts: Int32Array | undefined;
  #outcomes: Uint8Array | undefined;
  #paths: string[] | undefined;
  #indexes: Map<string, number> | undefined;
  #searches = 0;
  #last = -1;

  constructor(container: Container) {
    const { sections } = container;
    this.#container = container;
    this.looks = sections.float64("looks");
    this.#pathBytes = sections.bytes("paths");
    this.#names = sections.json("outcomes.names");
    this.#starts = sections.has("starts") ? sections.int32("starts") : undefined;
    this.length = sections.bytes("outcomes").length;
  }

  get paths(): readonly string[] {
    return this.#paths ??= this.#parse<string[]>(this.#pathBytes);
  }

  at(index: number): Stamp {
    const { size, modified, changed, inode } = lookIn(this.looks, index);
    return { size, modified, changed, inode, outcome: this.#outcomeAt(index) };
  }

  /** The outcome of a file whose look is the stamped one. It parses all paths, once. */
  outcomeOf(file: Look & { path: string }): string | undefined {
    const index = this.paths.length > 0 ? this.indexOf(file.path) : -1;
    return index >= 0 && isLookAt(this.looks, index, file) ? this.#outcomeAt(index) : undefined;
  }

  /** A path's index, or -1. O(1) for paths that are asked for in order, and otherwise O(log n). */
  indexOf(path: string): number {
    const index = this.#paths?.[this.#last + 1] === path ? this.#last + 1 : this.#search(path);
    return index < 0 ? -1 : this.#last = index;
  }

  #outcomeAt(index: number): string {
    return this.#names[(this.#outcomes ??= this.#container.sections.checked("outcomes"))[index]];
  }

  #search(path: string): number {
    const starts = this.#starts;
    if (starts === undefined) {
      this.#indexes ??= new Map(this.paths.map((path, index) => [path, index]));
      return this.#indexes.get(path) ?? -1;
    }
    const few = this.#paths === undefined && ++this.#searches * PATHS_A_SEARCH < this.length;
    const paths = few ? undefined : this.paths;
    const pathAt = (index: number): string =>
      paths?.[index] ?? this.#parse(this.#pathBytes.subarray(starts[index], starts[index + 1] - 1));
    const index = firstWhere(0, this.length, (index) => pathAt(index) >= path);
    return index < this.length && pathAt(index) === path ? index : -1;
  }

  #parse<T>(json: Uint8Array): T {
    try {
      return JSON.parse(toText(json));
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
