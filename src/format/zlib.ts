import type * as Zlib from "node:zlib";

/**
 * The runtime's zlib, loaded on first use. Loading any `node:` module takes longer than a whole
 * search, so nothing imports it at the top.
 */
export function zlib(): typeof Zlib {
  // deno-lint-ignore no-process-global
  return process.getBuiltinModule("node:zlib");
}
