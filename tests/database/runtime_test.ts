import { assert, assertEquals } from "@std/assert";
import { Database } from "../../mod.ts";
import { LIBRARIES } from "../../src/format/system.ts";
import { ON_LINUX, put, rejectsWith, resultOf, scratch, start } from "./support.ts";

Deno.test(
  "handles that are never closed let go when collected",
  { ignore: !ON_LINUX },
  async () => {
    using folder = scratch();
    using db = await Database.open(folder.db, { create: true });
    await put(db, { "a.ts": "x = y + x;" });
    const child = start("forgetful", [folder.db], { flags: ["-A", "--v8-flags=--expose-gc"] });
    const { alone, before, after, matches } = await resultOf(child);
    assert(before > alone);
    assertEquals([after, matches], [alone, 1]);
  },
);

Deno.test("macOS is asked for libraries only by absolute path", () => {
  for (const path of Object.values(LIBRARIES.darwin).flat()) assert(path.startsWith("/"), path);
});

Deno.test("a Deno that cannot lock a file is named", async () => {
  using folder = scratch();
  const { version, FsFile: { prototype } } = Deno, { tryLockSync } = prototype;
  prototype.tryLockSync = undefined;
  Object.defineProperty(Deno, "version", { value: { deno: "2.6.3" } });
  try {
    const opening = () => Database.open(folder.db, { create: true });
    await rejectsWith("version", opening, /needs Deno 2\.7 or later, not 2\.6\.3/);
  } finally {
    prototype.tryLockSync = tryLockSync;
    Object.defineProperty(Deno, "version", { value: version });
  }
});
