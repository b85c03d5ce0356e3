import { jsonSection, pack } from "../../format/pack.ts";
import type { SourceFile } from "../../sources/load.ts";
import { packLooks, sameLook } from "../looks.ts";
import { type FileReference, type Manifest, stampsOf } from "../manifest.ts";
import type { Snapshot } from "../snapshot.ts";
import { readStamps, type Stamp, StampTable, unsure } from "../stamps.ts";

/** File times can be this coarse, so a file that changed so recently could change again unseen. */
export const CLOCK_STEP_MILLISECONDS = 2000;
/** A stamps file of fewer bytes is written again at each change. */
const SMALL_FILE_BYTES = 1 << 15;
/** The manifest lists at most this many dropped stamps, since every reader parses it. */
const MOST_EXCEPTIONS = 512;
const [QUOTE, BACKSLASH] = [0x22, 0x5c];

/** The stamp of a file that was listed at the time `listed`, and read afterwards. */
export function stampOf(file: SourceFile, outcome: string, listed: number): Stamp {
  const { size, modified, changed, inode } = file;
  const settled = changed < listed - CLOCK_STEP_MILLISECONDS;
  return settled ? { size, modified, changed, inode, outcome } : unsure(outcome);
}

/**
 * A transaction's changes to the stamps. Dropping a few, as `put` and `remove` do, only lists them
 * in the manifest, so it neither reads nor writes a large stamps file.
 */
export class StampEditor {
  readonly #base: Snapshot;
  /** The paths without a stamp, whatever the file says. */
  readonly #dropped: Set<string>;
  #all: Map<string, Stamp> | undefined;
  #table: StampTable | undefined;
  #changed = false;

  constructor(base: Snapshot) {
    this.#base = base;
    this.#dropped = new Set(stampsOf(base.manifest)?.except);
  }

  /** Every stamp. O(n) at first. */
  get all(): ReadonlyMap<string, Stamp> {
    return this.#load();
  }

  /** The paths that have a stamp. */
  get paths(): readonly string[] {
    return this.#wholeTable()?.paths ?? [...this.#load().keys()];
  }

  /** The outcome of each file that looks as it was stamped, and the stamped paths that none has. */
  compare(files: readonly SourceFile[]): { outcomes: (string | undefined)[]; absent: string[] } {
    const table = this.#wholeTable(), { paths } = this;
    const outcomes = files.map((file) => {
      if (table !== undefined) return table.outcomeOf(file);
      const stamp = this.#load().get(file.path);
      return stamp && sameLook(stamp, file) ? stamp.outcome : undefined;
    });
    if (paths.length === files.length && !outcomes.includes(undefined)) {
      return { outcomes, absent: [] };
    }
    const present = new Set(files.map(({ path }) => path));
    return { outcomes, absent: paths.filter((path) => !present.has(path)) };
  }

  set(path: string, stamp: Stamp): void {
    const all = this.#load();
    this.#changed ||= JSON.stringify(all.get(path)) !== JSON.stringify(stamp);
    all.set(path, stamp);
  }

  drop(path: string): void {
    const bytes = this.#base.stamps?.bytes.length ?? 0;
    const listable = bytes >= SMALL_FILE_BYTES && this.#dropped.size < MOST_EXCEPTIONS;
    if (this.#all === undefined && listable) this.#dropped.add(path);
    else if (this.#load().delete(path)) this.#changed = true;
    // A path that never had a stamp may now get a document, which the file must not vouch for.
    else if (stampsOf(this.#base.manifest)?.complete) this.#dropped.add(path);
  }

  /** The manifest's fields for stamps. `paths` gives those of all the documents that are left. */
  finish(
    paths: () => IteratorObject<string>,
    write: (bytes: Uint8Array) => FileReference,
  ): Pick<Manifest, "stamps" | "partialStamps"> {
    const old = stampsOf(this.#base.manifest), all = this.#all;
    const crowded = this.#dropped.size > MOST_EXCEPTIONS;
    if (all !== undefined && (this.#changed || crowded)) {
      const complete = paths().every((path) => all.has(path));
      const stamps = all.size === 0 ? undefined : { ...write(packStamps(all)), complete };
      return { stamps, partialStamps: undefined };
    }
    if (old === undefined || this.#dropped.size === 0) return { stamps: old };
    return { stamps: undefined, partialStamps: { ...old, except: [...this.#dropped] } };
  }

  /** The file itself, while it holds just the stamps. Most builds need no map of them. */
  #wholeTable(): StampTable | undefined {
    const { stamps } = this.#base;
    if (this.#all !== undefined || this.#dropped.size > 0) return undefined;
    return this.#table ??= stamps?.verify().length === 0 ? new StampTable(stamps) : undefined;
  }

  #load(): Map<string, Stamp> {
    if (this.#all !== undefined) return this.#all;
    const { stamps, lost } = readStamps(this.#base);
    this.#changed = lost;
    for (const path of this.#dropped) stamps.delete(path);
    return this.#all = stamps;
  }
}

function packStamps(stamps: ReadonlyMap<string, Stamp>): Uint8Array {
  const sorted = [...stamps.keys()].sort(), all = sorted.map((path) => stamps.get(path)!);
  const names = [...new Set(all.map(({ outcome }) => outcome))];
  const paths = jsonSection(sorted);
  return pack("stamps", {
    paths,
    starts: itemStarts(paths, all.length),
    looks: packLooks(all),
    outcomes: Uint8Array.from(all, ({ outcome }) => names.indexOf(outcome)),
    "outcomes.names": jsonSection(names),
  });
}

/** Where each string of a JSON list starts, and then the list's length. */
function itemStarts(list: Uint8Array, count: number): Int32Array {
  const starts = new Int32Array(count + 1);
  for (let item = 0, at = 1; item <= count; item++) {
    starts[item] = at++;
    while (at < list.length && list[at] !== QUOTE) at += list[at] === BACKSLASH ? 2 : 1;
    at += 2; // The closing quote, and a comma or bracket.
  }
  return starts;
}
