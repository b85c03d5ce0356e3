/**
 * Finds one good copy for each piece of a file that has any: for the file and its types, then for
 * functions, then for runs of statements in what is left. Each piece costs a bounded number of
 * comparisons, however many copies it has. A file's pairs do not depend on which files were paired
 * before it, so threads and machines can share the files in any way.
 *
 * @module
 */

import { Flag } from "../align/code.ts";
import { Row } from "../corpus/bucket.ts";
import type { Corpus } from "../corpus/corpus.ts";
import type { Pair } from "../judge.ts";
import { SEED_TOKENS } from "../sketch/seeds.ts";
import type { Sketch } from "../sketch/sketch.ts";
import { ROOT } from "../sketch/tree.ts";
import { Span } from "../span.ts";
import { Tally } from "../tally.ts";
import { Anchors } from "./chains.ts";
import { grow, runsAround } from "./runs.ts";
import type { Search } from "./search.ts";

/** For each unit: the rows that it may visit, the units that it looks at, and those it aligns. */
const [LEAST_BUDGET, MOST_BUDGET, MOST_LOOKS, MOST_TRIES] = [64, 464, 5, 2];
/** A seed in a run is paired with this many others, or with one if it is common. */
const [NEIGHBOURS, COMMON] = [4, 32];
/** The share of `minTokens` that a chain's seeds must cover. */
const LEAST_CHAIN = 0.6;
const NO_START = Flag.Routine | Flag.Repetitive;
const [DIAGONALS, NEAR] = [1 << 12, 24];
const MOST_REMEMBERED = 1 << 18;
/** A pair as numbers: the file, the first node and the last of each span, and then its tally. */
const SPAN_NUMBERS = 3, PAIR_NUMBERS = 2 * SPAN_NUMBERS + Tally.NUMBERS;

/** The pairs in some `PairFinder`s' results, once each and the largest first. */
export function pairsIn(lists: readonly Float64Array[], corpus: Corpus): Pair[] {
  const pairs: Pair[] = [];
  for (const list of lists) {
    const spanAt = (at: number): Span =>
      new Span(corpus.sketch(list[at] | 0), list[at + 1] | 0, list[at + 2] | 0);
    for (let at = 0; at < list.length; at += PAIR_NUMBERS) {
      const tally = Tally.read(list, at + 2 * SPAN_NUMBERS);
      pairs.push({ a: spanAt(at), b: spanAt(at + SPAN_NUMBERS), tally });
    }
  }
  const spanOrder = (x: Span, y: Span): number =>
    Span.order(x, y) || x.first - y.first || x.last - y.last;
  const order = (x: Pair, y: Pair): number =>
    y.tally.credit - x.tally.credit || spanOrder(x.a, y.a) || spanOrder(x.b, y.b);
  return pairs.sort(order).filter((pair, at) => at === 0 || order(pairs[at - 1], pair) !== 0);
}

export class PairFinder {
  readonly #search: Search;
  /** Whether each recent pair was accepted. Most pairs are met from both sides. */
  readonly #verdicts = new Map<string, boolean>();
  /** For some distances between two seeds: the distance, and the last token that had it. */
  readonly #recent = new Int32Array(2 * DIAGONALS);
  #found: number[] = [];
  #sketch!: Sketch;
  /** 1 for each token of that file that has a copy. */
  #covered = new Uint8Array(0);

  constructor(search: Search) {
    this.#search = search;
  }

