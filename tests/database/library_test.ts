import { assert, assertEquals, assertRejects } from "@std/assert";
import { Database } from "../../mod.ts";
import {
  assertTidy,
  contentsOf,
  mappingsIn,
  namesIn,
  ON_LINUX,
  put,
  rejectsWith,
  scratch,
  throwsWith,
} from "./support.ts";

const SUM = "a = b + a";
const THREE = { "a.ts": "x = y + x;", "b.ts": "p = q + p;", "c.ts": "m = n + m;" };

/** Runs a test on a database in a folder, and on one in memory. */
function testBoth(name, test) {
  Deno.test(name, async () => {
    using folder = scratch();
    using stored = await Database.open(folder.db, { create: true }), memory = Database.inMemory();
    for (const db of [stored, memory]) {
      await put(db, THREE);
      await test(db);
    }
    assertTidy(folder.db);
  });
}

Deno.test("a handle reads one snapshot until it writes or is refreshed", async () => {
  using folder = scratch();
  using writer = await Database.open(folder.db, { create: true });
  await put(writer, THREE);
  using reader = await Database.open(folder.db), other = await Database.open(folder.db);
  assertEquals(reader.refresh(), false);
  await put(writer, { "a.ts": null });
  await writer.compact();
  assertEquals([contentsOf(reader), [...reader.search(SUM)].length], [THREE, 3]);
  assertEquals([reader.refresh(), reader.count(SUM), reader.refresh()], [true, 2, false]);
  await put(other, { "d.ts": "d" });
  assertEquals(other.paths(), ["b.ts", "c.ts", "d.ts"]);
});

Deno.test("a database that is deleted or replaced under a handle is noticed", async () => {
  using folder = scratch();
  using db = await Database.open(folder.db, { create: true, profile: "fast" });
  await put(db, THREE);
  Deno.removeSync(folder.db, { recursive: true });
  throwsWith("not-found", () => db.refresh());
  await rejectsWith("not-found", () => put(db, { "d.ts": "d" }));
  assertEquals(namesIn(folder.path), []);
  using _small = await Database.open(folder.db, { create: true, profile: "small" });
  throwsWith("input", () => db.refresh(), /profile/);
  await rejectsWith("input", () => put(db, { "d.ts": "d" }), /profile/);
  assertEquals(contentsOf(db), THREE);
});

Deno.test("opening checks what is asked for against what is there", async () => {
  using folder = scratch();
  await rejectsWith("not-found", () => Database.open(folder.db), /No database/);
  await rejectsWith("input", () => Database.open(folder.db, { create: true, sample: 0 }));
  using lazy = await Database.open(folder.db, { create: "on-write", literals: "any" });
  assertEquals([lazy.count(SUM), lazy.refresh(), namesIn(folder.path)], [0, false, []]);
  await put(lazy, THREE);
  for (const options of [{ literals: "exact" }, { alphabet: "fasta" }, { sample: 5 }]) {
    await rejectsWith("input", () => Database.open(folder.db, options));
  }
  using db = await Database.open(folder.db);
  assertEquals(db.info().literals, "any");
});

testBoth("iterators keep their snapshot through updates and compactions", async (db) => {
  const begun = db.search(SUM), waiting = db.locate(SUM);
  assertEquals(begun.next().value.path, "a.ts");
  await put(db, { "b.ts": null, "c.ts": "changed" });
  await db.compact();
  assertEquals(Array.from(begun, ({ text }) => text), ["p = q + p", "m = n + m"]);
  assertEquals(Array.from(waiting, ({ path }) => path), Object.keys(THREE));
  assertEquals(db.count(SUM), 1);
});

Deno.test("mappings go with the last iterator, and at close", { ignore: !ON_LINUX }, async () => {
  using folder = scratch();
  using db = await Database.open(folder.db, { create: true });
  await put(db, THREE);
  const [finished, broken] = [db.search(SUM), db.search(SUM)];
  await put(db, THREE);
  assertEquals([[...finished].length, mappingsIn(folder.db)], [3, 2]);
  const [match] = broken, bytes = db.toBytes();
  assertEquals(mappingsIn(folder.db), 1);
  db.search(SUM).next();
  db.close();
  assertEquals([mappingsIn(folder.db), match.text], [0, "x = y + x"]);
  assertEquals(contentsOf(Database.fromBytes(bytes)), THREE);
});

