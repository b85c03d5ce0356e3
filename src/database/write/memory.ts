/** Fits a build into a bound on memory. The figures are peaks that `bench/suites/shards.ts` checks. */

import { PmatchError } from "../../errors.ts";
import { ROW_BYTES } from "../../segment/segment_build.ts";
import { LARGE_ROWS } from "./merge_policy.ts";

const MB = 2 ** 20;
/** Deno with pmatch's code, each further thread, and each file's listing and stamp. */
const [PROCESS_BYTES, THREAD_BYTES, FILE_BYTES] = [140 * MB, 40 * MB, 1200];
/** Smaller segments would be so many that queries slow down. */
const LEAST_ROOM = 2 ** 20 * ROW_BYTES;

/** The memory for making segments, in a write that lists so many files. No bound, no end. */
export function roomLeft(memory: number | undefined, files: number): number {
  return Math.max(LEAST_ROOM, (memory ?? Infinity) - PROCESS_BYTES - files * FILE_BYTES);
}

/** Refuses a bound that does not leave the `room` that `what` needs. */
export function checkMemory(
  memory: number | undefined,
  files: number,
  { room = LEAST_ROOM, what = "this build" } = {},
): void {
  const needed = PROCESS_BYTES + files * FILE_BYTES + room;
  if (memory === undefined || memory >= needed) return;
  const size = memory < MB ? `${memory} bytes` : `${Math.floor(memory / MB)}m`;
  throw new PmatchError(
    "limit",
    `A memory of ${size} is too little for ${what}; give --memory ${
      Math.ceil(needed / MB)
    }m or more`,
  );
}

/** Shares room among at most `most` threads. Threads give way before segments become small. */
export function divide(room: number, most: number): { threads: number; room: number } {
  const threads = Math.min(most, Math.floor(room / (LARGE_ROWS * ROW_BYTES + THREAD_BYTES)));
  return threads <= 1 ? { threads: 1, room } : { threads, room: room / threads - THREAD_BYTES };
}
