// How the npm package starts Deno: on the bundle, with the import map pointed at the packages that
// npm installed, so that nothing is built or fetched.

import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";

const require = createRequire(import.meta.url);
const inPackage = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** Has glibc ask for huge pages, which spares a short run most of its page faults. */
export const TUNABLES = "glibc.malloc.hugetlb=1";

/** The program and the arguments that come before the user's. */
export function denoCommand() {
  const { imports } = JSON.parse(readFileSync(inPackage("deno.json"), "utf8"));
  const { optionalDependencies } = require("../package.json");
  const installed = Object.entries(imports).flatMap(([name, specifier]) => {
    const [, from, file] = /^npm:([^@]+)@[^/]+(.*)$/.exec(specifier);
    return from in optionalDependencies
      ? [[name, pathToFileURL(require.resolve(from + file))]]
      : [];
  });
  const map = JSON.stringify({ imports: Object.fromEntries(installed) });
  return [
    // The package's own launcher waits synchronously, so it could pass no signal on.
    require("deno/install_api.cjs").runInstall(),
    ...["run", "--allow-all", "--no-config", "--no-npm", "--unstable-lazy-dynamic-imports"],
    `--import-map=data:application/json,${encodeURIComponent(map)}`,
    // An install from git has no bundle.
    ["dist/cli.js", "cli.ts"].map(inPackage).find(existsSync),
  ];
}
