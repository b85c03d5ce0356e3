import type { ChangeOptions } from "../sources/options.ts";
import type { Arguments, Flags } from "./command.ts";

/** The flags that limit findings to those that some work added. */
export const CHANGE_FLAGS: Flags = {
  since: { value: "REF", help: "Report only what the work since this git revision added" },
  staged: { help: "Report only what the next commit adds, as it is in git's index" },
};

/** The options that those flags give. */
export function changeOptions(args: Arguments): ChangeOptions {
  const flag = Object.keys(CHANGE_FLAGS).find((flag) => args.has(flag));
  if (flag) args.dropDefaults("stored");
  // A baseline that was written from part of the findings would lose all the others.
  const rival = ["stored", "update-baseline", "to"].find((flag) => args.has(flag));
  if (flag && rival) throw args.misuse(`--${flag} cannot be used with --${rival}; drop one`);
  if (args.text("since") === "") throw args.misuse("--since needs a revision, but is empty");
  return { since: args.text("since"), staged: args.has("staged") || undefined };
}
