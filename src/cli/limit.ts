import { grouped } from "../report/figures.ts";
import type { Arguments, Flags } from "./command.ts";
import { isOnTerminal } from "./output.ts";

const SHOWN_ON_A_TERMINAL = 20;

/** The flag of commands whose findings come best first. */
export const LIMIT_FLAG: Flags = {
  limit: {
    value: "N",
    help: `Show the best N findings, or 0 for all (default: ${SHOWN_ON_A_TERMINAL} on a terminal)`,
  },
};

/** How many findings to show. It changes no gate. Ask before the work, to check the flag early. */
export function limitOf(args: Arguments): number {
  const isRead = isOnTerminal(args) && (args.text("format") ?? "text") === "text";
  return (args.whole("limit", 0) ?? (isRead ? SHOWN_ON_A_TERMINAL : 0)) || Infinity;
}

/** The line that says how to see more, if `limit` hides any of `total` findings. */
export function limitNote(limit: number, total: number): string | undefined {
  if (total <= limit) return undefined;
  return `These are the best ${grouped(limit)} of ${grouped(total)}. ` +
    "See more with --limit N, or all with --limit 0.";
}
