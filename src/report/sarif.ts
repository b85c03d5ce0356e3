/**
 * SARIF 2.1.0, for code scanning services and editors. Each result is on a line of its own.
 *
 * @module
 */

import type { CheckedFile } from "../clones/check/check_report.ts";
import type { CloneReport } from "../clones/clone_report.ts";
import type { SimilarReport } from "../similar/similar_report.ts";
import type { Fragment, Match } from "../tokens/fragment.ts";
import { VERSION } from "../version.ts";
import { counted, grouped, percentText } from "./figures.ts";
import { safeJson } from "./json.ts";
import { printable } from "./text.ts";

const SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json";
/** How many related locations a message links to. */
const MOST_LINKS = 5;
/** GitHub shows this many related locations of a result, and rejects a file for ten times as many. */
const MOST_RELATED = 100;
/** GitHub keeps this many results of a run. */
const KEPT_RESULTS = 5000;
/** It rejects a file with more than this. */
const MOST_RESULTS = 25_000;

const RULES = {
  clone: {
    name: "Clone",
    summary: "Duplicated code",
    help: "These fragments are the same, up to a consistent renaming. Consider sharing one.",
  },
  similar: {
    name: "Similar",
    summary: "Copied code, perhaps edited since",
    help: "These fragments are alike, apart from names and a few edits. Consider sharing one.",
  },
  copy: {
    name: "Copy",
    summary: "Code that is already in the database",
    help: "This stretch matches indexed code, up to a consistent renaming. Check its source.",
  },
  snippet: {
    name: "Snippet",
    summary: "Code that matches a known snippet",
    help: "This code matches a snippet of the dictionary, up to a consistent renaming.",
  },
};

interface Result {
  fragment: Fragment;
  fingerprint: string;
  message: string;
  related: readonly Fragment[];
}

/** One result for each group, at its first fragment. The others are related locations. */
export function clonesSarif({ groups }: CloneReport): Generator<string> {
  return log("clone", groups, ({ tokens, fingerprint, fragments: [fragment, ...related] }) => ({
    fragment,
    fingerprint,
    message: `This code (${counted(tokens, "token")}) has ` +
      `${counted(related.length, "more copy", "more copies")}${links(related, related.length)}.`,
    related,
  }));
}

/** As `clonesSarif`, for edited copies. */
export function similarSarif({ groups }: SimilarReport): Generator<string> {
  return log("similar", groups, ({ tokens, similarity, fingerprint, fragments }) => {
    const [fragment, ...related] = fragments;
    const copies = counted(related.length, "copy that is", "copies that are");
    return {
      fragment,
      fingerprint,
      message: `${fragment.name === undefined ? "This code" : literal(fragment.name)} ` +
        `(${counted(tokens, "token")}) has ${copies} ${percentText(similarity)} alike` +
        `${links(related, related.length)}.`,
      related,
    };
  });
}

/** One result for each copied stretch. Its sources are related locations. */
export function checkSarif(files: readonly CheckedFile[]): Generator<string> {
  return log("copy", files.flatMap(({ copies }) => copies), (copy) => ({
    fragment: copy,
    fingerprint: copy.fingerprint,
    message: `This code (${counted(copy.tokens, "token")}) is already in ` +
      `${counted(copy.total, "place")}${links(copy.sources, copy.total)}.`,
    related: copy.sources,
  }));
}

/** One result for each match of a dictionary snippet. */
export function scanSarif(
  matches: Iterable<Match & { pattern: string; fingerprint: string }>,
): Generator<string> {
  return log("snippet", matches, (match) => ({
    fragment: match,
    fingerprint: match.fingerprint,
    message: `This code matches the snippet ${literal(match.pattern)}.`,
    related: [],
  }));
}

/** What to tell the user of a log with so many results, if anything. All of them are written. */
export function sarifWarning(results: number): string | undefined {
  if (results <= KEPT_RESULTS) return undefined;
  const fate = results > MOST_RESULTS
    ? `rejects a file with over ${grouped(MOST_RESULTS)}`
    : `keeps only ${grouped(KEPT_RESULTS)}`;
  return `The SARIF has ${grouped(results)} results, and GitHub ${fate}. ` +
    "Report fewer with --baseline or --exclude.";
}

function* log<T>(
  ruleId: keyof typeof RULES,
  findings: Iterable<T>,
  resultOf: (finding: T) => Result,
): Generator<string> {
  const { name, summary, help } = RULES[ruleId];
  const rule = {
    id: ruleId,
    name,
    shortDescription: { text: summary },
    fullDescription: { text: help },
    help: { text: help },
  };
  const tool = safeJson({ driver: { name: "pmatch", version: VERSION, rules: [rule] } });
  yield `{"$schema":"${SCHEMA}","version":"2.1.0","runs":[{"tool":${tool},` +
    `"columnKind":"utf16CodeUnits","newlineSequences":["\\r\\n","\\n","\\r"],"results":[`;
  let separator = "\n";
  for (const finding of findings) {
    const { fragment, fingerprint, message, related } = resultOf(finding);
    yield separator + safeJson({
      ruleId,
      level: "warning",
      message: { text: message },
      locations: [locationOf(fragment)],
      relatedLocations: related.slice(0, MOST_RELATED).map((other, index) => ({
        id: index + 1,
        ...locationOf(other),
      })),
      partialFingerprints: { "pmatchShape/v1": fingerprint },
    });
    separator = ",\n";
  }
  yield "\n]}]}\n";
}

function locationOf({ path, start, end }: Fragment): object {
  return {
    physicalLocation: {
      artifactLocation: { uri: uriOf(path) },
      region: {
        startLine: start.line,
        startColumn: start.column,
        endLine: end.line,
        endColumn: end.column,
      },
    },
  };
}

function uriOf(path: string): string {
  const root = /^([a-z]:)?\//i.exec(path)?.[0] ?? "";
  const rest = path.slice(root.length).toWellFormed().split("/").map(encodeURIComponent).join("/");
  return root === "" ? rest : `file://${root === "/" ? "" : "/"}${root}${rest}`;
}

function links(related: readonly Fragment[], total: number): string {
  const shown = related.slice(0, MOST_LINKS)
    .map(({ path, start }, index) => `[${literal(path)}:${start.line}](${index + 1})`);
  const others = total > shown.length ? ` and ${total - shown.length} more` : "";
  return shown.length === 0 ? "" : `: ${shown.join(", ")}${others}`;
}

/** Escapes what a message would read as a link or a placeholder. */
function literal(text: string): string {
  return printable(text).replace(/[\\[\]]/g, "\\$&").replace(/[{}]/g, "$&$&");
}
