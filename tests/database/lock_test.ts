import { assertEquals, assertMatch, assertRejects } from "@std/assert";
import { Database, PmatchError } from "../../mod.ts";
import { assertTidy, namesIn, ON_LINUX, put, rejectsWith, scratch, start } from "./support.ts";

Deno.test("a second writer says that it waits, gives up in time, or follows the first", async () => {
  using folder = scratch();
  let waits = 0, waiting = Promise.withResolvers();
  const onWait = () => waiting.resolve(waits++);
  using patient = await Database.open(folder.db, { create: true, onWait });
  await using holder = start("holder", [folder.db]);
  await holder.next();
  using hasty = await Database.open(folder.db, { lockTimeout: 50, onWait });
  assertEquals(hasty.count("a"), 0);
  await rejectsWith("locked", () => put(hasty, { "a.ts": "a" }), /another writer.*0\.05 s/);
  waiting = Promise.withResolvers();
  const writing = put(patient, { "b.ts": "b" });
  await waiting.promise;
  await holder.end();
  await writing;
  assertEquals([waits, patient.paths()], [2, ["b.ts", "held.ts"]]);
});

Deno.test("the lock dies with its process", async () => {
  using folder = scratch();
  using db = await Database.open(folder.db, { create: true, lockTimeout: 0 });
  await using holder = start("holder", [folder.db]);
  await holder.next();
  await rejectsWith("locked", () => put(db, { "a.ts": "a" }));
  await holder.kill();
  await put(db, { "a.ts": "a" });
  assertEquals(db.paths(), ["a.ts"]);
});

Deno.test("one handle's writes keep their order, past a failure", async () => {
  using folder = scratch();
  using stored = await Database.open(folder.db, { create: true }), memory = Database.inMemory();
  for (const db of [stored, memory]) {
    const order = [];
    const outcomes = await Promise.allSettled(
      [0, 1, 2, 3].map((number) =>
        db.update(async (batch) => {
          order.push(await number);
          batch.put(number === 1 ? "" : "a.ts", `f(${number})`);
        })
      ),
    );
    assertEquals(order, [0, 1, 2, 3]);
    assertEquals(outcomes.map(({ reason }) => reason?.code ?? "ok"), ["ok", "input", "ok", "ok"]);
    assertEquals(db.text("a.ts"), "f(3)");
  }
});

Deno.test("a write inside a write gives up rather than hang", async () => {
  using folder = scratch();
  using db = await Database.open(folder.db, { create: true, lockTimeout: 20 });
  await rejectsWith("locked", () => db.update(() => db.compact()));
  await put(db, { "a.ts": "a" });
});

Deno.test("a writer that waits for a failing first write makes the database itself", async () => {
  using folder = scratch();
  const waiting = Promise.withResolvers();
  using first = await Database.open(folder.db, { create: "on-write" });
  using second = await Database.open(folder.db, { create: "on-write", onWait: waiting.resolve });
  const failing = first.update(() => waiting.promise.then(() => Promise.reject(new Error("no"))));
  await Promise.all([assertRejects(() => failing), put(second, { "a.ts": "a" })]);
  assertEquals(second.paths(), ["a.ts"]);
  assertTidy(folder.db);
});

Deno.test("a folder that cannot be made is not waited for", { ignore: !ON_LINUX }, async () => {
  using folder = scratch();
  Deno.symlinkSync(`${folder.path}/absent`, `${folder.path}/link`);
  const creating = () => Database.open(`${folder.path}/link/db`, { create: true });
  assertMatch((await assertRejects(creating, PmatchError)).message, /^Cannot make/);
});

Deno.test("only the database's own files are deleted", async () => {
  using folder = scratch();
  using db = await Database.open(folder.db, { create: true });
  const foreign = ["1.seg", "000001.seg.bak", "notes.txt", "x000001.del", "900000.seg/kept"];
  const leftovers = ["900001.seg", "900002.del", "900003.stamps", "manifest.next"];
  folder.write(Object.fromEntries([...foreign, ...leftovers].map((n) => [`.pmatch/${n}`, "?"])));
  await put(db, { "a.ts": "a" });
  await put(db, { "a.ts": null });
  await db.compact();
  const kept = [...foreign.map((name) => name.split("/")[0]), "lock", "manifest"];
  assertEquals(namesIn(folder.db), kept.sort());
});

Deno.test("a folder in other use, or a file, is never made a database", async () => {
  using folder = scratch({ "data/000001.seg": "mine", "file": "mine", "other/manifest": "mine" });
  const create = (name) => () => Database.open(`${folder.path}/${name}`, { create: true });
  await rejectsWith("not-found", create("data"), /other files/);
  await rejectsWith("not-found", create("file"), /is a file/);
  await rejectsWith("damaged", create("other"), /not a pmatch manifest/);
  assertEquals(namesIn(`${folder.path}/data`), ["000001.seg"]);
  assertEquals(namesIn(`${folder.path}/other`), ["manifest"]);
});
