/** Makes 300 one-file updates, and prints the most that they ever held of each resource. */

import { Database } from "../../../mod.ts";
import { seeded } from "../../support/property.ts";
import { mappingsIn, namesIn, put } from "../support.ts";

const [path] = Deno.args, random = seeded(1), most = {};
using db = await Database.open(path, { create: true });
await put(db, { "first.ts": "x = y + x;" });
const descriptors = namesIn("/proc/self/fd").length;

async function update(number) {
  await put(db, { [`${random(100)}.ts`]: `x = y + x; f(${number});\n`.repeat(1 + random(12)) });
  const { segments, tokens, deletedTokens } = db.info();
  const now = {
    segments,
    mappings: mappingsIn(path),
    files: namesIn(path).length,
    newDescriptors: namesIn("/proc/self/fd").length - descriptors,
    deadShare: deletedTokens / (tokens + deletedTokens),
  };
  for (const name in now) most[name] = Math.max(most[name] ?? 0, now[name]);
}

// First one at a time, each leaving an iterator unfinished, and then many queued at once.
for (let number = 0; number < 240; number++) {
  db.locate("a = b + a", { limit: 2 }).next();
  await update(number);
  if (number % 8 > 0) continue;
  await new Promise((resolve) => setTimeout(resolve));
  globalThis.gc();
}
await Promise.all(Array.from({ length: 60 }, (_, number) => update(number)));
console.log(JSON.stringify(most));
