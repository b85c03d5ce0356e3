import { checkList, checkObject, checkString } from "../arguments.ts";
import { checkPath, explain, PmatchError, quote } from "../errors.ts";
import { replaceFile } from "../format/replace_file.ts";
import { hostName, HOSTS, knownLanguage, LANGUAGES } from "../languages/registry.ts";
import { decode } from "../sources/decode.ts";
import { checkOverwrite } from "../sources/overwrite.ts";
import { compareText, toBytes, toText } from "../utf8.ts";
import { FIRST_LANGUAGES, languagesOf } from "../sources/baseline_languages.ts";
import {
  addCount,
  addsDuplication,
  countsText,
  MarkCounter,
  type MarkCounts,
  parseCounts,
} from "./mark_counts.ts";
import { passagesOf } from "./passages.ts";

const FORMAT = "pmatch-baseline";
const VERSION = 1;
const FINGERPRINT = /^[0-9a-f]{16}$/;

/** A clone group, a copied stretch or a match of a dictionary snippet. */
export interface Finding {
  /** Names its shape. */
  readonly fingerprint: string;
  /** A group counts once for each fragment. Anything else counts once. */
  readonly fragments?: readonly unknown[];
}

/** What a file holds. */
type Content = [
  counts: Map<string, number>,
  marks: Map<string, MarkCounts>,
  languages: readonly string[],
];

/** Whether the version that wrote a baseline could read a language. `mod.ts` does not export this. */
export let knows: (baseline: Baseline, language: string) => boolean;

/**
 * Findings that are accepted, as a count for each fingerprint. It holds no paths or lines, so code
 * may move and be renamed, but a new shape or one more copy is new. Of the groups and stretches
 * that pmatch returned it also keeps samples, by which it knows them after an edit. Code in
 * a language that was not yet read when it was written is never new.
 *
 * ```ts
 * import { Baseline } from "@pmatch/pmatch";
 *
 * const known = { fingerprint: "00000000000000aa" }, other = { fingerprint: "00000000000000bb" };
 * Baseline.of([known]).newAmong([known, other]); // [other]
 * ```
 */
export class Baseline {
  readonly #counts: Map<string, number>;
  /** The places of marks, each under the fingerprint of the first finding that holds it. */
  readonly #marks: Map<string, MarkCounts>;
  readonly #languages: readonly string[];

  static {
    knows = (baseline, language) => {
      const name = hostName(language);
      // Markdown is read only on request, and so never by an upgrade alone.
      return baseline.#languages.includes(name) || !knownLanguage(name)?.extensions.length;
    };
  }

  private constructor(...[counts, marks, languages]: Content) {
    this.#languages = languages;
    this.#counts = counts;
    this.#marks = marks;
  }

  /** The baseline that accepts exactly `findings`. */
  static of(findings: Iterable<Finding>): Baseline {
    const all = checkFindings(findings),
      counter = new MarkCounter(),
      marks = new Map<string, MarkCounts>();
    for (const finding of all) {
      const counts = marks.get(finding.fingerprint) ?? new Map();
      counter.count(passagesOf(finding), counts);
      if (counts.size > 0) marks.set(finding.fingerprint, counts);
    }
    return new Baseline(countsOf(all), marks, [...LANGUAGES, ...HOSTS].map(({ name }) => name));
  }

  /** Reads a file that `write` made. */
  static read(path: string): Baseline {
    path = checkPath("The argument path", path);
    const action = `read the baseline ${quote(path)}`;
    let text: string;
    try {
      text = toText(decode(Deno.readFileSync(path), path) ?? new Uint8Array(0));
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw explain(error, action);
      throw new PmatchError(
        "not-found",
        `Cannot ${action}: no such file; check the path, or create it with --update-baseline`,
      );
    }
    return new Baseline(...parse(text, action));
  }

