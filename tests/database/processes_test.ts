import { assert, assertEquals } from "@std/assert";
import { Database } from "../../mod.ts";
import { ON_LINUX, put, resultOf, scratch, start } from "./support.ts";
import { measureSharing, runReaders } from "./trials/sharing.ts";

Deno.test("readers see whole snapshots while two writers compete", async () => {
  await runReaders(8);
});

Deno.test("four readers share one copy of a database", { ignore: !ON_LINUX }, async () => {
  using folder = scratch();
  using db = await Database.open(folder.db, { create: true });
  await put(db, { "a.ts": Array.from({ length: 9000 }, (_, n) => `x = y + ${n};`).join("\n") });
  db.close();
  for (const { bytes, resident, proportional } of await measureSharing(folder.db)) {
    assert(resident >= bytes && proportional <= resident / 4);
  }
});

Deno.test("a database in memory or from bytes needs no permission", async () => {
  assertEquals(await resultOf(start("sandboxed", [], { flags: [] })), ["b.ts", "c.ts"]);
});

Deno.test("a database in a folder needs permission for that folder alone", async () => {
  using folder = scratch();
  const flags = [`--allow-read=${folder.db}`, `--allow-write=${folder.db}`];
  assertEquals(await resultOf(start("sandboxed", [folder.db], { flags })), ["b.ts", "c.ts"]);
});

Deno.test("a missing permission is named", async () => {
  using folder = scratch();
  using db = await Database.open(folder.db, { create: true });
  await put(db, { "a.ts": "x = y + x;" });
  const { count, error } = await resultOf(start("read_only", [folder.db], { flags: ["-R"] }));
  assertEquals(count, 1);
  assert(error.includes("--allow-write"), error);
});

Deno.test("a read-only folder can be read", { ignore: Deno.build.os === "windows" }, async () => {
  using folder = scratch();
  using db = await Database.open(folder.db, { create: true });
  await put(db, { "a.ts": "x = y + x;" });
  Deno.removeSync(`${folder.db}/lock`);
  Deno.chmodSync(folder.path, 0o755);
  Deno.chmodSync(folder.db, 0o555);
  try {
    const { count, error } = await resultOf(start("read_only", [folder.db]));
    assertEquals(count, 1);
    assert(error.includes("permission denied"), error);
  } finally {
    Deno.chmodSync(folder.db, 0o755);
  }
});

Deno.test("300 updates keep files, mappings and dead space bounded", {
  ignore: !ON_LINUX,
}, async () => {
  using folder = scratch();
  const through = ["sh", "-c", 'ulimit -n 64 && exec "$@"', "sh"];
  const flags = ["-A", "--v8-flags=--expose-gc"];
  const most = await resultOf(start("updates", [folder.db], { flags, through }));
  const bounded = most.segments <= 10 && most.mappings <= 30 && most.files <= 22 &&
    most.newDescriptors <= 2 && most.deadShare <= 0.26;
  assert(bounded, JSON.stringify(most));
});
