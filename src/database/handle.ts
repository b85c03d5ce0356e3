import { PmatchError, quote } from "../errors.ts";
import { absolute, real } from "../sources/paths.ts";
import type { OpenOptions } from "./options.ts";
import { checkSettings, emptyManifest } from "./settings.ts";
import { OpenFiles, Snapshot } from "./snapshot.ts";
import { FolderStorage, noDatabase, type Storage } from "./storage.ts";
import type { Change } from "./write/commit.ts";

/** A snapshot, and how many iterators are part of the way through it. */
interface View {
  snapshot: Snapshot;
  iterators: number;
}

/** One of the databases that a handle reads. Both functions take a path as that handle has it. */
export interface Part {
  handle: Handle;
  storedPath(path: string): string;
  /** Whether a later part has the path too. */
  isHidden(path: string): boolean;
}

/** The life of an open database: its snapshot, its writes, and when its files may be released. */
export class Handle implements Disposable {
  readonly storage: Storage;
  readonly #options: OpenOptions;
  readonly #open: OpenFiles;
  #view: View;
  /** Earlier views that had iterators. Weak, because an iterator may be dropped unfinished. */
  #earlier: WeakRef<View>[] = [];
  /** How many writes have begun their change, and not yet ended. */
  #writes = 0;
  #closed = false;

  /** With `create`, a missing database reads as an empty one until the first write makes it. */
  constructor(storage: Storage, options: OpenOptions) {
    this.storage = storage;
    this.#options = options;
    this.#open = new OpenFiles(storage);
    try {
      const latest = this.#latest();
      if (latest === undefined && !options.create) throw noDatabase(storage.name);
      const snapshot = latest ?? new Snapshot(emptyManifest(options), this.#open);
      this.#view = { snapshot, iterators: 0 };
    } catch (error) {
      this.#open.keepOnly([]);
      throw error;
    }
    this.#release();
  }

  get snapshot(): Snapshot {
    this.#checkOpen();
    return this.#view.snapshot;
  }

  /** The database's folder, if it has one. */
  get folder(): string | undefined {
    return this.storage instanceof FolderStorage ? this.storage.folder : undefined;
  }

  /** The folder that stored paths start from. */
  get base(): string {
    return this.folder === undefined ? real(".") : absolute("..", this.folder);
  }

  /** The databases that it reads. Only a `JoinedHandle` has more than itself. */
  get parts(): readonly Part[] {
    return [{ handle: this, storedPath: (path) => path, isHidden: () => false }];
  }

  /** Moves to the latest commit, and says whether that is another one. */
  refresh(): boolean {
    const { manifest } = this.snapshot;
    try {
      const latest = this.#latest();
      if (latest === undefined && manifest.commit > 0) throw noDatabase(this.storage.name);
      if (latest === undefined || JSON.stringify(latest.manifest) === JSON.stringify(manifest)) {
        return false;
      }
      this.#moveTo(latest);
      return true;
    } finally {
      this.#release();
    }
  }

  /** Commits a change, and moves to the result. Only writers load the code for that. */
  async write<T>(change: Change<T>): Promise<T> {
    const current = this.snapshot;
    let begun = false;
    try {
      const { commit } = await (committing ??= import("./write/commit.ts"));
      const { snapshot, result } = await commit(
        this.#open,
        current,
        this.#options,
        (transaction) => {
          begun = true;
          this.#writes++;
          return change(transaction);
        },
      );
      this.#moveTo(snapshot);
      return result;
    } finally {
      if (begun) this.#writes--;
      this.#release();
    }
  }

  /** Iterates over results of the current snapshot, whose files stay until the iteration ends. */
  iterate<T>(start: () => Iterator<T>): IterableIterator<T> {
    const view = this.#view;
    let results: Iterator<T> | undefined = start();
    view.iterators++;
    const finish = (): IteratorResult<T> => {
      if (results !== undefined && --view.iterators === 0 && view !== this.#view) this.#release();
      results = undefined;
      return { done: true, value: undefined };
    };
    return Iterator.from({
      next: (): IteratorResult<T> => {
        let result: IteratorResult<T> | undefined;
        try {
          if (results !== undefined) this.#checkOpen();
          result = results?.next();
        } finally {
          if (result?.done !== false) result = finish();
        }
        return result;
      },
      return: finish,
    });
  }

  close(): void {
    this.#closed = true;
    this.#release();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #latest(): Snapshot | undefined {
    const latest = Snapshot.latest(this.#open);
    if (latest) {
      checkSettings(this.#options, latest.manifest, `Database ${quote(this.storage.name)}`);
    }
    return latest;
  }

  #moveTo(snapshot: Snapshot): void {
    if (this.#view.iterators > 0) this.#earlier.push(new WeakRef(this.#view));
    this.#view = { snapshot, iterators: 0 };
  }

  #checkOpen(): void {
    if (this.#closed) throw new PmatchError("closed", "The database is closed; open it again");
  }

  /** A write reads files that no snapshot has yet, so nothing is released while one runs. */
  #release(): void {
    if (this.#writes > 0) return;
    this.#earlier = this.#earlier.filter((view) => view.deref()?.iterators);
    const views = this.#closed ? [] : [this.#view, ...this.#earlier.map((view) => view.deref()!)];
    this.#open.keepOnly(views.map(({ snapshot }) => snapshot));
  }
}

/** One promise for all writes, so that they resume in the order that they were asked for. */
let committing: Promise<typeof import("./write/commit.ts")> | undefined;
