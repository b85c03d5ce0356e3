import { checkContent, checkOptions } from "../../arguments.ts";
import { PmatchError, quote, wrongArgument } from "../../errors.ts";
import { checkLimit } from "../../limits.ts";
import type { StoredDocument } from "../../segment/segment.ts";
import { storedDocuments } from "../../segment/segment_build.ts";
import { type Content, DialectChooser } from "../../sources/dialects.ts";
import { absolute, isWithin, real, relative } from "../../sources/paths.ts";
import { byPath, compareText } from "../../utf8.ts";
import { stampsOf } from "../manifest.ts";
import type { Batch } from "../options.ts";
import type { Snapshot } from "../snapshot.ts";
import type { Transaction } from "./transaction.ts";

/** Collects a user's batch, and applies it. */
export async function applyBatch(
  transaction: Transaction,
  fill: (batch: Batch) => unknown,
): Promise<void> {
  const { alphabet } = transaction.base, chooser = new DialectChooser(alphabet);
  const changes = new Map<string, StoredDocument[]>();
  const documentsOf = (path: string, given: Content, language?: string): StoredDocument[] => {
    const { content, dialect } = chooser.read(path, given, language);
    return [...storedDocuments(alphabet, { path, content, dialect }, transaction.budget.room)];
  };
  let open = true;
  const check = (path: string): void => {
    if (!open) throw new PmatchError("closed", "The batch is over; change it inside its callback");
    if (typeof path === "string" && path !== "" && path.isWellFormed()) return;
    throw wrongArgument("The argument path", path, "a non-empty, well-formed string");
  };
  try {
    await fill({
      put(path, content, options = {}): void {
        const { language } = checkOptions(options);
        check(path);
        content = checkContent(content);
        if (content instanceof Uint8Array) {
          checkLimit("fileBytes", content.length, `File ${quote(path)}`);
          content = new Uint8Array(content); // The caller may reuse its bytes before the commit.
        }
        changes.set(path, documentsOf(path, content, language));
      },
      delete(path): void {
        check(path);
        changes.set(path, []);
      },
    });
  } finally {
    open = false;
  }
  for (const path of changes.keys()) transaction.remove(path);
  const writer = transaction.segmentWriter();
  const documents = [...changes.values()].flat()
    .sort((a, b) => compareText(a.dialect.family, b.dialect.family) || byPath(a, b));
  checkLimit("documents", documents.length, "The batch");
  for (const document of documents) writer.add(document);
  writer.flush();
}

/** Removes the files at or below `paths`, and forgets that they were built. Returns how many. */
export function removePaths(
  transaction: Transaction,
  base: string,
  paths: readonly string[],
): number {
  const { stamps, roots, base: snapshot } = transaction;
  // Only these can lie below a folder without starting as that folder's stored path does.
  const irregular = irregularPaths(snapshot);
  let removed = 0;
  for (const given of paths) {
    const folder = real(given), way = relative(base, folder);
    const covers = (path: string): boolean => isWithin(absolute(path, base), folder);
    const candidates = isWithin(base, folder) ? snapshot.paths("") : [
      ...snapshot.documents(way).map(({ path }) => path),
      ...snapshot.paths(`${way}/`),
      ...irregular,
    ];
    let covered = [...candidates, ...roots.map(({ path }) => path)].filter(covers);
    // A file that was skipped for its content has a stamp, but no document.
    if (covered.length === 0) covered = [...stamps.all.keys()].filter(covers);
    if (covered.length === 0) {
      throw new PmatchError(
        "not-found",
        `Cannot remove ${quote(given)}: the database has no such file or folder; check the path`,
      );
    }
    for (const path of covered) removed += Number(transaction.remove(path));
    transaction.roots = transaction.roots.filter(({ path }) => !covers(path));
  }
  return removed;
}

/**
 * The paths that may not be the shortest way from the base, such as `./a.ts` or `/src/a.ts`. Only
 * a program can put those, so a database of files alone has none.
 */
function irregularPaths(snapshot: Snapshot): string[] {
  const stamps = stampsOf(snapshot.manifest);
  const put = stamps?.complete ? stamps.except ?? [] : snapshot.paths("");
  return put.filter((path) =>
    /^\/|\/$|\/\/|(^|\/)\.\.?(\/|$)|[\\:]/.test(path) && snapshot.documents(path).length > 0
  );
}
