import { Database } from "../database/database.ts";
import type { OpenOptions } from "../database/options.ts";
import type { Arguments } from "./command.ts";
import { databasePath, DEFAULT_WAIT_SECONDS } from "./database_flags.ts";
import { note } from "./output.ts";

/** Opens the database that the flags name. */
export function openDatabase(args: Arguments, options: OpenOptions = {}): Promise<Database> {
  const seconds = args.whole("wait", 0) ?? DEFAULT_WAIT_SECONDS;
  return Database.open(databasePath(args), {
    ...options,
    lockTimeout: 1000 * seconds,
    onWait: () => note(`Waiting up to ${seconds} s for another writer to finish...`),
  });
}
