import { copiedStretches, type Reach } from "./stretches.ts";

type Range = [from: number, to: number];

/**
 * How many of a document's `length` tokens are copied, but lie in none of the `reported` stretches.
 * Those were sought in `ranges`, so only the windows that reach outside these are searched.
 */
export function countLeftOut(
  { length, ranges, reported }: { length: number; ranges: Range[]; reported: Range[] },
  width: number,
  reach: Reach,
): number {
  const copied = new Uint8Array(length);
  let from = 0;
  for (const [start, end] of [...ranges, [length, length]]) {
    if (start > from) {
      const around: Range = [Math.max(0, from - width + 1), Math.min(length, start + width - 1)];
      for (const stretch of copiedStretches(around, width, reach)) copied.fill(1, ...stretch);
    }
    from = end;
  }
  for (const stretch of reported) copied.fill(0, ...stretch);
  return copied.reduce((sum, one) => sum + one, 0);
}
