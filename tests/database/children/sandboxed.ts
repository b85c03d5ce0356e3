/** Uses all of the library that needs no source files, in a folder if one is given. */

import { assertEquals } from "@std/assert";
import { Database } from "../../../mod.ts";

const [path] = Deno.args, text = "x = y + x; f(x, y);";
using db = path ? await Database.open(path, { create: true }) : Database.inMemory();
await db.update((batch) => ["a.ts", "b.ts"].forEach((name) => batch.put(name, text)));
using copy = Database.fromBytes(db.toBytes());
await copy.update((batch) => batch.put("c.ts", new TextEncoder().encode(text)));
await db.merge([copy]);
await db.update((batch) => batch.delete("a.ts"));
await db.compact();
assertEquals(await copy.remove(["a.ts"]), 1);
for (const each of [db, copy]) {
  each.refresh();
  assertEquals([...each.search("a = b + a")].length, 2);
  assertEquals(each.check("new.ts", text, { minTokens: 5, all: true }).copies.length, 1);
  assertEquals((await each.clones({ minTokens: 5, all: true })).groups.length, 1);
  assertEquals(each.extract("b.ts", { to: 5 }), [0, "=", 0, "+", 4]);
  assertEquals([each.verify(), each.info().mapped], [[], false]);
}
console.log(JSON.stringify(db.paths()));