  /** Saves it as JSON, sorted and with one fingerprint a line, so that changes make small diffs. */
  write(path: string): void {
    path = checkPath("The argument path", path);
    const marks = Array.from(this.#marks, ([key, counts]) => [key, countsText(counts)] as const);
    const file = {
      format: FORMAT,
      version: VERSION,
      languages: this.#languages.toSorted().join(" "),
      fingerprints: sorted(this.#counts),
      marks: marks.length > 0 ? sorted(marks) : undefined,
    };
    checkOverwrite(path, "baseline");
    replaceFile(path, toBytes(`${JSON.stringify(file, null, 2)}\n`));
  }

  /**
   * The findings that add duplication: their fingerprint occurs more often among `findings` than it
   * accepts and, where it has samples, so does their code.
   */
  newAmong<T extends Finding>(findings: readonly T[]): T[] {
    findings = checkFindings(findings);
    const places = new Map(findings.map((finding) => [finding, this.#placesOf(finding)]));
    const counts = countsOf(findings, (finding) => places.get(finding as T)!);
    const unknown = findings.filter((finding) =>
      places.get(finding)! > 0 &&
      counts.get(finding.fingerprint)! > (this.#counts.get(finding.fingerprint) ?? 0)
    );
    if (unknown.length === 0 || this.#marks.size === 0) return unknown;
    const accepted = totalOf(this.#marks), found = totalOf(Baseline.of(findings).#marks);
    return unknown.filter((finding) => {
      const sampled = passagesOf(finding).filter(({ marks }) => marks.length > 0);
      return sampled.length === 0 ||
        sampled.some(({ marks }) => addsDuplication(marks, found, accepted));
    });
  }

  /** How many places of a finding the version that wrote the baseline would surely have counted. */
  #placesOf(finding: Finding): number {
    const { own, sources = [] } = languagesOf(finding) ?? {};
    if (own === undefined) return placesOf(finding);
    const isKnown = (language: string): boolean => knows(this, language);
    const { length } = own.filter(isKnown);
    if (sources.length > 0 && !sources.some(isKnown)) return 0;
    // A copy in a new language can make a group of what was only part of an accepted one.
    return length === own.length || this.#counts.has(finding.fingerprint) ? length : 0;
  }
}

function placesOf({ fragments }: Finding): number {
  return fragments?.length ?? 1;
}

function countsOf(findings: readonly Finding[], places = placesOf): Map<string, number> {
  const counts = new Map<string, number>();
  for (const finding of findings) {
    counts.set(finding.fingerprint, (counts.get(finding.fingerprint) ?? 0) + places(finding));
  }
  return counts;
}

function totalOf(marks: Map<string, MarkCounts>): MarkCounts {
  const total: MarkCounts = new Map();
  for (const counts of marks.values()) {
    counts.forEach((count, hash) => addCount(total, hash, count));
  }
  return total;
}

function sorted<T>(entries: Iterable<readonly [string, T]>): Record<string, T> {
  return Object.fromEntries([...entries].sort(([a], [b]) => compareText(a, b)));
}

function checkFindings<T extends Finding>(findings: Iterable<T>): T[] {
  return checkList("The argument findings", findings, (name, finding) => {
    checkString(`${name}.fingerprint`, (checkObject(name, finding) as T).fingerprint);
    return finding as T;
  });
}

function parse(text: string, action: string): Content {
  // `--update-baseline` refuses to replace what never was a baseline.
  const remedy = text.includes(`"${FORMAT}"`) ? "write it again" : "make one under a new name";
  const malformed = (why: string): PmatchError =>
    new PmatchError(
      "input",
      `Cannot ${action}: ${why}; check the path, or ${remedy} with --update-baseline`,
    );
  let file:
    | Partial<Record<"format" | "version" | "languages" | "fingerprints" | "marks", unknown>>
    | null;
  try {
    file = JSON.parse(text);
  } catch {
    throw malformed("it is not JSON");
  }
  if (file?.format !== FORMAT || typeof file.version !== "number") {
    throw malformed("it is not a pmatch baseline");
  }
  const { version, fingerprints } = file;
  if (version > VERSION) {
    throw new PmatchError(
      "version",
      `Cannot ${action}: its version is ${version}, expected ${VERSION}; upgrade pmatch`,
    );
  }
  if (typeof fingerprints !== "object" || fingerprints === null) {
    throw malformed("it has no fingerprints");
  }
  const entries = Object.entries(fingerprints);
  for (const [fingerprint, count] of entries) {
    if (FINGERPRINT.test(fingerprint) && Number.isInteger(count) && count >= 0) continue;
    throw malformed(`the entry ${quote(fingerprint)} is not a fingerprint with a count`);
  }
  const marks = Object.entries(file.marks ?? {}).map(([fingerprint, text]) => {
    const counts = typeof text === "string" ? parseCounts(text) : undefined;
    if (counts !== undefined) return [fingerprint, counts] as const;
    throw malformed(`the marks of ${quote(fingerprint)} are damaged`);
  });
  const { languages = FIRST_LANGUAGES.join(" ") } = file;
  if (typeof languages !== "string") throw malformed("its languages are damaged");
  return [new Map(entries), new Map(marks), languages.split(" ")];
}
