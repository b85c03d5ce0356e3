import { assert, assertEquals, assertRejects } from "@std/assert";
import { seeded } from "../support/property.ts";
import { BILL, brief, databaseOf, RETRY, SETTLE, WRAP } from "./support.ts";

const FILES = { "a.js": WRAP + BILL, "b.js": SETTLE + RETRY };

async function placesOf(db, code, options) {
  return (await db.similarTo(code, options)).fragments.map(brief);
}

Deno.test("the places like a snippet come best first, each with its own differences", async () => {
  using db = await databaseOf(FILES);
  const { fragments } = await db.similarTo(SETTLE.replaceAll("late", "due"));
  assertEquals(fragments.map(brief), ["b.js:settle", "a.js:bill"]);
  assertEquals(fragments.map(({ similarity, edits }) => [similarity, edits.length]), [[1, 0], [
    0.901,
    3,
  ]]);
  assertEquals(fragments[0].renaming.due, "late");
  assertEquals(await placesOf(db, SETTLE, { minSimilarity: 0.95 }), ["b.js:settle"]);
  assertEquals(await placesOf(db, SETTLE, { path: "b.js" }), ["a.js:bill"]);
});

Deno.test("a snippet may be one statement, indented, or several functions", async () => {
  const python =
    "def f(xs):\n    out = []\n    for x in xs:\n        if x: out.append(x * 2)\n    done()\n";
  using db = await databaseOf({ ...FILES, "c.py": python });
  const language = "js";
  assertEquals(await placesOf(db, "items.sort((a, b) => a - b)", { language }), ["b.js:10-10"]);
  const loop = "        for v in vs:\n            if v: got.append(v * 3)\n";
  assertEquals(await placesOf(db, loop, { language: "python" }), ["c.py:3-4"]);
  const { fragments } = await db.similarTo(WRAP + RETRY, { language });
  assertEquals(fragments.map((place) => [brief(place), place.part]).sort(), [
    ["a.js:wrap", "wrap"],
    ["b.js:retry", "retry"],
  ]);
  await assertRejects(() => db.similarTo(SETTLE), Error, "say which");
  await assertRejects(() => db.similarTo("// nothing", { language }), Error, "no code");
});

Deno.test("in a large database, the index finds what reading every file does", async () => {
  const random = seeded(1), pick = (list) => list[random(list.length)];
  const operand = () => pick(["a", "b", "o.c", "f(a)", "1", "b[a]"]);
  const line = () => `${pick("ab")} = ${operand()} ${pick("+-*<|")} ${operand()};\n`;
  const files = { ...FILES };
  for (let file = 0; file < 110; file++) {
    files[`z${file}.js`] = Array.from({ length: 240 }, line).join("");
  }
  for (let fork = 0; fork < 30; fork++) files[`w${fork}.js`] = WRAP;
  using db = await databaseOf(files);
  assert(db.info().tokens > 200_000);
  const snippet = SETTLE.replaceAll(";", "").replaceAll("order", "item").replace("100", "7");
  assertEquals(await placesOf(db, snippet), ["b.js:settle", "a.js:bill"]);
  assertEquals((await placesOf(db, WRAP)).length, 31);
});
