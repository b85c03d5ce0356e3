import type * as Zlib from "node:zlib";
import { damaged } from "../errors.ts";
import { systemZlib } from "./system.ts";

const Z_OK = 0;
/** The length that `uncompress` reads and sets: an unsigned long, of which the low half is enough. */
const outputLength = new Uint32Array(2);

/**
 * The runtime's zlib, loaded on first use. Loading any `node:` module takes longer than starting Deno,
 * so nothing imports it at the top.
 */
export function zlib(): typeof Zlib {
  // deno-lint-ignore no-process-global
  return process.getBuiltinModule("node:zlib");
}

/**
 * Decompresses one zlib stream into `output`, and returns its length. The system's zlib is preferred
 * only because it loads in a fraction of the time.
 */
export function inflate(input: Uint8Array, output: Uint8Array): number {
  const system = systemZlib();
  if (system !== undefined) {
    outputLength[0] = output.length;
    const status = system.uncompress(
      output as BufferSource,
      outputLength,
      input as BufferSource,
      BigInt(input.length),
    );
    if (status === Z_OK) return outputLength[0];
  } else {
    const { inflateSync } = zlib();
    try {
      const bytes = inflateSync(input, { maxOutputLength: output.length });
      output.set(bytes);
      return bytes.length;
    } catch { /* reported below */ }
  }
  throw damaged("a block of stored text does not decompress");
}
