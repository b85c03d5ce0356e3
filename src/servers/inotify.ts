import { toBytes, toText } from "../utf8.ts";
import type { Changes, Watcher } from "./watcher.ts";

const LIBC = {
  inotify_init1: { parameters: ["i32"], result: "i32" },
  inotify_add_watch: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  inotify_rm_watch: { parameters: ["i32", "i32"], result: "i32" },
  statfs: { parameters: ["buffer", "buffer"], result: "i32" },
  access: { parameters: ["buffer", "i32"], result: "i32" },
  read: { parameters: ["i32", "buffer", "usize"], result: "isize" },
  close: { parameters: ["i32"], result: "i32" },
} as const;

/** From `sys/inotify.h`. */
const In = {
  Modify: 0x2,
  Attrib: 0x4,
  CloseWrite: 0x8,
  Move: 0xc0,
  Create: 0x100,
  Delete: 0x200,
  DeleteSelf: 0x400,
  MoveSelf: 0x800,
  Overflow: 0x4000,
  IsFolder: 0x40000000,
  NonBlock: 0x800,
  CloseOnExec: 0x80000,
} as const;
const WANTED = In.Modify | In.Attrib | In.CloseWrite | In.Move | In.Create | In.Delete |
  In.DeleteSelf | In.MoveSelf;
/** An event is a watch, a mask, a cookie and a length, and then a name padded with zeros. */
const HEADER_BYTES = 16;
const STATFS_BYTES = 256;
const READABLE = 4;

/** File systems that others can change without this kernel's knowledge, by `statfs` type. */
const SHARED: Record<number, string> = {
  0x6969: "NFS",
  0xff534d42: "CIFS",
  0xfe534d42: "SMB",
  0x65735546: "FUSE",
  0x01021997: "9P",
  0x786f4256: "VirtualBox",
  0x00c36400: "Ceph",
  0x0bd00bd0: "Lustre",
  0x47504653: "GPFS",
  0x5346414f: "AFS",
};

/**
 * Linux's events, read directly. The kernel queues each before the call that caused it returns, so
 * an empty queue proves that nothing is missed. `Deno.watchFs` cannot tell that, and would also
 * watch ignored folders.
 */
export class Inotify implements Watcher {
  readonly #library: Deno.DynamicLibrary<typeof LIBC>;
  readonly #queue: number;
  readonly #buffer = new Uint8Array(1 << 16);
  readonly #folders = new Map<number, string>();
  readonly #watches = new Map<string, number>();
  #changes: Changes | undefined = new Map();

  /** Undefined on other systems, or unless FFI is already granted. */
  static open(): Inotify | undefined {
    const isGranted = Deno.permissions.querySync({ name: "ffi" }).state === "granted";
    if (Deno.build.os !== "linux" || !isGranted) return undefined;
    try {
      return new Inotify(Deno.dlopen("libc.so.6", LIBC));
    } catch {
      return undefined;
    }
  }

  private constructor(library: Deno.DynamicLibrary<typeof LIBC>) {
    this.#library = library;
    this.#queue = library.symbols.inotify_init1(In.NonBlock | In.CloseOnExec);
  }

  add(folder: string): string | undefined {
    if (this.#queue < 0) return "the system's limit fs.inotify.max_user_instances is reached";
    const { inotify_add_watch, statfs, access } = this.#library.symbols;
    const path = toBytes(`${folder}\0`) as BufferSource, about = new Uint32Array(STATFS_BYTES / 4);
    const shared = statfs(path, about) === 0 ? SHARED[about[0]] : undefined;
    if (shared !== undefined) return `${shared} does not report every change`;
    const watch = inotify_add_watch(this.#queue, path, WANTED);
    if (watch >= 0) {
      // A folder that moved keeps its watch.
      this.#watches.delete(this.#folders.get(watch) ?? "");
      this.#folders.set(watch, folder);
      this.#watches.set(folder, watch);
    } else if (access(path, READABLE) === 0) {
      return "the system's limit fs.inotify.max_user_watches is reached";
    }
  }

  remove(folder: string): void {
    const watch = this.#watches.get(folder);
    if (watch === undefined) return;
    this.#library.symbols.inotify_rm_watch(this.#queue, watch);
    this.#watches.delete(folder);
    this.#folders.delete(watch);
  }

  stirred(): boolean {
    const buffer = this.#buffer, view = new DataView(buffer.buffer), room = BigInt(buffer.length);
    let hasNews = false;
    for (let size; (size = Number(this.#library.symbols.read(this.#queue, buffer, room))) > 0;) {
      for (let at = 0, end; at < size; at = end) {
        const folder = this.#folders.get(view.getInt32(at, true));
        const mask = view.getUint32(at + 4, true), start = at + HEADER_BYTES;
        end = start + view.getUint32(at + 12, true);
        if (mask & In.Overflow) this.#changes = undefined;
        else if (folder === undefined) continue;
        else if (start === end) this.#changes?.set(folder, true);
        else {
          const name = toText(buffer, start, buffer.indexOf(0, start));
          const path = `${folder === "/" ? "" : folder}/${name}`;
          this.#changes?.set(path, this.#changes.get(path) || (mask & In.IsFolder) !== 0);
        }
        hasNews = true;
      }
    }
    return hasNews;
  }

  take(): Changes | undefined {
    this.stirred();
    const changes = this.#changes;
    this.#changes = new Map();
    return changes;
  }

  [Symbol.dispose](): void {
    if (this.#queue >= 0) this.#library.symbols.close(this.#queue);
    this.#library.close();
  }
}
