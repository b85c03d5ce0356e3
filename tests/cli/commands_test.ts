import { assertEquals, assertMatch } from "@std/assert";
import { Folder } from "../support/cli.ts";
import { seeded } from "../support/property.ts";

Deno.test("build chooses files by its flags, and accounts for the rest", async () => {
  using folder = new Folder({
    ".gitignore": "out/\n",
    "a.ts": "a",
    "b.inc": "b",
    "big.ts": "a;\n".repeat(400),
    "c.py": "c",
    "gen/d.ts": "d",
    "out/e.ts": "e",
  });
  assertEquals(await folder.run(["build", "--max-size", "1k", "--exclude", "gen"]), {
    status: 0,
    stdout: "Indexed 2 files: 2 added, 0 changed, 0 unchanged, 0 removed. " +
      "The database has 3 tokens.\n",
    stderr: "Skipped 5 paths: 1 excluded, 1 ignored, 1 too-large, 2 unknown-extension. " +
      "List them with --list-skipped.\n",
  });
  const flags = ["--no-ignore", "--map", ".inc=c", "--include", "*.ts", "--include", "*.inc"];
  const { stdout, stderr } = await folder.run(["build", ".", ...flags, "--list-skipped"]);
  assertMatch(stdout, /4 added, 0 changed, 1 unchanged, 1 removed/);
  assertEquals(stderr, ".gitignore: excluded\nc.py: excluded\nSkipped 2 paths: 2 excluded.\n");
  folder.write({ "a.ts": "a + b" });
  const [{ changed, documents, skipped }] = await folder.json(["build"]);
  assertEquals([changed, documents, skipped[1]], [1, 5, { path: "c.py", reason: "excluded" }]);
});

Deno.test("the number of threads changes no output", async () => {
  const random = seeded(1), name = () => `some_rather_long_name_${random(4)}`;
  const line = () => `${name()} = ${name()} + ${random(99)}; // ${"-".repeat(400)}\n`;
  using folder = new Folder({ "snippet.txt": "a = a + 7" });
  for (let file = 0; file < 12; file++) {
    folder.write({
      [`src/${file}.${file % 3 ? "ts" : "go"}`]: Array.from({ length: 400 }, line).join(""),
    });
  }
  await folder.ok(["dict", "snippet.txt", "--out", "d"]);
  const outputs = [];
  for (const threads of ["1", "2"]) {
    outputs.push([
      await folder.ok(["build", "src", "--db", threads, "--threads", threads]),
      await folder.ok(["search", "a = a + 7", "--db", threads]),
      await folder.ok(["scan", "src", "--dict", "d", "--threads", threads]),
    ]);
  }
  assertEquals(outputs[0], outputs[1]);
  assertEquals(outputs[0][2].replaceAll(" snippet.txt:", ""), outputs[0][1]);
});

Deno.test("show prints lines, tokens or the encoding, without the file", async () => {
  using folder = new Folder({ "a.ts": "// one\r\nx = y + x;\r\nf(1)\r\n" });
  await folder.ok(["build"]);
  Deno.removeSync(folder.at("a.ts"));
  for (
    const [args, output] of [
      [["a.ts"], "// one\nx = y + x;\nf(1)\n"],
      [["a.ts:2"], "x = y + x;\n"],
      [["./a.ts:2-9", "--format=json"], '{"path":"./a.ts","text":"x = y + x;\\nf(1)\\n"}\n'],
      [["a.ts:2-5", "--tokens"], "y + x\n"],
      [["a.ts:2", "--tokens"], "y\n"],
      [["a.ts", "--encoded"], '0 = 0 + 4 ; 0 ( "1" )\n'],
      [["a.ts:2-5", "--encoded", "--format=json"], '{"path":"a.ts","encoded":[0,"+",0]}\n'],
    ]
  ) assertEquals(await folder.ok(["show", ...args]), output);
});

