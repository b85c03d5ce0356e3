import { PmatchError, quote } from "../errors.ts";
import { zlib } from "../format/compression.ts";
import { checkLimit, MAX_FILE_BYTES } from "../limits.ts";
import { normalize } from "../utf8.ts";

/** How far a file is searched for a NUL byte, as git does. */
const SNIFFED_BYTES = 8000;
const CARRIAGE_RETURN = 13;

/**
 * Turns a file's bytes into the text form of `utf8.ts`, or undefined if they are binary.
 * Reads UTF-8 and UTF-16; a file that is neither is taken as Windows-1252. Plain ASCII comes back
 * uncopied.
 */
export function decode(bytes: Uint8Array, path: string): Uint8Array | undefined {
  checkLimit("fileBytes", bytes.length, `File ${quote(path)}`);
  if (isPlainAscii(bytes)) return bytes;
  const wide = utf16Of(bytes);
  const text = wide ? new TextDecoder(wide).decode(bytes) : decodeNarrow(bytes);
  if (text.slice(0, SNIFFED_BYTES).includes("\0")) return undefined;
  // Joining files leaves their marks at the starts of lines, where one would hide a FASTA header.
  return normalize(text.replace(/([\r\n])\uFEFF/g, "$1"));
}

/**
 * As `decode`, for content that has to be text, and may be gzipped. Strings are only normalised.
 */
export function decodeText(content: string | Uint8Array, path: string): Uint8Array {
  if (typeof content === "string") {
    checkLimit("fileBytes", content.length, `File ${quote(path)}`);
    return normalize(content);
  }
  const text = decode(unpack(content, path), path);
  if (text !== undefined) return text;
  throw new PmatchError("input", `Cannot read ${quote(path)}: it is binary; give a text file`);
}

/** What gzip data holds. Other bytes come back as they are. */
export function unpack(bytes: Uint8Array, path: string): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    const { buffer, byteOffset, length } = zlib().gunzipSync(bytes, {
      maxOutputLength: MAX_FILE_BYTES,
    });
    return new Uint8Array(buffer, byteOffset, length);
  } catch (cause) {
    throw new PmatchError(
      "input",
      `Cannot read ${quote(path)}: its gzip data is cut short, damaged or over ` +
        `${MAX_FILE_BYTES} bytes; unpack it yourself`,
      { cause },
    );
  }
}

/** Whether there is no NUL, no CR and no byte above 127. */
function isPlainAscii(bytes: Uint8Array): boolean {
  // Four bytes at a time: subtracting 1 from each sets its top bit only if some byte is zero.
  const [ONES, TOPS] = [0x01010101, 0x80808080 | 0];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let flags = 0, at = 0;
  for (const end = bytes.length - 3; at < end; at += 4) {
    const word = view.getInt32(at, true);
    flags |= word | (word - ONES) | ((word ^ CARRIAGE_RETURN * ONES) - ONES);
  }
  return (flags & TOPS) === 0 &&
    bytes.subarray(at).every((byte) => byte > 0 && byte < 128 && byte !== CARRIAGE_RETURN);
}

/** The UTF-16 that a byte-order mark declares, or that alternating NUL bytes give away. */
function utf16Of(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const units = Math.min(bytes.length, SNIFFED_BYTES) >> 1;
  const ascii = [0, 0];
  for (let unit = 0; unit < units; unit++) {
    for (const side of [0, 1]) {
      const low = bytes[2 * unit + side];
      if (bytes[2 * unit + 1 - side] === 0 && low >= 9 && low < 127) ascii[side]++;
    }
  }
  if (bytes.length % 2 === 1 || units < 2) return undefined;
  return ascii[0] > 0.8 * units ? "utf-16le" : ascii[1] > 0.8 * units ? "utf-16be" : undefined;
}

function decodeNarrow(bytes: Uint8Array): string {
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  try {
    return new TextDecoder("utf-8", { fatal: !marked }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
