/** Several databases, read as the one that merging them would make. */

import { quote } from "../errors.ts";
import type { Rebase } from "../segment/document_table.ts";
import { LiveSegment } from "../segment/live_segment.ts";
import { OverlaidSegment } from "../segment/overlaid_segment.ts";
import { Segment } from "../segment/segment.ts";
import { absolute, real, relative } from "../sources/paths.ts";
import { checkSameRules } from "../tokens/rules.ts";
import { Handle, type Part } from "./handle.ts";
import { emptyManifest } from "./settings.ts";
import { differenceOf } from "./share_sets.ts";
import { OpenFiles, Snapshot } from "./snapshot.ts";
import { FolderStorage, MemoryStorage } from "./storage.ts";

/** Listing a database's paths costs about as much as one look-up in a segment for every so many. */
const PATHS_A_LOOK_UP = 10;

/**
 * A handle for queries only. Where a path is in several databases, the last wins. Its paths start
 * where theirs do if that is one folder, and otherwise from the current one. Opening reads no path.
 */
export class JoinedHandle extends Handle {
  readonly #parts: Part[];
  readonly #snapshot: Snapshot;
  readonly #base: string;

  static open(paths: readonly string[]): JoinedHandle {
    using opened = new DisposableStack();
    const storages = paths.map((path) => new FolderStorage(path));
    const handles = storages
      .filter((storage) => storage === storages.findLast(({ folder }) => folder === storage.folder))
      .map((storage) => opened.use(new Handle(storage, {})));
    const joined = new JoinedHandle(handles);
    opened.move();
    return joined;
  }

  private constructor(handles: readonly Handle[]) {
    const [first] = handles, { rules } = first.snapshot.manifest;
    super(new MemoryStorage(first.storage.name), { create: true });
    const base = handles.every(({ base }) => base === first.base) ? first.base : real(".");
    const holders = handles.map((handle) => holderOf(handle, rebaseOf(handle, base)));
    const segments: LiveSegment[] = [];
    this.#base = base;
    this.#parts = handles.map((handle, index): Part => {
      const { snapshot, storage } = handle, rebase = rebaseOf(handle, base);
      checkSameRules(rules, snapshot.manifest.rules, `Database ${quote(storage.name)}`);
      const rivals = holders.filter((_, at) => at > index && !areDisjoint(handle, handles[at]));
      const isHidden = (path: string): boolean => rivals.some((holds) => holds(path));
      for (const live of snapshot.segments) {
        const segment = rebase ? new Segment(live.segment.container, rebase) : live.segment;
        segments.push(
          rivals.length > 0
            ? new OverlaidSegment(segment, live, isHidden)
            : new LiveSegment(segment, live.deletionsFile),
        );
      }
      return { handle, storedPath: rebase?.inward ?? ((path) => path), isHidden };
    });
    const roots = handles.flatMap(({ snapshot, base: from }) =>
      snapshot.manifest.roots.map((root) => ({
        ...root,
        path: relative(base, absolute(root.path, from)),
      }))
    );
    const manifest = { ...emptyManifest(rules), roots };
    this.#snapshot = new Snapshot(manifest, new OpenFiles(this.storage), segments);
  }

  override get snapshot(): Snapshot {
    return this.#snapshot;
  }

  override get base(): string {
    return this.#base;
  }

  override get parts(): readonly Part[] {
    return this.#parts;
  }

  override close(): void {
    for (const { handle } of this.#parts) handle.close();
    super.close();
  }
}

function rebaseOf({ base: own }: Handle, base: string): Rebase | undefined {
  return own === base ? undefined : {
    outward: (path) => relative(base, absolute(path, own)),
    inward: (path) => relative(own, absolute(path, base)),
  };
}

/** Whether two databases are different shares of one build. */
function areDisjoint(a: Handle, b: Handle): boolean {
  const [ours, theirs] = [a, b].map(({ snapshot }) => snapshot.manifest.share?.index);
  return ours !== undefined && theirs !== undefined && ours !== theirs && !differenceOf(a, b);
}

/** Tests whether a database has a path. It lists them all only when that has become cheaper. */
function holderOf({ snapshot }: Handle, rebase: Rebase | undefined): (path: string) => boolean {
  const { segments } = snapshot;
  let all: Set<string> | undefined, allowance: number | undefined;
  return (given) => {
    const path = rebase?.inward(given) ?? given;
    allowance ??= segments.reduce((sum, live) => sum + live.documentCount, 0);
    if ((allowance -= PATHS_A_LOOK_UP * segments.length) < 0) all ??= new Set(snapshot.paths(""));
    return all?.has(path) ?? segments.some((live) => live.find(path).length > 0);
  };
}
