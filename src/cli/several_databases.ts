import type { Handle } from "../database/handle.ts";
import { JoinedHandle } from "../database/joined.ts";
import { faultInShares } from "../database/share_sets.ts";
import { printable } from "../report/text.ts";
import type { Arguments } from "./command.ts";
import { hasSeveralDatabases, openHandle } from "./database_flags.ts";
import { note } from "./output.ts";

/** Opens every database that the flags name, as one. */
export function openAll(args: Arguments): Handle {
  if (!hasSeveralDatabases(args)) return openHandle(args);
  const joined = JoinedHandle.open(args.all("db")!);
  const fault = faultInShares(joined.parts.map(({ handle }) => handle));
  if (fault !== undefined) note(printable(`The answer may be incomplete: ${fault}.`));
  return joined;
}
