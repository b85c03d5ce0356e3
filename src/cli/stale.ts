/** The warning that a database has fallen behind its files. It changes no exit status. */

import { type Database, handleOf } from "../database/database.ts";
import { StaleFinder, type Staleness } from "../database/staleness.ts";
import { quote } from "../errors.ts";
import { printable } from "../report/text.ts";
import type { Arguments } from "./command.ts";
import { pathsFromHere } from "./database_flags.ts";
import { note } from "./output.ts";

const CHANGES = { changed: "has changed", gone: "is gone", new: "is new" };

/** Watches the stored files that a command prints, and says once if one of them is out of date. */
export class StaleWatch {
  readonly #args: Arguments;
  readonly #db: Database;
  readonly #finder: StaleFinder;
  #found: Staleness | undefined;
  #last: string | undefined;

  constructor(args: Arguments, db: Database) {
    const handle = handleOf(db);
    this.#args = args;
    this.#db = db;
    this.#finder = new StaleFinder(handle.snapshot, handle);
    this.#found = this.#finder.inLexers();
  }

  /** Looks at a file, by its stored path. */
  see(path: string): void {
    if (path !== this.#last) this.#found ??= this.#finder.inFile(this.#last = path);
  }

  /** Looks at all the files. The command's own operands may be new. */
  async seeAll(): Promise<void> {
    this.#found ??= await this.#finder.inAll(this.#args.operands);
  }

  [Symbol.dispose](): void {
    const found = this.#found, db = this.#args.text("db");
    if (found === undefined) return;
    const cause = "language" in found
      ? `another version read its ${found.language} files`
      : `${quote(pathsFromHere(this.#db)(found.path))} ${CHANGES[found.change]}`;
    const flag = db === undefined ? "" : ` --db ${shellWord(db)}`;
    note(printable(`The database is stale: ${cause}. Run "pmatch build${flag}".`));
  }
}

/** Says so if any file that the database was built from has changed. */
export async function noteIfStale(args: Arguments, db: Database): Promise<void> {
  using watch = new StaleWatch(args, db);
  await watch.seeAll();
}

function shellWord(word: string): string {
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
