const POLYNOMIAL = 0xedb88320;
const SLICES = 8;

let tables: Int32Array | undefined;

/** The CRC-32 of zlib and PNG, eight bytes a step. It needs no `node:` module. */
export function crc32(bytes: Uint8Array): number {
  const table = tables ??= makeTables();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let crc = -1, at = 0;
  for (const end = bytes.length - 7; at < end; at += 8) {
    const low = view.getInt32(at, true) ^ crc, high = view.getInt32(at + 4, true);
    crc = table[0x700 + (low & 255)] ^ table[0x600 + ((low >>> 8) & 255)] ^
      table[0x500 + ((low >>> 16) & 255)] ^ table[0x400 + (low >>> 24)] ^
      table[0x300 + (high & 255)] ^ table[0x200 + ((high >>> 8) & 255)] ^
      table[0x100 + ((high >>> 16) & 255)] ^ table[high >>> 24];
  }
  for (; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** Table `s` advances a byte through `s` further zero bytes. */
function makeTables(): Int32Array {
  const table = new Int32Array(SLICES * 256);
  for (let byte = 0; byte < 256; byte++) {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (POLYNOMIAL & -(crc & 1));
    table[byte] = crc;
  }
  for (let at = 256; at < table.length; at++) {
    table[at] = table[table[at - 256] & 255] ^ (table[at - 256] >>> 8);
  }
  return table;
}
