import { type Alignment, CREDITS, Fit, type Stretch } from "./align/align.ts";
import { Flag, Shape } from "./align/code.ts";
import { DULL } from "./span.ts";

/** What merging two copies would cost, in tokens. */
const Cost = {
  /** The call that stands in for a copy. */
  Call: 10,
  /** A parameter for each literal that differs, and for each callee, member or type. */
  Literal: 3,
  Name: 8,
  /** A condition for each place where the code itself differs. */
  Edit: 8,
} as const;
/** The share of the savings that is left where only a template could hold both built-in types. */
const ACROSS_TYPES = 0.3;

/** The sums of one alignment, or of several. Lengths count both sides, and credits each pair once. */
export class Tally {
  length = 0;
  credit = 0;
  /** The same, for the tokens that are substance. */
  substance = 0;
  substanceCredit = 0;
  /** The credit of the substance that is not repetitive, and the most in any one function. */
  variedCredit = 0;
  largest = 0;
  /** How many paired literals, callees, members and types there are, and how many are the same. */
  words = 0;
  keptWords = 0;
  /** An estimate of the tokens that merging the two would save. */
  savings = 0;

  static of({ left, right, fits }: Alignment, a: Stretch, b: Stretch): Tally {
    const tally = new Tally(), { flags, shapes, symbols } = a.code, others = b.code.flags;
    tally.#count(a);
    tally.#count(b);
    let changed: Set<number> | undefined, cost: number = Cost.Call, worth = 0, types = 0;
    for (let pair = 0; pair < fits.length; pair++) {
      const at = left[pair], fit = fits[pair], credit = CREDITS[fit];
      const flag = flags[at] | others[right[pair]], isLiteral = shapes[at] === Shape.Literal;
      tally.credit += credit;
      if ((flag & Flag.Boilerplate) > 0) continue;
      if ((flag & DULL) === 0) tally.substanceCredit += credit;
      if ((flag & (DULL | Flag.Repetitive)) === 0) tally.variedCredit += credit;
      worth += (flag & (DULL | Flag.Repetitive)) === 0 ? credit : credit / 4;
      const isWord = isLiteral || (flag & Flag.Outside) > 0;
      if (isWord) tally.words++;
      const follows = pair === 0 ||
        (at === left[pair - 1] + 1 && right[pair] === right[pair - 1] + 1);
      if (fit === Fit.Clash || (!follows && (flag & DULL) === 0)) cost += Cost.Edit;
      if (fit === Fit.Same) tally.keptWords += Number(isWord);
      else if (fit === Fit.Changed && !isLiteral) types++;
      else if (fit !== Fit.Clash && isWord && !changed?.has(symbols[at])) {
        (changed ??= new Set()).add(symbols[at]);
        cost += isLiteral ? Cost.Literal : Cost.Name;
      }
    }
    tally.largest = tally.substanceCredit;
    tally.savings = Math.max(0, worth - cost) * (types > 1 ? ACROSS_TYPES : 1);
    return tally;
  }

  get similarity(): number {
    return this.length === 0 ? 0 : 2 * this.credit / this.length;
  }

  add(other: Tally): void {
    this.addUnpaired(other.length, other.substance);
    this.credit += other.credit;
    this.substanceCredit += other.substanceCredit;
    this.variedCredit += other.variedCredit;
    this.largest = Math.max(this.largest, other.largest);
    this.words += other.words;
    this.keptWords += other.keptWords;
    this.savings += other.savings;
  }

  addUnpaired(length: number, substance: number): void {
    this.length += length;
    this.substance += substance;
  }

  #count({ code: { flags }, ranges }: Stretch): void {
    for (let range = 0; range < ranges.length; range += 2) {
      const from = ranges[range], to = ranges[range + 1];
      this.length += to - from;
      for (let at = from; at < to; at++) if ((flags[at] & DULL) === 0) this.substance++;
    }
  }
}
