/** Compares some of a snapshot's files with the disk, to find one reason why `build` would change it. */

import { absolute, isWithin } from "../sources/paths.ts";
import { compareWithStored, Freshness, outdatedLanguages } from "./freshness.ts";
import type { Location } from "./listing.ts";
import { lookAt } from "./looks.ts";
import type { Root } from "./manifest.ts";
import type { Snapshot } from "./snapshot.ts";
import { unlessDamaged } from "./stamps.ts";

/** How many stored files are looked for, before deciding that the sources are not here. */
const PROBES = 64;

/** Why a database is stale: a file by its stored path, or a language whose lexer was revised. */
export type Staleness =
  | { path: string; change: "changed" | "gone" | "new" }
  | { language: string };

/**
 * It never fails, and never prompts. What it cannot look at counts as fresh, and so does a database
 * that is used without its sources.
 */
export class StaleFinder {
  readonly #snapshot: Snapshot;
  readonly #location: Location;
  readonly #freshness: Freshness;
  #hasSources: boolean | undefined;

  constructor(snapshot: Snapshot, { base, folder }: Location) {
    this.#snapshot = snapshot;
    this.#location = { base, folder };
    this.#freshness = new Freshness(snapshot);
  }

  /** Looks at no file. */
  inLexers(): Staleness | undefined {
    const [language] = outdatedLanguages(this.#snapshot);
    return language === undefined ? undefined : { language };
  }

  /** Looks at one stored file. */
  inFile(path: string): Staleness | undefined {
    return unlessDamaged(() => this.#compare(path));
  }

  #compare(path: string): Staleness | undefined {
    const location = `${this.#location.base}/${path}`, look = lookAt(location);
    if (look === undefined || (look !== "gone" && this.#freshness.hasLook(path, look))) {
      return undefined;
    }
    const stamp = this.#freshness.stamp(path);
    if (stamp === undefined || !this.#snapshot.alphabet.known(stamp.outcome)) return undefined;
    if (look === "gone") {
      const missed = this.#snapshot.documents(path).length > 0 && this.sourcesAreHere();
      return missed ? { path, change: look } : undefined;
    }
    // A copy of the tree that kept its times has only new inodes.
    const copied = look.inode !== stamp.inode && look.size === stamp.size &&
      look.modified === stamp.modified;
    if (copied) return undefined;
    const { encoding } = this.#rootOf(location) ?? {};
    const file = { ...look, path, location, language: stamp.outcome, encoding, named: true };
    const verdict = compareWithStored(this.#snapshot, file);
    return verdict === "different" ? { path, change: "changed" } : undefined;
  }

  /** The innermost root that holds a file. */
  #rootOf(location: string): Root | undefined {
    const placeOf = ({ path }: Root): string => absolute(path, this.#location.base);
    return this.#snapshot.manifest.roots.filter((root) =>
      isWithin(absolute(location), placeOf(root))
    )
      .sort((a, b) => placeOf(b).length - placeOf(a).length)[0];
  }

  /** Whether some stored file is on disk, or a folder of its own that held one. */
  sourcesAreHere(): boolean {
    const { base } = this.#location, { segments } = this.#snapshot;
    const isHere = (location: string): boolean => typeof lookAt(location) === "object";
    return this.#hasSources ??= unlessDamaged(() =>
      segments.some(({ segment: { documents } }) => {
        const step = Math.ceil(documents.length / PROBES);
        for (let document = 0; document < documents.length; document += step) {
          const location = absolute(documents.path(document), base);
          const folder = absolute("..", location);
          if (isHere(isWithin(base, folder) ? location : folder)) return true;
        }
        return false;
      })
    ) ?? false;
  }
}
