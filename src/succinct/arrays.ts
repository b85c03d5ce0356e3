/** `array` if it holds `length` items, or else a copy with room to spare. */
export function grown<T extends Uint8Array | Int32Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const Type = array.constructor as new (length: number) => T;
  const larger = new Type(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/** The first index in `[lo, hi)` that passes a monotone test, or `hi`. */
export function firstWhere(lo: number, hi: number, passes: (index: number) => boolean): number {
  while (lo < hi) {
    const middle = lo + ((hi - lo) >>> 1);
    if (passes(middle)) hi = middle;
    else lo = middle + 1;
  }
  return lo;
}

/** How many of some ascending numbers lie in `[lo, hi)`. */
export function countIn(sorted: Int32Array, lo: number, hi: number): number {
  const before = (bound: number): number =>
    firstWhere(0, sorted.length, (at) => sorted[at] >= bound);
  return before(hi) - before(lo);
}

/** Joins arrays of bytes, or of another `Type`. */
export function concatenate<T extends Uint8Array | Int32Array = Uint8Array>(
  parts: readonly ArrayLike<number>[],
  Type: new (length: number) => T = Uint8Array as never,
): T {
  const whole = new Type(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
