/** Helpers for the one text form used inside: valid UTF-8, LF line ends, no byte-order mark. */

export const LINE_FEED = 10;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Encodes a string exactly as it is. */
export function toBytes(text: string): Uint8Array {
  return encoder.encode(text);
}

/** Decodes `[start, end)` of `bytes`. */
export function toText(bytes: Uint8Array, start: number = 0, end: number = bytes.length): string {
  return decoder.decode(bytes.subarray(start, end));
}

/** Encodes a user's text, dropping a byte-order mark and turning CRLF and CR into LF. */
export function normalize(text: string): Uint8Array {
  return toBytes(withLineFeeds(text.startsWith("\uFEFF") ? text.slice(1) : text));
}

/** Turns CRLF and CR into LF. */
export function withLineFeeds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** How many bytes the character that starts with `lead` has. */
export function characterLength(lead: number): number {
  return lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** The first place from `at` on where a character starts, or the text ends. */
export function characterStart(text: Uint8Array, at: number): number {
  while ((text[at] & 0xc0) === 0x80) at++;
  return Math.min(at, text.length);
}

/**
 * How many UTF-16 code units, and so columns, a byte adds. Bytes that UTF-8 never uses add none.
 */
export function columnsOf(byte: number): number {
  return byte < 0x80 ? 1 : byte < 0xc2 ? 0 : byte < 0xf0 ? 1 : byte < 0xf5 ? 2 : 0;
}

const EACH_BYTE = 0x01010101;
const LOW_BITS = 0x7f7f7f7f;
/** From this length on, making a view of words pays. */
const LONG_STRETCH = 128;

/** How many line feeds lie in `[start, end)`. */
export function countLineFeeds(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  if (end - start >= LONG_STRETCH) {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    // Four bytes at a time: the sum carries into the top bit of each byte that is no line feed.
    for (; start + 4 <= end; start += 4) {
      const word = view.getInt32(start, true) ^ (LINE_FEED * EACH_BYTE);
      const feeds = ~(((word & LOW_BITS) + LOW_BITS) | word | LOW_BITS);
      count += Math.imul(feeds >>> 7, EACH_BYTE) >>> 24;
    }
  }
  for (; start < end; start++) if (bytes[start] === LINE_FEED) count++;
  return count;
}

/** 32-bit FNV-1a of `[start, end)`, with the high half folded in. Vocabularies store its slots. */
export function hashBytes(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return (hash ^ (hash >>> 16)) & 0x7fffffff;
}

/** Whether two stretches of `length` bytes are equal. */
export function sameBytes(
  a: Uint8Array,
  aStart: number,
  b: Uint8Array,
  bStart: number,
  length: number,
): boolean {
  for (let i = 0; i < length; i++) if (a[aStart + i] !== b[bStart + i]) return false;
  return true;
}

/** The one order of paths and names in every result: by UTF-16 code unit. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Orders things by their paths. */
export function byPath(a: { path: string }, b: { path: string }): number {
  return compareText(a.path, b.path);
}
