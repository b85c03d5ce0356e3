import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { F } from "../clones/support.ts";
import { Folder, jsonLines } from "../support/cli.ts";

Deno.test("check owns up to what it left out or could not check, and reads a pipe", async () => {
  const printer = `function main() {\n${'  console.log("Hello");\n'.repeat(5)}}\n`;
  using folder = new Folder({
    "old/a.js": F(),
    "old/b.js": printer,
    "b.js": printer,
    "c.js": "f()",
  });
  await folder.ok(["build", "old"]);
  const text = await folder.ok(["check", "b.js", "c.js", "--min-tokens", "30"]);
  assertMatch(text, /b\.js: 0\.0% .* copied, or 100\.0% with what filters .* left out\n/);
  assertStringIncludes(text, "c.js: too short to check, at 3 tokens; lower --min-tokens\n");
  const { stdout, stderr } = await folder.run(["check", "-", "../c.js", "--format", "json"], {
    stdin: F("new"),
    cwd: "old",
  });
  const places = jsonLines(stdout).map(({ path, sources }) => [path, sources[0].path]);
  assertEquals(places, [["-", "a.js"]]);
  assertMatch(stderr, /^\.\.\/c\.js: too short/);
});
