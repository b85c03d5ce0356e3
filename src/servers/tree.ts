import { listFiles, type Location } from "../database/listing.ts";
import { sameLook } from "../database/looks.ts";
import type { Plan } from "../database/roots.ts";
import { CLOCK_STEP_MILLISECONDS } from "../database/write/stamp_editor.ts";
import { exists, gitFolderOf } from "../sources/git_layout.ts";
import { repositoryAt } from "../sources/git_repository.ts";
import type { SourceFile } from "../sources/load.ts";
import { absolute, foldersAbove, isWithin, mayRead } from "../sources/paths.ts";
import type { Alphabet } from "../tokens/alphabet.ts";
import { byPath } from "../utf8.ts";
import { Inotify } from "./inotify.ts";
import { Alarm, type Changes, Poller, type Watcher } from "./watcher.ts";

/** What in a folder decides which files below it are read. */
const RULE_NAMES = [".gitignore", ".pmatchignore", ".gitattributes", ".git"];
/** How often an idle tree looks at what no watch covers. */
const PATROL_MILLISECONDS = 1000;

/** The files by path. One that has not changed is the same object as in the listing before. */
export type Listing = ReturnType<typeof listFiles>;

/**
 * The files under some roots, as they are now. It walks again only the folders in which something
 * happened or, where the system cannot say which those are, all of them.
 */
export class Tree implements Disposable {
  readonly #location: Location;
  readonly #note: (line: string) => void;
  #watcher: Watcher | undefined;
  #plan = "";
  #listing: Listing = { files: [], skipped: [], missing: [] };
  /** The folders that were read, and are watched. */
  readonly #folders = new Set<string>();
  /** How the roots look, and the files of rules that lie in no such folder. */
  readonly #sentinels = new Map<string, string>();
  /** The looks that `stirred` last saw, and when. */
  #seen = "";
  #patrolled = 0;
  #listed = 0;
  #walkMilliseconds = 0;

  constructor(location: Location, note: (line: string) => void) {
    this.#location = location;
    this.#note = note;
  }

  /** Whether a listing costs only as much as has changed. */
  get isWatched(): boolean {
    return this.#watcher instanceof Inotify;
  }

  /** Every change that was made before the call is in the result. */
  list(plan: Plan, alphabet: Alphabet): Listing {
    const listed = Date.now(), key = JSON.stringify([plan.scanned, alphabet.rules]);
    if (key !== this.#plan) this.#watch(plan);
    const changes = this.#watcher!.take();
    const isKnown = key === this.#plan && changes !== undefined &&
      this.#sentinels.entries().every(([path, look]) => lookOf(path) === look);
    // A walk that fails leaves the next to start afresh.
    this.#plan = "";
    if (!isKnown) this.#forgetAll(plan);
    if (!isKnown || changes.size > 0) this.#walk(plan, alphabet, changes);
    if (!isKnown) this.#walkMilliseconds = Date.now() - listed;
    [this.#plan, this.#listed] = [key, listed];
    return this.#listing;
  }

  /** Whether a listed file was old enough that any later change must show in its look. */
  isSettled({ changed }: SourceFile): boolean {
    return changed < this.#listed - CLOCK_STEP_MILLISECONDS;
  }

  /** Whether there are signs of a change since this was last asked. */
  stirred(): boolean {
    if (this.#watcher?.stirred()) return true;
    if (performance.now() - this.#patrolled < PATROL_MILLISECONDS) return false;
    const before = this.#seen;
    this.#seen = [...this.#sentinels.keys().map(lookOf)].join();
    this.#patrolled = performance.now();
    return this.#seen !== before && this.#seen !== [...this.#sentinels.values()].join();
  }

  [Symbol.dispose](): void {
    this.#watcher?.[Symbol.dispose]();
    this.#watcher = undefined;
  }

  #watch({ scanned }: Plan): void {
    const { folder } = this.#location, roots = scanned.map(({ location }) => location);
    const matters = (path: string): boolean =>
      !/\/\.git\//.test(path) && !(folder !== undefined && isWithin(absolute(path), folder));
    this[Symbol.dispose]();
    try {
      this.#watcher = Inotify.open() ?? new Alarm(roots, matters);
    } catch (error) {
      this.#poll((error as Error).message);
    }
  }

  #poll(reason: string): void {
    this[Symbol.dispose]();
    this.#watcher = new Poller(() => this.#walkMilliseconds);
    this.#note(`Cannot watch for changes: ${reason}. Polling instead, which is slower.`);
  }

  #forgetAll({ scanned }: Plan): void {
    this.#forget(() => true);
    this.#sentinels.clear();
    for (const { location } of scanned) {
      this.#guard(location);
      const above = foldersAbove(location), top = above.findLast((at) => exists(`${at}/.git`));
      for (const folder of above) for (const name of RULE_NAMES) this.#guard(`${folder}/${name}`);
      if (top !== undefined) this.#guardRepository(top);
    }
  }

  #forget(isGone: (folder: string) => boolean): void {
    for (const folder of this.#folders.values().filter(isGone)) {
      this.#folders.delete(folder);
      this.#watcher!.remove(folder);
    }
  }

