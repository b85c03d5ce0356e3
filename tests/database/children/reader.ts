/** Checks snapshots of the ledger, refreshed, newly opened and old, until its input ends. */

import { assert, assertEquals } from "@std/assert";
import { Database } from "../../../mod.ts";
import { checkStep } from "../trials/ledger.ts";

const [path] = Deno.args, seen = new Set();
let ended = false, snapshots = 0, last = 0;
Deno.stdin.read(new Uint8Array(1)).then(() => ended = true);
using first = await Database.open(path);
using db = await Database.open(path);
const firstStep = checkStep(first);
console.log('"ready"');
while (!ended) {
  const count = db.count("a = b + a"), unfinished = db.search("a = b + a");
  await new Promise((resolve) => setTimeout(resolve, 1));
  db.refresh();
  assertEquals([...unfinished].length, count);
  using opened = await Database.open(path);
  for (const step of [checkStep(db), checkStep(opened)]) {
    assert(step >= last);
    seen.add(last = step);
    snapshots++;
  }
}
assertEquals(checkStep(first), firstStep);
console.log(JSON.stringify({ snapshots, steps: seen.size, mapped: db.info().mapped }));
