import { assert, assertEquals, assertMatch } from "@std/assert";
import { Database } from "../../mod.ts";
import { handleOf } from "../../src/database/database.ts";
import { writeDrafted } from "../../src/servers/draft.ts";
import { Folder } from "../support/cli.ts";
import { commit, git } from "../support/git.ts";
import { Peer } from "../support/rpc.ts";
import { MAY_LIMIT_WATCHES, spawnWithWatches, until } from "./support.ts";

const WATCH = ["build", "--watch", "--format=json"];

/** A running watcher, whose lines are read as a peer's messages are. */
async function watching(folder, child = folder.spawn(WATCH)) {
  const watcher = new Peer(child);
  await watcher.next(() => true);
  const stored = async () => {
    using db = await Database.open(folder.at(".pmatch"));
    return Object.fromEntries(db.paths().map((path) => [path, db.text(path)]));
  };
  return Object.assign(watcher, {
    holds: (files) =>
      until(async () => JSON.stringify(await stored()) === JSON.stringify(files), files),
    async [Symbol.asyncDispose]() {
      child.kill();
      await Peer.prototype[Symbol.asyncDispose].call(watcher);
    },
  });
}

async function checkEdits(folder, watcher) {
  folder.write({ "src/.a.js.tmp": "f(2)" });
  Deno.renameSync(folder.at("src/.a.js.tmp"), folder.at("src/a.js"));
  await watcher.holds({ "src/a.js": "f(2)" });
  folder.write({ "src/a.js": "f(3)", "new/deep/b.js": "g(1)" });
  await watcher.holds({ "new/deep/b.js": "g(1)", "src/a.js": "f(3)" });
  folder.write({ ".gitignore": "deep/" });
  await watcher.holds({ "src/a.js": "f(3)" });
}

Deno.test("the database follows saves, ignore files and settings", async () => {
  using folder = new Folder({ "src/a.js": "f(1)" });
  await using watcher = await watching(folder);
  await checkEdits(folder, watcher);
  folder.write({ "pmatch.json": "{ nonsense" });
  await until(() => /pmatch.json" is not JSON.*Still watching/.test(watcher.stderr));
  folder.write({ "pmatch.json": '{ "exclude": "src" }' });
  await watcher.holds({});
  folder.write({ ".gitignore": "" });
  await watcher.holds({ "new/deep/b.js": "g(1)" });
  Deno.removeSync(folder.at("pmatch.json"));
  await watcher.holds({ "new/deep/b.js": "g(1)", "src/a.js": "f(3)" });
  // Once its files have settled, the database vouches for them.
  await until(async () =>
    /0 more were new/.test((await folder.run(["find", "f(x)", "--explain"])).stderr)
  );
});

Deno.test("without FFI, Deno's events do", async () => {
  using folder = new Folder({ "src/a.js": "f(1)" });
  const permissions = ["--allow-read", "--allow-write"];
  await using watcher = await watching(folder, folder.spawn(WATCH, { permissions }));
  await checkEdits(folder, watcher);
  assert(!watcher.stderr.includes("Polling"));
});

Deno.test(
  "past the limit on watches it polls, and says so once",
  { ignore: !MAY_LIMIT_WATCHES },
  async () => {
    using folder = new Folder({ "src/a.js": "f(1)" });
    await using watcher = await watching(folder, spawnWithWatches(folder, 2, WATCH));
    await checkEdits(folder, watcher);
    assertEquals(watcher.stderr.match(/max_user_watches.*Polling/g).length, 1);
  },
);

Deno.test("a switch of branch that touches 10,000 files takes a few batches", async () => {
  const files = (name) =>
    Object.fromEntries(
      Array.from({ length: 10_000 }, (_, n) => [`d${n % 100}/${n}.js`, `${name}(${n})`]).sort(),
    );
  using folder = new Folder(files("f"));
  git(folder, "init", "--quiet");
  commit(folder);
  folder.write(files("g"));
  commit(folder);
  await using watcher = await watching(folder);
  git(folder, "checkout", "--quiet", "HEAD^");
  await watcher.holds(files("f"));
  assert(watcher.unread.length < 50);
});

Deno.test("it leaves the lock free, outwaits another writer, and ends with the database", async () => {
  using folder = new Folder({ "a.js": "f(1)" });
  const watcher = await watching(folder, folder.spawn([...WATCH, "--wait=0"]));
  using db = await Database.open(folder.at(".pmatch"));
  await db.update(async (batch) => {
    batch.put("a.js", "stale()");
    folder.write({ "b.js": "f(2)" });
    await until(() => /another writer.*Still watching/.test(watcher.stderr));
  });
  await watcher.holds({ "a.js": "f(1)", "b.js": "f(2)" });
  Deno.renameSync(folder.at(".pmatch"), folder.at("gone"));
  assertEquals((await watcher.done).code, 2);
  assertMatch(watcher.stderr, /pmatch: No database at[^\n]*\n$/);
  await watcher.child.stdin.close().catch(() => {});
});

Deno.test("a draft is made without the lock, and dropped if another writer commits", async () => {
  using folder = new Folder();
  using db = await Database.open(folder.at("db"), { create: true });
  using other = await Database.open(folder.at("db"), { lockTimeout: 0 });
  await other.update((batch) => ["a.js", "b.js"].forEach((path) => batch.put(path, "f()")));
  db.refresh();
  const removing = (meanwhile) =>
    writeDrafted(handleOf(db), async (draft) => {
      await meanwhile?.();
      return draft.remove("a.js");
    }, {});
  assertEquals(await removing(() => other.update((batch) => batch.put("c.js", "g()"))), undefined);
  assertEquals(db.paths(), ["a.js", "b.js", "c.js"]);
  assertEquals(await removing(), true);
  other.refresh();
  assertEquals([other.paths(), other.verify()], [["b.js", "c.js"], []]);
});
