// Starting Node takes as long as a search. So the launcher's first run heads it with a line of shell
// that starts Deno directly. To Node that line is a string and a comment, so the file still runs
// there, as it does once the install is moved. No install script can do this, since npm cannot
// install a package that has one globally from git.

import { readFileSync, renameSync, writeFileSync } from "node:fs";
import process from "node:process";
import { TUNABLES } from "./launch.mjs";

const quoted = (word) => `'${word.replaceAll("'", `'\\''`)}'`;

/** Makes an installed `launcher` run `command`, if it may be written. */
export function addShortcut(launcher, command) {
  if (process.platform === "win32" || !launcher.includes("/node_modules/")) return;
  const line = [
    `":" //; [ "$0" -ef ${quoted(launcher)} ] && [ -x ${quoted(command[0])} ] &&`,
    `GLIBC_TUNABLES="\${GLIBC_TUNABLES-${TUNABLES}}" exec ${command.map(quoted).join(" ")} "$@";`,
    `exec node "$0" "$@"`,
  ].join(" ");
  if (/[\n\r\u2028\u2029]/.test(line)) return;
  try {
    const script = readFileSync(launcher, "utf8").replace(/^#!.*\n(":".*\n)?/, "");
    // A package manager may have linked the file from its store, which must not change.
    const next = `${launcher}.${process.pid}`;
    writeFileSync(next, `#!/bin/sh\n${line}\n${script}`, { mode: 0o755 });
    renameSync(next, launcher);
  } catch { /* The launcher works without it. */ }
}
