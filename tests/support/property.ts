import * as fc from "fast-check";

/** Checks a property with a fixed seed, so that every run tries the same cases. Await it. */
export function forAll(numRuns, arbitraries, predicate) {
  const property = fc.asyncProperty(
    ...arbitraries,
    async (...values) => void await predicate(...values),
  );
  return fc.assert(property, { seed: 20260101, numRuns });
}

/** A seeded source of whole numbers: `random(n)` is below `n`. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (bound) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return Math.floor(((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32 * bound);
  };
}

/** A plain comparison, for loops too hot for a deep one. */
export function same(actual, expected, what = "") {
  if (actual !== expected) throw new Error(`${what}: got ${actual}, expected ${expected}`);
}
