import type { Judge } from "../judge.ts";
import type { Sketch } from "../sketch/sketch.ts";
import { Part, ROOT } from "../sketch/tree.ts";
import { Span } from "../span.ts";
import type { SeedIndex } from "./seed_index.ts";

/** What lies deeper is only found as part of something else. That bounds the work on any file. */
const DEEPEST = 8;
const LEAST_VOTES = 2;
/** Files and types need this share of the seeds that were tried, and functions half of it. */
const LEAST_SHARE = 0.25;

/** The **units**: the files, types and functions that are large enough to be fragments. */
export class Units {
  /** In order of path and position, the outer first. */
  readonly spans: Span[] = [];
  readonly #index: SeedIndex;
  readonly #judge: Judge;
  readonly #parents: number[] = [];
  /** Each unit's length, negative for a file or a type. */
  readonly #lengths: number[] = [];
  /** The innermost unit around the seed of each row, or -1. */
  readonly #owners: Int32Array;
  /** For each unit: the last seed that voted for it, its votes, and their weight. */
  readonly #voters: Int32Array;
  readonly #votes: Int32Array;
  readonly #weights: Float64Array;

  constructor(index: SeedIndex, judge: Judge) {
    this.#index = index;
    this.#judge = judge;
    for (const sketch of index.sketches) this.#addUnitsOf(sketch);
    const { length } = this.spans, owners = new Int32Array(index.seeds.length).fill(-1);
    this.spans.forEach((span, unit) => owners.fill(unit, ...index.seedsIn(span)));
    this.#owners = new Int32Array(owners.length);
    for (let row = 0; row < owners.length; row++) this.#owners[row] = owners[index.seeds[row]];
    this.#voters = new Int32Array(length).fill(-1);
    this.#votes = new Int32Array(length);
    this.#weights = new Float64Array(length);
  }

  /** The units of a unit's sort and size that share its rarest seeds, the likeliest first. */
  near(span: Span, budget: number): { spans: Span[]; isCut: boolean } {
    const [owners, parents, lengths] = [this.#owners, this.#parents, this.#lengths];
    const [voters, votes, weights] = [this.#voters, this.#votes, this.#weights];
    const { minSimilarity } = this.#judge.settings, { isDeclarations } = span;
    // Imports make no difference to a similarity, though they do to a length.
    const ratio = minSimilarity / (2 - minSimilarity) * (isDeclarations ? 0.7 : 1);
    const shortest = span.length * ratio, longest = span.length / ratio;
    const sign = isDeclarations ? -1 : 1, voted: number[] = [];
    let tried = 0;
    const isCut = this.#index.probe(span, budget, (seed, firstRow, rows) => {
      const weight = 1 / Math.sqrt(this.#index.counts[seed]);
      tried++;
      for (let row = firstRow; row < firstRow + rows; row++) {
        for (let unit = owners[row]; unit >= 0; unit = parents[unit]) {
          const length = sign * lengths[unit];
          if (length > longest || (length < 0 && !isDeclarations)) break;
          if (length < shortest || voters[unit] === seed) continue;
          voters[unit] = seed;
          if (votes[unit]++ === 0) voted.push(unit);
          weights[unit] += weight;
        }
      }
    });
    const least = Math.max(LEAST_VOTES, tried * (isDeclarations ? LEAST_SHARE : LEAST_SHARE / 2));
    const distance = ({ sketch, from }: Span): number =>
      sketch === span.sketch ? Math.abs(from - span.from) : 2 ** 30;
    const spans = voted.filter((unit) => votes[unit] >= least && !this.spans[unit].overlaps(span))
      .sort((a, b) =>
        weights[b] - weights[a] || distance(this.spans[a]) - distance(this.spans[b]) || a - b
      ).map((unit) => this.spans[unit]);
    for (const unit of voted) {
      voters[unit] = -1;
      votes[unit] = weights[unit] = 0;
    }
    return { spans, isCut };
  }

  #addUnitsOf(sketch: Sketch): void {
    const { tree } = sketch, open: number[] = [];
    for (let node = ROOT; node < tree.length; node++) {
      if (node > ROOT && !tree.is(node, Part.Function | Part.Type)) continue;
      const span = new Span(sketch, node);
      while (open.length > 0 && this.spans[open.at(-1)!].to <= span.from) open.pop();
      if (open.length === DEEPEST || tree.is(node, Part.Ignored)) continue;
      if (!this.#judge.admits(span)) continue;
      const parent = open.at(-1) ?? -1, outer = this.spans[parent];
      // A file with one type stands for that type.
      if (
        span.kind === "type" && outer?.kind === "file" && outer.substance() === span.substance()
      ) {
        continue;
      }
      open.push(this.spans.push(span) - 1);
      this.#parents.push(parent);
      this.#lengths.push(span.isDeclarations ? -span.length : span.length);
    }
  }
}