  #guard(path: string): void {
    this.#sentinels.set(path, lookOf(path));
  }

  #guardRepository(top: string): void {
    // The index counts, since a file that git tracks is never ignored.
    const own = ["index", "config"].map((name) => `${gitFolderOf(top)}/${name}`);
    for (const path of [...own, ...repositoryAt(top).excludeFiles]) this.#guard(path);
  }

  #walk(plan: Plan, alphabet: Alphabet, changes: Changes | undefined): void {
    const replaced = new Set<string>(), due = new Set<string>();
    for (const [path, isFolder] of changes ?? []) {
      const folder = parentOf(path);
      if (isFolder) replaced.add(path);
      if (RULE_NAMES.some((name) => path.endsWith(`/${name}`))) replaced.add(folder);
      for (let at = folder; at !== "" && !due.has(at); at = parentOf(at)) due.add(at);
    }
    if (replaced.size > 0) this.#forget((folder) => nearest(folder, replaced) !== "");

    // Whether each folder that the walk came to was read. It is watched first, so nothing slips by.
    const met = new Map<string, boolean>();
    const enters = (folder: string): boolean => {
      const isNew = !this.#folders.has(folder);
      if (isNew) {
        const refusal = this.#watcher!.add(folder);
        if (refusal !== undefined) this.#poll(refusal);
        if (exists(`${folder}/.git`)) this.#guardRepository(folder);
        this.#folders.add(folder);
      }
      if (!met.has(folder)) met.set(folder, isNew || folder === "/" || due.has(folder));
      return met.get(folder)!;
    };
    const scanned = plan.scanned.map((root) => ({ ...root, enters }));
    const found = listFiles({ ...plan, scanned }, alphabet, this.#location);
    const kept = new Set(
      this.#folders.values().filter((at) => met.get(nearest(at, met)) === false),
    );
    this.#forget((folder) => !kept.has(folder) && !met.has(folder));
    this.#merge(found, kept, changes);
  }

  /** Joins what was found with what the folders that were `kept` had before. */
  #merge(found: Listing, kept: Set<string>, changes: Changes | undefined): void {
    const old = this.#listing, fresh = new Map(found.files.map((file) => [file.path, file]));
    const files = old.files.filter((file) => {
      const now = fresh.get(file.path);
      if (now === undefined) return kept.has(parentOf(file.location));
      const isTouched = changes?.has(file.location) ?? !this.isSettled(file);
      return !isTouched && sameLook(file, now) && file.language === now.language &&
        file.encoding === now.encoding && fresh.delete(file.path);
    });
    const { base } = this.#location, again = new Set(found.skipped.map(({ path }) => path));
    const skipped = old.skipped
      .filter(({ path }) => !again.has(path) && kept.has(parentOf(absolute(path, base))))
      .concat(found.skipped);
    const isSame = fresh.size === 0 && files.length === old.files.length;
    this.#listing = {
      ...found,
      files: isSame ? old.files : files.concat([...fresh.values()]).sort(byPath),
      skipped,
    };
  }
}

/** The folder of an absolute path. That of a path at the top is empty. */
function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** The innermost of `folders` that holds a path, or is it. Empty if there is none. */
function nearest(path: string, folders: { has(path: string): boolean }): string {
  while (path !== "" && !folders.has(path)) path = parentOf(path);
  return path;
}

/** What changes when a file does, or when a folder is replaced. */
export function lookOf(path: string): string {
  try {
    if (!mayRead(path)) return "";
    const { isDirectory, ino, size, mtime, ctime } = Deno.statSync(path);
    return isDirectory ? `${ino}` : `${ino} ${size} ${mtime?.getTime()} ${ctime?.getTime()}`;
  } catch {
    return "";
  }
}
