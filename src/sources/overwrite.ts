/** What an output may take the place of. These rules need nothing but the output's path. */

import { PmatchError, quote } from "../errors.ts";
import { MAGICS } from "../format/container.ts";
import { folderOf, linkTarget } from "../format/replace_file.ts";
import { languageOfPath, languageOfShebang } from "../languages/registry.ts";
import { isFastaPath } from "../tokens/fasta.ts";
import { SETTINGS_FILE } from "./git_layout.ts";
import { mayRead } from "./paths.ts";

/** The kinds of file that pmatch writes for its user. */
export type OutputKind = "report" | "baseline" | "dictionary";

/** A file with content, which an output would replace. */
export interface Occupant {
  /** Its path, after links. */
  location: string;
  /** What pmatch wrote it as, if it did. */
  kind: OutputKind | "database file" | undefined;
}

const HEAD_BYTES = 4096;
/** The format's name may come last, in a baseline that another tool has sorted. */
const BASELINE_BYTES = 1 << 26;
/** How reports start: JSON, the formats for CI, HTML, a match, and the title or summary of copies. */
const REPORT = new RegExp(
  [
    /^\{"(path|tokens|kind|similarity|format|ok)":/,
    /^\{"\$schema":.*"name":"pmatch"/,
    /^\[\n(\{"check_name":"pmatch\/|\]\n$)/,
    /^<!-- pmatch \w+ -->/,
    /^<!DOCTYPE html>[^]*? pmatch<\/title>/,
    /^[^\s"'`#/*]([^\s"'`]*):\d+:\d+:\s/,
    /^[\d,]+ (copies of|clone groups? in) /,
    /^.+: [\d.]+% of tokens /,
  ].map(({ source }) => source).join("|"),
);

/**
 * Refuses a path in a database, a source file, stored data of another kind and, for a baseline,
 * anything but a baseline. Returns the file that the output will replace, if that has content.
 */
export function checkOverwrite(path: string, kind: OutputKind): Occupant | undefined {
  const location = linkTarget(path);
  if (kindOf(startOf(`${folderOf(location)}manifest`, HEAD_BYTES)) === "database file") {
    throw refusal(path, kind, "it is inside a database");
  }
  const head = startOf(location, HEAD_BYTES);
  if (head === undefined) return undefined;
  const found = kindOf(head) ?? (isBaseline(location, head) ? "baseline" : undefined);
  if (found === undefined && ([path, location].some(isSource) || languageOfShebang(head))) {
    throw refusal(path, kind, "it is a source file");
  }
  if (location.split(/[\\/]/).at(-1) === SETTINGS_FILE) {
    throw refusal(path, kind, "it holds settings");
  }
  if (head.length === 0) return undefined;
  if (found !== kind && kind === "baseline") throw refusal(path, kind, "it is not a baseline");
  if (found !== kind && found !== undefined && found !== "report") {
    throw refusal(path, kind, `it is a ${found}`);
  }
  return { location, kind: found };
}

/** The error for an output that would destroy something. */
export function refusal(path: string, kind: OutputKind, why: string): PmatchError {
  return new PmatchError(
    "input",
    `Cannot write the ${kind} to ${quote(path)}: ${why}; name another file`,
  );
}

/** Reports are written as HTML too, so a page is a source only if it has a script. */
function isSource(path: string): boolean {
  const language = languageOfPath(path.replace(/\.gz$/i, ""));
  if (language?.name !== "html") return isFastaPath(path) || language !== undefined;
  return /<script\b/i.test(new TextDecoder().decode(startOf(path, BASELINE_BYTES)));
}

function kindOf(head: Uint8Array | undefined): Occupant["kind"] {
  const text = new TextDecoder().decode(head);
  if (text.startsWith(MAGICS.dictionary)) return "dictionary";
  if (Object.values(MAGICS).some((magic) => text.startsWith(magic))) return "database file";
  return REPORT.test(text) && !text.startsWith('{"format":"pmatch-') ? "report" : undefined;
}

/** It may be in UTF-16, cut short, or hold the marks of a merge conflict. */
function isBaseline(location: string, head: Uint8Array): boolean {
  const ascii = (bytes: Uint8Array): string =>
    new TextDecoder().decode(bytes.filter((byte) => byte > 0 && byte < 128));
  return /^\s*(\{|<{7})/.test(ascii(head)) &&
    /"format"\s*:\s*"pmatch-baseline"/.test(ascii(startOf(location, BASELINE_BYTES) ?? head));
}

/** The first bytes of a regular file, if one is there. One that cannot be opened has none. */
function startOf(path: string, most: number): Uint8Array | undefined {
  let bytes: Uint8Array | undefined;
  try {
    const info = mayRead(path) ? Deno.statSync(path) : undefined;
    if (!info?.isFile) return undefined;
    bytes = new Uint8Array(Math.min(info.size, most));
    using file = Deno.openSync(path);
    return bytes.subarray(0, file.readSync(bytes) ?? 0);
  } catch {
    return bytes?.subarray(0, 0);
  }
}
