#!/usr/bin/env node
// The `pmatch` of the npm package. It starts Deno on cli.ts, with the import map pointed at the
// packages that npm installed, so that nothing is built or fetched.

import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import process from "node:process";
import { fileURLToPath, pathToFileURL } from "node:url";

const ERROR_STATUS = 2;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];

const require = createRequire(import.meta.url);
const { imports } = JSON.parse(readFileSync(new URL("../deno.json", import.meta.url), "utf8"));
const { optionalDependencies } = require("../package.json");

function fail(error) {
  const [cause] = error.message.split("\n");
  const remedy = error.code === "MODULE_NOT_FOUND"
    ? "install pmatch again with --include=optional"
    : "install pmatch again, or run its cli.ts with your own Deno";
  console.error(`pmatch: Cannot start: ${cause}; ${remedy}`);
  process.exit(ERROR_STATUS);
}

function startDeno() {
  const installed = Object.entries(imports).flatMap(([name, specifier]) => {
    const [, from, file] = /^npm:([^@]+)@[^/]+(.*)$/.exec(specifier);
    return from in optionalDependencies
      ? [[name, pathToFileURL(require.resolve(from + file))]]
      : [];
  });
  const map = JSON.stringify({ imports: Object.fromEntries(installed) });
  // The package's own launcher waits synchronously, so it could pass no signal on.
  return spawn(require("deno/install_api.cjs").runInstall(), [
    ...["run", "--allow-all", "--no-config", "--no-npm", "--unstable-detect-cjs"],
    `--import-map=data:application/json,${encodeURIComponent(map)}`,
    fileURLToPath(new URL("../cli.ts", import.meta.url)),
    ...process.argv.slice(2),
  ], { stdio: "inherit" });
}

try {
  // Listening comes first, so that no signal can end this process and leave Deno running.
  for (const signal of SIGNALS) process.on(signal, () => deno.kill(signal));
  const deno = startDeno();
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
