import { toText } from "../utf8.ts";

const HEADER_BYTES = 12;
/** The times, device, inode, mode, owner and size that precede an entry's object name. */
const STAT_BYTES = 40;
const EXTENDED_FLAG = 0x4000;

/** The paths that a git index (versions 2 to 4) tracks. */
export function indexedPaths(index: Uint8Array, hashBytes: number): string[] {
  const tracked: string[] = [];
  if (index.length < HEADER_BYTES || toText(index, 0, 4) !== "DIRC") return tracked;
  const view = new DataView(index.buffer, index.byteOffset, index.length);
  const compressed = view.getUint32(4) === 4;
  let name: number[] = [];
  let at = HEADER_BYTES;
  for (let left = view.getUint32(8); left > 0; left--) {
    const entry = at;
    at += STAT_BYTES + hashBytes;
    if (at + 2 > index.length) break;
    at += view.getUint16(at) & EXTENDED_FLAG ? 4 : 2;
    if (compressed) {
      // Version 4 gives how many bytes to drop from the name before, in git's offset varint.
      let dropped = index[at] & 127;
      while (index[at++] & 128) dropped = ((dropped + 1) << 7) | (index[at] & 127);
      name.length = Math.max(0, name.length - dropped);
    } else name = [];
    while (index[at] > 0) name.push(index[at++]);
    at = compressed ? at + 1 : entry + ((at - entry + 8) & ~7);
    tracked.push(toText(Uint8Array.from(name)));
  }
  return tracked;
}
