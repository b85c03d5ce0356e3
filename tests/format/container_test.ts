import { assert, assertEquals, assertMatch, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import { crc32 } from "node:zlib";
import { PmatchError } from "../../mod.ts";
import { Container } from "../../src/format/container.ts";
import { loadWhole } from "../../src/format/mapping.ts";
import { jsonSection, pack } from "../../src/format/pack.ts";
import { forAll } from "../support/property.ts";

const FILE = pack("segment", {
  bytes: Uint8Array.of(1, 2, 3),
  absent: undefined,
  nested: { empty: new Int32Array(0), words: Int32Array.of(-1, 2), real: Float64Array.of(0.5) },
  settings: jsonSection({ é: 1 }),
});

const open = (bytes) => new Container(bytes, "segment", "000012.seg");

Deno.test("sections come back as aligned views of the file", () => {
  const container = open(FILE), { sections } = container, nested = sections.within("nested");
  assertEquals(sections.bytes("bytes"), Uint8Array.of(1, 2, 3));
  assertEquals([[...nested.int32("words")], [...nested.float64("real")]], [[-1, 2], [0.5]]);
  assertEquals([sections.json("settings"), sections.has("absent")], [{ é: 1 }, false]);
  assert(nested.int32("words").buffer === FILE.buffer);
  assert(container.entries.values().every(({ offset }) => offset % 64 === 0));
  assertThrows(() => sections.bytes("absent"), PmatchError, '"absent" is missing');
  assertThrows(() => sections.int32("bytes"), PmatchError);
});

Deno.test("any sections survive packing, wherever the bytes lie", async () => {
  await forAll(100, [fc.array(fc.uint8Array({ maxLength: 200 })), fc.nat(8)], (parts, shift) => {
    const file = pack("segment", { ...parts }), moved = new Uint8Array(shift + file.length);
    moved.set(file, shift);
    const container = open(moved.subarray(shift));
    assertEquals(Array.from(container.entries.keys(), (n) => container.sections.bytes(n)), parts);
    assertEquals(container.verify(), []);
  });
});

Deno.test("every bit is guarded: the table's by opening, and the rest by verify", () => {
  const entries = [...open(FILE).entries];
  for (let bit = 0; bit < 8 * FILE.length; bit++) {
    const bytes = FILE.slice(), at = bit >> 3;
    bytes[at] ^= 1 << (bit & 7);
    const [name, { offset }] = entries.find(([, { offset, length }]) => at < offset + length);
    let faults;
    try {
      faults = open(bytes).verify();
    } catch (error) {
      assert(error instanceof PmatchError && at < entries[0][1].offset, error.stack);
      continue;
    }
    assertEquals(faults.length, 1);
    assertMatch(faults[0], at < offset ? /padding/ : new RegExp(`"${name}" fails its checksum`));
  }
});

Deno.test("a file of any other length, kind or version is refused at opening", () => {
  for (let length = 0; length < FILE.length; length++) {
    assertThrows(() => open(FILE.slice(0, length)), PmatchError, "000012.seg");
  }
  assertThrows(() => open(Uint8Array.of(...FILE, 0)), PmatchError, `expected ${FILE.length}`);
  assertThrows(() => open(pack("stamps", {})), PmatchError, "not a pmatch segment");
  assertThrows(
    () => open(FILE.with(12, 3)),
    PmatchError,
    'Cannot open segment "000012.seg": format version is 3, expected 2',
  );
});

Deno.test("a table with a good checksum still cannot point outside the file", () => {
  const [OFFSET, LENGTH] = [32, 40];
  for (const [at, value] of [[OFFSET, 0], [OFFSET, 257], [OFFSET + 4, 1], [LENGTH, 2 ** 31]]) {
    const bytes = FILE.slice(), view = new DataView(bytes.buffer);
    view.setUint32(at, value, true);
    const tableEnd = 32 + 24 * view.getUint32(24, true) + view.getUint32(28, true);
    view.setUint32(8, crc32(bytes.subarray(12, tableEnd)), true);
    assertThrows(() => open(bytes), PmatchError, '"bytes" is out of bounds');
  }
});

Deno.test("a loaded file outlives its name, and a released mapping reads as empty", () => {
  for (const content of [FILE, new Uint8Array(0)]) {
    const path = Deno.makeTempFileSync();
    Deno.writeFileSync(path, content);
    const file = loadWhole(path), view = file.bytes.subarray(8);
    Deno.removeSync(path);
    assertEquals(file.bytes, content);
    file.release();
    file.release();
    if (file.mapped) assertEquals([view.length, view[0]], [0, undefined]);
  }
});
