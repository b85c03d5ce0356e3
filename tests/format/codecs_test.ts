import { assert, assertEquals } from "@std/assert";
import { Buffer } from "node:buffer";
import * as zlib from "node:zlib";
import { crc32 } from "../../src/format/crc32.ts";
import { inflate } from "../../src/format/inflate.ts";
import { same, seeded } from "../support/property.ts";

const random = seeded(1);
const bytesOf = (length, next) => Uint8Array.from({ length }, (_, at) => next(at));
const noise = bytesOf(32_000, () => random(256));

const SAMPLES = [
  new Uint8Array(0),
  Uint8Array.of(7),
  new Uint8Array(70_000),
  // More than one stored block.
  bytesOf(70_000, () => random(256)),
  // The greatest distances.
  Uint8Array.from([...noise, ...noise]),
  // Frequencies that halve, which give the longest codes.
  bytesOf(60_000, () => Math.clz32(random(2 ** 30))),
  // Matches of every length.
  Uint8Array.from(Array.from({ length: 260 }, (_, n) => [...noise.subarray(0, n), n]).flat()),
  Deno.readFileSync(new URL(import.meta.url)),
];

Deno.test("crc32 equals zlib's at every length and alignment", () => {
  same(crc32(new TextEncoder().encode("123456789")), 0xcbf43926);
  for (let start = 0; start < 8; start++) {
    for (const length of [...Array(40).keys(), 31_000]) {
      const bytes = noise.subarray(start, start + length);
      same(crc32(bytes), zlib.crc32(bytes));
    }
  }
});

Deno.test("inflate undoes zlib at every level and strategy", () => {
  const { Z_FILTERED, Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE } = zlib.constants;
  const settings = [
    ...Array.from({ length: 10 }, (_, level) => ({ level })),
    ...[Z_FILTERED, Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE].map((strategy) => ({ strategy })),
    { memLevel: 1 },
  ];
  for (const options of settings) {
    for (const sample of SAMPLES) {
      const data = zlib.deflateRawSync(sample, options);
      for (const room of [sample.length + 9, sample.length, random(sample.length)]) {
        const output = new Uint8Array(room), length = inflate(data, output);
        same(length, Math.min(room, sample.length), JSON.stringify(options));
        same(Buffer.compare(output.subarray(0, length), sample.subarray(0, length)), 0);
      }
    }
  }
});

Deno.test("inflate ends on any input, within its output or with an error for damage", () => {
  const streams = [0, 1, 6].map((level) => zlib.deflateRawSync(SAMPLES.at(-1), { level }));
  const output = new Uint8Array(4096);
  for (let trial = 0; trial < 4000; trial++) {
    const whole = trial % 4 === 3 ? noise.subarray(random(30_000)) : streams[trial % 4];
    const data = new Uint8Array(whole.subarray(0, random(2000)));
    data[random(1 + random(80))] ^= 1 << random(8);
    try {
      assert(inflate(data, output) <= output.length);
    } catch (error) {
      assertEquals(error.code, "damaged", error.stack);
    }
  }
});
