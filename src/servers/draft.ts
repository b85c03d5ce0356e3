import { packManifest } from "../database/bundle.ts";
import { Handle } from "../database/handle.ts";
import { filesOf, MANIFEST } from "../database/manifest.ts";
import type { OpenOptions } from "../database/options.ts";
import { MemoryStorage } from "../database/storage.ts";
import type { Change } from "../database/write/commit.ts";
import { lockForWriting } from "../database/write/writer.ts";

/**
 * As `handle.write`, but the change is worked out on a **draft** in memory, and the lock is held
 * only to store that. If another writer has committed meanwhile, it stores nothing, and returns
 * undefined.
 */
export async function writeDrafted<T>(
  handle: Handle,
  change: Change<T>,
  options: OpenOptions,
): Promise<T | undefined> {
  const { manifest: base, files } = handle.snapshot, storage = new MemoryStorage();
  for (const { name, bytes } of files) storage.files.set(name, bytes);
  storage.files.set(MANIFEST, packManifest(base));
  using draft = new Handle(storage, {});
  const result = await draft.write(change), { manifest } = draft.snapshot;
  if (manifest.commit === base.commit) return result;

  const before = filesOf(base), added = filesOf(manifest).filter((name) => !before.includes(name));
  const writer = await lockForWriting(handle.storage, options);
  try {
    if (handle.refresh()) return undefined;
    writer.tidy(before);
    for (const name of added) writer.write(name, storage.files.get(name)!);
    writer.commit(packManifest(manifest), added);
    writer.tidy(filesOf(manifest));
    return result;
  } finally {
    writer.unlock();
  }
}
