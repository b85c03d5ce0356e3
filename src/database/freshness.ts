/** Whether the database still holds what a file does. Readers use this, so it loads little. */

import { hostName } from "../languages/registry.ts";
import { withOwnText } from "../segment/places.ts";
import { loadFile, type SourceFile } from "../sources/load.ts";
import { sameBytes } from "../utf8.ts";
import { isLookAt, type Look } from "./looks.ts";
import { stampsOf } from "./manifest.ts";
import type { Snapshot } from "./snapshot.ts";
import { type Stamp, StampTable, unlessDamaged, unsure } from "./stamps.ts";

/** Answers from the stamps alone, and never touches the disk. Paths are as the database has them. */
export class Freshness {
  readonly #snapshot: Snapshot;
  /** Undefined once it is found to be missing or damaged. */
  #table: StampTable | undefined;
  readonly #voided: ReadonlySet<string>;
  /** The languages whose stored tokens are not those that today's lexers give. */
  readonly #outdated: ReadonlySet<string>;

  constructor(snapshot: Snapshot) {
    const { stamps, manifest } = snapshot;
    this.#snapshot = snapshot;
    this.#table = stamps && unlessDamaged(() => new StampTable(stamps));
    this.#voided = new Set(stampsOf(manifest)?.except);
    this.#outdated = outdatedLanguages(snapshot);
  }

  /**
   * The language that a file was stored in, if it is surely unchanged since. Undefined means
   * unsure: it may be new, changed or skipped, or its stamp may be missing or damaged. Ask in order
   * of path for constant time.
   */
  storedLanguage(file: Look & { path: string }): string | undefined {
    try {
      const outcome = this.#table?.outcomeOf(file);
      const vouched = outcome !== undefined && this.#snapshot.alphabet.known(outcome) &&
        !this.#outdated.has(outcome);
      return vouched && !(this.#voided.size > 0 && this.#voided.has(file.path))
        ? outcome
        : undefined;
    } catch {
      return this.#table = undefined;
    }
  }

  /** Whether a file looks as it once was stamped. For a few files, this is cheaper than the above. */
  hasLook(path: string, look: Look): boolean {
    const table = this.#table, index = unlessDamaged(() => table?.indexOf(path)) ?? -1;
    return index >= 0 && isLookAt(table!.looks, index, look);
  }

  /** How a file looked when `build` read it. Content that a program has put has no stamp. */
  stamp(path: string): Stamp | undefined {
    if (this.#voided.has(path)) return undefined;
    try {
      const index = this.#table?.indexOf(path);
      if (index !== undefined) return index < 0 ? undefined : this.#table!.at(index);
    } catch {
      this.#table = undefined;
    }
    if (!stampsOf(this.#snapshot.manifest)?.complete) return undefined;
    const [place] = this.#snapshot.documents(path);
    return place && unsure(hostName(place.segment.dialectOf(place.document).name));
  }
}

/** The languages of which some documents were read by another revision of their lexer. */
export function outdatedLanguages({ segments, alphabet }: Snapshot): Set<string> {
  const stored = segments.flatMap(({ segment }) => segment.dialects);
  return new Set(
    stored.filter((dialect) => alphabet.isOutdated(dialect)).map(({ name }) => name),
  );
}

/** Reads a file, to tell whether the database holds exactly its text, in its language. */
export function compareWithStored(
  snapshot: Snapshot,
  file: SourceFile,
): "same" | "different" | "unreadable" {
  const places = withOwnText(snapshot.documents(file.path));
  const language = places[0]?.segment.dialectOf(places[0].document).name;
  if (language === undefined || hostName(language) !== hostName(file.language)) return "different";
  const text = loadFile(file, snapshot.alphabet);
  if (typeof text === "string") return text === "unreadable" ? text : "different";
  let at = 0;
  const same = places.every(({ segment, document }) => {
    const stored = segment.document(document).text;
    return sameBytes(stored, 0, text, (at += stored.length) - stored.length, stored.length);
  });
  return same && at === text.length ? "same" : "different";
}
