import { quote } from "../../errors.ts";
import { packManifest } from "../bundle.ts";
import { filesOf, MANIFEST, parseManifest } from "../manifest.ts";
import type { OpenOptions } from "../options.ts";
import { checkSettings } from "../settings.ts";
import { type OpenFiles, Snapshot } from "../snapshot.ts";
import { noDatabase, type Storage } from "../storage.ts";
import { Transaction } from "./transaction.ts";
import { lockForWriting, type Writer } from "./writer.ts";

/** What a write does to the latest snapshot. */
export type Change<T> = (transaction: Transaction) => T | Promise<T>;

/**
 * Applies a change to the latest commit, under the lock, and returns the snapshot after it. If it
 * throws, the database is as it was, unless only the last sync failed. `current` is the caller's
 * snapshot.
 */
export async function commit<T>(
  open: OpenFiles,
  current: Snapshot,
  options: OpenOptions,
  change: Change<T>,
): Promise<{ snapshot: Snapshot; result: T }> {
  const { storage } = open, { rules, profile, sample } = current.manifest;
  const writer = await lockForWriting(storage, options);
  let beginning = false;
  try {
    let base = Snapshot.latest(open);
    if (base === undefined) {
      beginning = true;
      if (!options.create || current.manifest.commit > 0) throw noDatabase(storage.name);
      // An empty manifest comes first, so that data files never lie in a folder without one.
      writer.begin(packManifest(current.manifest));
      base = current;
    }
    checkSettings({ ...rules, profile, sample }, base.manifest, `Database ${quote(storage.name)}`);
    const before = filesOf(base.manifest);
    writer.tidy(before);
    const transaction = new Transaction(base, open, writer);
    const result = await change(transaction);
    const manifest = transaction.finish();
    const snapshot = manifest === undefined ? base : new Snapshot(manifest, open);
    // What is reported as already there must last too, and its writer may have died before syncing.
    if (manifest === undefined) writer.sync();
    else {
      const added = filesOf(manifest).filter((file) => !before.includes(file));
      writer.commit(packManifest(manifest), added);
    }
    beginning = false;
    return { snapshot, result };
  } finally {
    cleanUp(storage, writer, beginning);
    writer.unlock();
  }
}

/** Deletes what no commit needs: all of the database, if its first write has `failed`. */
function cleanUp(storage: Storage, writer: Writer, failed: boolean): void {
  try {
    // After a failure, only the manifest on disk can say which commit stands.
    const bytes = storage.readManifest(), standing = bytes && parseManifest(bytes, MANIFEST);
    if (failed && !standing?.commit) writer.abandon();
    else if (standing) writer.tidy(filesOf(standing));
  } catch {
    // Leftovers cost only space, and must not hide the outcome of the write.
  }
}
