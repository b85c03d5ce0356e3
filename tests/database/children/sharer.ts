/** Opens a database and reads all of it. Prints the memory that took, and waits for its input. */

import { Database } from "../../../mod.ts";

function privateBytes() {
  const status = Deno.readTextFileSync("/proc/self/status");
  return 1024 * Number(/RssAnon:\s+(\d+)/.exec(status)[1]);
}

const before = privateBytes();
using db = await Database.open(Deno.args[0]);
const opening = privateBytes() - before;
db.count("a = b + a");
const querying = privateBytes() - before;
console.log(JSON.stringify({ opening, querying, faults: db.verify(), bytes: db.info().bytes }));
await Deno.stdin.read(new Uint8Array(1));
