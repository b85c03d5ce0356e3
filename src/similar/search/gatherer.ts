import { firstWhere } from "../../succinct/arrays.ts";
import { compare } from "../compare.ts";
import { Row } from "../corpus/bucket.ts";
import { SEED_TOKENS } from "../sketch/seeds.ts";
import type { Sketch } from "../sketch/sketch.ts";
import type { Span } from "../span.ts";
import type { Tally } from "../tally.ts";
import { Anchors } from "./chains.ts";
import type { Coverage } from "./coverage.ts";
import { fit, isRagged } from "./fit.ts";
import type { Member } from "./groups.ts";
import type { Search } from "./search.ts";

/** The rows that the first search for more copies may visit. It grows while copies turn up. */
const [LEAST_BUDGET, GROWTH, COPIES_TO_GROW] = [120, 8, 2];
/** The search ends after so many failures, and two more for each success. */
const MOST_FAILURES = 2;
/** A chain must cover this share of what the best one does. */
const LEAST_CHAIN = 0.3;

/** A pair to find more copies of, and what earlier groups hold. */
export interface Gathering {
  spans: [first: Span, other: Span];
  reported: Coverage;
  /** Whether a span that overlaps an earlier group may be the one such span of this group. */
  mayBorrow(span: Span): boolean;
}

/** Finds the other copies of a span, at a cost that follows their number. */
export class Gatherer {
  readonly #search: Search;
  readonly #gathering: Gathering;
  readonly #first: Span;
  readonly #copies: Member[] = [];
  readonly #taken = new Map<Sketch, Span[]>();
  readonly #refused = new Set<number>();
  #hasBorrowed: boolean;

  constructor(search: Search, gathering: Gathering) {
    this.#search = search;
    this.#gathering = gathering;
    this.#first = gathering.spans[0];
    this.#hasBorrowed = gathering.reported.shareOf(gathering.spans[1]) > 0;
    for (const span of gathering.spans) this.#occupy(span);
  }

  gather(): Member[] {
    const first = this.#first, copies = this.#copies;
    for (let budget = LEAST_BUDGET + Math.min(first.length, 1000);; budget *= GROWTH) {
      const before = copies.length;
      const isCut = first.kind === "statements" ? this.#addRuns(budget) : this.#addUnits(budget);
      if (!isCut || copies.length < before + COPIES_TO_GROW) return copies;
    }
  }

  #addUnits(budget: number): boolean {
    const { units, judge } = this.#search;
    const near = units.near(this.#first, budget, judge.settings.minSimilarity);
    let patience = MOST_FAILURES;
    for (const unit of near.units) {
      if (patience <= 0) break;
      const span = units.span(unit);
      if (this.#refused.has(unit) || !this.#isFree(span)) continue;
      const isLikely = judge.mayPair(this.#first, span);
      if (isLikely && this.#take(span)) patience += 2;
      else {
        patience -= isLikely ? 1 : 1 / 3;
        this.#refused.add(unit);
      }
    }
    return near.isCut;
  }

  #addRuns(budget: number): boolean {
    const { corpus, index, judge: { settings } } = this.#search, first = this.#first;
    const anchors = new Anchors(first.from);
    const isCut = index.probe(first, budget, (seed, from, to) => {
      const here = index.tokenOf(seed), rows = index.rowsOf(seed);
      for (let row = from; row < to; row += Row.size) anchors.add(here, rows[row + Row.Place]);
    });
    const chains = anchors.chains(SEED_TOKENS + 1);
    let patience = MOST_FAILURES;
    for (const chain of chains) {
      if (patience <= 0 || chain.covered < LEAST_CHAIN * chains[0].covered) break;
      const sketch = corpus.sketchAt(chain.there), origin = corpus.baseOf(sketch);
      const [start, end, there] = [chain.start, chain.end, chain.there].map((at) => at - origin);
      if (sketch.family !== first.sketch.family || this.#isTaken(sketch, there, there + 1)) {
        continue;
      }
      if (this.#hasBorrowed && this.#gathering.reported.of(sketch)?.[there] === 1) continue;
      const found = fit(first, sketch, { ...chain, start, end, there }, settings.minSimilarity);
      const isWhole = found && this.#isFree(found.span) && !isRagged(first, found);
      patience += isWhole && this.#take(found.span, found.tally) ? 2 : -1;
    }
    return isCut;
  }

  #isFree(span: Span): boolean {
    const { reported, mayBorrow } = this.#gathering;
    if (this.#isTaken(span.sketch, span.from, span.to)) return false;
    const share = reported.shareOf(span);
    return share === 0 || (share === 1 && !this.#hasBorrowed && mayBorrow(span));
  }

  #isTaken(sketch: Sketch, from: number, to: number): boolean {
    const spans = this.#taken.get(sketch) ?? [];
    return spans[firstWhere(0, spans.length, (at) => spans[at].to > from)]?.from < to;
  }

  #occupy(span: Span): void {
    const spans = this.#taken.get(span.sketch) ?? [];
    spans.splice(firstWhere(0, spans.length, (at) => spans[at].from > span.from), 0, span);
    this.#taken.set(span.sketch, spans);
  }

  #take(span: Span, known?: Tally): boolean {
    const { judge } = this.#search, original = this.#first;
    const tally = known ?? compare(original, span, judge.settings.minSimilarity).tally;
    if (!judge.accepts(original, span, tally)) return false;
    this.#hasBorrowed ||= this.#gathering.reported.shareOf(span) > 0;
    this.#copies.push({ span, original, tally });
    this.#occupy(span);
    return true;
  }
}
