/**
 * Raw DEFLATE (RFC 1951) decoding. Queries are synchronous, and the runtime's only synchronous
 * decoder is `node:zlib`, which takes longer to load than a whole search.
 *
 * @module
 */

import { damaged } from "../errors.ts";

const MOST_BITS = 15;
/** Codes of up to this many bits are decoded by one lookup. */
const FAST_BITS = 9;
const END_OF_BLOCK = 256;
const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** A canonical Huffman code. An entry is a symbol times 16, plus the length of its code. */
class Code {
  readonly fast = new Uint16Array(1 << FAST_BITS);
  readonly #counts = new Uint16Array(MOST_BITS + 1);
  readonly #offsets = new Uint16Array(MOST_BITS + 2);
  readonly #symbols = new Uint16Array(320);

  assign(lengths: Uint8Array, start: number, end: number): void {
    const counts = this.#counts.fill(0), offsets = this.#offsets.fill(0), symbols = this.#symbols;
    const fast = this.fast.fill(0);
    for (let at = start; at < end; at++) counts[lengths[at]]++;
    for (let bits = 1; bits <= MOST_BITS; bits++) offsets[bits + 1] = offsets[bits] + counts[bits];
    for (let at = start; at < end; at++) {
      if (lengths[at] > 0) symbols[offsets[lengths[at]]++] = at - start;
    }
    // The stream holds codes backwards, so count backwards. Doubling the table repeats the shorter
    // codes under every longer prefix.
    for (let bits = 1, index = 0, code = 0; bits <= FAST_BITS; bits++) {
      const half = 1 << (bits - 1);
      fast.copyWithin(half, 0, half);
      for (let left = counts[bits]; left > 0; left--) {
        fast[code] = (symbols[index++] << 4) | bits;
        let carry = half;
        while (code & carry) carry >>= 1;
        code = (code & (carry - 1)) | carry;
      }
    }
  }

  /** The entry for a code that is too long for the table. */
  slow(bits: number): number {
    for (let length = 1, code = 0, index = 0; length <= MOST_BITS; length++, bits >>>= 1) {
      const count = this.#counts[length];
      code = 2 * code + (bits & 1);
      if (code < count) return (this.#symbols[index + code] << 4) | length;
      code -= count;
      index += count;
    }
    throw invalid();
  }
}

const literals = new Code(), distances = new Code();
const lengths = new Uint8Array(320);

/** Decodes the start of one stream into `output`, until that is full or the stream ends. */
export function inflate(input: Uint8Array, output: Uint8Array): number {
  const stream = new Stream(input, output);
  for (let last = 0; last === 0 && stream.written < output.length;) {
    last = stream.take(1);
    const type = stream.take(2);
    if (type === 0) stream.copyStored();
    else if (type === 3) throw invalid();
    else {
      if (type === 1) assignFixedCodes();
      else stream.readCodes();
      stream.decode();
    }
  }
  return stream.written;
}

class Stream {
  written = 0;
  #bit = 0;
  readonly #input: Uint8Array;
  readonly #output: Uint8Array;

  constructor(input: Uint8Array, output: Uint8Array) {
    this.#input = input;
    this.#output = output;
  }

  take(count: number): number {
    if (this.#bit > 8 * this.#input.length) throw invalid();
    const bits = peek(this.#input, this.#bit) & ((1 << count) - 1);
    this.#bit += count;
    return bits;
  }

  copyStored(): void {
    this.#bit = (this.#bit + 7) & ~7;
    const length = this.take(16), start = (this.#bit + 16) >> 3;
    const kept = Math.min(length, this.#output.length - this.written);
    this.#output.set(this.#input.subarray(start, start + kept), this.written);
    this.written += kept;
    this.#bit = 8 * (start + length);
  }

  readCodes(): void {
    const literalCount = this.take(5) + 257, total = literalCount + this.take(5) + 1;
    const given = this.take(4) + 4;
    lengths.fill(0, 0, CODE_LENGTH_ORDER.length);
    for (let i = 0; i < given; i++) lengths[CODE_LENGTH_ORDER[i]] = this.take(3);
    literals.assign(lengths, 0, CODE_LENGTH_ORDER.length);
    for (let at = 0; at < total;) {
      const entry = literals.fast[peek(this.#input, this.#bit) & ((1 << FAST_BITS) - 1)];
      if (entry === 0) throw invalid();
      this.#bit += entry & 15;
      const symbol = entry >> 4;
      if (symbol < 16) lengths[at++] = symbol;
      else if (symbol === 16) lengths.fill(lengths[at - 1], at, at += 3 + this.take(2));
      else lengths.fill(0, at, at += symbol === 17 ? 3 + this.take(3) : 11 + this.take(7));
    }
    literals.assign(lengths, 0, literalCount);
    distances.assign(lengths, literalCount, total);
  }

  decode(): void {
    const input = this.#input, output = this.#output, end = output.length;
    const fastLiterals = literals.fast, fastDistances = distances.fast;
    let bit = this.#bit, written = this.written;
    while (written < end) {
      let bits = peek(input, bit);
      let entry = fastLiterals[bits & ((1 << FAST_BITS) - 1)] || literals.slow(bits);
      bit += entry & 15;
      if (entry >> 4 < END_OF_BLOCK) {
        output[written++] = entry >> 4;
        continue;
      }
      if (entry >> 4 === END_OF_BLOCK) break;
      // Lengths and distances come in groups of four and of two, each with one more extra bit.
      let code = (entry >> 4) - END_OF_BLOCK - 1, length = code === 28 ? 258 : code + 3;
      if (code >= 8 && code < 28) {
        const extra = (code >> 2) - 1;
        length = ((4 + (code & 3)) << extra) + 3 + ((bits >>> (entry & 15)) & ((1 << extra) - 1));
        bit += extra;
      }
      bits = peek(input, bit);
      entry = fastDistances[bits & ((1 << FAST_BITS) - 1)] || distances.slow(bits);
      bit += entry & 15;
      code = entry >> 4;
      let from = written - code - 1;
      if (code >= 4) {
        const extra = (code >> 1) - 1;
        from = written - ((2 + (code & 1)) << extra) - 1 - (peek(input, bit) & ((1 << extra) - 1));
        bit += extra;
      }
      if (from < 0) throw invalid();
      const stop = written + length < end ? written + length : end;
      while (written < stop) output[written++] = output[from++];
    }
    this.#bit = bit;
    this.written = written;
  }
}

/** At least 25 bits, from `bit` on. Bits past the end are zeros. */
function peek(input: Uint8Array, bit: number): number {
  const at = bit >>> 3;
  return (input[at] | (input[at + 1] << 8) | (input[at + 2] << 16) | (input[at + 3] << 24)) >>
    (bit & 7);
}

function assignFixedCodes(): void {
  lengths.fill(8, 0, 144).fill(9, 144, 256).fill(7, 256, 280).fill(8, 280, 288).fill(5, 288);
  literals.assign(lengths, 0, 288);
  distances.assign(lengths, 288, 320);
}

function invalid(): Error {
  return damaged("a block of stored text does not decompress");
}
