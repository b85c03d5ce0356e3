import { PmatchError } from "../errors.ts";
import { resolveCopyOptions } from "../findings/copy_options.ts";
import { sharedWords, similarityBound } from "./bounds.ts";
import { compare, type Comparison } from "./compare.ts";
import type { SimilarOptions } from "./similar_report.ts";
import { Span } from "./span.ts";
import type { Tally } from "./tally.ts";

export type Settings = Required<SimilarOptions>;

const DEFAULT_MIN_SIMILARITY = 0.7;
/** Copies share at least this much substance, as a part of `minTokens`: functions, and the rest. */
const [SUBSTANCE_OF_FUNCTIONS, SUBSTANCE_OF_RUNS] = [0.3, 0.7];
/** Their substance alone may be this much less alike than the whole must be. */
const SUBSTANCE_SLACK = 0.1;
/** All but functions must be this alike, or else save this share of their substance: files, half. */
const [CLOSE, LEAST_SAVED] = [0.85, 0.27];
/** A function with a smaller share of substance is a table. */
const LEAST_SUBSTANCE = 0.15;

/** Checks the options, and fills the gaps. */
export function resolveSettings(options: SimilarOptions): Settings {
  const { minSimilarity = DEFAULT_MIN_SIMILARITY } = options;
  if (typeof minSimilarity !== "number" || !(minSimilarity > 0 && minSimilarity <= 1)) {
    throw new PmatchError(
      "input",
      `The least similarity is ${minSimilarity}; give a number above 0 and up to 1, such as 0.8`,
    );
  }
  return { ...resolveCopyOptions(options), minSimilarity };
}

/** Two spans that are copies of each other, in the order of results. */
export interface Pair {
  a: Span;
  b: Span;
  tally: Tally;
}

/** Decides which pairs of spans are worth reporting. The answer depends on those two alone. */
export class Judge {
  readonly settings: Settings;

  constructor(settings: Settings) {
    this.settings = settings;
  }

  /** Whether a span can be a fragment. */
  admits(span: Span): boolean {
    const { minTokens } = this.settings;
    if (!span.isWhole || (span.length < minTokens && span.size < minTokens)) return false;
    const share = span.isDeclarations ? 0 : LEAST_SUBSTANCE;
    return span.substance() >= Math.max(SUBSTANCE_OF_FUNCTIONS * minTokens, share * span.length);
  }

  /** Whether two spans are worth comparing. It is quickest if `one` is the same as last time. */
  mayPair(one: Span, other: Span): boolean {
    const { minSimilarity, all } = this.settings;
    if (one.sketch.family !== other.sketch.family || one.overlaps(other)) return false;
    if (one.isDeclarations && other.isDeclarations) return true;
    const bound = similarityBound(one, other, minSimilarity);
    if (bound < minSimilarity || all) return bound >= minSimilarity;
    const likely = bound - (1 - bound) / 8,
      substance = Math.min(one.substance(), other.substance());
    return this.#evidence(sharedWords(one, other), likely, substance, one.kind === "function") >= 1;
  }

  pair(one: Span, other: Span): (Pair & Comparison) | undefined {
    const [a, b] = Span.order(one, other) < 0 ? [one, other] : [other, one];
    const comparison = compare(a, b, this.settings.minSimilarity);
    return this.accepts(a, b, comparison.tally) ? { a, b, ...comparison } : undefined;
  }

  accepts(a: Span, b: Span, tally: Tally): boolean {
    const { minSimilarity, minTokens, all } = this.settings;
    if (tally.similarity < minSimilarity || !this.admits(a) || !this.admits(b)) return false;
    const isFunctions = a.kind === "function" && b.kind === "function";
    // A file or a type that shares only one function is a copy of that function.
    const besides = tally.substanceCredit - tally.largest;
    if (a.isDeclarations && b.isDeclarations && besides < leastBesides(tally, minTokens)) {
      return false;
    }
    if (all) return true;
    // Loose likeness in larger pieces would hide the close copies inside them.
    const leastSaved = a.kind === "file" && b.kind === "file" ? LEAST_SAVED / 2 : LEAST_SAVED;
    const isClose =
      tally.similarity >= Math.min(CLOSE, minSimilarity + CLOSE - DEFAULT_MIN_SIMILARITY) ||
      tally.gain >= leastSaved * tally.substanceCredit;
    if (!isFunctions && !isClose) return false;
    const isSubstantial = isFunctions
      ? tally.substanceCredit >= SUBSTANCE_OF_FUNCTIONS * minTokens
      : tally.variedCredit >= SUBSTANCE_OF_RUNS * minTokens;
    return isSubstantial &&
      2 * tally.substanceCredit >= (minSimilarity - SUBSTANCE_SLACK) * tally.substance &&
      !this.isChance(tally, isFunctions);
  }

  /** Short code of one form is common. A copy keeps many of its words, or is long or very alike. */
  isChance(tally: Tally, isFunctions: boolean): boolean {
    const kept = (tally.keptWords + 0.5) / (tally.words + 1);
    const substance = isFunctions ? tally.substanceCredit : tally.variedCredit;
    return this.#evidence(kept, tally.similarity, substance, isFunctions) < 1;
  }

  #evidence(kept: number, similarity: number, substance: number, isFunctions: boolean): number {
    const { minSimilarity, minTokens } = this.settings;
    const closeness = (similarity - Math.min(minSimilarity, DEFAULT_MIN_SIMILARITY)) /
      (1 - DEFAULT_MIN_SIMILARITY);
    const size = Math.min(substance / minTokens, 4);
    return isFunctions
      ? (1.5 * kept + closeness + size / 6) / 0.85
      : (1.5 * kept + closeness + size / 4) / 1.25;
  }
}

function leastBesides({ largest }: Tally, minTokens: number): number {
  return Math.min(largest / 4, minTokens * SUBSTANCE_OF_FUNCTIONS * 2);
}
