/** For each limit, a call that passes it. */

import { Database, Dictionary } from "../../../mod.ts";
import { Container } from "../../../src/format/container.ts";
import { jsonSection, pack } from "../../../src/format/pack.ts";
import { put } from "../support.ts";

const chars = () => Database.inMemory({ alphabet: "chars" });

export const OVER_LIMIT = {
  fileBytes: () => put(chars(), { "a.txt": new Uint8Array(2 ** 29 + 1) }),
  snippetTokens: () => chars().count("a".repeat(2 ** 20 + 1)),
  documentTokens: () => put(chars(), { "a.txt": new Uint8Array(2 ** 28).fill(0x61) }),
  dictionaryTokens() {
    const snippet = "a".repeat(2 ** 20);
    const entries = [...Array(64).fill({ name: "long", snippet }), { name: "one", snippet: "a" }];
    Dictionary.compile(entries, { alphabet: "chars" });
  },
  documents: async () => put(await fullDatabase(), { "new.txt": "a" }),
};

/** A database whose one segment claims as many documents as are allowed. Real ones take minutes. */
async function fullDatabase() {
  const partsOf = (bytes, kind) => {
    const { entries, sections } = new Container(bytes, kind, kind);
    return Object.fromEntries(entries.keys().map((name) => [name, sections.bytes(name)]));
  };
  using db = chars();
  await put(db, { "a.txt": "a" });
  const files = partsOf(db.toBytes(), "bundle"), name = "000001.seg";
  const segment = pack("segment", {
    ...partsOf(files[name], "segment"),
    "documents.starts": new Int32Array(2 ** 24 + 1),
  });
  const manifest = new Container(files.manifest, "manifest", "").sections.json("manifest");
  manifest.segments[0].segment.checksum = new Container(segment, "segment", name).checksum;
  return Database.fromBytes(pack("bundle", {
    manifest: pack("manifest", { manifest: jsonSection(manifest) }),
    [name]: segment,
  }));
}
