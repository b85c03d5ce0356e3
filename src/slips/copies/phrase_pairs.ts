/** Pairs runs of statements of one shape: first a seed of like phrases, then all around it. */

import { onHugePages } from "../../format/huge_pages.ts";
import { type Code, type CodeFile, Role } from "./code.ts";
import { isName, type Visit } from "./pairing.ts";
import { Run } from "./runs.ts";
import { chain } from "./seeds.ts";

/** In one file, a phrase of so many tokens is compared with so many like ones before it. */
const [NEAR_SEED_TOKENS, NEAR_PARTNERS] = [3, 10];
/** Phrases this close need share no name. */
const NEIGHBOURS = 3;
/** Further off, a seed is compared with so many of its shape, and as many that also share a word. */
const FAR_PARTNERS = 3;
const MOST_SIBLINGS = 12;
/** A run goes on after a gap if a phrase of so many tokens follows, or twice as many if it shares no name. */
const LEAST_TOKENS_AFTER_GAP = 5;
/** How many phrases a gap may leave out on each side, the likeliest first. */
const GAPS = [[1, 1], [1, 0], [0, 1], [2, 2], [2, 0], [0, 2], [2, 1], [1, 2]];
/** What starts with a phrase. A near run stays in its function, and a far one in its file. */
const [FUNCTION, FILE] = [1, 2];

export class PhrasePairs {
  readonly #code: Code;
  readonly #run: Run;
  /**
   * For each distance between phrases, the last later one that a seed's own stretch has reached, and
   * that a run has reached after a gap. A seed stops at the first, and a gap at either, so no pair is
   * walked more than twice.
   */
  readonly #seeded: Int32Array;
  readonly #walked: Int32Array;
  /** What starts with each phrase, and at the end, and the least that a run stops at. */
  readonly #starts: Uint8Array;
  #stop = FUNCTION;

  constructor(code: Code, visit: Visit) {
    const { shapes: { length }, roles, phrases, files } = this.#code = code;
    this.#run = new Run(code, visit);
    this.#seeded = onHugePages(new Int32Array(length));
    this.#walked = onHugePages(new Int32Array(length));
    const starts = this.#starts = new Uint8Array(length + 1);
    for (let at = 0; at < length; at++) {
      if (roles[phrases[at]] & Role.Boundary) starts[at] = FUNCTION;
    }
    for (const { from, to } of files) starts[from] = starts[to] = FILE;
  }

  /** The pairs within one file. */
  inFile({ from, to }: CodeFile): void {
    const { shapes, phrases } = this.#code, previous = chain(shapes.subarray(from, to));
    for (let later = from; later < to; later++) {
      if (phrases[later + 1] - phrases[later] < NEAR_SEED_TOKENS) continue;
      for (let at = later - from, count = 0; count < NEAR_PARTNERS; count++) {
        if ((at = previous[at]) < 0) break;
        if (this.#isNew(from + at, later) && this.#isPromising(from + at, later)) {
          this.#grow(from + at, later);
        }
      }
    }
  }

  /**
   * The pairs of longer runs whose later piece lies in some files, which are in order. `chains` lead
   * from each seed to the like ones before it, the first by shape alone.
   */
  acrossFiles(files: readonly CodeFile[], chains: readonly Int32Array[]): void {
    const { phrases } = this.#code, { pairing } = this.#run, [previous] = chains;
    const next = onHugePages(new Int32Array(previous.length)).fill(-1);
    for (let at = 0; at < previous.length; at++) if (previous[at] >= 0) next[previous[at]] = at;
    let later = 0;
    this.#stop = FILE;
    pairing.siblings = () =>
      [...follow(previous, later), ...follow(next, later)].map((phrase) => phrases[phrase]);
    for (const { from, to } of files) {
      for (later = from; later < to; later++) {
        if (previous[later] < 0) continue;
        for (const links of chains) {
          for (let earlier = later, count = 0; count < FAR_PARTNERS; count++) {
            if ((earlier = links[earlier]) < 0) break;
            pairing.model = phrases[earlier];
            if (this.#isNew(earlier, later)) this.#grow(earlier, later);
          }
        }
      }
    }
  }

  /** Whether two phrases are alike, and no run has paired them yet. */
  #isNew(earlier: number, later: number): boolean {
    return this.#seeded[later - earlier] < later && this.#areAlike(earlier, later);
  }

