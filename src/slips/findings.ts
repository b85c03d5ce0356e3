/** What both kinds of finding share: their bar, their order, and what silences them. */

import { wrongArgument } from "../errors.ts";
import { ignoredRanges } from "../findings/ignore_comments.ts";
import type { Tokenized } from "../languages/token_list.ts";
import { firstWhere } from "../succinct/arrays.ts";
import { advance, located } from "../tokens/fragment.ts";
import { ShapeHash } from "../tokens/fingerprint.ts";
import { byPath, LINE_FEED, toBytes, toText } from "../utf8.ts";
import type { Passage, SlipOptions } from "./slip_report.ts";

const DEFAULT_MIN_CONFIDENCE = 0.5;
const IGNORE = /pmatch:ignore(?![\w-])/g;

export function minConfidenceOf({ minConfidence = DEFAULT_MIN_CONFIDENCE }: SlipOptions): number {
  if (typeof minConfidence === "number" && minConfidence >= 0 && minConfidence <= 1) {
    return minConfidence;
  }
  throw wrongArgument("The least confidence", minConfidence, "a number from 0 to 1");
}

/** The order of findings of equal confidence. */
export function byPlace(a: Omit<Passage, "text">, b: Omit<Passage, "text">): number {
  return byPath(a, b) || a.start.line - b.start.line || a.start.column - b.start.column;
}

export function fingerprintOfWords(words: readonly string[]): string {
  const hash = new ShapeHash();
  for (const bytes of words.map(toBytes)) hash.idOf(bytes, 0, bytes.length);
  return hash.digest();
}

/** The findings that `earlier` did not have, or had fewer of. */
export function addedTo<T extends { fingerprint: string }>(earlier: readonly T[], now: T[]): T[] {
  const [before, after] = [earlier, now].map((all) => Map.groupBy(all, (each) => each.fingerprint));
  return now.filter(({ fingerprint }) =>
    after.get(fingerprint)!.length > (before.get(fingerprint)?.length ?? 0)
  );
}

/** Describes places in one file. */
export class Locator {
  readonly #path: string;
  readonly #source: Tokenized;
  readonly #lineStarts: number[] = [0];
  readonly #ignored: [number, number][];

  constructor(path: string, source: Tokenized) {
    const { text } = this.#source = source;
    this.#path = path;
    for (let at = 0; (at = text.indexOf(LINE_FEED, at) + 1) > 0;) this.#lineStarts.push(at);
    this.#ignored = ignoredRanges(source);
  }

  /** The bytes `[start, end)`. */
  passage(start: number, end: number): Passage {
    const { text } = this.#source, line = this.#lineOf(start);
    const first = advance({ line, column: 1 }, text, this.#lineStarts[line - 1], start);
    const last = advance(first, text, start, end);
    return located(text, {
      path: this.#path,
      start: first,
      end: last,
      text: toText(text, start, end),
    });
  }

  /** Whether they start between ignore comments, or one of their lines has `pmatch:ignore`. */
  isSilenced(start: number, end: number): boolean {
    const { text, tokens: { length, starts, ends } } = this.#source;
    const tokenAt = (byte: number): number => firstWhere(0, length, (at) => ends[at] > byte);
    const first = tokenAt(start), from = this.#lineStarts[this.#lineOf(start) - 1];
    if (this.#ignored.some(([from, to]) => first >= from && first < to)) return true;
    // With one character a byte, an index is also an offset.
    const lines = new TextDecoder("latin1").decode(
      text.subarray(from, this.#lineStarts[this.#lineOf(end)]),
    );
    return lines.matchAll(IGNORE).some(({ index }) => {
      const next = tokenAt(from + index);
      return next === length || starts[next] > from + index;
    });
  }

  #lineOf(byte: number): number {
    return firstWhere(0, this.#lineStarts.length, (line) => this.#lineStarts[line] > byte);
  }
}
