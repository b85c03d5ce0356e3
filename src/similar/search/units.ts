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

/**
 * A unit's length, negative for a file or a type; the unit around it; the last seed that voted for
 * it; and its votes, plus `VOTES` times their weight. A rare seed weighs more.
 */
const Field = { Length: 0, Parent: 1, Voter: 2, Score: 3, size: 4 } as const;
const VOTES = 1024;

/** The lengths that a vote is among, and the units that have one so far. */
type Ballot = { sign: number; shortest: number; longest: number; voted: number[] };

/** The **units**: the files, types and functions that are large enough to be fragments. */
export class Units {
  /** In order of path and position, the outer first. */
  readonly spans: Span[] = [];
  readonly #index: SeedIndex;
  readonly #judge: Judge;
  readonly #parents: number[] = [];
  /** The innermost unit around the seed of each row, or -1. */
  readonly #owners: Int32Array;
  /** The fields of each unit, side by side, since a vote touches them all. */
  readonly #fields: Int32Array;

  constructor(index: SeedIndex, judge: Judge) {
    this.#index = index;
    this.#judge = judge;
    for (const sketch of index.sketches) this.#addUnitsOf(sketch);
    const { rows } = index, bySeed = new Int32Array(rows.length).fill(-1);
    this.#fields = new Int32Array(this.spans.length * Field.size);
    this.spans.forEach((span, unit) => {
      const length = span.isDeclarations ? -span.length : span.length;
      this.#fields.set([length, this.#parents[unit], -1, 0], unit * Field.size);
      bySeed.fill(unit, ...index.seedsIn(span));
    });
    this.#owners = new Int32Array(rows.length);
    for (let seed = 0; seed < rows.length; seed++) this.#owners[rows[seed]] = bySeed[seed];
  }

  /** The units of a unit's sort and size that share its rarest seeds, the likeliest first. */
  near(span: Span, budget: number): { spans: Span[]; isCut: boolean } {
    const fields = this.#fields, { isDeclarations, length } = span;
    const { minSimilarity } = this.#judge.settings;
    // Imports make no difference to a similarity, though they do to a length.
    const ratio = minSimilarity / (2 - minSimilarity) * (isDeclarations ? 0.7 : 1);
    const ballot = {
      sign: isDeclarations ? -1 : 1,
      shortest: Math.floor(length * ratio),
      longest: Math.min(Math.ceil(length / ratio), 2 ** 30 - 1),
      voted: [] as number[],
    };
    let tried = 0;
    const isCut = this.#index.probe(span, budget, (seed, firstRow, rows) => {
      this.#vote(ballot, seed, firstRow, rows);
      tried++;
    });
    const least = Math.max(LEAST_VOTES, tried * (isDeclarations ? LEAST_SHARE : LEAST_SHARE / 2));
    const found: { span: Span; score: number; unit: number }[] = [];
    for (const unit of ballot.voted) {
      const at = unit * Field.size, score = fields[at + Field.Score];
      if (score % VOTES >= least && !this.spans[unit].overlaps(span)) {
        found.push({ span: this.spans[unit], score, unit });
      }
      fields[at + Field.Voter] = -1;
      fields[at + Field.Score] = 0;
    }
    const distance = ({ sketch, from }: Span): number =>
      sketch === span.sketch ? Math.abs(from - span.from) : 2 ** 29;
    found.sort((a, b) =>
      b.score - a.score || distance(a.span) - distance(b.span) || a.unit - b.unit
    );
    return { spans: found.map(({ span }) => span), isCut };
  }

  #vote(
    { sign, shortest, longest, voted }: Ballot,
    seed: number,
    firstRow: number,
    rows: number,
  ): void {
    const owners = this.#owners, fields = this.#fields;
    const vote = 1 + VOTES * Math.ceil(VOTES / Math.sqrt(this.#index.counts[seed]));
    for (let row = firstRow; row < firstRow + rows; row++) {
      for (let unit = owners[row]; unit >= 0; unit = fields[unit * Field.size + Field.Parent]) {
        const at = unit * Field.size, length = sign * fields[at + Field.Length];
        if (length > longest || (length < 0 && sign > 0)) break;
        if (length < shortest || fields[at + Field.Voter] === seed) continue;
        fields[at + Field.Voter] = seed;
        if (fields[at + Field.Score] === 0) voted.push(unit);
        fields[at + Field.Score] += vote;
      }
    }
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
    }
  }
}