  #areAlike(a: number, b: number): boolean {
    const { shapes, phrases } = this.#code;
    return shapes[a] === shapes[b] && phrases[a + 1] - phrases[a] === phrases[b + 1] - phrases[b];
  }

  /** Whether two like phrases start functions, are neighbours in one, or share a name. */
  #isPromising(a: number, b: number): boolean {
    const { words, phrases, owners } = this.#code, shift = phrases[b] - phrases[a];
    for (let at = phrases[a]; at < phrases[a + 1]; at++) {
      if (words[at] === words[at + shift] && isName(this.#code, at)) return true;
    }
    return this.#starts[a] > 0 ||
      (owners[a] >= 0 && owners[a] === owners[b] && b - a <= NEIGHBOURS);
  }

  /** Finds the run around a seed, and visits it. */
  #grow(earlier: number, later: number): void {
    const { pairs } = this.#run, mayGap = later - earlier > 2;
    pairs.length = 0;
    this.#extend(earlier, later, -1, mayGap);
    for (let lo = 0, hi = pairs.length - 2, { items } = pairs; lo < hi; lo += 2, hi -= 2) {
      const a = items[lo], b = items[lo + 1];
      items[lo] = items[hi];
      items[lo + 1] = items[hi + 1];
      items[hi] = a;
      items[hi + 1] = b;
    }
    pairs.push(earlier);
    pairs.push(later);
    this.#extend(earlier, later, 1, mayGap);
    for (let at = 0, { items } = pairs, last = later; at < pairs.length; at += 2) {
      const b = items[at + 1], distance = b - items[at];
      this.#walked[distance] = Math.max(b, this.#walked[distance]);
      if (distance === later - earlier && b === last) this.#seeded[distance] = last++;
    }
    this.#run.visit();
  }

  /** Adds to the run the pairs after `a` and `b`, or before them if `step` is -1. */
  #extend(a: number, b: number, step: number, mayGap: boolean): void {
    while (this.#mayMove(a, 1, step) && this.#mayMove(b, 1, step)) {
      a += step;
      b += step;
      if (!this.#areAlike(a, b)) {
        const gap = mayGap ? this.#gapAt(a, b, step) : undefined;
        if (gap === undefined) return;
        a += gap[0] * step;
        b += gap[1] * step;
      }
      this.#run.pairs.push(a);
      this.#run.pairs.push(b);
    }
  }

  #gapAt(a: number, b: number, step: number): number[] | undefined {
    const { phrases } = this.#code;
    for (let at = 0; at < GAPS.length; at++) {
      const gap = GAPS[at], x = a + gap[0] * step, y = b + gap[1] * step;
      if (x < 0 || y - x <= 2 || y + 1 >= phrases.length || !this.#areAlike(x, y)) continue;
      if (phrases[x + 1] - phrases[x] < LEAST_TOKENS_AFTER_GAP) continue;
      if (phrases[x + 1] - phrases[x] < 2 * LEAST_TOKENS_AFTER_GAP && !this.#isPromising(x, y)) {
        continue;
      }
      if (this.#walked[y - x] >= y) continue;
      if (this.#mayMove(a, gap[0], step) && this.#mayMove(b, gap[1], step)) return gap;
    }
  }

  #mayMove(phrase: number, count: number, step: number): boolean {
    for (; count > 0; count--, phrase += step) {
      if (this.#starts[step > 0 ? phrase + 1 : phrase] >= this.#stop) return false;
    }
    return true;
  }
}

function follow(links: Int32Array, from: number): number[] {
  const found: number[] = [];
  for (let at = links[from]; at >= 0 && found.length < MOST_SIBLINGS; at = links[at]) {
    found.push(at);
  }
  return found;
}
