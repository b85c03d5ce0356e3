import { checkWhole, PmatchError, quote } from "../errors.ts";
import { ABSENT } from "../pbwt/encoding.ts";
import { patternOf } from "../pbwt/values.ts";
import { keptPlaces } from "../segment/kept_places.ts";
import { Matcher } from "../segment/matcher.ts";
import { mergePlaces, type Place, placesOf, type Rows } from "../segment/places.ts";
import type { Reading, Snippet } from "../tokens/alphabet.ts";
import type { Hit, Match } from "../tokens/fragment.ts";
import type { SearchOptions } from "./options.ts";
import type { Snapshot } from "./snapshot.ts";

interface Lookup extends Rows {
  reading: Reading;
}

/** One snippet, looked up in every segment of a snapshot. */
export class Query {
  readonly #snapshot: Snapshot;
  readonly #lookups: Lookup[] = [];
  readonly #limit: number;
  readonly #keep: readonly string[];
  #matchers: Map<Reading, Matcher> | undefined;

  constructor(snapshot: Snapshot, snippet: Snippet, options: SearchOptions) {
    const { language, limit = Infinity, keep = [] } = options;
    const { alphabet, segments } = snapshot;
    this.#snapshot = snapshot;
    this.#limit = checkWhole("The limit", limit, 0);
    this.#keep = keep.map((name) => alphabet.spellName(name));
    const dialects = language === undefined ? snapshot.dialects : [alphabet.dialectNamed(language)];
    const readings = alphabet.readings(snippet, dialects);
    if (readings.length === 0) {
      throw new PmatchError("input", "The snippet is empty; give it at least one token");
    }
    for (const name of this.#keep) {
      if (readings.some((reading) => this.#matcher(reading).names.includes(name))) continue;
      throw new PmatchError(
        "input",
        `Cannot keep ${quote(name)}: the snippet has no such name; keep only its own names`,
      );
    }
    for (const live of segments) {
      for (const reading of readings) {
        if (reading.family === live.segment.family) this.#lookUp(live, reading);
      }
    }
  }

  count(): number {
    let count = 0;
    if (this.#keep.length > 0) { for (const _ of this.matches()) count++; }
    else for (const { live, lo, hi } of this.#lookups) count += live.count(lo, hi);
    return Math.min(count, this.#limit);
  }

  *hits(): Generator<Hit> {
    const found = this.#keep.length > 0 ? this.matches() : this.#places(this.#limit);
    for (const { path, record, offset } of found) {
      yield record === undefined ? { path, offset } : { path, record, offset };
    }
  }

  *matches(): Generator<Match> {
    let left = this.#limit;
    if (left === 0) return;
    for (const place of this.#places(this.#keep.length > 0 ? Infinity : left)) {
      const match = this.#matcher(place.reading).matchAt(place), { renaming } = match;
      if (this.#keep.some((name) => Object.hasOwn(renaming, name) && renaming[name] !== name)) {
        continue;
      }
      yield match;
      if (--left === 0) return;
    }
  }

  #lookUp(live: Lookup["live"], reading: Reading): void {
    const { vocabulary, index } = live.segment;
    const encoded = this.#snapshot.encoder.encode(reading, vocabulary);
    if (encoded.includes(ABSENT)) return;
    const { lo, hi, from } = index.search(patternOf(encoded), 0, encoded.length);
    if (from > 0) return;
    // Two readings can find the same rows, or one the rows of the other and more.
    const twin = this.#lookups.find((other) =>
      other.live === live && other.lo < hi && lo < other.hi
    );
    if (twin === undefined) this.#lookups.push({ live, lo, hi, reading });
    else if (hi - lo > twin.hi - twin.lo) Object.assign(twin, { lo, hi, reading });
  }

  #places(limit: number): Generator<Place & { reading: Reading }> {
    return mergePlaces(this.#lookups.map((lookup) => {
      const { live, lo, hi, reading } = lookup;
      const places = keptPlaces(lookup, {
        reading,
        keep: this.#keep,
        matcher: () => this.#matcher(reading),
      }) ?? placesOf(lookup, limit);
      limit = Math.max(0, limit - live.count(lo, hi));
      return places.map((place) => Object.assign(place, { reading }));
    }));
  }

  #matcher(reading: Reading): Matcher {
    const matchers = this.#matchers ??= new Map();
    if (!matchers.has(reading)) {
      matchers.set(reading, new Matcher(reading, this.#snapshot.alphabet));
    }
    return matchers.get(reading);
  }
}
