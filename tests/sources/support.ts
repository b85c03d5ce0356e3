/** What the tests of file reading share. */

import { gzipSync } from "node:zlib";
import { Database } from "../../mod.ts";

export const utf8 = (text) => new TextEncoder().encode(text);
export const gzip = (text) => new Uint8Array(gzipSync(text));

function utf16(text, littleEndian) {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let at = 0; at < text.length; at++) {
    view.setUint16(2 * at, text.charCodeAt(at), littleEndian);
  }
  return new Uint8Array(view.buffer);
}

const ENCODINGS = {
  "utf8": utf8,
  "utf8-bom": (text) => utf8(`\uFEFF${text}`),
  "utf16le-bom": (text) => utf16(`\uFEFF${text}`, true),
  "utf16be-bom": (text) => utf16(`\uFEFF${text}`, false),
  "utf16le": (text) => utf16(text, true),
  "utf16be": (text) => utf16(text, false),
  "cp1252": (text) => Uint8Array.from(text, (letter) => letter === "€" ? 128 : letter.charCodeAt()),
};

/** `text`, which must fit Windows-1252, in every encoding and with every line end, by name. */
export function savedForms(text) {
  return Object.entries(ENCODINGS).flatMap(([encoding, encode]) =>
    Object.entries({ lf: "\n", crlf: "\r\n", cr: "\r" })
      .map(([name, end]) => [`${encoding}-${name}`, encode(text.replaceAll("\n", end))])
  );
}

/** Builds `paths` into a new database in `folder`. Returns it, and the reason for each skip. */
export async function built(folder, { paths = ["."], settings, ...options } = {}) {
  const name = `.pmatch-${crypto.randomUUID()}`;
  try {
    using db = await Database.open(folder.at(name), { ...settings, create: true });
    const { skipped } = await db.build(paths.map((path) => folder.at(path)), options);
    return {
      db: Database.fromBytes(db.toBytes()),
      skipped: Object.fromEntries(skipped.map(({ path, reason }) => [path, reason])),
    };
  } finally {
    Deno.removeSync(folder.at(name), { recursive: true });
  }
}

/** `line:column` of a match. */
export function placeOf({ start }) {
  return `${start.line}:${start.column}`;
}
