import { assertEquals, assertMatch, assertThrows } from "@std/assert";
import { PmatchError } from "../../src/errors.ts";
import { decodeText } from "../../src/sources/decode.ts";
import { guessEncoding } from "../../src/sources/legacy_encodings.ts";
import { toText } from "../../src/utf8.ts";
import { Folder } from "../support/cli.ts";
import { built, utf8 } from "./support.ts";

/** Words, and their bytes. The first and the fourth end in a character whose last byte is a `\\`. */
const SAMPLES = {
  "shift_jis": ["機能の一覧を表示する能", "8b40945c82cc88ea979782f0955c8ea682b782e9945c"],
  "euc-jp": ["機能の一覧を表示する", "b5a1c7bda4ceb0eccdf7a4f2c9bdbca8a4b9a4eb"],
  "gbk": ["返回数据的总和与下限", "b7b5bbd8cafdbeddb5c4d7dcbacdd3ebcfc2cfde"],
  "big5": [
    "檢查使用者是否成功取得許可功",
    "c0cbac64a8cfa5ceaaccac4fa75fa6a8a55ca8fab16fb35ca569a55c",
  ],
  "euc-kr": ["데이터의 합계를 반환합니다", "b5a5c0ccc5cdc0c720c7d5b0e8b8a620b9ddc8afc7d5b4cfb4d9"],
  "windows-1252": [
    "Größe für Blätter – it’s “fine”",
    "4772f6df652066fc7220426ce47474657220962069749273209366696e6594",
  ],
};
const CYRILLIC = ["Сумма всех чисел", "f3d5cdcdc120d7d3c5c820dec9d3c5cc"];

/** `text` with each `%` replaced by the bytes that `hex` spells. */
function filled(text, hex) {
  const bytes = hex.match(/../g).map((pair) => parseInt(pair, 16));
  return Uint8Array.from([...utf8(text)].flatMap((byte) => byte === 0x25 ? bytes : byte));
}

const read = (bytes, encoding) => toText(decodeText(bytes, "a", encoding));

Deno.test("legacy encodings are recognised, and hide no code in comments or strings", async () => {
  const code = '// %\nx = y + x;\nputs("%"); n = m + n;\n';
  using folder = new Folder();
  for (const [encoding, [words, hex]] of Object.entries(SAMPLES)) {
    assertEquals(guessEncoding(filled(code, hex)), { encoding, sure: true });
    assertEquals(read(filled(code, hex)), code.replaceAll("%", words));
    folder.write({ [`${encoding}.c`]: filled(code, hex) });
  }
  assertEquals((await built(folder)).db.count("a = b + a;"), 2 * Object.keys(SAMPLES).length);
  assertEquals(read(filled("// %\nx;", "8b40945c")), "// 機能\nx;");
});

Deno.test("a stray byte leaves the rest of a UTF-8 file as it is", () => {
  assertEquals(read(filled("// f%r\ngröße = 名前;", "fc")), "// für\ngröße = 名前;");
});

Deno.test("a coding line wins over the option, and the option over a guess", () => {
  const [words, hex] = CYRILLIC;
  for (const head of ["# coding: koi8_r", "#!/bin/python\r\n# -*- coding=KOI8-R-unix -*-"]) {
    assertEquals(read(filled(`${head}\n%`, hex), "gbk").split("\n").at(-1), words);
  }
  assertEquals(read(filled("# coding: cp932\n%", "955c")).at(-1), "表");
  assertEquals(read(filled("# coding: utf-8\nf%r", "fc")).slice(-3), "für");
  assertEquals(read(filled("%", hex), "KOI8-R"), words);
  assertEquals(read(utf8(words), "koi8-r"), words);
  assertEquals(read(filled("%", "0d544d52"), "utf-16le"), "名前");
  assertThrows(() => read(utf8("x"), "klingon"), PmatchError, "Unknown encoding");
});

Deno.test("an unsure guess warns, also from a worker, and --encoding settles it", async () => {
  const [words, hex] = CYRILLIC, padding = `/*${" ".repeat(2 ** 20)}*/ z;`;
  using folder = new Folder({ "a.c": filled('f("%");', hex), "b.c": padding, "c.c": padding });
  const warning = /Unsure of an encoding: read "a.c" as windows-1251\. .*--encoding/;
  assertMatch((await folder.run(["build", "--threads", "2"])).stderr, warning);
  assertEquals((await folder.run(["build", "--encoding", "koi8-r"])).stderr, "");
  folder.write({ "d.c": filled('g("%");', hex) });
  await folder.ok(["build"]);
  const { stdout, stderr } = await folder.run(["search", "-f", "a.c", "--encoding", "koi8-r"]);
  assertEquals(stderr, "");
  assertEquals(stdout.match(/\w\(".*"\)/g), [`f("${words}")`, `g("${words}")`]);
});
