import { Container } from "../format/container.ts";
import { jsonSection, pack } from "../format/pack.ts";
import { MANIFEST, type Manifest } from "./manifest.ts";
import type { Snapshot } from "./snapshot.ts";
import { MemoryStorage } from "./storage.ts";

/** Serialises a manifest. */
export function packManifest(manifest: Manifest): Uint8Array {
  return pack("manifest", { manifest: jsonSection(manifest) });
}

/** A whole snapshot as one container, with a section for each file. */
export function packBundle({ manifest, files }: Snapshot): Uint8Array {
  const parts = Object.fromEntries(files.map(({ name, bytes }) => [name, bytes]));
  return pack("bundle", { [MANIFEST]: packManifest(manifest), ...parts });
}

/** The files of a bundle, as views of it. */
export function openBundle(bytes: Uint8Array): MemoryStorage {
  const storage = new MemoryStorage(),
    { entries, sections } = new Container(bytes, "bundle", storage.name);
  for (const name of entries.keys()) storage.files.set(name, sections.bytes(name));
  return storage;
}
