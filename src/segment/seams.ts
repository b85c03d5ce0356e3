/**
 * Finds the matches that cross from one piece of a FASTA record into the next, which no index holds.
 * It reads the stored text around each **seam**, so a pattern of m tokens takes O(m) a seam.
 *
 * @module
 */

import type { Tokenized } from "../languages/token_list.ts";
import { clip, linkForward, STATIC } from "../pbwt/encoding.ts";
import type { Alphabet } from "../tokens/alphabet.ts";
import { Encoder } from "../tokens/encoder.ts";
import { Interner } from "../tokens/interner.ts";
import type { LiveSegment } from "./live_segment.ts";
import { comparePlaces, excerptAt, type Place, placeIn, recordsOf, startOf } from "./places.ts";

/** The text around a seam is kept for later patterns, unless it has more tokens than this. */
const MOST_KEPT_TOKENS = 2 ** 14;

/** For a pattern of over twice as many tokens, so many on each side of a seam are tried first. */
const GLANCE = 16;

interface Seam {
  /** The start of the record, and the offsets of the piece after the seam. */
  record: Place;
  from: number;
  to: number;
  /** The tokens within `radius` of the seam, backwards from the offset `end`. */
  kept?: { radius: number; end: number; symbols: Int32Array };
}

/** The segments of a snapshot. */
export interface Segments {
  segments: readonly LiveSegment[];
  alphabet: Alphabet;
}

const known = new WeakMap<Segments, Seams | undefined>();

/** The seams of some segments, if they have any. */
export function seamsOf(all: Segments): Seams | undefined {
  if (!known.has(all)) {
    known.set(
      all,
      all.segments.some(({ segment }) => segment.hasPieces) ? new Seams(all) : undefined,
    );
  }
  return known.get(all);
}

/** The places where records are cut. */
export class Seams {
  readonly #seams: Seam[] = [];
  readonly #encoder: Encoder;
  readonly #symbols = new Interner();

  constructor({ segments, alphabet }: Segments) {
    this.#encoder = new Encoder(alphabet);
    const paths = new Set(
      segments.flatMap(({ segment: { documents } }) =>
        documents.sequels().map((at) => documents.path(at))
      ),
    );
    const starts = segments.flatMap((live) =>
      [...live.documents()].map((document) => startOf(live.segment, document)).filter(({ path }) =>
        paths.has(path)
      )
    );
    for (const record of recordsOf(starts.sort(comparePlaces))) {
      for (let piece = record.next; piece !== undefined; piece = piece.next) {
        const { segment, document, offset: from } = piece;
        this.#seams.push({ record, from, to: from + segment.documents.tokens(document) });
      }
    }
  }

  /** In order, the matches of a pattern that cross a seam, in any file but `except`. */
  *places(pattern: Tokenized, except?: string): Generator<Place> {
    const { length } = pattern.tokens;
    for (const [record, end, matched] of this.#ends(pattern, except)) {
      if (matched === length) yield placeIn(record, end - length);
    }
  }

  /** The length of the longest end of a pattern that crosses a seam, or 0. */
  longestEnd(pattern: Tokenized, except?: string): number {
    return this.#ends(pattern, except).reduce((most, [, , matched]) => Math.max(most, matched), 0);
  }

  /** For each offset soon after a seam, the longest end of the pattern that ends there, if it crosses. */
  *#ends(pattern: Tokenized, except?: string): Generator<[Place, end: number, matched: number]> {
    const wanted = this.#backwards(pattern), most = wanted.length - 1;
    const overlaps = new Int32Array(wanted.length);
    matchPrefixes(wanted, wanted, overlaps, overlaps, 1);
    for (const seam of this.#seams) {
      if (seam.record.path === except || most === 0) continue;
      const radius = most > 2 * GLANCE && !this.#mayPassGlance(seam, wanted) ? GLANCE : most;
      const { end, symbols } = this.#around(seam, radius);
      const last = Math.min(seam.to, seam.from + radius),
        matched = new Int32Array(last - seam.from);
      matchPrefixes(symbols.subarray(end - last), wanted, overlaps, matched, 0);
      for (let at = matched.length - 1; at >= 0; at--) {
        if (matched[at] > matched.length - at) yield [seam.record, last - at, matched[at]];
      }
    }
  }

  /** Whether a pattern holds the `GLANCE` tokens before a seam, or those after it. */
  #mayPassGlance(seam: Seam, wanted: Int32Array): boolean {
    const { end, symbols } = this.#around(seam, GLANCE), cut = end - seam.from;
    return [cut, cut - GLANCE].some((start) => {
      if (start < 0 || start + GLANCE > symbols.length) return false;
      const side = symbols.slice(start, start + GLANCE).map(clip);
      for (let at = 0; at + GLANCE <= wanted.length; at++) {
        let length = 0;
        while (length < GLANCE && clip(wanted[at + length], length) === side[length]) length++;
        if (length === GLANCE) return true;
      }
      return false;
    });
  }

  #around(seam: Seam, radius: number): NonNullable<Seam["kept"]> {
    if (seam.kept !== undefined && seam.kept.radius >= radius) return seam.kept;
    const start = Math.max(0, seam.from - radius), end = Math.min(seam.to, seam.from + radius);
    const symbols = this.#backwards(excerptAt(placeIn(seam.record, start), end - start));
    if (symbols.length <= MOST_KEPT_TOKENS) seam.kept = { radius, end, symbols };
    return { radius, end, symbols };
  }

  /** The encoding of a text that is read from its end. */
  #backwards(text: Tokenized): Int32Array {
    const encoded = this.#encoder.encode(text, this.#symbols);
    const links = linkForward(encoded, new Int32Array(encoded.length));
    for (let at = 0; at < links.length; at++) if (encoded[at] >= STATIC) links[at] = encoded[at];
    return links.reverse();
  }
}

/**
 * The Z algorithm, on encoded texts. From `first` on, it fills `matched` with the length of the start
 * of `pattern` that matches at each place of `text`. `overlaps` is the same of the pattern in itself.
 */
function matchPrefixes(
  text: Int32Array,
  pattern: Int32Array,
  overlaps: Int32Array,
  matched: Int32Array,
  first: number,
): void {
  for (let at = first, start = 0, end = 0; at < matched.length; at++) {
    let length = at < end ? Math.min(overlaps[at - start], end - at) : 0;
    const most = Math.min(pattern.length, text.length - at);
    while (length < most && clip(text[at + length], length) === pattern[length]) length++;
    matched[at] = length;
    if (at + length <= end) continue;
    start = at;
    end = at + length;
  }
}
