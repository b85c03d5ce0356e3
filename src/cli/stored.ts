import type { Database } from "../database/database.ts";
import { Dictionary } from "../dictionary/dictionary.ts";
import type { Arguments, Flags } from "./command.ts";
import { DATABASE_FLAGS } from "./database_flags.ts";
import { openDatabase } from "./open_database.ts";
import { noteIfOutdated } from "./outdated.ts";
import { outputFlags } from "./output.ts";

/** The flags of commands that inspect either kind of stored data. */
export const STORED_FLAGS: Flags = {
  ...DATABASE_FLAGS,
  dict: { value: "FILE", help: "A dictionary, in place of the database" },
  ...outputFlags(["text", "json"]),
};

/** Opens the dictionary or the database that the flags name. */
export async function openStored(args: Arguments): Promise<Database | Dictionary> {
  const path = args.text("dict");
  if (path !== undefined && args.has("db")) throw args.misuse("Give --db or --dict, not both");
  if (path === undefined) return await openDatabase(args);
  const dictionary = await Dictionary.open(path);
  noteIfOutdated(path, dictionary.info());
  return dictionary;
}
