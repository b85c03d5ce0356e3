/** Opens a database many times without closing it, and prints how many mappings there are. */

import { Database } from "../../../mod.ts";
import { mappingsIn } from "../support.ts";

const [folder] = Deno.args, kept = (await Database.open(folder)).search("a = b + a");
const alone = mappingsIn(folder);
for (let count = 0; count < 20; count++) (await Database.open(folder)).count("a");
const before = mappingsIn(folder);
for (let round = 0; round < 50 && mappingsIn(folder) > alone; round++) {
  gc();
  await new Promise((resolve) => setTimeout(resolve, 1));
}
console.log(
  JSON.stringify({ alone, before, after: mappingsIn(folder), matches: [...kept].length }),
);
