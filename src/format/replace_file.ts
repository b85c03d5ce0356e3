/** The one way to write a report, a baseline or a dictionary: beside the old file, then renamed. */

import { attempt, quote } from "../errors.ts";

/** Names for a descriptor that is already open. Renaming would cut it off from its file. */
const DESCRIPTOR = /^\/(dev\/(std(out|err)$|fd\/)|proc\/[^/]+\/fd\/)/;
/** As many links as Linux follows. */
const MOST_LINKS = 40;
const PERMISSION_BITS = 0o777;

/** How a file is replaced. */
export interface ReplaceOptions {
  /** Fails rather than write in place, which would kill the processes that have the file mapped. */
  mapped?: boolean;
}

/** Replaces a file's content, as `Replacement` does, and durably. */
export function replaceFile(path: string, bytes: Uint8Array, options?: ReplaceOptions): void {
  using replacement = new Replacement(path, options);
  attempt(`write ${quote(path)}`, () => {
    for (let at = 0; at < bytes.length;) at += replacement.writeSync(bytes.subarray(at));
  });
  replacement.commit({ sync: true });
}

/** Where a path leads once its last name is no link. The file need not exist. */
export function linkTarget(path: string): string {
  for (let links = 0; links < MOST_LINKS && !DESCRIPTOR.test(path) && may("read", path); links++) {
    try {
      const target = Deno.readLinkSync(path);
      path = /^([a-z]:)?[\\/]/i.test(target) ? target : folderOf(path) + target;
    } catch {
      break;
    }
  }
  return path;
}

/** The start of a path, up to its last name. */
export function folderOf(path: string): string {
  return path.replace(Deno.build.os === "windows" ? /[^\\/]*$/ : /[^/]*$/, "");
}

/**
 * The next content of a file. The old one stays whole until `commit`, and for good if this is
 * disposed of first. Links and the file's mode are kept.
 *
 * A device or a pipe is written as the bytes come. Where no file may be made beside the old one,
 * the bytes wait in memory, and `commit` writes them in place.
 */
export class Replacement implements Disposable {
  readonly #action: string;
  readonly #target: string;
  readonly #mapped: boolean;
  /** The path of the file beside the target, until it is renamed. */
  #draft: string | undefined;
  #file: Deno.FsFile | undefined;
  #begun = false;
  readonly #waiting: Uint8Array[] = [];

  constructor(path: string, { mapped = false }: ReplaceOptions = {}) {
    this.#mapped = mapped;
    this.#action = `write ${quote(path)}`;
    this.#target = linkTarget(path);
  }

  /** Takes some of `bytes`, and returns how many. Its errors are the system's own. */
  writeSync(bytes: Uint8Array): number {
    this.#begin();
    if (this.#file !== undefined) return this.#file.writeSync(bytes);
    this.#waiting.push(bytes.slice());
    return bytes.length;
  }

  /** Puts the new content in place. With `sync`, it reaches the disk first. */
  commit({ sync = false } = {}): void {
    this.#begin();
    attempt(this.#action, () => {
      const draft = this.#draft, target = this.#target;
      if (this.#file === undefined) return overwrite(target, this.#waiting);
      if (draft === undefined) return;
      if (sync) this.#file.syncSync();
      this.#close();
      try {
        Deno.renameSync(draft, target);
        this.#draft = undefined;
      } catch (error) {
        // A file that is mounted by itself, as in a container, cannot be renamed over.
        if (this.#mapped || !isRefusal(error)) throw error;
        overwrite(target, [Deno.readFileSync(draft)]);
      }
    });
  }

  [Symbol.dispose](): void {
    this.#close();
    try {
      if (this.#draft !== undefined) Deno.removeSync(this.#draft);
    } catch { /* A leftover must not hide why the write failed. */ }
  }

  /** The draft comes with the first bytes, so that a walk of its folder has not listed it. */
  #begin(): void {
    if (!this.#begun) attempt(this.#action, () => this.#open());
    this.#begun = true;
  }

  #open(): void {
    const target = this.#target;
    let old: Deno.FileInfo | undefined;
    try {
      // Opening the old file makes a read-only one refuse, which a rename would not.
      this.#file = Deno.openSync(target, { append: true });
      old = this.#file.statSync();
      if (!old.isFile || DESCRIPTOR.test(target)) return;
      this.#close();
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
    }
    const draft = `${folderOf(target)}.pmatch-${crypto.randomUUID().slice(0, 8)}.next`;
    if (!this.#mapped && !(may("write", draft) && may("read", draft))) return;
    try {
      const mode = old?.mode ? old.mode & PERMISSION_BITS : undefined;
      this.#file = Deno.openSync(draft, { write: true, createNew: true, mode });
      this.#draft = draft;
      if (old !== undefined && mode !== undefined) inherit(draft, old, mode);
    } catch (error) {
      if (old === undefined || this.#mapped || !isRefusal(error)) throw error;
    }
  }

  #close(): void {
    this.#file?.close();
    this.#file = undefined;
  }
}

function inherit(path: string, { uid, gid }: Deno.FileInfo, mode: number): void {
  try {
    Deno.chmodSync(path, mode);
    Deno.chownSync(path, uid, gid);
  } catch { /* Only root may give a file away, and some file systems have no modes. */ }
}

function overwrite(path: string, chunks: readonly Uint8Array[]): void {
  using file = Deno.openSync(path, { write: true, create: true, truncate: true });
  for (const bytes of chunks) {
    for (let at = 0; at < bytes.length;) at += file.writeSync(bytes.subarray(at));
  }
}

function isRefusal(error: unknown): boolean {
  return ["EACCES", "EPERM", "EBUSY", "EROFS"].includes((error as { code?: string }).code ?? "");
}

function may(name: "read" | "write", path: string): boolean {
  return Deno.permissions.querySync({ name, path }).state === "granted";
}
