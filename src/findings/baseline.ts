import { attempt, explain, PmatchError, quote } from "../errors.ts";
import { compareText } from "../utf8.ts";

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

/**
 * Findings that are accepted, as a count for each fingerprint. It holds no paths or lines, so code
 * may move and be renamed, but a new shape or one more copy is new.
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

  private constructor(counts: Map<string, number>) {
    this.#counts = counts;
  }

  /** The baseline that accepts exactly `findings`. */
  static of(findings: Iterable<Finding>): Baseline {
    const counts = new Map<string, number>();
    for (const { fingerprint, fragments } of findings) {
      counts.set(fingerprint, (counts.get(fingerprint) ?? 0) + (fragments?.length ?? 1));
    }
    return new Baseline(counts);
  }

  /** Reads a file that `write` made. */
  static read(path: string): Baseline {
    const action = `read the baseline ${quote(path)}`;
    let text: string;
    try {
      text = new TextDecoder().decode(Deno.readFileSync(path));
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw explain(error, action);
      throw new PmatchError(
        "not-found",
        `Cannot ${action}: no such file; check the path, or create it with --update-baseline`,
      );
    }
    return new Baseline(parse(text, action));
  }

  /** Saves it as JSON, sorted and with one fingerprint a line, so that changes make small diffs. */
  write(path: string): void {
    const sorted = [...this.#counts].sort(([a], [b]) => compareText(a, b));
    const file = { format: FORMAT, version: VERSION, fingerprints: Object.fromEntries(sorted) };
    attempt(
      `write the baseline ${quote(path)}`,
      () => Deno.writeTextFileSync(path, `${JSON.stringify(file, null, 2)}\n`),
    );
  }

  /** The findings whose fingerprint occurs more often among `findings` than it accepts. */
  newAmong<T extends Finding>(findings: readonly T[]): T[] {
    const found = Baseline.of(findings).#counts;
    return findings.filter(({ fingerprint }) =>
      found.get(fingerprint)! > (this.#counts.get(fingerprint) ?? 0)
    );
  }
}

function parse(text: string, action: string): Map<string, number> {
  const malformed = (why: string): PmatchError =>
    new PmatchError(
      "input",
      `Cannot ${action}: ${why}; check the path, or write it again with --update-baseline`,
    );
  let file: { format?: unknown; version?: unknown; fingerprints?: unknown } | null;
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
  return new Map(entries);
}
