/**
 * The flags that a settings file may give. A file comes with a checkout that nobody has read, so a
 * flag belongs here only if it can neither start a write, nor choose where one goes, nor run git.
 *
 * @module
 */

import {
  between,
  ENCODING,
  EXTENSIONS,
  GLOBS,
  type Kind,
  LANGUAGE,
  oneOf,
  PATH,
  PATHS,
  SIZE,
  SWITCH,
  TEXT,
  TEXTS,
  whole,
} from "./kinds.ts";

export interface Setting {
  kind: Kind;
  /** The commands that take it. */
  commands: string[];
  /** Those to which the flag means something else, so that they take it only under their name. */
  apart: string[];
}

const READERS = "build check clones compare dict find scan similar slips";
const CHOOSERS = `${READERS} lsp mcp`;
const GATES = "check clones scan similar slips";
const COPIES = "check clones similar";
const MATCHERS = "build clones dict";

export const SETTINGS: ReadonlyMap<string, Setting> = new Map([
  setting("include", GLOBS, CHOOSERS),
  setting("exclude", GLOBS, CHOOSERS),
  setting("no-ignore", SWITCH, CHOOSERS),
  setting("max-size", SIZE, CHOOSERS),
  setting("map", EXTENSIONS, CHOOSERS),
  setting("markdown", SWITCH, CHOOSERS),
  setting("encoding", ENCODING, `${CHOOSERS} search`),
  setting("list-skipped", SWITCH, READERS),
  setting("lang", LANGUAGE, "find search similar", "check dict scan"),
  setting("threads", whole(1), "build clones compare find lsp mcp scan similar slips"),
  setting("memory", SIZE, "build"),
  setting("stored", SWITCH, "find similar slips"),
  setting("wait", whole(0), "build compact merge remove"),

  setting("alphabet", oneOf("code chars fasta"), MATCHERS),
  setting("literals", oneOf("exact rename any"), MATCHERS),
  setting("members", oneOf("rename exact"), MATCHERS),
  setting("params", TEXT, MATCHERS),
  setting("pairs", TEXTS, MATCHERS),
  setting("profile", oneOf("fast small"), "build dict"),
  setting("sample", whole(1), "build"),
  setting("lines", SWITCH, "dict"),
  setting("dict", PATH, "scan"),
  setting("base", PATHS, "compare"),

  setting("min-tokens", whole(1), COPIES),
  setting("min-lines", whole(0), "clones"),
  setting("min-similarity", between(0.01, 1), "similar"),
  setting("min-confidence", between(0, 1), "slips"),
  setting("max-sources", whole(0), "check"),
  setting("all", SWITCH, COPIES),

  setting("exit-code", SWITCH, GATES),
  setting("threshold", between(0, 100), COPIES),
  setting("baseline", PATH, GATES),

  setting(
    "format",
    oneOf("text json sarif markdown gitlab html csv"),
    `${READERS} compact info merge remove search show verify`,
  ),
  setting("limit", whole(0), "compare find similar slips", "search"),
  setting("context", whole(0), "find"),
  setting("after-context", whole(0), "find"),
  setting("before-context", whole(0), "find"),
  setting("files-with-matches", SWITCH, "find"),
  setting("count", SWITCH, "find search"),
  setting("explain", SWITCH, "find"),
]);

/** The commands that have a setting. */
export const SECTIONS: readonly string[] = [
  ...new Set(SETTINGS.values().flatMap(({ commands }) => commands)),
].sort();

function setting(name: string, kind: Kind, shared: string, own?: string): [string, Setting] {
  const apart = own?.split(" ") ?? [];
  return [name, { kind, commands: shared.split(" ").concat(apart), apart }];
}
