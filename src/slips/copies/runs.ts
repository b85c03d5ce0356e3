import { IntList } from "../../succinct/int_list.ts";
import { type Code, depthOf, Role } from "./code.ts";
import { Pairing, type Visit } from "./pairing.ts";

/** The fewest tokens of a run that leaves its function, unless it starts with one. */
const LEAST_TOKENS_APART = 16;
/** A stretch between gaps is also looked at alone if it has so many tokens. */
const LEAST_TOKENS_ALONE = 24;
/** Outside functions, a longer run is a table that merely has the shape of another. */
const MOST_LOOSE_PHRASES = 64;
/** In a series of single lines, one may be the copy of any of so many before it. */
const SERIES_REACH = 10;

/** A **run** of phrases that face each other. It is cut into the pairings that are worth a look. */
export class Run {
  /** Pairs of an earlier phrase and a later, in order. A **place** is an even index into them. */
  readonly pairs = new IntList();
  readonly pairing = new Pairing();
  readonly #code: Code;
  readonly #visit: Visit;

  constructor(code: Code, visit: Visit) {
    this.#code = code;
    this.#visit = visit;
  }

  /** A run that overlaps itself is a series. It is cut into units, counting from each end. */
  visit(): void {
    const { items, length } = this.pairs;
    let from = 0, to = 0, firstUnit = 0;
    for (; from < length; from = to) {
      while (to < length && items[to] < items[from + 1]) to += 2;
      firstUnit ||= to;
      if (this.#visitPlaces(from, to) && to - from > 2) this.#visitParts(from, to);
    }
    if (length % firstUnit === 0) return;
    for (from = to = length; to > 0; to = from) {
      while (from > 0 && items[from - 1] > items[to - 2]) from -= 2;
      this.#visitPlaces(from, to);
    }
  }

  /** A part may be a faithful copy where the whole is not: a function, a stretch, or a line. */
  #visitParts(from: number, to: number): void {
    const { shapes, roles, phrases } = this.#code, { items } = this.pairs;
    let isSeries = items[from + 1] - items[from] <= SERIES_REACH, start = from, stretch = from;
    for (let at = from + 2; at <= to; at += 2) {
      const isEnd = at === to,
        endsFunction = isEnd || (roles[phrases[items[at + 1]]] & Role.Boundary) !== 0;
      const isGap = !isEnd && items[at] + items[at + 1] > items[at - 2] + items[at - 1] + 2;
      isSeries &&= isEnd || shapes[items[at]] === shapes[items[from]];
      if (!endsFunction && !isGap) continue;
      const isPart = isGap && !endsFunction || stretch > start;
      if (isPart && this.#tokens(stretch, at) >= LEAST_TOKENS_ALONE) this.#visitPlaces(stretch, at);
      stretch = at;
      if (endsFunction && at - start < to - from) this.#visitPlaces(start, at);
      if (endsFunction) start = at;
    }
    for (let at = from; isSeries && at < to; at += 2) this.#visitPlaces(at, at + 2);
  }

  #tokens(from: number, to: number): number {
    const { phrases } = this.#code, { items } = this.pairs;
    return phrases[items[to - 2] + 1] - phrases[items[from]];
  }

  #visitPlaces(from: number, to: number): boolean {
    const code = this.#code,
      { phrases, owners, roles } = code,
      { pairing, pairs: { items } } = this;
    const first = items[from], isWhole = (roles[phrases[first]] & Role.Boundary) !== 0;
    if (
      owners[first] < 0 && owners[items[to - 2]] < 0 && !isWhole &&
      to - from > 2 * MOST_LOOSE_PHRASES
    ) return true;
    const isApart = owners[first] !== owners[items[from + 1]] && !isWhole;
    if (isApart && this.#tokens(from, to) < LEAST_TOKENS_APART) return true;
    pairing.clear();
    for (let at = from; at < to; at += 2) {
      const a = items[at], b = items[at + 1];
      if (at > from) {
        const x = items[at - 2], y = items[at - 1];
        pairing.edits += Math.max(a - x, b - y) - 1;
        if (depthOf(code, a) - depthOf(code, x) !== depthOf(code, b) - depthOf(code, y)) {
          pairing.edits++;
        }
      }
      pairing.add(code, phrases[a], phrases[b], phrases[a + 1] - phrases[a]);
    }
    return this.#visit(pairing);
  }
}
