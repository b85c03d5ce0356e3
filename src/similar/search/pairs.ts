/**
 * Finds one good copy for each piece of code that has any: for files and types, then for functions,
 * then for runs of statements in what is left. Each piece costs a bounded number of comparisons,
 * however many copies it has.
 *
 * @module
 */

import { Flag } from "../align/code.ts";
import type { Comparison } from "../compare.ts";
import type { Judge, Pair } from "../judge.ts";
import { SEED_TOKENS } from "../sketch/seeds.ts";
import type { Sketch } from "../sketch/sketch.ts";
import { ROOT } from "../sketch/tree.ts";
import { Span } from "../span.ts";
import { Anchors } from "./chains.ts";
import { Coverage } from "./coverage.ts";
import { grow, runsAround } from "./runs.ts";
import type { SeedIndex } from "./seed_index.ts";
import type { Units } from "./units.ts";

/** For each unit: the rows that it may visit, the units that it looks at, and those it aligns. */
const [LEAST_BUDGET, MOST_LOOKS, MOST_TRIES] = [64, 5, 2];
/** A seed in a run is paired with this many others, or with one if it is common. */
const [NEIGHBOURS, COMMON] = [4, 32];
/** The share of `minTokens` that a chain's seeds must cover. */
const LEAST_CHAIN = 0.6;
const NO_START = Flag.Routine | Flag.Repetitive;
const [DIAGONALS, NEAR] = [1 << 12, 24];

/** What a search works with. */
export interface Search {
  index: SeedIndex;
  units: Units;
  judge: Judge;
  /** Narrows it to the pairs that some work added. */
  focus?: {
    touches(span: Span): boolean;
    added(pair: Pair & Comparison): boolean;
  };
}

export function findPairs(search: Search): Pair[] {
  const finder = new PairFinder(search), { spans } = search.units;
  for (const span of spans) if (span.isDeclarations) finder.pairUnit(span);
  for (const span of spans) if (!span.isDeclarations) finder.pairUnit(span);
  for (const sketch of search.index.sketches) finder.pairRuns(sketch);
  return finder.pairs;
}

class PairFinder {
  readonly pairs: Pair[] = [];
  readonly #search: Search;
  readonly #covered = new Coverage();
  /** For each unit, those that have already been compared with it. */
  readonly #refused = new Map<Span, Span[]>();
  /** For some distances between two seeds: the distance, and the last place that had it. */
  readonly #recent = new Int32Array(2 * DIAGONALS);

  constructor(search: Search) {
    this.#search = search;
  }

  pairUnit(span: Span): void {
    const { units, judge, focus } = this.#search;
    if (focus?.touches(span) === false || this.#covered.shareOf(span) === 1) return;
    let tries = MOST_TRIES;
    for (
      const other of units.near(span, LEAST_BUDGET + Math.min(span.length >> 1, 400)).spans.slice(
        0,
        MOST_LOOKS,
      )
    ) {
      if (this.#refused.get(span)?.includes(other) || !judge.mayPair(span, other)) continue;
      if (this.#add(span, other)) return void (span.isDeclarations || this.#widen(span, other));
      if (!this.#refused.get(other)?.push(span)) this.#refused.set(other, [span]);
      if (--tries === 0) return;
    }
  }

  /** Two functions may be part of a longer copy. */
  #widen(a: Span, b: Span): void {
    const runs = grow(a, b, this.#search.judge.settings);
    if (runs !== undefined && runs[0].first !== runs[0].last) this.#add(...runs);
  }

  pairRuns(sketch: Sketch): void {
    if (sketch.seeds.length === 0) return;
    const { index, judge, judge: { settings }, focus } = this.#search,
      file = new Span(sketch, ROOT);
    if (focus?.touches(file) === false) return;
    const { places, counts } = index, base = index.baseOf(sketch), { flags } = sketch.code;
    const anchors = new Anchors(0), covered = this.#covered.of(sketch), recent = this.#recent;
    const [first, end] = index.seedsIn(file);
    for (let seed = first; seed < end; seed++) {
      const here = sketch.seeds[2 * (seed - first) + 1],
        rows = counts[seed] <= NEIGHBOURS + 1
          ? counts[seed]
          : counts[seed] < COMMON
          ? NEIGHBOURS + 1
          : 2;
      if (rows === 1 || covered?.[here] === 1 || (flags[here] & NO_START) > 0) continue;
      for (let row = index.rowsAround(seed, rows), last = row + rows; row < last; row++) {
        const there = places[row];
        const shift = there - base - here, slot = 2 * (shift & (DIAGONALS - 1));
        if (2 * Math.abs(shift) < settings.minTokens) continue;
        // Most seeds are shared by chance, so one counts only beside another at the same distance.
        const last = recent[slot + 1] - base;
        if (recent[slot] === shift && last < here && here - last <= NEAR) {
          if (here - last > SEED_TOKENS >> 1) anchors.add(last, there - here + last);
          anchors.add(here, there);
        }
        recent[slot] = shift;
        recent[slot + 1] = base + here;
      }
    }
    for (const chain of anchors.chains(LEAST_CHAIN * settings.minTokens)) {
      const other = index.sketchAt(chain.there), middle = SEED_TOKENS >> 1;
      const here = chain.here + middle, there = chain.there - index.baseOf(other) + middle;
      if (this.#covered.of(sketch)?.[here] === 1 || other.family !== sketch.family) continue;
      const runs = runsAround([
        new Span(sketch, sketch.tree.around(here)),
        new Span(other, other.tree.around(there)),
      ], settings);
      if (runs?.every((span) => judge.admits(span)) && judge.mayPair(...runs)) this.#add(...runs);
    }
  }

  #add(one: Span, other: Span): boolean {
    const { judge, focus } = this.#search;
    const pair = one.overlaps(other) ? undefined : judge.pair(one, other);
    if (pair === undefined || focus?.added(pair) === false) return false;
    const { a, b, tally } = pair;
    this.pairs.push({ a, b, tally });
    this.#covered.add(a);
    this.#covered.add(b);
    return true;
  }
}
