import { assert, assertEquals, assertMatch } from "@std/assert";
import { savedForms } from "../sources/support.ts";
import { Folder, jsonLines } from "../support/cli.ts";

const PROJECT = {
  "src/a.ts": "let u;\n\n    x = y + x;\np = p + p;\nf(o.size, 1, 1);\n",
  "src/deep/B.java": "class B { int m = n + m; }\n",
};

async function project(...flags) {
  const folder = new Folder(PROJECT);
  await folder.ok(["build", ...flags]);
  return folder;
}

Deno.test("search prints text and JSON, and exits like grep", async () => {
  using folder = await project();
  assertEquals(await folder.run(["search", "a = b + a"]), {
    status: 0,
    stdout: "src/a.ts:3:5: x = y + x  [a → x, b → y]\n" +
      "src/deep/B.java:1:15: m = n + m  [a → m, b → n]\n",
    stderr: "",
  });
  assertEquals(await folder.json(["search", "a = b + a", "--lang", "js"]), [{
    path: "src/a.ts",
    start: { line: 3, column: 5 },
    end: { line: 3, column: 14 },
    offset: 3,
    tokens: 5,
    text: "x = y + x",
    renaming: { a: "x", b: "y" },
  }]);
  assertEquals(await folder.run(["search", '"absent"']), { status: 1, stdout: "", stderr: "" });
  assertEquals(await folder.run(["search", "-c", "-1"]), { status: 1, stdout: "0\n", stderr: "" });
});

Deno.test("--count, --limit, --keep and --out narrow or move the results", async () => {
  using folder = await project();
  assertEquals(await folder.ok(["search", "a = b + a", "--count", "--out", "-"]), "2\n");
  assertEquals((await folder.json(["search", "a = b + a", "--limit", "1"])).length, 1);
  assertEquals(await folder.ok(["search", "a = n + a", "--keep", "n", "--out", "o"]), "");
  assertEquals(folder.read("o"), "src/deep/B.java:1:15: m = n + m  [a → m, n → n]\n");
});

Deno.test("--literals and --members change what matches", async () => {
  const snippets = ["g(q.size, 2, 2)", "g(q.size, 2, 3)", "g(q.other, 1, 1)"];
  for (
    const [flags, statuses] of [
      [["--literals", "rename"], [0, 1, 0]],
      [["--literals", "any", "--members", "exact"], [0, 0, 1]],
    ]
  ) {
    using folder = await project(...flags);
    const runs = await Promise.all(snippets.map((snippet) => folder.run(["search", snippet])));
    assertEquals(runs.map(({ status }) => status), statuses);
  }
});

Deno.test("a snippet comes from a file or standard input, in any encoding", async () => {
  using folder = await project();
  const forms = new Map(savedForms("é = b // c\n + é\n"));
  folder.write({ "snippet.txt": forms.get("cp1252-cr") });
  const fromFile = await folder.json(["search", "-f", "snippet.txt"]);
  assertEquals(fromFile.map(({ renaming }) => renaming.é), ["x", "m"]);
  const stdin = forms.get("utf16le-bom-crlf");
  assertEquals(await folder.json(["search", "-f", "-"], { stdin }), fromFile);
});

Deno.test("paths open from the current folder, also after the checkout moves", async () => {
  using folder = new Folder({ "old/src/a.ts": "a + b", "old/lib/b.ts": "c + d" });
  await folder.ok(["build"], { cwd: "old" });
  Deno.renameSync(folder.at("old"), folder.at("new"));
  const cwd = "new/src", paths = (matches) => matches.map(({ path }) => path);
  assertEquals(paths(await folder.json(["search", "x + y"], { cwd })), ["../lib/b.ts", "a.ts"]);
  assertEquals(await folder.ok(["show", "../lib/b.ts"], { cwd }), "c + d");
  assertMatch(await folder.ok(["build"], { cwd }), /0 added, 0 changed, 2 unchanged, 0 removed/);
  const outside = await folder.ok(["--db", "new/.pmatch", "search", "x + y", "--format=json"]);
  assertEquals(paths(jsonLines(outside)), ["new/lib/b.ts", "new/src/a.ts"]);
});

Deno.test("a closed pipe ends the run quietly", async () => {
  using folder = new Folder({ "a.ts": "a;\n".repeat(20_000) });
  await folder.ok(["build"]);
  const child = folder.spawn(["search", "x"]), reader = child.stdout.getReader();
  await child.stdin.close();
  await reader.read();
  await reader.cancel();
  assertEquals([await new Response(child.stderr).text(), (await child.status).code], ["", 0]);
});

Deno.test("hostile names and code stay text", { ignore: Deno.build.os === "windows" }, async () => {
  const name = '</script>"\n\x1b[31m.ts', code = 'f("\x1b]0;title\x07\x9b</script>")';
  using folder = new Folder({ [name]: code, [`${name}.md`]: "" });
  const { stderr } = await folder.run(["build", "--list-skipped"]);
  const json = await folder.ok(["search", code, "--format", "json"]);
  assertEquals(jsonLines(json).map(({ path, text }) => [path, text]), [[name, code]]);
  for (const [output, lines] of [[stderr, 2], [json, 1], [await folder.ok(["search", code]), 1]]) {
    assertEquals(output.split("\n").length, lines + 1, output);
    assert(!/\p{Cc}/u.test(output.replaceAll("\n", "")), output);
  }
});

Deno.test("chars finds the paper's examples, with and without pairs", async () => {
  using folder = new Folder({ "t.txt": "AyBxCyAwBxCzxyAzBwCz", "s/1": "AzByCz", "s/2": "AzBxCz" });
  const chars = ["--alphabet", "chars", "--params", "wxyz"];
  await folder.ok(["build", "t.txt", ...chars]);
  const matches = await folder.json(["search", "-f", "-"], { stdin: "AxByCx\n" });
  assertEquals(matches.map(({ offset }) => offset), [0, 14]);
  await folder.ok(["build", "s", "--db", "p", ...chars, "--pairs", "xw,yz", "--profile", "small"]);
  const paired = await folder.ok(["search", "AxBwCx", "--db", "p"]);
  assertEquals(paired, "s/1:1:1: AzByCz  [x → z, w → y]\n");
  assertEquals(await folder.ok(["show", "s/1", "--encoded", "--db", "p"]), "A 0 B -2 C -2\n");
});

Deno.test("a FASTA match gives its record and its offset in it", async () => {
  using folder = new Folder({ "g.fa": ">one\nAAAA\n>two words\nNgg\nacc\n" });
  await folder.ok(["build", "--alphabet", "fasta"]);
  assertEquals(await folder.json(["search", "AACUU"]), [{
    path: "g.fa",
    record: "two",
    start: { line: 4, column: 2 },
    end: { line: 5, column: 4 },
    offset: 1,
    tokens: 5,
    text: "gg\nacc",
    renaming: { A: "G", C: "A", U: "C" },
  }]);
  assertEquals(await folder.ok(["show", "g.fa", "--record", "one", "--encoded"]), "0 1 1 1\n");
});

Deno.test("search loads only the languages that it uses", async () => {
  using folder = await project();
  const script = import.meta.resolve("./children/languages.ts");
  for (
    const [flags, output] of [[[], "2\njavascript typescript tsx java\n"], [
      ["--lang", "go"],
      "0\ngo\n",
    ]]
  ) {
    const args = ["run", "-A", "--no-check", script, "search", "a = b + a", "-c", ...flags];
    const { stdout } = await new Deno.Command(Deno.execPath(), { args, cwd: folder.path }).output();
    assertEquals(new TextDecoder().decode(stdout), output);
  }
});
