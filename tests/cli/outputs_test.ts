import { assert, assertEquals, assertMatch, assertRejects, assertThrows } from "@std/assert";
import { walkSync } from "@std/fs";
import { Baseline, Dictionary, PmatchError } from "../../mod.ts";
import { COMMANDS } from "../../src/cli/main.ts";
import { print } from "../../src/cli/output.ts";
import { Folder } from "../support/cli.ts";

const CODE = "function f(a, b) {\n  a = b + a;\n  return a * b;\n}\n";
const CLONES = ["clones", "src", "--all", "--min-tokens", "5"];

function contents(folder) {
  const files = [...walkSync(folder.path, { includeDirs: false, includeSymlinks: false })];
  return Object.fromEntries(files.map(({ path }) => [path, Deno.readFileSync(path).toHex()]));
}

Deno.test("an output never takes the place of an input, a source file or stored data", async () => {
  using folder = new Folder({
    "src/a.ts": CODE,
    "src/b.ts": CODE,
    "src/c.inc": CODE,
    "__init__.py": "",
    "tool": "#!/usr/bin/env python3\n",
    "text/t.txt": "a.c:1:2: error\n",
    "text/u.txt": "abab\n",
    "package.json": "{}",
  });
  await Promise.all([
    folder.ok(["build", "src", "--map", ".inc=c"]),
    folder.ok(["dict", "src/a.ts", "--out", "d"]),
    folder.ok([...CLONES, "--baseline", "b", "--update-baseline"]),
  ]);
  Deno.symlinkSync("src/a.ts", folder.at("soft"));
  Deno.symlinkSync(".pmatch/new", folder.at("dangling"));
  Deno.linkSync(folder.at("src/a.ts"), folder.at("hard"));
  const before = contents(folder);
  await Promise.all([
    ["clones --out src/a.ts src/b.ts", /source file/],
    ["clones --out __init__.py src", /source file/],
    ["clones src --out soft", /source file/],
    ["clones src --out tool", /source file/],
    ["dict src/a.ts --out hard", /an input/],
    ["scan src --dict d --out src/../d", /--dict names the same/],
    ["search -f text/u.txt --out ./text/u.txt", /--file names the same/],
    ["search x --out src/c.inc", /source file of the database/],
    ["clones text --alphabet chars --out text/u.txt", /an input/],
    ["clones text/t.txt --alphabet chars --out text/t.txt", /an input/],
    ["clones src --baseline new --update-baseline --out ./new", /names the same/],
    ["clones src --baseline package.json --update-baseline", /not a baseline/],
    ["clones src --baseline b --update-baseline --out nowhere/x", /no such file/],
    ["clones src --out b", /is a baseline/],
    ["verify --out d", /is a dictionary/],
    ["info --out .pmatch/manifest", /inside a database/],
    ["search x --out dangling", /inside a database/],
    ["scan src --dict src/a.ts", /^(?!.*delete).*pmatch dict/],
  ].map(([line, message]) => folder.fails(line.split(" "), message)));
  assertThrows(() => Baseline.of([]).write(folder.at("src/a.ts")), PmatchError, "source file");
  using dictionary = await Dictionary.open(folder.at("d"));
  await assertRejects(() => dictionary.save(folder.at(".pmatch/000001.seg")), PmatchError);
  assertEquals(contents(folder), before);
});

Deno.test("an output replaces an earlier one, and goes through links and to devices", async () => {
  using folder = new Folder({ "src/a.ts": CODE, "src/b.ts": CODE, "old.txt": "old" });
  Deno.chmodSync(folder.at("old.txt"), 0o600);
  Deno.symlinkSync("old.txt", folder.at("link"));
  const permissions = ["--allow-read", "--allow-write=only.txt"];
  const [report, , , { stderr }] = await Promise.all([
    folder.ok([...CLONES, "--out", "/dev/stdout"]),
    folder.ok([...CLONES, "--out", "link"]),
    folder.ok([...CLONES, "--out", "only.txt"], { permissions }),
    folder.run([...CLONES, "--out", "x.html"]),
  ]);
  assertMatch(report, /^2 copies/);
  assertMatch(stderr, /--format html/);
  assertEquals([folder.read("old.txt"), folder.read("only.txt")], [report, report]);
  assertEquals(Deno.statSync(folder.at("old.txt")).mode & 0o777, 0o600);
  assert(Deno.lstatSync(folder.at("link")).isSymlink);
  await folder.ok([...CLONES, "old.txt", "--out", "old.txt"]);
});

Deno.test("a run that fails half way leaves the old output whole", () => {
  using folder = new Folder({ "out.txt": "old" });
  const before = contents(folder);
  function* failing() {
    yield "x".repeat(1 << 17);
    throw new Error("failed");
  }
  assertThrows(() => print(failing(), folder.at("out.txt")), Error, "failed");
  assertEquals(contents(folder), before);
});

Deno.test("every --out and --baseline is declared as an output", async () => {
  for (const [name, [, load]] of Object.entries(COMMANDS)) {
    const { out, baseline } = (await load()).command.flags;
    for (const flag of [out, baseline]) assert(flag === undefined || flag.writes, name);
  }
});

Deno.test("an empty path is an error", async () => {
  using folder = new Folder({ "a.ts": CODE });
  await folder.ok(["build"]);
  const before = contents(folder);
  await Promise.all(
    [["remove", ""], ["merge", ""], ["info", "--dict", ""], ["search", "a", "--out="]]
      .map((words) => folder.fails(words, /empty/)),
  );
  assertEquals(contents(folder), before);
});
