/** Memory that threads can share. Faults on small pages would take a tenth of a search's time. */

import { onHugePages } from "../../format/huge_pages.ts";

/** Blocks from `LARGE` bytes on are cut from ones of `CHUNK`, which is enough for huge pages. */
const [LARGE, CHUNK] = [2 ** 19, 2 ** 24];
const ALIGNMENT = 8;

export function sharedBytes(length: number): Uint8Array {
  return onHugePages(new Uint8Array(new SharedArrayBuffer(length) as unknown as ArrayBuffer));
}

export function sharedInts(length: number): Int32Array {
  return new Int32Array(sharedBytes(length * Int32Array.BYTES_PER_ELEMENT).buffer);
}

/** Returns a function that is as `sharedBytes`, for many blocks that are all kept equally long. */
export function sharedArena(): (length: number) => Uint8Array {
  let rest: Uint8Array = new Uint8Array(0);
  return (length) => {
    if (length < LARGE) return sharedBytes(length);
    if (length > rest.length) rest = sharedBytes(Math.max(length, CHUNK));
    const block = rest.subarray(0, length);
    rest = rest.subarray(Math.ceil(length / ALIGNMENT) * ALIGNMENT);
    return block;
  };
}
