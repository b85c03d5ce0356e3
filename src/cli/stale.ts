/** The warning that a database has fallen behind its files. It changes no exit status. */

import type { Handle, Part } from "../database/handle.ts";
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
  readonly #watched: (Part & { finder: StaleFinder; found: Staleness | undefined })[];
  #last: string | undefined;

  constructor(args: Arguments, { parts }: Handle) {
    this.#args = args;
    this.#watched = parts.map((part) => {
      const finder = new StaleFinder(part.handle.snapshot, part.handle);
      return { ...part, finder, found: finder.inLexers() };
    });
  }

  /** Looks at a file, by its stored path. */
  see(path: string): void {
    if (path === this.#last) return;
    this.#last = path;
    for (const part of this.#watched) {
      if (!part.isHidden(path)) part.found ??= part.finder.inFile(part.storedPath(path));
    }
  }

  [Symbol.dispose](): void {
    for (const { handle, found } of this.#watched) noteStaleness(this.#args, handle, found);
  }
}

/** Runs a query whose answer rests on every stored file, and says if any of them is out of date. */
export async function withStaleCheck<T>(
  args: Arguments,
  { parts }: Handle,
  query: () => T | Promise<T>,
): Promise<T> {
  const { findStaleness } = await import("../database/stale_anywhere.ts");
  const look = async (): Promise<[Handle, Staleness] | undefined> => {
    for (const { handle } of parts) {
      // The command's own operands may well be new.
      const found = await findStaleness(handle.snapshot, handle, args.operands);
      if (found !== undefined) return [handle, found];
    }
  };
  const [stale, answer] = await Promise.all([look(), Promise.try(query)]);
  if (stale !== undefined) noteStaleness(args, ...stale);
  return answer;
}

function noteStaleness(args: Arguments, handle: Handle, found: Staleness | undefined): void {
  if (found === undefined) return;
  const cause = "language" in found
    ? `another version read its ${found.language} files`
    : `${quote(pathsFromHere(handle)(found.path))} ${CHANGES[found.change]}`;
  const flag = args.has("db") ? ` --db ${shellWord(handle.storage.name)}` : "";
  note(printable(`The database is stale: ${cause}. Run "pmatch build${flag}".`));
}

function shellWord(word: string): string {
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
