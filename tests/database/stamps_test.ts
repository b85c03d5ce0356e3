import { assert, assertEquals, assertMatch } from "@std/assert";
import { Database } from "../../mod.ts";
import { handleOf } from "../../src/database/database.ts";
import { Freshness } from "../../src/database/freshness.ts";
import { findFiles } from "../../src/sources/walk.ts";
import { assertTidy, contentsOf, namesIn, put, scratch } from "./support.ts";

const stampsIn = (folder) => `${folder.db}/${namesIn(folder.db).find((n) => n.endsWith("stamps"))}`;
const flip = (at) => (path) => {
  const bytes = Deno.readFileSync(path);
  bytes[at(bytes)] ^= 1;
  Deno.writeFileSync(path, bytes);
};
const DAMAGE = {
  deleted: (path) => Deno.removeSync(path),
  cut: (path) => Deno.truncateSync(path, 40),
  newer: flip(() => 13),
  flipped: flip((bytes) => bytes.length - 3),
};

/** Builds as if some seconds had passed, so that the stamps vouch for the files. */
async function buildSettled(db, paths) {
  const { now } = Date;
  Date.now = () => now() + 5000;
  try {
    return await db.build(paths);
  } finally {
    Date.now = now;
  }
}

function storedLanguages(db, folder) {
  const { snapshot } = handleOf(db), freshness = new Freshness(snapshot);
  const { files } = findFiles([folder.path], snapshot.alphabet, { base: db.base });
  return Object.fromEntries(files.map((file) => [file.path, freshness.storedLanguage(file)]));
}

for (const [name, damage] of Object.entries(DAMAGE)) {
  Deno.test(`stamps that are ${name} block nothing, and build makes them again`, async () => {
    using folder = scratch({ "a.ts": "x = y + x;", "b.ts": "f(1);", "c.py": "pass" });
    {
      using db = await Database.open(folder.db, { create: true });
      await buildSettled(db, [folder.path]);
      await put(db, { "put.ts": "g();" });
    }
    damage(stampsIn(folder));
    Deno.removeSync(`${folder.path}/b.ts`);
    using db = await Database.open(folder.db);
    assertMatch(db.verify().join(), /stamps/);
    assertEquals(storedLanguages(db, folder), { "a.ts": undefined, "c.py": undefined });
    assertEquals([db.count("a = b + a"), (await db.clones()).groups], [1, []]);
    await Database.inMemory().merge([db]);
    const { added, changed, removed, unchanged } = await buildSettled(db);
    assertEquals([added, changed, removed, unchanged], [0, 0, 1, 2]);
    assertEquals([db.verify(), db.paths()], [[], ["a.ts", "c.py", "put.ts"]]);
    assertEquals(storedLanguages(db, folder), { "a.ts": "typescript", "c.py": "python" });
    assertTidy(folder.db);
  });
}

Deno.test("small changes leave a large stamps file alone, and build still sees them", async () => {
  const name = (n) => `d${n % 7}/${["f", 'q"', "é\\"][n % 3]}${n}.ts`;
  const files = Object.fromEntries(Array.from({ length: 800 }, (_, n) => [name(n), `v(${n});`]));
  using folder = scratch(files);
  using db = await Database.open(folder.db, { create: true });
  await buildSettled(db, [folder.path]);
  const stamps = stampsIn(folder), { snapshot } = handleOf(db);
  // Each first lookup searches the file in place.
  for (const path of Object.keys(files)) assert(new Freshness(snapshot).stamp(path), path);
  assertEquals(new Freshness(snapshot).stamp("d0/none.ts"), undefined);

  await put(db, { [name(1)]: "other();", [name(2)]: null, "./d3/odd.ts": "odd();", "own.ts": "o" });
  assertEquals(await db.remove([`${folder.path}/d3`, `${folder.path}/${name(4)}`]), 116);
  assertEquals(stampsIn(folder), stamps);
  const languages = Object.entries(storedLanguages(db, folder));
  assertEquals(
    languages.filter(([, language]) => language === undefined).map(([path]) => path),
    Object.keys(files).filter((path) => /^d3|\D[124]\.ts/.test(path)).sort(),
  );
  const { added, changed, removed } = await buildSettled(db);
  assertEquals([added, changed, removed], [116, 1, 0]);
  assertEquals(contentsOf(db), { ...files, "own.ts": "o" });
  assertTidy(folder.db);
});

Deno.test("build names a folder that is gone, and keeps what is only unreadable", async () => {
  using folder = scratch({ "a/x.ts": "x", "b/c/y.ts": "y", "b/z.ts": "z", "b/w.ts": "w" });
  using db = await Database.open(folder.db, { create: true });
  await db.build([`${folder.path}/a`, `${folder.path}/b`]);
  Deno.removeSync(`${folder.path}/a`, { recursive: true });
  // Modes would not stop root, so the calls themselves refuse.
  const { readDirSync, readFileSync } = Deno;
  const refusing = (call) => (path) => {
    if (/\/(c|z\.ts)$/.test(path)) throw new Deno.errors.PermissionDenied(path);
    return call(path);
  };
  Object.assign(Deno, { readDirSync: refusing(readDirSync), readFileSync: refusing(readFileSync) });
  try {
    const { removed, missing, kept } = await db.build();
    assertEquals([removed, missing, kept], [1, ["a"], ["b/c/", "b/z.ts"]]);
  } finally {
    Object.assign(Deno, { readDirSync, readFileSync });
  }
  assertEquals(db.paths(), ["b/c/y.ts", "b/w.ts", "b/z.ts"]);
});
