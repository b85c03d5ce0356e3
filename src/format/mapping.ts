/** A whole file in memory. */
export interface Loaded {
  bytes: Uint8Array;
  /** Whether the bytes are the operating system's own pages, shared between processes. */
  mapped: boolean;
  /** Lets the memory go. Views of a mapping are empty afterwards, never dangling. */
  release(): void;
}

const SYMBOLS = {
  open: { parameters: ["buffer", "i32"], result: "i32" },
  lseek: { parameters: ["i32", "i64", "i32"], result: "i64" },
  close: { parameters: ["i32"], result: "i32" },
  mmap: { parameters: ["pointer", "usize", "i32", "i32", "i32", "i64"], result: "pointer" },
  munmap: { parameters: ["pointer", "usize"], result: "i32" },
} as const;

const LIBRARIES: Record<string, string> = { linux: "libc.so.6", darwin: "libSystem.B.dylib" };
const [O_RDONLY, SEEK_END, PROT_READ, MAP_SHARED] = [0, 2, 1, 1];
const MAP_FAILED = 2n ** 64n - 1n;

type Libc = Deno.DynamicLibrary<typeof SYMBOLS>;

/** Maps a file where FFI is already granted, and otherwise reads it once. It never prompts for FFI. */
export function loadWhole(path: string): Loaded {
  // Deno's own call comes first, so that its read permission and its errors apply.
  const libc = Deno.statSync(path).isFile ? openLibc() : undefined;
  return (libc && map(libc, path)) ?? inMemory(Deno.readFileSync(path));
}

/** Wraps bytes that are already in memory. */
export function inMemory(bytes: Uint8Array): Loaded {
  return { bytes, mapped: false, release(): void {} };
}

let shared: { libc: Libc; users: number } | undefined;

function openLibc(): Libc | undefined {
  const library = LIBRARIES[Deno.build.os];
  if (!library || Deno.permissions.querySync({ name: "ffi" }).state !== "granted") return undefined;
  try {
    shared ??= { libc: Deno.dlopen(library, SYMBOLS), users: 0 };
  } catch {
    return undefined; // A C library by another name: reading gives the same results.
  }
  shared.users++;
  return shared.libc;
}

function closeLibc(): void {
  if (--shared!.users > 0) return;
  shared!.libc.close();
  shared = undefined;
}

function map({ symbols }: Libc, path: string): Loaded | undefined {
  const descriptor = symbols.open(new TextEncoder().encode(`${path}\0`), O_RDONLY);
  const size = descriptor < 0 ? 0n : symbols.lseek(descriptor, 0n, SEEK_END);
  const address = size > 0n
    ? symbols.mmap(null, size, PROT_READ, MAP_SHARED, descriptor, 0n)
    : null;
  if (descriptor >= 0) symbols.close(descriptor);
  if (address === null || Deno.UnsafePointer.value(address) === MAP_FAILED) {
    closeLibc();
    return undefined;
  }
  const buffer = Deno.UnsafePointerView.getArrayBuffer(address, Number(size));
  return {
    bytes: new Uint8Array(buffer),
    mapped: true,
    release(): void {
      if (buffer.detached) return;
      // Detaching first makes stale views read `undefined` rather than kill the process.
      structuredClone(buffer, { transfer: [buffer] });
      symbols.munmap(address, size);
      closeLibc();
    },
  };
}
