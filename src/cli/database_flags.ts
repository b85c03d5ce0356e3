import { Handle } from "../database/handle.ts";
import { DEFAULT_NAME, FolderStorage, nearestDatabase } from "../database/storage.ts";
import { absolute, mayRead, real, relative } from "../sources/paths.ts";
import type { Arguments, Flags } from "./command.ts";

export const DEFAULT_WAIT_SECONDS = 60;

/** The flag of every command that uses a database. */
export const DATABASE_FLAGS: Flags = {
  db: { value: "DIR", help: `The database (default: the nearest ${DEFAULT_NAME}, here or above)` },
};

/** The same for the commands that read several databases as one. */
export const QUERY_FLAGS: Flags = {
  db: { value: "DIR", help: `A database (repeatable; default: the nearest ${DEFAULT_NAME})` },
};

/** The flags of every command that writes to one. */
export const WRITER_FLAGS: Flags = {
  ...DATABASE_FLAGS,
  wait: {
    value: "SECONDS",
    help: `How long to wait for another writer (default: ${DEFAULT_WAIT_SECONDS})`,
  },
};

/** The folder of the database that the flags name. */
export function databasePath(args: Arguments): string {
  return args.text("db") ?? relative(real("."), nearestDatabase(real(".")));
}

export function hasSeveralDatabases(args: Arguments): boolean {
  return new Set(args.all("db")).size > 1;
}

/** Opens it for a query. Start-up is most of a query's time, and this loads less than `Database`. */
export function openHandle(args: Arguments): Handle {
  return new Handle(new FolderStorage(databasePath(args)), {});
}

/** Turns a database's stored paths into ones that open from the current folder. */
export function pathsFromHere({ base }: { base: string }): (path: string) => string {
  const here = real(".");
  if (here === base) return (path) => path;
  return (path) => relative(here, absolute(path, base)) + (path.endsWith("/") ? "/" : "");
}

/** Keeps a default database at the top of a git repository out of `git add`, if it can. */
export function hideFromGit({ base }: { base: string }): void {
  try {
    if (!mayRead(`${base}/.git`) || !Deno.statSync(`${base}/.git`)) return;
    Deno.writeTextFileSync(`${base}/${DEFAULT_NAME}/.gitignore`, "*\n", { createNew: true });
  } catch { /* There is no repository, or the file is there already. */ }
}
