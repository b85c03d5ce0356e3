import { assertEquals, assertThrows } from "@std/assert";
import * as zlib from "node:zlib";
import { PmatchError } from "../../src/errors.ts";
import { compress, decompress } from "../../src/format/compression.ts";
import { crc32 } from "../../src/format/crc32.ts";
import { acquireLibc, releaseLibc, systemZstd } from "../../src/format/system.ts";
import { same, seeded } from "../support/property.ts";

const random = seeded(1);
const bytesOf = (length, next) => Uint8Array.from({ length }, (_, at) => next(at));
const noise = bytesOf(32_000, () => random(256));

Deno.test("crc32 equals zlib's at every length and alignment", () => {
  same(crc32(new TextEncoder().encode("123456789")), 0xcbf43926);
  for (let start = 0; start < 8; start++) {
    for (const length of [...Array(40).keys(), 16_383, 16_384, 31_001]) {
      const bytes = noise.subarray(start, start + length);
      same(crc32(bytes), zlib.crc32(bytes));
    }
  }
});

for (const native of [false, true]) {
  Deno.test(`decompress, through ${native ? "the system's" : "the runtime's"} library, refuses bad data`, () => {
    const loaded = native && acquireLibc() !== undefined;
    if (Deno.build.os === "linux") same(systemZstd() !== undefined, native);
    const text = Deno.readFileSync(new URL(import.meta.url)), whole = compress(text);
    const output = new Uint8Array(text.length + 9);
    assertEquals(output.subarray(0, decompress(whole, output)), text);
    assertThrows(() => decompress(whole, output.subarray(10)), PmatchError, "does not decompress");
    for (let trial = 0; trial < 200; trial++) {
      const data = new Uint8Array(whole.subarray(0, trial % 2 ? random(whole.length) : undefined));
      if (trial % 2 === 0) data[whole.length - 1 - random(4)] ^= 1 << random(8);
      assertThrows(() => decompress(data, output), PmatchError, "does not decompress");
    }
    if (loaded) releaseLibc();
  });
}
