import { sectionSizes } from "../format/sizes.ts";
import type { LiveSegment } from "../segment/live_segment.ts";
import { compareText } from "../utf8.ts";
import type { DatabaseOptions } from "./options.ts";
import type { Snapshot } from "./snapshot.ts";

/** A database's settings, counts and sizes. */
export interface DatabaseInfo extends Required<DatabaseOptions> {
  /** The version of the file format: the newest that any of its files needs. */
  format: number;
  /** How many commits it has had. */
  commit: number;
  /** Whether its segments are mapped, and so shared between processes. */
  mapped: boolean;
  /** How many segments it has. */
  segments: number;
  /** How many documents it holds. */
  documents: number;
  /** How many tokens they have. */
  tokens: number;
  /** How many tokens of deleted documents still take space. */
  deletedTokens: number;
  /** The revision of the lexer that read each language, the oldest if there are several. */
  languages: Record<string, number>;
  /** The size of all its files but the manifest. */
  bytes: number;
  /** The size of each kind of section in its segments, and its bits for each stored token. */
  sections: Record<string, { bytes: number; bitsPerToken: number }>;
}

export function describeDatabase({ manifest, segments, files }: Snapshot): DatabaseInfo {
  const { rules, profile, sample, commit } = manifest;
  const sum = (numbers: number[]): number => numbers.reduce((sum, number) => sum + number, 0);
  const tokens = sum(segments.map((live) => live.tokenCount));
  const deletedTokens = sum(segments.map((live) => live.deletions?.rows.size ?? 0));
  const dialects = segments.flatMap(({ segment }) => segment.dialects)
    .sort((a, b) => compareText(a.name, b.name) || b.revision - a.revision);
  const containers = segments.map(({ segment }) => segment.container);
  const sizes = Object.entries(sectionSizes(containers, (name) => name.split(".")[0]));
  return {
    format: Math.max(1, ...containers.map(({ version }) => version)),
    ...structuredClone(rules),
    profile,
    sample,
    commit,
    mapped: files.length > 0 && files.every(({ mapped }) => mapped),
    segments: segments.length,
    documents: sum(segments.map((live) => live.documentCount - sequelsIn(live))),
    tokens,
    deletedTokens,
    languages: Object.fromEntries(dialects.map(({ name, revision }) => [name, revision])),
    bytes: sum(files.map(({ bytes }) => bytes.length)),
    sections: Object.fromEntries(sizes.map(([name, bytes]) => [
      name,
      { bytes, bitsPerToken: 8 * bytes / Math.max(1, tokens + deletedTokens) },
    ])),
  };
}

/** A record counts once, however many pieces it is in. */
function sequelsIn(live: LiveSegment): number {
  return live.segment.documents.sequels().filter((document) => live.hasDocument(document)).length;
}
