/** Commits so many steps of the ledger, printing each once it is acknowledged. */

import { Database } from "../../../mod.ts";
import { advance } from "../trials/ledger.ts";

const [path, commits, pause] = Deno.args;
using db = await Database.open(path, { create: "on-write" });
await advance(Database.inMemory());
console.log('"ready"');
for (let commit = 1; commit <= Number(commits); commit++) {
  console.log(String(await advance(db)));
  if (commit % 4 === 0) await db.compact();
  if (pause) await new Promise((resolve) => setTimeout(resolve, Number(pause)));
}
