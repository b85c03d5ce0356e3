#!/usr/bin/env node
// The `pmatch` of the npm package. It starts Deno on cli.ts, with the import map pointed at the
// packages that npm installed, so that nothing is built or fetched.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";
import { fileURLToPath, pathToFileURL } from "node:url";

const require = createRequire(import.meta.url);
const { imports } = JSON.parse(readFileSync(new URL("../deno.json", import.meta.url), "utf8"));
const { optionalDependencies } = require("../package.json");

const installed = Object.entries(imports).flatMap(([name, specifier]) => {
  const [, from, file] = /^npm:([^@]+)@[^/]+(.*)$/.exec(specifier);
  return from in optionalDependencies ? [[name, pathToFileURL(require.resolve(from + file))]] : [];
});
const map = JSON.stringify({ imports: Object.fromEntries(installed) });

process.argv.splice(
  2,
  0,
  ...["run", "--allow-all", "--no-config", "--no-npm", "--unstable-detect-cjs"],
  `--import-map=data:application/json,${encodeURIComponent(map)}`,
  fileURLToPath(new URL("../cli.ts", import.meta.url)),
);
require("deno/bin.cjs");
