const POLYNOMIAL = 0xedb88320;
const SLICES = 8;
/** For fewer bytes than this, filling all the tables takes longer than they save. */
const LEAST_SLICED_BYTES = 1 << 14;

/** Table `s` advances a byte through `s` further zero bytes. They are filled when first needed. */
const table = new Int32Array(SLICES * 256);
let filled = 0;

/** The CRC-32 of zlib and PNG, eight bytes a step. It needs no `node:` module. */
export function crc32(bytes: Uint8Array): number {
  const sliced = bytes.length >= LEAST_SLICED_BYTES ? bytes.length & ~7 : 0;
  fillTables(sliced > 0 ? SLICES : 1);
  let crc = sliced > 0 ? advanceSliced(new DataView(bytes.buffer, bytes.byteOffset, sliced)) : -1;
  for (let at = sliced; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

function advanceSliced(view: DataView): number {
  let crc = -1;
  for (let at = 0, end = view.byteLength; at < end; at += 8) {
    const low = view.getInt32(at, true) ^ crc, high = view.getInt32(at + 4, true);
    crc = table[0x700 + (low & 255)] ^ table[0x600 + ((low >>> 8) & 255)] ^
      table[0x500 + ((low >>> 16) & 255)] ^ table[0x400 + (low >>> 24)] ^
      table[0x300 + (high & 255)] ^ table[0x200 + ((high >>> 8) & 255)] ^
      table[0x100 + ((high >>> 16) & 255)] ^ table[high >>> 24];
  }
  return crc;
}

function fillTables(count: number): void {
  // A byte's remainder is the XOR of its bits' remainders, each one shift from the bit above.
  for (let bit = 128, crc = POLYNOMIAL; filled === 0 && bit > 0; bit >>= 1) {
    for (let above = 0; above < 256; above += 2 * bit) table[above + bit] = table[above] ^ crc;
    crc = (crc >>> 1) ^ (POLYNOMIAL & -(crc & 1));
  }
  for (filled = Math.max(filled, 256); filled < 256 * count; filled++) {
    table[filled] = table[table[filled - 256] & 255] ^ (table[filled - 256] >>> 8);
  }
}
