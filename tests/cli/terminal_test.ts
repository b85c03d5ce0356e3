/** The command line on a pseudo-terminal, which util-linux's `script` provides. */

import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { denoArguments, Folder } from "../support/cli.ts";

const ESCAPE = "\x1b[", CONTROL_C = 3, INTERRUPTED = 130;

function hasScript() {
  try {
    const { stdout } = new Deno.Command("script", { args: ["--version"] }).outputSync();
    return new TextDecoder().decode(stdout).includes("util-linux");
  } catch {
    return false;
  }
}

const withScript = { ignore: !hasScript() };

/** Runs pmatch on a terminal. Types Ctrl-C once the screen shows `interruptAt`. */
async function onTerminal(folder, args, { noColor = "", interruptAt } = {}) {
  const line = [Deno.execPath(), ...denoArguments(args)]
    .map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
  const child = new Deno.Command("script", {
    args: ["-qec", `exec ${line}`, "/dev/null"],
    cwd: folder.path,
    env: { NO_COLOR: noColor, SHELL: "/bin/sh" },
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const keys = child.stdin.getWriter();
  let screen = "";
  for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
    screen += text;
    if (interruptAt === undefined || !screen.includes(interruptAt)) continue;
    interruptAt = undefined;
    await keys.write(Uint8Array.of(CONTROL_C));
  }
  await keys.close();
  return { status: (await child.status).code, screen };
}

Deno.test("a terminal gets progress and colour, and no file's escapes", withScript, async () => {
  using folder = new Folder({ "a.ts": "x = y + x; // \x1b[2J" });
  const screen = async (args, options) => (await onTerminal(folder, args, options)).screen;
  assertMatch(await screen(["build"]), /Indexing: [^]*\[KIndexed 1 file/);
  assertStringIncludes(await screen(["search", "a + b"]), `${ESCAPE}1;36my`);
  assert(!(await screen(["search", "a + b"], { noColor: "1" })).includes(ESCAPE));
  assert(!(await screen(["search", "a + b", "--format", "json"])).includes(ESCAPE));
  assertStringIncludes(await screen(["show", "a.ts"]), "// \\u001b[2J");
});

Deno.test("Ctrl-C during a build leaves the last commit", withScript, async () => {
  using folder = new Folder({ "a.ts": "x = y + x" });
  await folder.ok(["build"]);
  // Progress shows while files are read, and sorting these then takes seconds.
  for (let file = 0; file < 8; file++) folder.write({ [`big/${file}.ts`]: "a=b+a\n".repeat(1e5) });
  const { status } = await onTerminal(folder, ["build"], { interruptAt: "Indexing" });
  assertEquals(status, INTERRUPTED);
  assertEquals(await folder.ok(["search", "a = b + a", "--count"]), "1\n");
  assertMatch(await folder.ok(["build", "--exclude", "big"]), /0 added, 0 changed, 1 unchanged/);
});
