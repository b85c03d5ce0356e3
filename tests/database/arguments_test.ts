/** Calls from JavaScript, which no type stops. */

import { assert, assertEquals } from "@std/assert";
import { toFileUrl } from "@std/path";
import { Baseline, Database, Dictionary, findClones, PmatchError } from "../../mod.ts";
import { put, rejectsWith, scratch } from "./support.ts";

const FILES = { "a b/a.ts": "x = y + x;", "a b/b.js": "f(1);" };

Deno.test("an argument whose meaning is plain is accepted", async () => {
  using folder = scratch(FILES);
  const url = (name) => toFileUrl(`${folder.path}/${name}`), source = `${folder.path}/a b`;
  using db = await Database.open(url(".pmatch"), { create: true, profile: null });
  await db.build(source, { exclude: "*.js", include: null });
  assertEquals(db.paths(), ["a b/a.ts"]);
  assertEquals(["x = z + x", "z = x + z"].map((snippet) => db.count(snippet, { keep: "x" })), [
    1,
    0,
  ]);
  using copy = Database.inMemory();
  await copy.merge(db);
  assertEquals(Database.fromBytes(copy.toBytes().buffer).paths(), db.paths());
  assertEquals((await findClones(url("a b"), { include: new Set(["*.js"]) })).files.length, 1);
  await Dictionary.compile({ name: "s.ts", snippet: "a = b + a" }).save(url("d"));
  using dictionary = await Dictionary.open(url("d"));
  const { matches } = await dictionary.scanFiles(source);
  Baseline.of(matches).write(url("b.json"));
  assertEquals([matches.length, Baseline.read(url("b.json")).newAmong(matches)], [1, []]);
  assertEquals(await db.remove(source), 1);
});

Deno.test("any other argument gives a PmatchError, and changes nothing", async () => {
  using folder = scratch(FILES);
  using db = await Database.open(folder.db, { create: true });
  await put(db, { "a.ts": "x = y + x;" });
  using dictionary = Dictionary.compile([{ name: "s.ts", snippet: "a" }]);
  await rejectsWith("input", () => db.remove([""]), /paths\[0\] is empty/);
  await rejectsWith("input", () => Database.open(""), /path is empty/);
  await rejectsWith("input", () => db.build("src", "lib"), /options is "lib"/);
  await rejectsWith("input", () => Promise.try(() => db.text()), /path is missing/);

  const source = `${folder.path}/a b`, wrong = [undefined, null, 7, {}, [7], () => {}, true];
  const calls = [
    ...["count", "search", "locate", "text", "extract", "check", "checkFiles", "remove", "merge"]
      .map((name) => (value) => db[name](value)),
    ...["scan", "scanFiles", "scanner", "save"].map((name) => (value) => dictionary[name](value)),
    ...["open", "compile", "compileFiles", "fromBytes"].map((name) => Dictionary[name]),
    ...[Database.open, Database.fromBytes, Baseline.of, Baseline.read, findClones],
    (value) => db.check("a.ts", value),
    (value) => db.update((batch) => batch.put("b.ts", value)),
    (value) => db.update((batch) => batch.delete(value)),
    (value) => dictionary.scanner("a.ts").push(value),
    (value) => Baseline.of([]).newAmong(value),
    (value) => Baseline.of([]).write(value),
  ];
  const refused = (call) =>
    Promise.try(call).then(
      () => false,
      (error) => error instanceof PmatchError || assert(false, `${call}: ${error.stack}`),
    );
  for (const [at, call] of calls.entries()) {
    for (const value of wrong) assert(await refused(() => call(value)), `Call ${at} took ${value}`);
  }
  const options =
    "include exclude keep language maxSize extensions threads limit minTokens minLines maxSources alphabet literals params pairs profile sample onProgress encoding from";
  for (const name of options.split(" ")) {
    for (const value of [{ a: 7 }, [[7]], "?", -1]) {
      const given = { [name]: value };
      await refused(() => db.count("a", given));
      await refused(() => db.extract("a.ts", given));
      await refused(() => db.check("b.ts", "a", given));
      await refused(() => Database.inMemory(given).build(source, given));
      await refused(() => findClones(source, given));
    }
  }
  assertEquals(db.paths(), ["a.ts"]);
});