  /** The pairs of a sheaf's files, as numbers, but for some that this has given before. */
  pairSheaf(sheaf: number): Float64Array {
    const { corpus, corpus: { firstFiles }, units, focus } = this.#search;
    if (this.#verdicts.size > MOST_REMEMBERED) this.#verdicts.clear();
    this.#found = [];
    for (let file = firstFiles[sheaf]; file < firstFiles[sheaf + 1]; file++) {
      const sketch = this.#sketch = corpus.sketch(file);
      if (sketch.seeds.length === 0 || focus?.touches(new Span(sketch, ROOT)) === false) continue;
      this.#covered = new Uint8Array(sketch.starts.length);
      const spans = units.in(file);
      for (const span of spans) if (span.isDeclarations) this.#pairUnit(span);
      for (const span of spans) if (!span.isDeclarations) this.#pairUnit(span);
      this.#pairRuns();
    }
    corpus.forget();
    return new Float64Array(this.#found);
  }

  #pairUnit(span: Span): void {
    const { units, judge, judge: { settings }, focus } = this.#search;
    if (focus?.touches(span) === false) return;
    if (!this.#covered.subarray(span.from, span.to).includes(0)) return;
    const budget = Math.min(LEAST_BUDGET + (span.length >> 1), MOST_BUDGET);
    let tries = MOST_TRIES;
    for (
      const unit of units.near(span, budget, settings.minSimilarity).units.slice(0, MOST_LOOKS)
    ) {
      const other = units.span(unit);
      if (!judge.mayPair(span, other)) continue;
      if (this.#add(span, other)) return void (span.isDeclarations || this.#widen(span, other));
      if (--tries === 0) return;
    }
  }

  /** Two functions may be part of a longer copy. */
  #widen(a: Span, b: Span): void {
    const runs = grow(a, b, this.#search.judge.settings);
    if (runs !== undefined && runs[0].first !== runs[0].last) this.#add(...runs);
  }

  #pairRuns(): void {
    const { corpus, judge, judge: { settings } } = this.#search, sketch = this.#sketch;
    for (const chain of this.#anchors().chains(LEAST_CHAIN * settings.minTokens)) {
      const middle = SEED_TOKENS >> 1, here = chain.here + middle;
      if (this.#covered[here] === 1) continue;
      const other = corpus.sketchAt(chain.there);
      if (other.family !== sketch.family) continue;
      const runs = runsAround([
        new Span(sketch, sketch.tree.around(here)),
        new Span(other, other.tree.around(chain.there - corpus.baseOf(other) + middle)),
      ], settings);
      if (runs?.every((span) => judge.admits(span)) && judge.mayPair(...runs)) this.#add(...runs);
    }
  }

  /** The tokens of the file that have no copy yet, each with a few places that share its seed. */
  #anchors(): Anchors {
    const { corpus, index, judge: { settings: { minTokens } } } = this.#search;
    const sketch = this.#sketch, { seeds, code: { flags } } = sketch, base = corpus.baseOf(sketch);
    const anchors = new Anchors(0), covered = this.#covered, recent = this.#recent.fill(0);
    index.select(sketch);
    index.lookUp(0, seeds.length >> 1);
    for (let seed = 0; seed < seeds.length >> 1; seed++) {
      const here = seeds[2 * seed + 1];
      if (covered[here] === 1 || (flags[here] & NO_START) > 0) continue;
      const count = index.countOf(seed), rows = index.rowsOf(seed);
      if (count === 1) continue;
      const width = count < COMMON ? Math.min(count, NEIGHBOURS + 1) : 2;
      const first = index.rowsAround(seed, width);
      for (let row = first; row < first + width * Row.size; row += Row.size) {
        const there = rows[row + Row.Place];
        const shift = there - base - here, slot = 2 * (shift & (DIAGONALS - 1));
        if (2 * Math.abs(shift) < minTokens) continue;
        // Most seeds are shared by chance, so one counts only beside another at the same distance.
        const last = recent[slot + 1];
        if (recent[slot] === shift && last < here && here - last <= NEAR) {
          if (here - last > SEED_TOKENS >> 1) anchors.add(last, there - here + last);
          anchors.add(here, there);
        }
        recent[slot] = shift;
        recent[slot + 1] = here;
      }
    }
    return anchors;
  }

  #add(one: Span, other: Span): boolean {
    if (one.overlaps(other)) return false;
    const { corpus, judge, focus } = this.#search;
    const [a, b] = Span.order(one, other) < 0 ? [one, other] : [other, one];
    const [ours, theirs] = [corpus.fileOf(a.sketch), corpus.fileOf(b.sketch)];
    const key = `${ours} ${a.first} ${a.last} ${theirs} ${b.first} ${b.last}`;
    let isCopy = this.#verdicts.get(key);
    if (isCopy === undefined) {
      const pair = judge.pair(a, b);
      this.#verdicts.set(key, isCopy = pair !== undefined && focus?.added(pair) !== false);
      if (isCopy) {
        this.#found.push(ours, a.first, a.last, theirs, b.first, b.last, ...pair!.tally.numbers);
      }
    }
    for (const { sketch, from, to } of isCopy ? [a, b] : []) {
      if (sketch === this.#sketch) this.#covered.fill(1, from, to);
    }
    return isCopy;
  }
}
