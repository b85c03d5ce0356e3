import { PmatchError, quote } from "../errors.ts";
import { absolute, real } from "../sources/paths.ts";
import type { Change } from "./commit.ts";
import type { OpenOptions } from "./options.ts";
import { checkSettings, emptyManifest } from "./settings.ts";
import { OpenFiles, Snapshot } from "./snapshot.ts";
import { FolderStorage, noDatabase, type Storage } from "./storage.ts";

/** The life of an open database: its snapshot, its writes, and when its files may be released. */
export class Handle {
  readonly storage: Storage;
  readonly #options: OpenOptions;
  readonly #open: OpenFiles;
  #snapshot: Snapshot;
  /** A snapshot for each iterator that is part of the way through it. */
  readonly #pinned: Snapshot[] = [];
  #writes = 0;
  #closed = false;

  /** With `create`, a missing database reads as an empty one until the first write makes it. */
  constructor(storage: Storage, options: OpenOptions) {
    this.storage = storage;
    this.#options = options;
    this.#open = new OpenFiles(storage);
    try {
      const latest = Snapshot.latest(this.#open);
      if (latest) checkSettings(options, latest.manifest, `Database ${quote(storage.name)}`);
      else if (!options.create) throw noDatabase(storage.name);
      this.#snapshot = latest ?? new Snapshot(emptyManifest(options), this.#open);
    } catch (error) {
      this.#open.keepOnly([]);
      throw error;
    }
    this.#release();
  }

  get snapshot(): Snapshot {
    this.#checkOpen();
    return this.#snapshot;
  }

  /** The database's folder, if it has one. */
  get folder(): string | undefined {
    return this.storage instanceof FolderStorage ? this.storage.folder : undefined;
  }

  /** The folder that stored paths start from. */
  get base(): string {
    return this.folder === undefined ? real(".") : absolute("..", this.folder);
  }

  /** Moves to the latest commit, and says whether that is another one. */
  refresh(): boolean {
    const { manifest } = this.snapshot;
    try {
      const latest = Snapshot.latest(this.#open);
      if (latest === undefined && manifest.commit > 0) throw noDatabase(this.storage.name);
      this.#snapshot = latest ?? this.#snapshot;
      return JSON.stringify(this.#snapshot.manifest) !== JSON.stringify(manifest);
    } finally {
      this.#release();
    }
  }

  /** Commits a change, and moves to the result. Only writers load the code for that. */
  async write<T>(change: Change<T>): Promise<T> {
    this.#checkOpen();
    this.#writes++;
    try {
      const { commit } = await (committing ??= import("./commit.ts"));
      const { snapshot, result } = await commit(this.#open, this.#snapshot, this.#options, change);
      this.#snapshot = snapshot;
      return result;
    } finally {
      this.#writes--;
      this.#release();
    }
  }

  /** Iterates over results of the current snapshot, whose files stay until the iteration ends. */
  iterate<T>(start: () => Iterator<T>): IterableIterator<T> {
    const { snapshot } = this, pinned = this.#pinned;
    let results: Iterator<T> | undefined = start();
    pinned.push(snapshot);
    const finish = (): IteratorResult<T> => {
      if (results !== undefined) pinned.splice(pinned.indexOf(snapshot), 1);
      results = undefined;
      if (snapshot !== this.#snapshot) this.#release();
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

  #checkOpen(): void {
    if (this.#closed) throw new PmatchError("closed", "The database is closed; open it again");
  }

  /** A write reads files that no snapshot has yet, so nothing is released while one runs. */
  #release(): void {
    if (this.#writes === 0) {
      this.#open.keepOnly(this.#closed ? [] : [this.#snapshot, ...this.#pinned]);
    }
  }
}

/** One promise for all writes, so that they resume in the order that they were asked for. */
let committing: Promise<typeof import("./commit.ts")> | undefined;
