/** Reads a database and tries to write it. Root, whom no mode stops, first becomes nobody. */

import process from "node:process";
import { Database } from "../../../mod.ts";

const NOBODY = 65534;
await Database.inMemory().update(() => {}); // Loads the modules while they can still be read.
const trusted = Deno.permissions.querySync({ name: "ffi" }).state === "granted";
if (trusted && Deno.uid() === 0) process.setuid(NOBODY);
using db = await Database.open(Deno.args[0], { create: true });
const error = await db.update((batch) => batch.delete("a.ts")).catch((error) => error.message);
console.log(JSON.stringify({ count: db.count("a = b + a"), error }));
