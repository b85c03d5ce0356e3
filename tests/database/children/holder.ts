/** Holds a database's lock, in the middle of a write, until its input ends. */

import { Database } from "../../../mod.ts";

using db = await Database.open(Deno.args[0]);
await db.update(async (batch) => {
  batch.put("held.ts", "held();");
  console.log('"holding"');
  await Deno.stdin.read(new Uint8Array(1));
});
