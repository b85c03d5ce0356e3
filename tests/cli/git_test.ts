import { assertEquals } from "@std/assert";
import { Folder } from "../support/cli.ts";

Deno.test("the default database stays out of git", async () => {
  using folder = new Folder({ "a.ts": "x = y + x;" });
  const git = (...args) => new Deno.Command("git", { args, cwd: folder.path }).outputSync().stdout;
  git("init");
  await folder.ok(["build"]);
  await folder.ok(["build"]);
  assertEquals(new TextDecoder().decode(git("ls-files", "-co", "--exclude-standard")), "a.ts\n");
});
