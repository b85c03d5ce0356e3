/** Fits a write into a bound on memory. `bench/suites/shards.ts` checks these estimates. */

import { PmatchError } from "../../errors.ts";
import { ROW_BYTES } from "../../segment/segment_build.ts";
import { LARGE_ROWS } from "./merge_policy.ts";

const MB = 2 ** 20;
/** Deno with pmatch's code, and each further thread. */
const [PROCESS_BYTES, THREAD_BYTES] = [120 * MB, 64 * MB];
/** What each file takes while it is listed, or kept with its stamp. */
export const FILE_BYTES = 900;
/** The same for a path that is skipped. */
export const SKIP_BYTES = 300;
/** Smaller segments would be so many that queries slow down. */
const LEAST_ROOM = 2 ** 20 * ROW_BYTES;

/** How many threads to use, and the memory that each has for making a segment. */
export interface Work {
  threads: number;
  room: number;
}

/** A bound on memory, and what is taken of it. */
export class Budget {
  readonly #memory: number;
  readonly #taken: number;

  constructor(memory: number = Infinity, taken: number = PROCESS_BYTES) {
    this.#memory = memory;
    this.#taken = taken;
  }

  /** What is left for making segments. */
  get room(): number {
    return Math.max(LEAST_ROOM, this.#memory - this.#taken);
  }

  /** The same, with so many more bytes taken. */
  holding(bytes: number): Budget {
    return new Budget(this.#memory, this.#taken + bytes);
  }

  /** Shares the room among at most `most` threads. Threads give way before segments get small. */
  divide(most: number): Work {
    const { room } = this;
    const threads = Math.min(most, Math.floor(room / (LARGE_ROWS * ROW_BYTES + THREAD_BYTES)));
    return threads > 1 && room < Infinity
      ? { threads, room: room / threads - THREAD_BYTES }
      : { threads: Math.max(1, threads), room };
  }

  /** Refuses a bound that does not leave the `room` that `what` needs. */
  check(what: string, room: number = LEAST_ROOM): void {
    const memory = this.#memory, needed = this.#taken + room;
    if (memory >= needed) return;
    const size = memory < MB ? `${memory} bytes` : `${Math.floor(memory / MB)}m`;
    throw new PmatchError(
      "limit",
      `A memory of ${size} is too little for ${what}; give --memory ${
        Math.ceil(needed / MB)
      }m or more`,
    );
  }
}
