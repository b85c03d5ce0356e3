/** A program written against the release's `mod.ts`. Never change it to suit a later version. */

import { Baseline, Database, Dictionary, findClones, PmatchError } from "../../../mod.ts";

const tokens = (text: string) =>
  text.split(" ").map((word) => ({ text: word, parameter: word.startsWith("r") }));
const SWAP = "t = a[i]; a[i] = a[j]; a[j] = t;";

/** Stores data in the current folder, and returns what the calls did. */
export async function store(): Promise<unknown[]> {
  using db = await Database.open("program/db", { create: true, profile: "small", sample: 4 });
  const built = await db.build(["code/samples"], { exclude: ["*.kt"], threads: 1 });
  await db.update((batch) => {
    batch.put("put.ts", "k = v[x]; v[x] = v[y]; v[y] = k;");
    batch.put("bytes", new TextEncoder().encode("x = y + x"), { language: "python" });
    batch.delete("../code/samples/a.go");
  });
  using own = Database.inMemory({ alphabet: "tokens", pairs: [["r0", "r1"], ["r2", "r3"]] });
  await own.update((batch) => batch.put("trace", tokens("mul r2 r3 mul r1 r2")));
  Deno.writeFileSync("program/bundle", own.toBytes());
  using dictionary = Dictionary.compile([{ name: "swap", snippet: SWAP, language: "c" }]);
  await dictionary.save("program/dict");
  Baseline.of((await db.clones({ minTokens: 20, all: true })).groups).write("program/base.json");
  return [built];
}

/** Reads what `store` left, changes it, and returns every answer. */
export async function use(): Promise<unknown[]> {
  using db = await Database.open("program/db");
  using own = Database.fromBytes(Deno.readFileSync("program/bundle"));
  using dictionary = await Dictionary.open("program/dict");
  using compiled = await Dictionary.compileFiles(["bad.txt"], { lines: true, language: "ts" });
  const scanner = dictionary.scanner("main.c"), options = { minTokens: 20, all: true };
  const { groups, summary, files } = await db.clones(options);
  const plain = ({ tokens, fingerprint, fragments }: typeof groups[number]) => ({
    tokens,
    fingerprint,
    fragments,
  });
  const failure = (call: () => unknown) =>
    Promise.try(call).then(() => "none", (error) => error instanceof PmatchError && error.code);
  const answers: unknown[] = [
    [db.paths(), db.verify(), db.info(), db.refresh(), dictionary.info(), dictionary.verify()],
    [db.count(SWAP), [...db.locate(SWAP, { language: "java" })], [...db.search(SWAP)]],
    [...db.search(SWAP, { keep: ["t"], limit: 9 })],
    [db.text("put.ts"), db.text("put.ts", { from: 2, to: 6 }), db.extract("put.ts")],
    [own.count(tokens("mul r0 r1")), [...own.search(tokens("r0 mul"))]],
    db.check("new.ts", SWAP, { minTokens: 10, all: true }),
    await db.checkFiles(["code/samples/a.c"], options),
    [groups.map(plain), summary, files],
    (await findClones(["code/samples"], { ...options, literals: "any" })).groups.map(plain),
    Baseline.read("program/base.json").newAmong(groups).length,
    dictionary.scan("x.c", SWAP),
    [...scanner.push(SWAP.slice(0, 9)), ...scanner.push(SWAP.slice(9)), ...scanner.end()],
    await Dictionary.fromBytes(compiled.toBytes()).scanFiles(["code/samples"]),
    await failure(() => db.count("")),
    await failure(() => db.text("none.ts")),
    await failure(() => Database.open("none")),
    await failure(() => Database.open("program/db", { profile: "fast" })),
  ];
  using merged = Database.inMemory();
  await merged.merge([db], { keepPaths: true });
  answers.push(merged.paths(), await db.remove(["code/samples/a.py"]), await db.build());
  await db.compact();
  answers.push([...db.locate(SWAP)]);
  db.close();
  return [...answers, await failure(() => db.paths())];
}
