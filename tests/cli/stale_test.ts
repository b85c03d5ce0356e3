import { assertEquals, assertMatch } from "@std/assert";
import { Database, Dictionary } from "../../mod.ts";
import { LANGUAGES } from "../../src/languages/registry.ts";
import { Folder } from "../support/cli.ts";

const FILES = { "src/a.ts": "x = y + x;", "src/b.ts": "f(1);", "new.ts": "g(2);" };
const [SEARCH, CHECK, CLONES] = [
  ["search", "a = b + a"],
  ["check", "new.ts", "--min-tokens", "2"],
  ["clones"],
];

async function built() {
  const folder = new Folder(FILES);
  using db = await Database.open(folder.at(".pmatch"), { create: true });
  await db.build([folder.at("src")]);
  return folder;
}

const remove = (path) => (folder) => Deno.removeSync(folder.at(path), { recursive: true });
const write = (files) => (folder) => folder.write(files);

Deno.test("queries say in one line that the database is stale, and only then", async () => {
  const cases = [
    [write({ "src/a.ts": "z = y + z;" }), [SEARCH, CHECK, CLONES], '"src/a.ts" has changed'],
    [remove("src/a.ts"), [SEARCH, CHECK], '"src/a.ts" is gone'],
    [write({ "src/deep/c.ts": "h();" }), [CLONES], '"src/deep/c.ts" is new'],
    [write({ "src/b.ts": "f(2);" }), [SEARCH]],
    [write({ ...FILES, "src/notes.txt": "", "src/c.ts": "c" }), [[...CHECK, "src/c.ts"]]],
    [remove("src"), [SEARCH, CLONES]],
  ];
  await Promise.all(cases.map(async ([change, commands, cause]) => {
    using folder = await built();
    change(folder);
    for (const command of commands) {
      const { status, stderr } = await folder.run(command);
      const lines = stderr.split("\n").filter((line) => line.includes("stale"));
      const expected = cause ? [`The database is stale: ${cause}. Run "pmatch build".`] : [];
      assertEquals([status, lines], [0, expected], `${command} ${stderr}`);
    }
  }));
});

Deno.test("data that another revision of a lexer read gets a warning with the remedy", async () => {
  const language = LANGUAGES.find(({ name }) => name === "typescript");
  language.revision--;
  using folder = await built().finally(() => language.revision++);
  language.revision--;
  using dictionary = Dictionary.compile([{ name: "s.ts", snippet: "a = b + a" }]);
  language.revision++;
  await dictionary.save(folder.at("d"));
  const [scan, search] = await Promise.all(
    [["scan", "src", "--dict", "d"], SEARCH].map((command) => folder.run(command)),
  );
  assertMatch(scan.stderr, /^The dictionary "d" may miss .* typescript .*"pmatch dict"\.\n$/);
  assertMatch(search.stderr, /^The database is stale: .* typescript .*"pmatch build"\.\n$/);
});

Deno.test("a large database is compared on another thread, with the same verdict", async () => {
  const files = Array.from({ length: 2000 }, (_, n) => [`src/${n}.ts`, `f(${n});`]);
  using folder = new Folder({ ...Object.fromEntries(files), "new.ts": "g(2);" });
  await folder.ok(["build", "src", "--db", "my db"]);
  folder.write({ "src/1.ts": "f(3);" });
  const { stderr } = await folder.run([...CHECK, "--db", "my db"]);
  assertMatch(stderr, /stale: "src\/1.ts" has changed\. Run "pmatch build --db 'my db'"/);
});
