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

const CODE = "x = y + x;";

function gitIn(folder, env = {}) {
  return (...words) => {
    const args = ["-c", "user.name=t", "-c", "user.email=t@example.invalid", ...words];
    const { success, stdout } = new Deno.Command("git", { args, cwd: folder.path, env })
      .outputSync();
    assertEquals(success, true, words.join(" "));
    return new TextDecoder().decode(stdout);
  };
}

/** Checks that pmatch reads the TypeScript files under `path` that git lists, which are `expected`. */
async function assertReads(folder, expected, { path = ".", env, permissions } = {}) {
  const listed = gitIn(folder, env)("ls-files", "-co", "--exclude-standard", path).split("\n");
  assertEquals(listed.filter((name) => name.endsWith(".ts")).sort(), expected);
  const args = ["clones", path, "--all", "--min-tokens", "6"];
  const [{ fragments }] = await folder.json(args, { env, permissions });
  assertEquals(fragments.map(({ path }) => path), expected);
}

function sources(...names) {
  return Object.fromEntries(names.map((name) => [`${name}.ts`, CODE]));
}

Deno.test("git's included settings, split index and named folders are followed", async () => {
  using folder = new Folder({
    ...sources("a", "b", "kept", "out/a", "out/b", "out/c"),
    "ignored": "b.ts\nkept.ts\nout/\n",
    "more": "[core]\nexcludesFile = ignored\n",
  });
  folder.write({ global: `[includeIf "gitdir:${folder.path}/"]\npath = more\n` });
  const env = { GIT_CONFIG_GLOBAL: folder.at("global") }, git = gitIn(folder, env);
  git("init");
  git("add", "-f", "kept.ts", "out/a.ts", "out/b.ts");
  git("update-index", "--split-index");
  await assertReads(folder, ["a.ts", "kept.ts", "out/a.ts", "out/b.ts"], { env });
  await assertReads(folder, ["out/a.ts", "out/b.ts"], { env, path: "out" });
});

Deno.test("GIT_DIR is followed", async () => {
  using folder = new Folder(sources("a", "b", "kept"));
  const env = { GIT_DIR: ".svn", GIT_WORK_TREE: "." };
  gitIn(folder, env)("init");
  gitIn(folder, env)("add", "kept.ts");
  folder.write({ ".svn/info/exclude": "b.ts\nkept.ts\n" });
  await assertReads(folder, ["a.ts", "kept.ts"], { env });
});

Deno.test("where git may not be run, its settings and index are read", async () => {
  using folder = new Folder({
    ...sources("a", "b", "kept"),
    "first": "a.ts\n",
    "last;one": "b.ts\nkept.ts\n",
    "global": '[core]\nexcludesFile = first\n excludesfile = "last;one" # why\n[x]\nexcludesfile=y',
  });
  const env = { GIT_CONFIG_GLOBAL: folder.at("global") }, git = gitIn(folder, env);
  git("init");
  git("add", "-f", "kept.ts");
  await assertReads(folder, ["a.ts", "kept.ts"], { env, permissions: ["-R", "-E"] });
});

Deno.test("a linked worktree is skipped, and has a database of its own", async () => {
  using folder = new Folder(sources("a"));
  const git = gitIn(folder);
  git("init");
  git("add", ".");
  git("commit", "-m", "a");
  git("worktree", "add", "trees/fix");
  const [{ added, skipped }] = await folder.json(["build"]);
  assertEquals([added, skipped], [1, [{ path: "trees/fix/", reason: "worktree" }]]);
  await folder.fails(["search", CODE], /No database/i, { cwd: "trees/fix" });
  await folder.ok(["build"], { cwd: "trees/fix" });
  assertEquals(Deno.statSync(folder.at("trees/fix/.pmatch")).isDirectory, true);
});
