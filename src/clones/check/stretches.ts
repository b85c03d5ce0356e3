import { firstWhere } from "../../succinct/arrays.ts";

/**
 * Where the longest end of tokens `[from, to)` that occurs elsewhere starts. It costs that length.
 */
export type Reach = (from: number, to: number) => number;

/**
 * Stretches of `[first, end)` that occur elsewhere, cannot grow either way, and together cover
 * every window of `width` tokens that occurs. They ascend in both ends, and any two in a row move
 * on by `width` tokens or more, so a repetitive text yields few.
 */
export function copiedStretches(
  [first, end]: [number, number],
  width: number,
  reach: Reach,
): [from: number, to: number][] {
  const stretches: [number, number][] = [];
  for (let to = first + width; to <= end;) {
    const covered = stretches.at(-1)?.[1] ?? -Infinity;
    // Of the windows that touch the last stretch, the furthest covers all that the others would.
    let window = -1;
    while (to <= end && (window < 0 || to <= covered + width)) {
      const from = reach(to - width, to);
      if (from === to - width) window = to++;
      else to = Math.max(to + 1, from + width); // No window that holds `[from - 1, to)` occurs.
    }
    if (window < 0) break;
    const last = extend(window - width, window, end, reach);
    stretches.push([reach(first, last), last]);
    to = last + 1;
  }
  return stretches;
}

/** The furthest end, up to `limit`, of a stretch from `from` that is known to reach `to`. */
function extend(from: number, to: number, limit: number, reach: Reach): number {
  const fails = (end: number): boolean => reach(from, end) > from;
  let beyond = Math.min(limit + 1, 2 * to - from);
  while (beyond <= limit && !fails(beyond)) {
    to = beyond;
    beyond = Math.min(limit + 1, 2 * to - from);
  }
  return firstWhere(to + 1, beyond, fails) - 1;
}
