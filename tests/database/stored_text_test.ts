import { assertEquals } from "@std/assert";
import { Database } from "../../mod.ts";
import { BLOCK_BYTES } from "../../src/segment/stored_text.ts";
import { put } from "./support.ts";

const SNIPPET = 'a = b + a; "é😀"';

/** Checks the stored texts, and the text and position of the snippet at the end of each. */
async function checkFiles(texts, found) {
  using db = Database.inMemory();
  const files = texts.map((text, index) => [`${String(index).padStart(3, "0")}.ts`, text + found]);
  await put(db, Object.fromEntries(files));
  const expected = files.map(([path, text]) => {
    const lines = text.slice(0, -found.length).split("\n");
    return { path, text: found, start: { line: lines.length, column: lines.at(-1).length + 1 } };
  });
  const matches = Array.from(
    db.search(SNIPPET),
    ({ path, text, start }) => ({ path, text, start }),
  );
  assertEquals(matches, expected);
  for (const [path, text] of files.toReversed()) assertEquals(db.text(path), text);
}

Deno.test("a block may end at every byte of a match, and of a document's end", async () => {
  const found = '名前 =größe\n+ 名前;/*😀*/"é😀"';
  for (let before = 0; before < 64; before++) {
    await checkFiles([`/*${"é".repeat(8)}${" ".repeat(BLOCK_BYTES - 19 - before)}*/`, ""], found);
  }
});

Deno.test("tokens, comments and lines may span many blocks", async () => {
  const name = "名".repeat(BLOCK_BYTES), wide = "😀".repeat(BLOCK_BYTES);
  const before = [`"${wide}";`, `/*${wide}\n${wide}*/`, "\n".repeat(5 * BLOCK_BYTES), `${name};`];
  await checkFiles(before, `${name} = y /*${wide}*/ + ${name}; "é😀"`);
  await checkFiles([";".repeat(3 * BLOCK_BYTES)], SNIPPET);
});

Deno.test("documents with no token keep their text", async () => {
  using db = Database.inMemory();
  const files = { "a.ts": "", "b.ts": "// é\n", "c.ts": " ".repeat(2 * BLOCK_BYTES), "d.ts": "" };
  await put(db, files);
  for (const [path, text] of Object.entries(files)) {
    assertEquals([db.text(path), db.text(path, { from: 0 }), db.extract(path)], [text, "", []]);
  }
});
