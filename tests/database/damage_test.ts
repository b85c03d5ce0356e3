import { assert, assertEquals, assertMatch } from "@std/assert";
import { Database, Dictionary } from "../../mod.ts";
import { namesIn, put, rejectsWith, scratch, throwsWith } from "./support.ts";
import { runDamage, sectionsIn } from "./trials/damage.ts";

/** A database with a file of every kind. */
async function built(folder) {
  folder.write({ "a.ts": "x = y + x;\n".repeat(20), "b.ts": "f(1);" });
  using db = await Database.open(folder.db, { create: true });
  await db.build([folder.path]);
  await put(db, { "b.ts": null });
  const names = namesIn(folder.db).filter((name) => name !== "lock");
  assertEquals(names.map((name) => name.split(".").at(-1)), ["seg", "del", "stamps", "manifest"]);
  return names.map((name) => `${folder.db}/${name}`);
}

function edit(path, change) {
  const original = Deno.readFileSync(path), bytes = original.slice();
  change(bytes);
  Deno.writeFileSync(path, bytes);
  return { [Symbol.dispose]: () => Deno.writeFileSync(path, original) };
}

Deno.test("damage is always noticed, and queries on it end without a false match", async () => {
  const { refusedAtOpen, caughtByVerify } = await runDamage(0, 80);
  assertEquals(refusedAtOpen + caughtByVerify, 80);
});

Deno.test("a newer format is refused by name, in every file that queries need", async () => {
  using folder = scratch();
  for (const path of (await built(folder)).filter((path) => !path.endsWith(".stamps"))) {
    using _newer = edit(path, (bytes) => bytes[12] = 3);
    const message = new RegExp(`${path.split("/").at(-1)}": format version is 3, expected 2`);
    await rejectsWith("version", () => Database.open(folder.db, { create: true }), message);
  }
  const bundle = Database.inMemory().toBytes();
  const dictionary = Dictionary.compile([{ name: "a.ts", snippet: "a" }]).toBytes();
  bundle[12] = dictionary[12] = 7;
  throwsWith("version", () => Database.fromBytes(bundle), /version is 7/);
  throwsWith("version", () => Dictionary.fromBytes(dictionary), /version is 7/);
});

Deno.test("a missing file, and another database's file, are named", async () => {
  using folder = scratch(), other = scratch();
  const [segment] = await built(folder);
  using db = await Database.open(other.db, { create: true });
  await put(db, { "a.ts": "g();" });
  Deno.copyFileSync(`${other.db}/000001.seg`, segment);
  await rejectsWith("damaged", () => Database.open(folder.db), /000001.seg.*not the file/);
  Deno.removeSync(segment);
  await rejectsWith("damaged", () => Database.open(folder.db), /000001.seg.*missing/);
});

Deno.test("a write neither tidies after a damaged manifest nor builds on damage", async () => {
  using folder = scratch();
  const [segment, deletions, , manifest] = await built(folder), names = namesIn(folder.db);
  using db = await Database.open(folder.db, { create: true });
  {
    using _damage = edit(manifest, (bytes) => bytes[bytes.length - 5] ^= 1);
    await rejectsWith("damaged", () => put(db, { "c.ts": "c" }));
  }
  // With a count of two deleted documents, the segment would look empty and be dropped.
  for (const [path, section] of [[deletions, "documents.lows"], [segment, "text.data"]]) {
    using _damage = edit(path, (bytes) => {
      bytes[sectionsIn(bytes).find(({ name }) => name === section).offset] ^= 3;
    });
    using damaged = await Database.open(folder.db);
    await rejectsWith("damaged", () => damaged.compact(), new RegExp(section));
    assertMatch(damaged.verify().join(), new RegExp(section));
  }
  assertEquals(namesIn(folder.db), names);
  assert(!db.refresh());
});
