let collect: (() => void) | undefined;

/**
 * Frees what is no longer used, now. Left to itself, V8 can keep one segment's arrays until those of
 * the next are full, which doubles the peak.
 */
export function collectGarbage(): void {
  if (collect === undefined) {
    // deno-lint-ignore no-process-global
    const { getBuiltinModule } = process;
    getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
    collect = getBuiltinModule("node:vm").runInNewContext("globalThis.gc") ?? (() => {});
  }
  // The second collection waits until the first has freed its arrays.
  collect!();
  collect!();
}
