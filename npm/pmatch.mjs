#!/usr/bin/env node
// The `pmatch` of the npm package.

import { spawn } from "node:child_process";
import { constants } from "node:os";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { denoCommand, TUNABLES } from "./launch.mjs";
import { addShortcut } from "./shortcut.mjs";

const ERROR_STATUS = 2;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];

function fail(error) {
  const [cause] = error.message.split("\n");
  const remedy = error.code === "MODULE_NOT_FOUND"
    ? "install pmatch again with --include=optional"
    : "install pmatch again, or run its cli.ts with your own Deno";
  console.error(`pmatch: Cannot start: ${cause}; ${remedy}`);
  process.exit(ERROR_STATUS);
}

try {
  // Listening comes first, so that no signal can end this process and leave Deno running.
  for (const signal of SIGNALS) process.on(signal, () => deno.kill(signal));
  const [program, ...flags] = denoCommand(), env = { GLIBC_TUNABLES: TUNABLES, ...process.env };
  const deno = spawn(program, [...flags, ...process.argv.slice(2)], { stdio: "inherit", env });
  addShortcut(fileURLToPath(import.meta.url), [program, ...flags]);
  deno.on("error", fail);
  deno.on("exit", (status, signal) => {
    if (signal === null) process.exit(status);
    // Dying the same way tells a shell what happened. Node ignores some signals, hence the status.
    process.exitCode = 128 + constants.signals[signal];
    process.removeAllListeners(signal);
    if (signal !== "SIGUSR1") process.kill(process.pid, signal);
  });
} catch (error) {
  fail(error);
}
