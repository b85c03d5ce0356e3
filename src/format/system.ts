/** The system's C library and zlib, through FFI. They stay loaded while any file is mapped. */

const LIBC = {
  open: { parameters: ["buffer", "i32"], result: "i32" },
  lseek: { parameters: ["i32", "i64", "i32"], result: "i64" },
  close: { parameters: ["i32"], result: "i32" },
  mmap: { parameters: ["pointer", "usize", "i32", "i32", "i32", "i64"], result: "pointer" },
  munmap: { parameters: ["pointer", "usize"], result: "i32" },
} as const;

const LIBZ = {
  uncompress: { parameters: ["buffer", "buffer", "buffer", "usize"], result: "i32" },
} as const;

const NAMES: Record<string, { libc: string; libz: string } | undefined> = {
  linux: { libc: "libc.so.6", libz: "libz.so.1" },
  darwin: { libc: "libSystem.B.dylib", libz: "libz.1.dylib" },
};

/** The functions of the C library that mapping needs. */
export type Libc = Deno.DynamicLibrary<typeof LIBC>["symbols"];

let libc: Deno.DynamicLibrary<typeof LIBC> | undefined;
/** Null once it has failed to load. */
let libz: Deno.DynamicLibrary<typeof LIBZ> | undefined | null;
let users = 0;

/** The C library, where FFI is already granted. It never prompts. Pair each success with a release. */
export function acquireLibc(): Libc | undefined {
  if (libc === undefined && Deno.permissions.querySync({ name: "ffi" }).state === "granted") {
    libc = load("libc", LIBC);
  }
  if (libc !== undefined) users++;
  return libc?.symbols;
}

export function releaseLibc(): void {
  if (--users > 0) return;
  libc?.close();
  libz?.close();
  libc = libz = undefined;
}

/** The system's zlib, if it has one and the C library is in use. */
export function systemZlib(): Deno.DynamicLibrary<typeof LIBZ>["symbols"] | undefined {
  if (libc !== undefined && libz === undefined) libz = load("libz", LIBZ) ?? null;
  return libz?.symbols;
}

function load<T extends Deno.ForeignLibraryInterface>(
  library: "libc" | "libz",
  symbols: T,
): Deno.DynamicLibrary<T> | undefined {
  const name = NAMES[Deno.build.os]?.[library];
  try {
    return name === undefined ? undefined : Deno.dlopen(name, symbols);
  } catch {
    return undefined; // The runtime's own functions give the same results.
  }
}
