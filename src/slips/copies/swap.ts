import { keyOf, type Lexicon } from "./lexicon.ts";
import { areCounterparts, hashPart, isDigit, splitParts } from "./name_parts.ts";
import { toText } from "../../utf8.ts";

/** Which side of a swap a word has, as bits. */
export const Side = { Old: 1, New: 2 } as const;

/** What differs between two words, without the parts that they start and end with: `rx` to `tx`. */
export class Swap {
  /** The words that it was read from. */
  readonly before: number;
  readonly after: number;
  readonly old: Int32Array;
  readonly new: Int32Array;
  readonly #lexicon: Lexicon;
  readonly #offset: number;

  constructor(lexicon: Lexicon, before: number, after: number) {
    const a = lexicon.partsOf(before), b = lexicon.partsOf(after);
    const { head, tail } = sharedEnds(a, 0, a.length, b, 0, b.length);
    this.before = before;
    this.after = after;
    this.old = a.subarray(head, a.length - tail);
    this.new = b.subarray(head, b.length - tail);
    this.#lexicon = lexicon;
    this.#offset = head;
  }

  /** Whether it is between such words as `min` and `max`. */
  get isUsual(): boolean {
    return this.old.length === 1 && this.new.length === 1 &&
      areCounterparts(this.old[0], this.new[0]);
  }

  /** Whether one side is the other with more parts at an end. */
  get isExtension(): boolean {
    const { old, new: fresh } = this;
    return old.length !== fresh.length && (old[0] === fresh[0] || old.at(-1) === fresh.at(-1));
  }

  get isOfDigits(): boolean {
    const spelling = this.#lexicon.spelling(this.before);
    return this.old.length === 1 && isDigit(spelling[splitParts(spelling).items[2 * this.#offset]]);
  }

  /** Bits of `Side`. Where one side holds the other, a word has only the longer. */
  sidesOf(word: number): number {
    const lexicon = this.#lexicon, entry = lexicon.entry(word), { items } = lexicon.parts;
    const from = entry + 1, to = from + items[entry];
    const hasOld = indexOf(items, from, to, this.old) >= 0;
    const hasNew = indexOf(items, from, to, this.new) >= 0;
    if (!hasOld || !hasNew) return hasOld ? Side.Old : hasNew ? Side.New : 0;
    if (indexOf(this.new, 0, this.new.length, this.old) >= 0) return Side.New;
    return indexOf(this.old, 0, this.old.length, this.new) >= 0 ? Side.Old : Side.Old | Side.New;
  }

  /** The key of what it makes of a word, or -1 if the word lacks the old side. */
  keyAfter(word: number): number {
    if (word === this.before) return this.#lexicon.key(this.after);
    const entry = this.#lexicon.entry(word), { items } = this.#lexicon.parts;
    const from = entry + 1, to = from + items[entry], at = indexOf(items, from, to, this.old);
    if (at < 0) return -1;
    const key = keyOf(this.new, 0, this.new.length, keyOf(items, from, at));
    return keyOf(items, at + this.old.length, to, key);
  }

  /** What it makes of `text`, which has the old side, in the case and style of that. */
  apply(text: Uint8Array): string {
    const { items: bounds, length } = splitParts(text), parts: number[] = [];
    for (let at = 0; at < length; at += 2) parts.push(hashPart(text, bounds[at], bounds[at + 1]));
    const at = Math.max(0, indexOf(parts, 0, parts.length, this.old));
    const start = bounds[2 * at], end = bounds[2 * (at + this.old.length) - 1];
    const written = restyle(this.#newText, {
      part: toText(text, start, end),
      whole: toText(text),
    });
    return toText(text, 0, start) + written + toText(text, end);
  }

  get #newText(): string {
    const spelling = this.#lexicon.spelling(this.after), count = this.new.length;
    const { items } = splitParts(spelling);
    return toText(spelling, items[2 * this.#offset], items[2 * (this.#offset + count) - 1]);
  }
}

const ends = { head: 0, tail: 0 };

/**
 * How many parts two words share at each end, leaving each at least one if it has any. The result
 * lasts until the next call.
 */
export function sharedEnds(
  a: Int32Array,
  aFrom: number,
  aTo: number,
  b: Int32Array,
  bFrom: number,
  bTo: number,
): typeof ends {
  const most = Math.min(aTo - aFrom, bTo - bFrom) - 1;
  let head = 0, tail = 0;
  while (head < most && a[aFrom + head] === b[bFrom + head]) head++;
  while (head + tail < most && a[aTo - 1 - tail] === b[bTo - 1 - tail]) tail++;
  ends.head = head;
  ends.tail = tail;
  return ends;
}

function indexOf(parts: ArrayLike<number>, from: number, to: number, wanted: Int32Array): number {
  for (let at = from; at + wanted.length <= to; at++) {
    let same = 0;
    while (same < wanted.length && parts[at + same] === wanted[same]) same++;
    if (same === wanted.length) return at;
  }
  return -1;
}

/** Writes `text` as `part` is written in `whole`. */
function restyle(text: string, { part, whole }: { part: string; whole: string }): string {
  const pieces = text.split(/[^\p{L}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})/u).map((piece) =>
    piece.toLowerCase()
  );
  const joint = /[\p{L}\p{N}]([_ -])[\p{L}\p{N}]/u.exec(part + "\n" + whole)?.[1];
  const isUpper = !/\p{Ll}/u.test(part) && (part.length > 1 || !/\p{Ll}/u.test(whole));
  if (isUpper && /\p{Lu}/u.test(whole)) return pieces.join(joint ?? "_").toUpperCase();
  const joined = pieces.map((piece, at) => at > 0 && !joint ? capitalized(piece) : piece)
    .join(joint ?? "");
  return /^\p{Lu}/u.test(part) ? capitalized(joined) : joined;
}

function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
