import type { Mark, Passage } from "./passages.ts";

/** A passage adds duplication if this share of its marks do, or all that span so many tokens. */
const NEW_SHARE = 2 / 3;
const NEW_TOKENS = 50;

/** For each mark's hash, a number of places. */
export type MarkCounts = Map<number, number>;

/** Adds `count` places of a mark. */
export function addCount(counts: MarkCounts, hash: number, count: number): void {
  counts.set(hash, (counts.get(hash) ?? 0) + count);
}

/** Counts the places of marks. One that lies in several findings counts once. */
export class MarkCounter {
  /** For each document, the offsets that are counted. */
  readonly #counted = new Map<string, Set<number>>();

  /** Adds to `counts` the places in `passages` that no earlier call had. */
  count(passages: readonly Passage[], counts: MarkCounts): void {
    for (const { marks, places } of passages) {
      for (const { path, record = "", offset: first } of places) {
        const document = `${path}\0${record}`, counted = this.#counted.get(document) ?? new Set();
        this.#counted.set(document, counted);
        for (const { hash, offset } of marks) {
          if (counted.has(first + offset)) continue;
          counted.add(first + offset);
          addCount(counts, hash, 1);
        }
      }
    }
  }
}

/** Whether a passage is mostly, or for a long stretch, in more places than are accepted. */
export function addsDuplication(
  marks: readonly Mark[],
  found: MarkCounts,
  accepted: MarkCounts,
): boolean {
  // A mark with one place too many is blamed once, however often the passage repeats it.
  const blamed: MarkCounts = new Map();
  let added = 0, from = -1;
  for (const { hash, offset } of marks) {
    if (found.get(hash)! <= (accepted.get(hash) ?? 0) + (blamed.get(hash) ?? 0)) {
      from = -1;
      continue;
    }
    addCount(blamed, hash, 1);
    added++;
    if (from < 0) from = offset;
    if (offset - from >= NEW_TOKENS) return true;
  }
  return added > NEW_SHARE * marks.length;
}

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
const DIGIT_BITS = 6;
const DIGIT_MASK = 63;
const SHIFTS = [24, 18, 12, 6, 0];
const WORD = /^(\d+):((?:[\w-]{5})+)$/;

/** Words such as `2:aaaaabbbbb`: a count, then the hashes that have it, in five digits each. */
export function countsText(counts: MarkCounts): string {
  const digits = ([hash]: [number, number]): string =>
    SHIFTS.map((shift) => DIGITS[hash >> shift & DIGIT_MASK]).join("");
  return Array.from(
    Map.groupBy(counts, ([, count]) => count),
    ([count, marks]) => `${count}:${marks.map(digits).join("")}`,
  ).join(" ");
}

/** The reverse of `countsText`. Undefined if it could not have made `text`. */
export function parseCounts(text: string): MarkCounts | undefined {
  const counts: MarkCounts = new Map();
  for (const word of text.split(" ")) {
    const [, count, digits] = WORD.exec(word) ?? [];
    if (count === undefined) return undefined;
    for (let at = 0; at < digits.length;) {
      let hash = 0;
      for (const _ of SHIFTS) hash = hash << DIGIT_BITS | DIGITS.indexOf(digits[at++]);
      addCount(counts, hash, Number(count));
    }
  }
  return counts;
}
