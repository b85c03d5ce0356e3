import { mergePlaces, type Place, placesOf, type Rows } from "../../segment/places.ts";

const MOST_REMEMBERED = 4096;

/**
 * The first places of some rows, by path. Finding them costs as much as finding all, so they are
 * remembered: otherwise a thousand files with one header would each locate the whole thousand.
 */
export class FirstPlaces {
  readonly #segments: readonly Rows["live"][];
  readonly #remembered = new Map<string, { asked: number; places: Place[] }>();

  constructor(segments: readonly Rows["live"][]) {
    this.#segments = segments;
  }

  /** At least the first `count`, if there are so many. */
  of(found: readonly Rows[], count: number): Place[] {
    const key = found.map(({ live, lo, hi }) => [this.#segments.indexOf(live), lo, hi]).join();
    const known = this.#remembered.get(key);
    if (known !== undefined && known.asked >= count) return known.places;
    const places = [...mergePlaces(found.map((rows) => placesOf(rows))).take(count)];
    if (this.#remembered.size === MOST_REMEMBERED) this.#remembered.clear();
    this.#remembered.set(key, { asked: count, places });
    return places;
  }
}
