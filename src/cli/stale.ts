/** The warning that a database has fallen behind its files. It changes no exit status. */

import type { Handle } from "../database/handle.ts";
import { StaleFinder, type Staleness } from "../database/staleness.ts";
import { quote } from "../errors.ts";
import { printable } from "../report/text.ts";
import type { Arguments } from "./command.ts";
import { pathsFromHere } from "./database_flags.ts";
import { note } from "./output.ts";

const CHANGES = { changed: "has changed", gone: "is gone", new: "is new" };

/** Watches the stored files that a command prints, and says at its end if one is out of date. */
export class StaleWatch implements Disposable {
  readonly #args: Arguments;
  readonly #handle: Handle;
  readonly #finder: StaleFinder;
  #found: Staleness | undefined;
  #last: string | undefined;

  constructor(args: Arguments, handle: Handle) {
    this.#args = args;
    this.#handle = handle;
    this.#finder = new StaleFinder(handle.snapshot, handle);
    this.#found = this.#finder.inLexers();
  }

  /** Looks at a file, by its stored path. */
  see(path: string): void {
    if (path !== this.#last) this.#found ??= this.#finder.inFile(this.#last = path);
  }

  [Symbol.dispose](): void {
    noteStaleness(this.#args, this.#handle, this.#found);
  }
}

/** Runs a query whose answer rests on every stored file, and says if any of them is out of date. */
export async function withStaleCheck<T>(
  args: Arguments,
  handle: Handle,
  query: () => T | Promise<T>,
): Promise<T> {
  const { findStaleness } = await import("../database/stale_anywhere.ts");
  // The command's own operands may well be new.
  const finding = findStaleness(handle.snapshot, handle, args.operands);
  const [found, answer] = await Promise.all([finding, Promise.try(query)]);
  noteStaleness(args, handle, found);
  return answer;
}

function noteStaleness(args: Arguments, handle: Handle, found: Staleness | undefined): void {
  if (found === undefined) return;
  const cause = "language" in found
    ? `another version read its ${found.language} files`
    : `${quote(pathsFromHere(handle)(found.path))} ${CHANGES[found.change]}`;
  const flag = args.has("db") ? ` --db ${shellWord(args.text("db")!)}` : "";
  note(printable(`The database is stale: ${cause}. Run "pmatch build${flag}".`));
}

function shellWord(word: string): string {
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
