import { acquireLibc, releaseLibc } from "./system.ts";

const HUGE_PAGE_BYTES = 2n << 20n;
const MADV_HUGEPAGE = 14;

/**
 * Asks Linux to back a new, large array with huge pages, where FFI is granted. For arrays that are
 * read at random this saves page faults and address translations, and changes nothing else.
 */
export function onHugePages<T extends Uint8Array<ArrayBuffer> | Int32Array<ArrayBuffer>>(
  array: T,
): T {
  const bytes = BigInt(array.byteLength);
  const libc = Deno.build.os === "linux" && bytes >= 4n * HUGE_PAGE_BYTES
    ? acquireLibc()
    : undefined;
  if (libc === undefined) return array;
  const address = Deno.UnsafePointer.value(Deno.UnsafePointer.of(array));
  const start = (address + HUGE_PAGE_BYTES) & -HUGE_PAGE_BYTES,
    end = (address + bytes) & -HUGE_PAGE_BYTES;
  libc.madvise(Deno.UnsafePointer.create(start), end - start, MADV_HUGEPAGE);
  releaseLibc();
  return array;
}