testBoth("a closed handle and its iterators throw, but a running write completes", async (db) => {
  const begun = db.search(SUM), writing = put(db, { "a.ts": null });
  begun.next();
  db.close();
  db.close();
  await writing;
  throwsWith("closed", () => begun.next());
  const queries = "count locate search check paths text extract info verify toBytes refresh";
  for (const query of queries.split(" ")) throwsWith("closed", () => db[query]("a.ts"));
  for (const call of ["update", "build", "remove", "compact", "merge", "checkFiles", "clones"]) {
    await rejectsWith("closed", () => db[call]([]));
  }
  await rejectsWith("closed", () => Database.inMemory().merge([db]));
});

testBoth("a callback that throws commits nothing, and its error passes through", async (db) => {
  const { commit } = db.info(), failure = new Error("mine");
  const thrown = await assertRejects(() =>
    db.update(async (batch) => {
      batch.delete("a.ts");
      await batch.put("d.ts", "d");
      throw failure;
    })
  );
  assert(thrown === failure);
  assertEquals([db.refresh(), db.info().commit, contentsOf(db)], [false, commit, THREE]);
});

testBoth("the last change to a path counts, and a batch ends with its callback", async (db) => {
  const bytes = new TextEncoder().encode("kept");
  let escaped;
  await db.update((batch) => {
    escaped = batch;
    batch.put("a.ts", "first");
    batch.delete("a.ts");
    batch.delete("b.ts");
    batch.put("b.ts", bytes);
    bytes.fill(0x21);
    batch.put("c.ts", "def f(): pass", { language: "python" });
  });
  assertEquals(contentsOf(db), { "b.ts": "kept", "c.ts": "def f(): pass" });
  assertEquals(db.count("def g(): pass", { language: "python" }), 1);
  throwsWith("closed", () => escaped.put("d.ts", "d"));
});

testBoth("a write that changes nothing makes no commit", async (db) => {
  const { commit } = db.info();
  await put(db, { "absent.ts": null });
  await db.compact();
  await db.merge([]);
  assertEquals(db.info().commit, commit);
});

testBoth("bad arguments are refused", async (db) => {
  for (const files of [{ "": "a" }, { "\ud800.ts": "a" }, { "a.unknown": "a" }, { "a.ts": 1 }]) {
    await rejectsWith("input", () => put(db, files));
  }
  throwsWith("not-found", () => db.text("absent.ts"));
  for (const range of [{ from: -1 }, { from: 7 }, { from: 3, to: 2 }, { to: 0.5 }]) {
    throwsWith("input", () => db.text("a.ts", range));
    throwsWith("input", () => db.extract("a.ts", range));
  }
  assertEquals(db.text("a.ts", { from: 2, to: Infinity }), "y + x;");
});

testBoth("bytes open at any alignment, and writes leave them alone", async (db) => {
  const bytes = db.toBytes();
  for (const shift of [0, 1]) {
    const given = new Uint8Array(bytes.length + shift).subarray(shift);
    given.set(bytes);
    using copy = Database.fromBytes(given);
    await put(copy, { "a.ts": null });
    await copy.compact();
    assertEquals([copy.count(SUM), db.count(SUM), given], [2, 3, bytes]);
  }
  throwsWith("damaged", () => Database.fromBytes(bytes.subarray(0, -1)));
});

Deno.test("the records of a FASTA file are replaced and deleted together", async () => {
  using db = Database.inMemory({ alphabet: "fasta" });
  await put(db, { "a.fa": ">z\nAUGC\n>y\nGGAU\n", "b.fa": `>x\nGCN${"A".repeat(50)}\n` });
  const hits = () => Array.from(db.locate("AU"), ({ record, offset }) => record + offset);
  assertEquals(hits(), ["z0", "z2", "y2", "x0"]);
  throwsWith("input", () => db.extract("a.fa"), /2 records/);
  assertEquals(db.extract("a.fa", { record: "y" }), [0, 1, 0, -1]);
  await put(db, { "a.fa": ">w\nCCG\n" });
  assertEquals(hits(), ["w1", "x0"]);
  await db.compact();
  assertEquals(hits(), ["w1", "x0"]);
});
