/**
 * Carries word of unsure guesses from wherever files are decoded, workers included, to whoever
 * talks to the user. Nobody listens unless the command line does.
 *
 * @module
 */

/** A file that was read as `encoding`, though it may be in another. */
export interface Doubt {
  path: string;
  encoding: string;
}

let listener: ((doubt: Doubt) => void) | undefined;

/** Sets who hears of this thread's doubts. */
export function onDoubt(hear: (doubt: Doubt) => void): void {
  listener = hear;
}

export function reportDoubt(doubt: Doubt): void {
  listener?.(doubt);
}
