/** Turns pairs into groups that do not repeat each other, the largest copies first. */

import { compare } from "../compare.ts";
import type { Pair } from "../judge.ts";
import { Span } from "../span.ts";
import type { Tally } from "../tally.ts";
import { Anchors } from "./chains.ts";
import { Coverage } from "./coverage.ts";
import { fit } from "./fit.ts";
import type { Search } from "./pairs.ts";

/** The rows that the first search for more copies may visit. It grows while copies turn up. */
const [LEAST_BUDGET, GROWTH, COPIES_TO_GROW] = [600, 8, 3];
/** The search ends after so many failures, and more for each success. */
const MOST_FAILURES = 8;
/** The share of a run that a chain's seeds must cover. */
const LEAST_CHAIN = 0.15;

/** A copy, and how it compares with the first of its group. */
export interface Member {
  span: Span;
  tally: Tally;
}

export interface Group {
  first: Span;
  /** In order of path and position. */
  others: Member[];
}

export function groupPairs(pairs: Pair[], search: Search): Group[] {
  const reported = new Coverage(), groups: Group[] = [];
  pairs.sort((x, y) => y.tally.credit - x.tally.credit || Span.order(x.a, y.a));
  for (const { a, b, tally } of pairs) {
    const [hasA, hasB] = [reported.holds(a), reported.holds(b)];
    if (hasA && hasB) continue;
    const [first, span] = hasA ? [b, a] : [a, b];
    const gatherer = new Gatherer({ first, others: [{ span, tally }] }, search, reported);
    const group = ordered(gatherer.gather(), search);
    groups.push(group);
    reported.add(group.first);
    for (const { span } of group.others) reported.add(span);
  }
  return groups;
}

/** Adds to a group the copies of its first span. At most one lies in an earlier group. */
class Gatherer {
  readonly #group: Group;
  readonly #search: Search;
  readonly #reported: Coverage;
  readonly #taken = new Coverage();
  #mayBorrow: boolean;

  constructor(group: Group, search: Search, reported: Coverage) {
    this.#group = group;
    this.#search = search;
    this.#reported = reported;
    this.#mayBorrow = !reported.holds(group.others[0].span);
    this.#taken.add(group.first);
    this.#taken.add(group.others[0].span);
  }

  gather(): Group {
    const { first, others } = this.#group;
    for (let budget = LEAST_BUDGET + 2 * first.length;; budget *= GROWTH) {
      const before = others.length;
      const isCut = first.kind === "statements" ? this.#addRuns(budget) : this.#addUnits(budget);
      if (!isCut || others.length < before + COPIES_TO_GROW) return this.#group;
    }
  }

  #addUnits(budget: number): boolean {
    const { units, judge } = this.#search, { first } = this.#group;
    const { spans, isCut } = units.near(first, budget);
    let patience = MOST_FAILURES;
    for (const span of spans) {
      if (!this.#isFree(span)) continue;
      if (!judge.mayPair(first, span)) patience -= 1 / 4;
      else patience += this.#take(span, judge.pair(first, span)?.tally) ? 2 : -1;
      if (patience <= 0) break;
    }
    return isCut;
  }

  #addRuns(budget: number): boolean {
    const { index, judge } = this.#search, { first } = this.#group;
    const { places, seeds } = index, base = index.baseOf(first.sketch);
    const anchors = new Anchors(first.from);
    const isCut = index.probe(first, budget, (seed, firstRow, rows) => {
      for (let row = firstRow; row < firstRow + rows; row++) {
        anchors.add(places[seed] - base, places[seeds[row]]);
      }
    });
    const chains = anchors.chains(0);
    let patience = MOST_FAILURES / 2;
    for (const chain of chains) {
      if (patience <= 0 || chain.covered < LEAST_CHAIN * chains[0].covered) break;
      const sketch = index.sketchAt(chain.there), origin = index.baseOf(sketch);
      const [start, end, there] = [chain.start, chain.end, chain.there].map((at) => at - origin);
      if (sketch.family !== first.sketch.family || this.#taken.of(sketch)?.[there] === 1) continue;
      if (!this.#mayBorrow && this.#reported.of(sketch)?.[there] === 1) continue;
      const found = fit(
        first,
        sketch,
        { ...chain, start, end, there },
        judge.settings.minSimilarity,
      );
      const isCopy = found !== undefined && this.#isFree(found.span) &&
        this.#take(found.span, judge.pair(first, found.span)?.tally);
      patience += isCopy ? 2 : -1;
    }
    return isCut;
  }

  #isFree(span: Span): boolean {
    return this.#taken.shareOf(span) === 0 && (this.#mayBorrow || !this.#reported.holds(span));
  }

  #take(span: Span, tally: Tally | undefined): boolean {
    if (tally === undefined) return false;
    this.#mayBorrow &&= !this.#reported.holds(span);
    this.#group.others.push({ span, tally });
    this.#taken.add(span);
    return true;
  }
}

/** Sorts a group, and starts it with its earliest span if all the others are like that one too. */
function ordered({ first, others }: Group, { judge }: Search): Group {
  others.sort((x, y) => Span.order(x.span, y.span));
  const [earliest, ...rest] = others;
  if (Span.order(first, earliest.span) < 0) return { first, others };
  const again = [{ span: first, tally: earliest.tally }];
  for (const { span } of rest) {
    const { tally } = compare(earliest.span, span);
    if (tally.similarity < judge.settings.minSimilarity) return { first, others };
    again.push({ span, tally });
  }
  return { first: earliest.span, others: again.sort((x, y) => Span.order(x.span, y.span)) };
}
