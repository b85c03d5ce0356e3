import type { SharedPassage, SubmissionPair } from "./compare_report.ts";
import { passageAround, passagesOf } from "./passages.ts";
import type { ClassIndex, Weighed } from "./scores.ts";

/** So many of the best pairs have all their passages: every pair in a class of 60. */
const FULL_PAIRS = 2000;
/** Scores and shares are rounded to this many steps. */
const STEPS = 10_000;

/** A submission, and what it shares with each of the others. */
interface Row extends ReturnType<ClassIndex["sharedWith"]> {
  name: string;
  index: number;
  work: Weighed;
}

/** The pairs that score above 0, best first, and then by name. */
export function rankPairs(index: ClassIndex, names: readonly string[]): SubmissionPair[] {
  const rows = index.works.map((work, at) => ({
    name: names[at],
    index: at,
    work,
    ...index.sharedWith(at),
  }));
  const byScore = Array.from({ length: STEPS + 1 }, (): Pair[] => []);
  for (let a = 0; a < rows.length; a++) {
    for (let b = a + 1; b < rows.length; b++) {
      if (rows[a].weights[b] === 0 || rows[b].weights[a] === 0) continue;
      const pair = new Pair(rows[a], rows[b]);
      byScore[Math.round(pair.score * STEPS)].push(pair);
    }
  }
  const pairs = byScore.slice(1).reverse().flat();
  for (let rank = FULL_PAIRS; rank < pairs.length; rank++) pairs[rank].abridge();
  return pairs;
}

/** A class, since half a million objects that each had a getter of their own would be slow. */
class Pair implements SubmissionPair {
  readonly a: string;
  readonly b: string;
  readonly score: number;
  readonly shareOfA: number;
  readonly shareOfB: number;
  readonly #first: Row;
  readonly #second: Row;
  #isAbridged = false;

  constructor(first: Row, second: Row) {
    const shareOfA = first.weights[second.index] / first.work.size;
    const shareOfB = second.weights[first.index] / second.work.size;
    this.a = first.name;
    this.b = second.name;
    this.score = rounded((shareOfA + shareOfB) / 2);
    this.shareOfA = rounded(shareOfA);
    this.shareOfB = rounded(shareOfB);
    this.#first = first;
    this.#second = second;
  }

  get matches(): SharedPassage[] {
    const { work: a, weights, heaviest, there } = this.#first, { work: b, index } = this.#second;
    const all = this.#isAbridged ? [] : passagesOf(a, b, weights[index]);
    return all.length > 0 ? all : [passageAround(a, b, heaviest[index], there[index])];
  }

  abridge(): void {
    this.#isAbridged = true;
  }

  toJSON(): SubmissionPair {
    const { a, b, score, shareOfA, shareOfB, matches } = this;
    return { a, b, score, shareOfA, shareOfB, matches };
  }
}

function rounded(share: number): number {
  return Math.round(share * STEPS) / STEPS;
}
