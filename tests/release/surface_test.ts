/**
 * Programs rely on what `surface.txt` lists. Add the lines that a failure shows; never take one
 * out.
 */

import { assertEquals } from "@std/assert";
import { fromFileUrl } from "@std/path";
import { COMMANDS } from "../../src/cli/main.ts";

/** Each exported declaration and member as `deno doc` prints it, without its comment. */
async function library() {
  const args = ["doc", fromFileUrl(new URL("../../mod.ts", import.meta.url))];
  const { stdout } = await new Deno.Command(Deno.execPath(), { args, env: { NO_COLOR: "1" } })
    .output();
  const lines = [];
  for (const block of new TextDecoder().decode(stdout).split(/^Defined in .*\n\n/m).slice(1)) {
    const [head, ...rest] = block.replace(/```[^]*?```|^ *private .*/gm, "").split("\n"),
      name = /^(?:async )?\w+ (\w+)/.exec(head)?.[1];
    if (name === undefined) continue;
    const members = rest.filter((line) =>
      /^ {2}(?:\w+ )*[\w[\].]+\??(?:\(|: )/.test(line) && !/\.$/.test(line)
    );
    lines.push(head, ...members.map((member) => `${name}: ${member.trim()}`));
  }
  return lines;
}

async function commandLine() {
  const lines = [];
  for (const [name, [, load]] of Object.entries(COMMANDS)) {
    const { usage, flags } = (await load()).command;
    lines.push(`pmatch ${name} ${usage}`.trim());
    for (const [long, { short, value }] of Object.entries(flags)) {
      lines.push(
        [`pmatch ${name} --${long}`, short && `-${short}`, value].filter(Boolean).join(" "),
      );
    }
  }
  return lines;
}

Deno.test("the public API and the flags are those of the snapshot", async () => {
  const actual = new Set([...await library(), ...await commandLine()]);
  const snapshot = new Set(
    Deno.readTextFileSync(new URL("surface.txt", import.meta.url)).trim().split("\n"),
  );
  assertEquals([...snapshot.difference(actual)].join("\n"), "", "Gone or changed");
  assertEquals([...actual.difference(snapshot)].join("\n"), "", "Not yet in surface.txt");
});