Deno.test("dict and scan report each snippet by its file or line", async () => {
  using folder = new Folder({
    "bad.txt": "a == a\n\nx == x\n",
    "rules/swap.py": "a, b = b, a\n",
    "rules/blob.py": "\0",
    "src/a.java": "if (n == n) {}",
    "src/b.py": "\np, q = q, p\n",
  });
  const compiled = await folder.ok(["dict", "bad.txt", "--lines", "--lang=java", "--out", "lines"]);
  assertMatch(compiled, /^Compiled 2 snippets into/);
  assertEquals(
    await folder.ok(["scan", "-", "--dict", "lines"], { stdin: "k == k" }),
    "-:1:1: bad.txt:1: k == k  [a → k]\n-:1:1: bad.txt:3: k == k  [x → k]\n",
  );
  const [{ snippets, skipped }] = await folder.json(["dict", "rules", "--out", "files"]);
  assertEquals([snippets, skipped], [1, [{ path: "rules/blob.py", reason: "binary" }]]);
  const [match, ...others] = await folder.json(["scan", "src", "--dict", "files"]);
  assertEquals([match.path, match.pattern, match.start.line], ["src/b.py", "rules/swap.py", 2]);
  assertEquals([match.renaming, others], [{ a: "p", b: "q" }, []]);
  assertEquals(await folder.ok(["scan", "src/a.java", "--dict", "files"]), "");
  assertMatch(await folder.ok(["info", "--dict", "files"]), /^snippets +1$[^]*bits a state/m);
  assertEquals(await folder.json(["verify", "--dict", "files"]), [{ ok: true, faults: [] }]);
});

Deno.test("merge, remove, compact, info and verify keep a database in order", async () => {
  using folder = new Folder({ "p/a.ts": "a + b", "p/b.ts": "c + d", "q/a.ts": "e + f" });
  for (const cwd of ["p", "q"]) await folder.ok(["build", "--profile", "small"], { cwd });
  assertEquals(await folder.json(["merge", "p/.pmatch", "q/.pmatch"]), [
    { merged: 2, documents: 3, tokens: 9 },
  ]);
  assertEquals(await folder.ok(["remove", "a.ts"], { cwd: "p" }), "Removed 1 file.\n");
  await folder.ok(["remove", "."], { cwd: "q" });
  assertMatch((await folder.run(["search", "a"], { cwd: "q" })).stderr, /database is empty/);
  assertEquals(await folder.json(["remove", "p"]), [{ removed: 2 }]);
  assertEquals((await folder.json(["compact"]))[0].after.segments, 1);
  assertEquals(await folder.ok(["search", "x + y"]), "q/a.ts:1:1: e + f  [x → e, y → f]\n");
  assertMatch(await folder.ok(["info"]), /^profile +small$[^]*^tokens +3$[^]*bits a token/m);
  assertEquals(await folder.ok(["verify"]), "No damage found.\n");

  const { name } = [...Deno.readDirSync(folder.at(".pmatch"))].find((f) => f.name.endsWith(".seg"));
  const bytes = Deno.readFileSync(folder.at(".pmatch", name));
  bytes[bytes.length >> 1] ^= 1;
  folder.write({ [`.pmatch/${name}`]: bytes });
  const { status, stdout } = await folder.run(["verify"]);
  assertEquals([status, stdout.startsWith("Damaged: "), stdout.includes(name)], [1, true, true]);
});

Deno.test("show picks either of two records with one name", async () => {
  using folder = new Folder({ "r.fa": ">x one\nAAN\n>y\nC\n>x two\nNGC\n" });
  await folder.ok(["build", "--alphabet", "fasta"]);
  const show = (...words) => ["show", "r.fa", "--record", ...words];
  const [first, second] = await Promise.all([
    folder.ok(show("x#1")),
    folder.ok(show("x#2", "--encoded")),
    folder.fails(show("x", "--encoded"), /2 records named "x".*--record "x#1" to "x#2"/),
    folder.fails(show("x#3"), /no record "x#3"/),
  ]);
  assertEquals([first, second], [">x one\nAAN\n", "N 0 -1\n"]);
});

Deno.test("build names a folder that is gone, and its advice ends the warning", async () => {
  using folder = new Folder({ "a/x.ts": "x", "b/y.ts": "y" });
  await folder.ok(["build", "a", "b"]);
  Deno.removeSync(folder.at("b"), { recursive: true });
  assertMatch((await folder.run(["build"])).stderr, /^"b" is gone.*"pmatch remove"/);
  await folder.ok(["remove", "b"]);
  assertEquals((await folder.run(["build"])).stderr, "");
});
