import { ensureDirSync } from "@std/fs";
import { attempt, PmatchError, quote } from "../errors.ts";
import { absolute, mayRead } from "../sources/paths.ts";
import { isDataFile, MANIFEST } from "./manifest.ts";
import { FolderStorage, type MemoryStorage, notADatabase, type Storage } from "./storage.ts";

const LOCK = "lock";
const NEXT_MANIFEST = "manifest.next";
const DEFAULT_LOCK_TIMEOUT = 60_000;
const POLL_MILLISECONDS = 10;

/** The right to change a database. One exists at a time, across all processes. */
export interface Writer {
  /** Makes the database itself durable, with a first manifest that names no file. */
  begin(manifest: Uint8Array): void;
  /** Writes a new file. It need not survive a crash until a commit names it. */
  write(file: string, bytes: Uint8Array): void;
  /** Makes `added` durable, and then replaces the manifest, atomically and durably. */
  commit(manifest: Uint8Array, added: readonly string[]): void;
  /** Makes the commit that stands durable. */
  sync(): void;
  /** Deletes the database's own files, other than the manifest and `kept`. */
  tidy(kept: readonly string[]): void;
  /** Takes back a database that this writer began, and that holds nothing. */
  abandon(): void;
  unlock(): void;
}

/** The writes of each handle that are waiting or running, oldest first. */
const queues = new WeakMap<Storage, symbol[]>();

/** Waits for the right to write. The writes of one handle get it in the order that they ask. */
export async function lockForWriting(
  storage: Storage,
  { lockTimeout = DEFAULT_LOCK_TIMEOUT, onWait }: { lockTimeout?: number; onWait?: () => void },
): Promise<Writer> {
  const queue = queues.get(storage) ?? [], ticket = Symbol();
  queues.set(storage, queue);
  queue.push(ticket);
  const leave = (): void => void queue.splice(queue.indexOf(ticket), 1);
  try {
    for (let waited = false, start = performance.now();; waited = true) {
      const writer = queue[0] === ticket && tryLock(storage, leave);
      if (writer) return writer;
      if (!(performance.now() - start < lockTimeout)) {
        throw new PmatchError(
          "locked",
          `Cannot write to ${quote(storage.name)}: another writer still holds its lock after ` +
            `${lockTimeout / 1000} s; try again later, or wait longer`,
        );
      }
      if (!waited) onWait?.();
      await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
    }
  } catch (error) {
    leave();
    throw error;
  }
}

function tryLock(storage: Storage, onUnlock: () => void): Writer | undefined {
  if (storage instanceof FolderStorage) return FolderWriter.tryLock(storage, onUnlock);
  const { files } = storage as MemoryStorage;
  return {
    begin: (manifest) => files.set(MANIFEST, manifest),
    sync(): void {},
    write: (file, bytes) => files.set(file, bytes),
    commit: (manifest) => files.set(MANIFEST, manifest),
    tidy(kept): void {
      for (const file of files.keys()) {
        if (isDataFile(file) && !kept.includes(file)) files.delete(file);
      }
    },
    abandon: () => files.clear(),
    unlock: onUnlock,
  };
}

/** Holds the operating system's lock on the `lock` file, which dies with the process. */
class FolderWriter implements Writer {
  readonly #storage: FolderStorage;
  readonly #lock: Deno.FsFile;
  /** The folders that this writer made, innermost first. */
  readonly #made: readonly string[];
  readonly #onUnlock: () => void;

  static tryLock(storage: FolderStorage, onUnlock: () => void): FolderWriter | undefined {
    const { folder, name } = storage, path = `${folder}/${LOCK}`;
    return attempt(`write to ${quote(name)}`, () => {
      let lock: Deno.FsFile | undefined, writer: FolderWriter | undefined;
      // A writer that abandons a database deletes the folder and the lock file at any moment. A
      // lock on a deleted file guards nothing.
      try {
        const made = storage.readManifest() === undefined ? prepareFolder(storage) : [];
        lock = Deno.openSync(path, { write: true, create: true });
        if (lock.tryLockSync(true) && lock.statSync().ino === statOf(path)?.ino) {
          writer = new FolderWriter(storage, lock, made, onUnlock);
        }
      } catch (error) {
        if (!(error instanceof Deno.errors.NotFound) || statOf(folder) !== undefined) throw error;
      } finally {
        if (writer === undefined) lock?.close();
      }
      return writer;
    });
  }

  private constructor(
    storage: FolderStorage,
    lock: Deno.FsFile,
    made: readonly string[],
    onUnlock: () => void,
  ) {
    this.#storage = storage;
    this.#lock = lock;
    this.#made = made;
    this.#onUnlock = onUnlock;
  }

