let collect: (() => void) | undefined;

/**
 * Frees what is no longer used, now. Left to itself, V8 can keep one segment's arrays until those of
 * the next are full, which doubles the peak. It compacts this thread's whole heap twice, so a thread
 * that holds a long listing should seldom call it.
 */
export function collectGarbage(): void {
  if (collect === undefined) {
    // deno-lint-ignore no-process-global
    const { getBuiltinModule } = process;
    getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
    collect = getBuiltinModule("node:vm").runInNewContext("globalThis.gc");
  }
  collect?.();
}
