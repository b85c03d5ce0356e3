import { assert, assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { Database } from "../../mod.ts";
import { databaseOver } from "../../src/database/database.ts";
import { JoinedHandle } from "../../src/database/joined.ts";
import { shareOf } from "../../src/database/shares.ts";
import { Budget } from "../../src/database/write/memory.ts";
import { forAll, seeded } from "../support/property.ts";
import { assertTidy, contentsOf, namesIn, put, rejectsWith, scratch } from "./support.ts";

const MB = 2 ** 20;

/** The names in each of `count` shares of files with some sizes, which lie under `root`. */
function sharesOf(sizes, count, root = "/code") {
  const files = sizes.map((size, name) => ({ location: `${root}/src/f${name}.c`, size, name }));
  return Array.from(
    { length: count },
    (_, index) => shareOf({ files }, { scanned: [{ location: root }] }, { index, count }),
  );
}

const namesOf = (shares) => shares.map(({ files }) => files.map(({ name }) => name));

Deno.test("shares are disjoint and complete, wherever the files lie, and small files stay", () =>
  forAll(
    100,
    [fc.array(fc.oneof(fc.nat(9000), fc.nat(50 * MB)), { maxLength: 40 }), fc.nat(6)],
    (sizes, more) => {
      const shares = namesOf(sharesOf(sizes, more + 1));
      assertEquals(shares.flat().sort((a, b) => a - b), [...sizes.keys()]);
      assertEquals(namesOf(sharesOf(sizes, more + 1, "/some/other/checkout")), shares);
      const small = (shares) => shares.map((names) => names.filter((name) => sizes[name] < MB));
      assertEquals(small(namesOf(sharesOf([...sizes, 5, 80 * MB], more + 1))), small(shares));
    },
  ));

Deno.test("shares are even, of many small files or of a few large ones", () => {
  const random = seeded(1);
  const chromosomes = Array.from({ length: 24 }, (_, at) => (250 - 9 * at) * MB);
  for (const sizes of [Array.from({ length: 4000 }, () => random(20_000)), chromosomes]) {
    const total = (sizes) => sizes.reduce((sum, size) => sum + size, 0);
    for (const { files } of sharesOf(sizes, 4)) {
      assert(total(files.map(({ size }) => size)) < 1.12 * total(sizes) / 4);
    }
  }
});

const FILES = Object.fromEntries(
  Array.from({ length: 12 }, (_, at) => [`src/f${at}.ts`, `x = y + x * ${at};`]),
);

/** Builds share `index` of three, or of `count`, into the folder `name`. */
async function build(folder, name, index, { count = 3, settings, ...options } = {}) {
  const db = await Database.open(`${folder.path}/${name}`, { create: "on-write", ...settings });
  await db.build([`${folder.path}/src`], { shard: { index, count }, ...options });
  return db;
}

Deno.test("merged shares are one build, night after night, and share its files", async () => {
  using folder = scratch(FILES), opened = new DisposableStack();
  const open = async (name) =>
    opened.use(await Database.open(`${folder.path}/${name}`, { create: true }));
  const [all, single] = [await open("all"), await open("single")], shares = [];
  for (const index of [0, 1, 2]) shares.push(opened.use(await build(folder, `s${index}`, index)));
  for (const db of [all, single]) await put(db, { "src/put.ts": "p;" });
  for (const night of [1, 2]) {
    await single.build([`${folder.path}/src`]);
    await all.merge(shares.toReversed());
    assertEquals([contentsOf(all), all.verify()], [contentsOf(single), []]);
    assertTidy(`${folder.path}/all`);
    for (const name of namesIn(`${folder.path}/all`).filter((name) => name.endsWith(".seg"))) {
      const isPut = name === "000001.seg";
      assertEquals(Deno.statSync(`${folder.path}/all/${name}`).nlink, isPut ? 1 : 2);
    }
    Deno.removeSync(`${folder.path}/src/f${night}.ts`);
    folder.write({ [`src/new${night}.ts`]: "a = b;", "src/f0.ts": `c = ${night};` });
    const summaries = await Promise.all(shares.map((share) => share.build()));
    const total = (key) => summaries.reduce((sum, summary) => sum + summary[key], 0);
    assertEquals(["added", "changed", "removed"].map(total), [1, 1, 1]);
  }
  const { added, changed, removed } = await all.build();
  assertEquals([added, changed, removed], [1, 1, 1]);
  assertEquals(shares.flatMap((share) => share.verify()), []);
});

Deno.test("shares that do not make one build are refused", async () => {
  using folder = scratch(FILES), opened = new DisposableStack();
  let made = 0;
  const share = async (...rest) => opened.use(await build(folder, `s${made++}`, ...rest));
  const [a, b, c] = [await share(0), await share(1), await share(2)];
  using all = await Database.open(folder.db, { create: "on-write" });
  const refused = (others, message) => rejectsWith("input", () => all.merge(others), message);
  await refused([a, c], /share 1\/3 is missing/);
  await refused([a, b, c, await share(1)], /share 1\/3 is repeated/);
  await refused([a, b, await share(2, { count: 4 })], /shares: 3 and 4/);
  await refused([a, b, await share(2, { exclude: ["f1.ts"] })], /exclude/);
  await refused([a, b, await share(2, { settings: { literals: "any" } })], /literals/);
  await rejectsWith("input", () => a.merge([a, b, c]), /it is share 0\/3/);
  await rejectsWith("input", () => a.build([], { shard: { index: 1, count: 3 } }), /holds share 0/);
  await rejectsWith("input", () => all.build([], { shard: { index: 4, count: 4 } }), /no share 4/);
  assert(!namesIn(folder.path).includes(".pmatch"));
});

Deno.test("a share may be empty, and shares that place a large file apart do not merge", async () => {
  using folder = scratch({ "src/a.ts": "a" }), opened = new DisposableStack();
  const shares = [];
  for (const index of [0, 1, 2]) shares.push(opened.use(await build(folder, `s${index}`, index)));
  using all = await Database.open(folder.db, { create: true });
  await all.merge(shares);
  assertEquals(all.paths(), ["src/a.ts"]);
  for (let at = 0; at < 3; at++) folder.write({ [`src/large${at}/a.c`]: " ".repeat(MB) });
  await shares[0].build();
  await rejectsWith("input", () => all.merge(shares), /different large files/);
});

Deno.test("threads give way to a bound on memory, and too little is refused", async () => {
  assertEquals(new Budget().divide(8), { threads: 8, room: Infinity });
  for (const memory of [200 * MB, 1024 * MB, 8192 * MB]) {
    const { threads, room } = new Budget(memory).divide(8);
    assert(threads * room < memory && threads * room > memory / 3, `${threads} ${room}`);
  }
  using folder = scratch({ "a.c": "a;", "table.c": "0,".repeat(MB / 2) });
  using db = await Database.open(folder.db, { create: "on-write" });
  const refused = (memory, message) =>
    rejectsWith("limit", () => db.build([folder.path], { memory: memory * MB }), message);
  await refused(20, /20m is too little for this build; give --memory \d+m/);
  await refused(200, /too little for "table.c"/);
});

Deno.test("several databases answer as their merge does", async () => {
  const texts = ["x = y + x; f(x, y);", "a = b + a; a = b + a; g(1);", "p = q + r;", null];
  const files = fc.dictionary(
    fc.constantFrom("a.ts", "b/a.ts", "../a.ts", "../b/a.ts", "../z.ts", "../b/b/a.ts"),
    fc.constantFrom(...texts),
  );
  const part = fc.tuple(fc.constantFrom("a", "b"), files, files);
  await forAll(8, [fc.array(part, { minLength: 2, maxLength: 3 })], async (parts) => {
    using folder = scratch(), opened = new DisposableStack();
    const paths = parts.map(([base], at) => `${folder.path}/${base}/db${at}`), dbs = [];
    for (const [at, [base, ...commits]] of parts.entries()) {
      dbs.push(opened.use(await Database.open(paths[at], { create: true })));
      // A build stores the shortest way to each file.
      const shortest = ([path]) => !path.startsWith(`../${base}/`);
      for (const commit of commits) {
        await put(dbs[at], Object.fromEntries(Object.entries(commit).filter(shortest)));
      }
    }
    const cwd = Deno.cwd;
    opened.defer(() => Deno.cwd = cwd);
    Deno.cwd = () => folder.path;
    using joined = databaseOver(JoinedHandle.open(paths));
    using merged = await Database.open(`${joined.base}/merged`, { create: true });
    await merged.merge(dbs);
    const answers = async (db) => [
      [...db.search("m = n + m")],
      db.count("m"),
      contentsOf(db),
      db.check("b/a.ts", texts[1], { minTokens: 5, all: true }),
      await db.find("$A = $B + $A").then(({ matches }) => matches, ({ message }) => message),
    ];
    assertEquals(await answers(joined), await answers(merged));
  });
});
