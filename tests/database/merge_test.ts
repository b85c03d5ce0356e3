import { assert, assertEquals } from "@std/assert";
import { Database } from "../../mod.ts";
import { compacting, tiered } from "../../src/database/write/merge_policy.ts";
import { seeded } from "../support/property.ts";
import { assertTidy, contentsOf, namesIn, put, rejectsWith, scratch } from "./support.ts";
import { sectionsIn } from "./trials/damage.ts";

const LONG = "x = y + x;\n".repeat(20);

/** The sections of a folder's segments, other than their document tables. */
function indexesIn(folder) {
  return namesIn(folder).filter((name) => name.endsWith(".seg")).map((name) => {
    const bytes = Deno.readFileSync(`${folder}/${name}`);
    return sectionsIn(bytes).filter(({ name }) => !name.startsWith("documents."))
      .map(({ offset, length }) => bytes.subarray(offset, offset + length).join());
  });
}

Deno.test("merging copies indexes as they are, with their deletions and rebased paths", async () => {
  using folder = scratch();
  using parts = new DisposableStack();
  const names = ["p0", "p1", "p2", "p3", "p4"], others = [];
  for (const [sample, name] of names.entries()) {
    // Sorting again would give every segment the same sampling.
    const options = { create: true, sample: sample + 1 };
    others.push(parts.use(await Database.open(`${folder.path}/${name}/.pmatch`, options)));
    await put(others.at(-1), { "a.ts": LONG, "gone.ts": "p = q + p;" });
    await put(others.at(-1), { "gone.ts": null });
  }
  using db = await Database.open(folder.db, { create: true });
  await db.merge(others);
  assertEquals(
    indexesIn(folder.db),
    names.flatMap((name) => indexesIn(`${folder.path}/${name}/.pmatch`)),
  );
  assertEquals(db.paths(), names.map((name) => `${name}/a.ts`));
  assertEquals([db.count("a = b + a"), db.info().deletedTokens, db.verify()], [100, 30, []]);
  assertTidy(folder.db);
});

Deno.test("with keepPaths the last database wins, but its deletions delete nothing", async () => {
  using here = scratch(), one = scratch(), two = scratch();
  using db = await Database.open(here.db, { create: true });
  using first = await Database.open(one.db, { create: true });
  using second = await Database.open(two.db, { create: true });
  await put(db, { "a.ts": "own", "b.ts": "own", "c.ts": "own" });
  await put(first, { "a.ts": "first", "b.ts": "first" });
  await put(second, { "a.ts": LONG, "b.ts": "second", "c.ts": "second" });
  await put(second, { "b.ts": null, "c.ts": null });
  await db.merge([first, second], { keepPaths: true });
  await db.merge([db]);
  assertEquals(contentsOf(db), { "a.ts": LONG, "b.ts": "first", "c.ts": "own" });
});

Deno.test("a build after a merge keeps the adopted files, and follows their changes", async () => {
  using folder = scratch({ "part/a.ts": LONG, "part/b.ts": "b", "part/c.ts": "c" });
  using part = await Database.open(`${folder.path}/part/.pmatch`, { create: true });
  await part.build([`${folder.path}/part`]);
  using db = await Database.open(folder.db, { create: true });
  await db.merge([part]);
  folder.write({ "part/b.ts": "d" });
  Deno.removeSync(`${folder.path}/part/c.ts`);
  const summary = await db.build([folder.path]);
  assertEquals(summary, { added: 0, changed: 1, removed: 1, unchanged: 1, skipped: [] });
});

Deno.test("a merge that is refused changes nothing", async () => {
  using folder = scratch();
  using db = await Database.open(folder.db, { create: true });
  using good = Database.inMemory(), contrary = Database.inMemory({ literals: "any" });
  using twice = await Database.open(`${folder.path}/part/db`, { create: true });
  for (const each of [db, good, contrary]) await put(each, { "a.ts": LONG });
  await put(twice, { "a.ts": "a", "./a.ts": "b" });
  const names = namesIn(folder.db);
  await rejectsWith("input", () => db.merge([good, contrary]), /literals/);
  await rejectsWith("input", () => db.merge([good, twice]), /same file/);
  assertEquals([db.refresh(), namesIn(folder.db)], [false, names]);
});

Deno.test("the policy keeps segments few, and rewrites each row a few times", () => {
  for (const largest of [300, 30_000, 300_000]) {
    const random = seeded(largest);
    let segments = [], added = 0, rewritten = 0;
    for (let commit = 0; commit < 3000; commit++) {
      const rows = 1 + random(1 + random(largest));
      added += rows;
      segments.push({ family: "c", rows, liveRows: rows, stale: false });
      for (const group of tiered(4)(segments)) {
        const rows = group.reduce((sum, { liveRows }) => sum + liveRows, 0);
        rewritten += rows;
        segments = segments.filter((segment) => !group.includes(segment));
        segments.push({ family: "c", rows, liveRows: rows, stale: false });
      }
      assert(segments.filter(({ rows }) => rows < 2 ** 22).length <= 18);
    }
    assert(rewritten < 16 * added, `${rewritten / added}`);
    assertEquals(compacting(segments.slice(0, 1)), []);
  }
});