  begin(manifest: Uint8Array): void {
    this.#attempt(MANIFEST, () => syncAncestors(this.#storage.folder));
    this.commit(manifest, []);
  }

  write(name: string, bytes: Uint8Array): void {
    this.#attempt(name, (path) => {
      using file = Deno.openSync(path, { write: true, create: true, truncate: true });
      for (let at = 0; at < bytes.length;) at += file.writeSync(bytes.subarray(at));
    });
  }

  commit(manifest: Uint8Array, added: readonly string[]): void {
    this.write(NEXT_MANIFEST, manifest);
    for (const name of [...added, NEXT_MANIFEST]) {
      this.#attempt(name, (path) => {
        using file = Deno.openSync(path, { write: true });
        file.syncSync();
      });
    }
    const { folder } = this.#storage;
    this.#attempt(MANIFEST, (path) => {
      // The new files' names must be on disk before the manifest that needs them.
      if (added.length > 0) syncFolder(folder);
      Deno.renameSync(`${folder}/${NEXT_MANIFEST}`, path);
      syncFolder(folder);
    });
  }

  sync(): void {
    this.#attempt(MANIFEST, () => syncFolder(this.#storage.folder));
  }

  tidy(kept: readonly string[]): void {
    const { folder } = this.#storage;
    ifPossible(() => {
      const stale = Array.from(Deno.readDirSync(folder))
        .filter(({ name }) => (isDataFile(name) && !kept.includes(name)) || name === NEXT_MANIFEST)
        .filter(({ isDirectory }) => !isDirectory);
      // If an earlier writer failed to sync its commit, a power loss could bring back the one
      // before.
      if (stale.length > 0) syncFolder(folder);
      for (const { name } of stale) ifPossible(() => Deno.removeSync(`${folder}/${name}`));
    });
  }

  abandon(): void {
    const { folder } = this.#storage;
    this.tidy([]);
    ifPossible(() => {
      if (Array.from(Deno.readDirSync(folder)).some(({ name }) => isDataFile(name))) return;
      if (this.#storage.readManifest() !== undefined) {
        // Data files that came back after a power loss would need the manifest beside them.
        syncFolder(folder);
        Deno.removeSync(`${folder}/${MANIFEST}`);
      }
      Deno.removeSync(`${folder}/${LOCK}`);
      for (const made of this.#made) Deno.removeSync(made);
    });
  }

  unlock(): void {
    this.#lock.close();
    this.#onUnlock();
  }

  #attempt(name: string, call: (path: string) => void): void {
    const { folder, name: database } = this.#storage;
    attempt(`write ${quote(`${database}/${name}`)}`, () => call(`${folder}/${name}`));
  }
}

/**
 * Makes the folder of a new database, and lists those that it made. It refuses one in other use.
 */
function prepareFolder(storage: FolderStorage): string[] {
  const { folder, name } = storage;
  if (statOf(folder) === undefined) {
    const missing = [folder, ...ancestorsOf(folder).filter((path) => statOf(path) === undefined)];
    attempt(`make ${quote(name)}`, () => ensureDirSync(folder));
    return missing;
  }
  const inUse = Array.from(Deno.readDirSync(folder))
    .some((entry) => entry.name !== LOCK && entry.name !== NEXT_MANIFEST);
  // Another writer may have made the database in the meantime.
  if (inUse && storage.readManifest() === undefined) {
    throw notADatabase(name, "a folder with other files");
  }
  return [];
}

/** The folders above `folder` that Deno may read, innermost first. */
function* ancestorsOf(folder: string): Generator<string> {
  for (let above; (above = absolute("..", folder)) !== folder && mayRead(above); folder = above) {
    yield above;
  }
}

function statOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}

/** Makes the way to `folder` durable. Any part of it may be new, whoever made it. */
function syncAncestors(folder: string): void {
  const { dev } = Deno.statSync(folder);
  try {
    for (const above of ancestorsOf(folder)) {
      if (Deno.statSync(above).dev !== dev) return;
      syncFolder(above);
    }
  } catch (error) {
    if (!(error instanceof Deno.errors.PermissionDenied)) throw error;
  }
}

function syncFolder(path: string): void {
  if (Deno.build.os === "windows") return; // It cannot open a folder.
  using folder = Deno.openSync(path);
  try {
    folder.syncSync();
  } catch (error) {
    // Some file systems cannot sync a folder at all.
    if ((error as { code?: string }).code !== "EINVAL") throw error;
  }
}

/** Runs a step of tidying. What it leaves costs only space, and the next writer tries again. */
function ifPossible(step: () => void): void {
  try {
    step();
  } catch {
    return;
  }
}
