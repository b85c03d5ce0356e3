import type { Handle } from "../database/handle.ts";
import type { AskOptions } from "../database/options.ts";
import { scopeIn } from "../database/scopes.ts";
import { PmatchError } from "../errors.ts";
import { printable } from "../report/text.ts";
import type { Scope, ScopeOptions } from "../segment/scope.ts";
import type { Arguments, Flags } from "./command.ts";
import { pathsFromHere, QUERY_FLAGS } from "./database_flags.ts";
import { note } from "./output.ts";
import { openAll } from "./several_databases.ts";

/** The flags of the commands that need no database, and use one where there is one. */
export const SCOPE_FLAGS: Flags = {
  ...QUERY_FLAGS,
  stored: { help: "Answer from the database alone, without looking at the disk" },
};

/** The database to ask, if there is one. A database that nobody named never causes a failure. */
export function optionalDatabase(args: Arguments): Handle | undefined {
  try {
    return openAll(args);
  } catch (error) {
    if (args.has("db") || args.has("stored") || !(error instanceof PmatchError)) throw error;
    if (error.code !== "not-found") note(`Reading the files alone. ${printable(error.message)}.`);
  }
}

/**
 * What to ask a database about, given a command's paths. With none, that is the current folder or,
 * with `--stored`, all of the database, whose paths the results then have.
 */
export function askOptions(args: Arguments, paths: string[]): AskOptions {
  const stored = args.has("stored");
  return { stored, paths: paths.length > 0 ? paths : stored ? undefined : ["."] };
}

/** The scope that `askOptions` name, with paths that open from the current folder in every case. */
export function scopeFromHere(db: Handle, options: AskOptions & ScopeOptions): Scope {
  const scope = scopeIn(db, options), shown = pathsFromHere(db);
  if (options.paths !== undefined) return scope;
  const resolve: Scope["resolve"] = (storedPath) => {
    const target = scope.resolve(storedPath);
    return target && { path: shown(target.path) };
  };
  return { ...scope, resolve };
}
