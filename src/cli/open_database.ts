import { Database, databaseOver } from "../database/database.ts";
import type { OpenOptions } from "../database/options.ts";
import { checkSettings } from "../database/settings.ts";
import { quote } from "../errors.ts";
import { printable } from "../report/text.ts";
import type { Arguments } from "./command.ts";
import { databasePath, DEFAULT_WAIT_SECONDS, hasSeveralDatabases } from "./database_flags.ts";
import { note } from "./output.ts";

/** Opens the database that the flags name. */
export function openDatabase(args: Arguments, options: OpenOptions = {}): Promise<Database> {
  const seconds = args.whole("wait", 0) ?? DEFAULT_WAIT_SECONDS;
  if (hasSeveralDatabases(args)) {
    note(
      `This command takes one database, so it uses ${printable(quote(databasePath(args)))} alone.`,
    );
  }
  return Database.open(databasePath(args), {
    ...options,
    lockTimeout: 1000 * seconds,
    onWait: () => note(`Waiting up to ${seconds} s for another writer to finish...`),
  });
}

/** As `openDatabase`, for a command that reads several as one. */
export async function openForQuery(args: Arguments, options: OpenOptions = {}): Promise<Database> {
  if (!hasSeveralDatabases(args)) return await openDatabase(args, options);
  using opened = new DisposableStack();
  const handle = opened.use((await import("./several_databases.ts")).openAll(args));
  const { snapshot, storage } = handle.parts[0].handle;
  checkSettings(options, snapshot.manifest, `Database ${quote(storage.name)}`);
  opened.move();
  return databaseOver(handle);
}
