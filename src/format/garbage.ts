type Collect = (options?: { type: "minor" }) => void;

let collect: Collect | undefined;

/**
 * Frees what is no longer used, now. Left to itself, V8 can keep one segment's arrays until those of
 * the next are full, which doubles the peak.
 */
export function collectGarbage(): void {
  collector()();
  // Another collection waits until the first has freed its arrays.
  collectNewGarbage();
}

/** The same for what was made lately. Its time does not grow with the rest of the heap. */
export function collectNewGarbage(): void {
  collector()({ type: "minor" });
}

function collector(): Collect {
  if (collect !== undefined) return collect;
  // deno-lint-ignore no-process-global
  const { getBuiltinModule } = process;
  getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
  return collect = getBuiltinModule("node:vm").runInNewContext("globalThis.gc") ?? (() => {});
}
