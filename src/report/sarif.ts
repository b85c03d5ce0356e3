/**
 * SARIF 2.1.0, for code scanning services and editors. Each result is on a line of its own.
 *
 * @module
 */

import { VERSION } from "../version.ts";
import { grouped } from "./figures.ts";
import { safeJson } from "./json.ts";
import { type Location, messageWithPlaces, type Report, RULES } from "./model.ts";
import { asWritten, printable } from "./text.ts";

const SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json";
/** GitHub shows this many related locations of a result, and rejects a file for ten times as many. */
const MOST_RELATED = 100;
/** GitHub keeps this many results of a run. */
const KEPT_RESULTS = 5000;
/** It rejects a file with more than this. */
const MOST_RESULTS = 25_000;

/** What to tell the user of a log with so many results, if anything. All of them are written. */
export function sarifWarning(results: number): string | undefined {
  if (results <= KEPT_RESULTS) return undefined;
  const fate = results > MOST_RESULTS
    ? `rejects a file with over ${grouped(MOST_RESULTS)}`
    : `keeps only ${grouped(KEPT_RESULTS)}`;
  return `The SARIF has ${grouped(results)} results, and GitHub ${fate}. ` +
    "Report fewer with --baseline or --exclude.";
}

/** One result for each finding, with its related places and its fix. */
export function* sarif({ rule: ruleId, findings }: Report): Generator<string> {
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
    const { at, fingerprint, related, replacement } = finding;
    const text = messageWithPlaces(finding, literal, link);
    yield separator + safeJson({
      ruleId,
      level: "warning",
      message: { text },
      locations: [locationOf(at)],
      relatedLocations: related.slice(0, MOST_RELATED).map((other, index) => ({
        id: index + 1,
        ...locationOf(other),
      })),
      partialFingerprints: { "pmatchShape/v1": fingerprint },
      fixes: replacement === undefined ? undefined : fixesOf(at, replacement),
    });
    separator = ",\n";
  }
  yield "\n]}]}\n";
}

/** Nothing can stand in the place of parts of two cells. */
function fixesOf(place: Location, code: string): object[] | undefined {
  if (place.start.cell !== place.end.cell) return undefined;
  const text = asWritten(place.start, code);
  const { artifactLocation, region } = locationOf(place).physicalLocation;
  const replacements = [{ deletedRegion: region, insertedContent: { text } }];
  return [{ artifactChanges: [{ artifactLocation, replacements }] }];
}

function locationOf({ path, start, end }: Location): { physicalLocation: Record<string, object> } {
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

function link({ path, start }: Location, index: number): string {
  return `[${literal(path)}:${start.line}](${index + 1})`;
}

/** Escapes what a message would read as a link or a placeholder. */
function literal(text: string): string {
  return printable(text).replace(/[\\[\]]/g, "\\$&").replace(/[{}]/g, "$&$&");
}
