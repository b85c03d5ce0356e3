import { assert } from "@std/assert";
import { Folder } from "../support/cli.ts";
import { endure } from "./endurance.ts";
import { LATE, OWED, RANGE, SLIPPED } from "./support.ts";

const options = { ignore: Deno.build.os !== "linux", sanitizeOps: false, sanitizeResources: false };

Deno.test("after many edits and another writer, answers are a fresh build's", options, async () => {
  using folder = new Folder();
  const texts = [LATE, OWED, RANGE, SLIPPED];
  const files = Array.from({ length: 20 }, (_, n) => [`${n}.js`, texts[n % texts.length]]);
  const { usage, writes } = await endure(folder, Object.fromEntries(files), 120);
  assert(writes > 0);
  for (const [name, samples] of Object.entries(usage)) {
    const least = (part) => Math.min(...part.map(({ files }) => files));
    assert(
      least(samples.slice(-4)) <= least(samples.slice(2, 6)) + 4,
      `${name} keeps files open`,
    );
  }
});
