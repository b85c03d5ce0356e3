import { checkWhole, PmatchError, quote } from "../errors.ts";
import type { Tokenized } from "../languages/token_list.ts";
import { ABSENT } from "../pbwt/encoding.ts";
import { patternOf } from "../pbwt/values.ts";
import { keptPlaces } from "../segment/kept_places.ts";
import { Matcher } from "../segment/matcher.ts";
import { comparePlaces, mergePlaces, type Place, placesOf, type Rows } from "../segment/places.ts";
import type { Seams } from "../segment/seams.ts";
import type { Range } from "../succinct/wavelet_tree.ts";
import type { Reading, Snippet } from "../tokens/alphabet.ts";
import { complementOf, reverseStrand, wantsBothStrands } from "../tokens/fasta.ts";
import { type Hit, isolate, type Match, renamingOf } from "../tokens/fragment.ts";
import { compareText } from "../utf8.ts";
import type { SearchOptions } from "./options.ts";
import type { Snapshot } from "./snapshot.ts";

/** A long snippet is encoded whole only for the segments that hold this many of its last tokens. */
const TRIED_FIRST = 256;

/** One way to read the snippet. On the reverse strand, it is what the saved strand would hold. */
interface Wanted {
  reading: Reading;
  keep: readonly string[];
  strand?: Hit["strand"];
  matcher?: Matcher;
}

interface Lookup extends Rows {
  wanted: Wanted;
}

type Found = Place & { wanted: Wanted };

/** One snippet, looked up in every segment of a snapshot. */
export class Query {
  readonly #snapshot: Snapshot;
  readonly #seams: Seams | undefined;
  readonly #wanted: Wanted[];
  readonly #lookups: Lookup[] = [];
  readonly #limit: number;
  readonly #keeps: boolean;

  /** `seams` are those of the snapshot. The caller brings them, so that most searches load less. */
  constructor(
    snapshot: Snapshot,
    snippet: Snippet,
    options: SearchOptions,
    seams: Seams | undefined,
  ) {
    const { language, limit = Infinity } = options;
    const { alphabet, segments } = snapshot;
    const keep = options.keep?.map((name) => alphabet.spellName(name)) ?? [];
    this.#snapshot = snapshot;
    this.#seams = seams;
    this.#limit = checkWhole("The limit", limit, 0);
    this.#keeps = keep.length > 0;
    const dialects = language === undefined ? snapshot.dialects : [alphabet.dialectNamed(language)];
    this.#wanted = alphabet.readings(snippet, dialects).map((reading) => ({ reading, keep }));
    if (this.#wanted.length === 0) {
      throw new PmatchError("input", "The snippet is empty; give it at least one token");
    }
    for (const name of keep) {
      if (this.#wanted.some((wanted) => this.#matcher(wanted).names.includes(name))) continue;
      throw new PmatchError(
        "input",
        `Cannot keep ${quote(name)}: the snippet has no such name; keep only its own names`,
      );
    }
    if (wantsBothStrands(options.strand, alphabet.rules.alphabet)) {
      const [forward] = this.#wanted,
        reading = { ...forward.reading, ...reverseStrand(forward.reading) };
      forward.strand = "+";
      this.#wanted.push({ reading, keep: keep.map(complementOf), strand: "-" });
    }
    for (const live of segments) {
      for (const wanted of this.#wanted) {
        if (wanted.reading.family === live.segment.family) this.#lookUp(live, wanted);
      }
    }
  }

  count(): number {
    let count = 0;
    if (this.#keeps) { for (const _ of this.matches()) count++; }
    else {
      for (const { live, lo, hi } of this.#lookups) count += live.count(lo, hi);
      for (const { reading } of this.#wanted) {
        for (const _ of this.#seams?.places(reading) ?? []) count++;
      }
    }
    return Math.min(count, this.#limit);
  }

  *hits(): Generator<Hit> {
    const found = this.#keeps ? this.matches() : this.#places(this.#limit);
    for (const each of found) {
      const { path, record, offset } = each, { strand } = "wanted" in each ? each.wanted : each;
      if (strand !== undefined) yield { path, record, offset, strand };
      else yield record === undefined ? { path, offset } : { path, record, offset };
    }
  }

  *matches(): Generator<Match> {
    let left = this.#limit;
    if (left === 0) return;
    for (const place of this.#places(this.#keeps ? Infinity : left)) {
      const { wanted } = place, match = this.#matcher(wanted).matchAt(place), { renaming } = match;
      if (wanted.keep.some((name) => Object.hasOwn(renaming, name) && renaming[name] !== name)) {
        continue;
      }
      if (wanted.strand !== undefined) match.strand = wanted.strand;
      if (wanted.strand === "-") {
        const { names } = this.#matcher(this.#wanted[0]), bases = [...new Set(names)];
        match.renaming = renamingOf(
          bases,
          bases.map((base) => complementOf(renaming[complementOf(base)])),
        );
      }
      yield match;
      if (--left === 0) return;
    }
  }

  #lookUp(live: Lookup["live"], wanted: Wanted): void {
    const { reading } = wanted, { length } = reading.tokens;
    const end = length > 2 * TRIED_FIRST &&
      isolate({ ...reading, from: length - TRIED_FIRST, to: length });
    const rows = (!end || this.#rowsOf(live, end)) && this.#rowsOf(live, reading);
    if (!rows) return;
    const { lo, hi } = rows;
    // Two readings can find the same rows, or one the rows of the other and more.
    const twin = this.#lookups.find((other) =>
      other.live === live && other.wanted.strand === wanted.strand && other.lo < hi && lo < other.hi
    );
    if (twin === undefined) this.#lookups.push({ live, lo, hi, wanted });
    else if (hi - lo > twin.hi - twin.lo) Object.assign(twin, { lo, hi, wanted });
  }

  #rowsOf({ segment }: Lookup["live"], pattern: Tokenized): Range | undefined {
    const encoded = this.#snapshot.encoder.encode(pattern, segment.vocabulary);
    if (encoded.includes(ABSENT)) return undefined;
    const found = segment.index.search(patternOf(encoded), 0, encoded.length);
    return found.from === 0 ? found : undefined;
  }

  #places(limit: number): IteratorObject<Found> {
    const most = limit, seams = this.#seams;
    const sequences: IteratorObject<Found>[] = this.#lookups.map((lookup) => {
      const { live, lo, hi, wanted } = lookup;
      const places = keptPlaces(lookup, { ...wanted, matcher: () => this.#matcher(wanted) }) ??
        placesOf(lookup, limit);
      if (limit < Infinity) limit = Math.max(0, limit - live.count(lo, hi));
      return places.map((place) => Object.assign(place, { wanted }));
    });
    for (const wanted of seams === undefined ? [] : this.#wanted) {
      sequences.push(seams!.places(wanted.reading).map((place) => ({ ...place, wanted })));
    }
    return mergePlaces(sequences, forwardFirst).take(most);
  }

  #matcher(wanted: Wanted): Matcher {
    return wanted.matcher ??= new Matcher(wanted.reading, this.#snapshot.alphabet);
  }
}

function forwardFirst(a: Found, b: Found): number {
  return comparePlaces(a, b) || compareText(a.wanted.strand ?? "", b.wanted.strand ?? "");
}
