import { acquireLibc, type Libc, releaseLibc } from "./system.ts";

/** A whole file in memory. */
export interface Loaded {
  bytes: Uint8Array;
  /** Whether the bytes are the operating system's own pages, shared between processes. */
  mapped: boolean;
  /** Keeps as little of a mapping resident as it can from now on. The bytes stay readable. */
  shed(): void;
  /** Lets the memory go. Views of a mapping are empty afterwards, never dangling. */
  release(): void;
}

const [O_RDONLY, SEEK_END, PROT_READ, MAP_SHARED] = [0, 2, 1, 1];
const [MADV_DONTNEED, MADV_NOHUGEPAGE] = [4, 15];
const MAP_FAILED = 2n ** 64n - 1n;

interface Region {
  libc: Libc;
  address: Deno.PointerObject;
  size: bigint;
}

/** Unmaps what was never released. Every view holds its buffer, so none can be left by then. */
const forgotten = new FinalizationRegistry(unmap);

/**
 * Maps a file where FFI is already granted, and otherwise reads it once. It never prompts for FFI.
 */
export function loadWhole(path: string): Loaded {
  // Deno's own call comes first, so that its read permission and its errors apply.
  const libc = Deno.statSync(path).isFile ? acquireLibc() : undefined;
  return (libc && map(libc, path)) ?? inMemory(Deno.readFileSync(path));
}

/** Wraps bytes that are already in memory. */
export function inMemory(bytes: Uint8Array): Loaded {
  return { bytes, mapped: false, shed(): void {}, release(): void {} };
}

function map(libc: Libc, path: string): Loaded | undefined {
  const descriptor = libc.open(new TextEncoder().encode(`${path}\0`), O_RDONLY);
  const size = descriptor < 0 ? 0n : libc.lseek(descriptor, 0n, SEEK_END);
  const address = size > 0n ? libc.mmap(null, size, PROT_READ, MAP_SHARED, descriptor, 0n) : null;
  if (descriptor >= 0) libc.close(descriptor);
  if (address === null || Deno.UnsafePointer.value(address) === MAP_FAILED) {
    releaseLibc();
    return undefined;
  }
  const buffer = Deno.UnsafePointerView.getArrayBuffer(address, Number(size));
  const region = { libc, address, size };
  forgotten.register(buffer, region, region);
  return {
    bytes: new Uint8Array(buffer),
    mapped: true,
    shed(): void {
      if (buffer.detached || Deno.build.os !== "linux") return;
      libc.madvise(address, size, MADV_NOHUGEPAGE);
      libc.madvise(address, size, MADV_DONTNEED);
    },
    release(): void {
      if (buffer.detached) return;
      // Detaching first makes stale views read `undefined` rather than kill the process.
      buffer.transfer(0);
      forgotten.unregister(region);
      unmap(region);
    },
  };
}

function unmap({ libc, address, size }: Region): void {
  libc.munmap(address, size);
  releaseLibc();
}
