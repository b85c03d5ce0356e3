import { Row } from "../corpus/bucket.ts";
import type { Corpus } from "../corpus/corpus.ts";
import { Unit, type UnitTable } from "../corpus/unit_table.ts";
import { Span } from "../span.ts";
import type { SeedIndex } from "./seed_index.ts";

const LEAST_VOTES = 2;
/** Files and types need this share of the seeds that were tried, and functions half of it. */
const LEAST_SHARE = 0.25;

/** The last seed that voted for a unit, from 1; and its votes, plus `VOTES` times their weight. */
const Poll = { Voter: 0, Score: 1, size: 2 } as const;
const VOTES = 1024;

/** The lengths that a vote is among, and the units that have one so far. */
type Ballot = { sign: number; shortest: number; longest: number; voted: number[] };

/** Finds the units that are likely copies of one. */
export class Units {
  readonly #corpus: Corpus;
  readonly #table: UnitTable;
  readonly #index: SeedIndex;
  readonly #polls: Int32Array;

  constructor(corpus: Corpus, table: UnitTable, index: SeedIndex) {
    this.#corpus = corpus;
    this.#table = table;
    this.#index = index;
    this.#polls = new Int32Array(table.firsts.at(-1)! * Poll.size);
  }

  span(unit: number): Span {
    const { fields } = this.#table, at = unit * Unit.size;
    return new Span(this.#corpus.sketchAt(fields[at + Unit.From]), fields[at + Unit.Node]);
  }

  /** A file's units, in order of position, the outer first. */
  in(file: number): Span[] {
    const { firsts } = this.#table, spans: Span[] = [];
    for (let unit = firsts[file]; unit < firsts[file + 1]; unit++) spans.push(this.span(unit));
    return spans;
  }

  /** The units of a unit's sort and size that share its rarest seeds, the likeliest first. */
  near(span: Span, budget: number, least: number): { units: number[]; isCut: boolean } {
    const { fields, firsts } = this.#table, polls = this.#polls, { isDeclarations, length } = span;
    // Imports make no difference to a similarity, though they do to a length.
    const ratio = least / (2 - least) * (isDeclarations ? 0.7 : 1);
    const ballot = {
      sign: isDeclarations ? -1 : 1,
      shortest: Math.floor(length * ratio),
      longest: Math.min(Math.ceil(length / ratio), 2 ** 30 - 1),
      voted: [] as number[],
    };
    let tried = 0;
    const isCut = this.#index.probe(span, budget, (seed, from, to) => {
      this.#vote(ballot, seed, from, to);
      tried++;
    });
    const votes = Math.max(LEAST_VOTES, tried * (isDeclarations ? LEAST_SHARE : LEAST_SHARE / 2));
    const file = this.#corpus.fileOf(span.sketch), place = this.#corpus.bases[file] + span.from;
    const found: { unit: number; score: number; distance: number }[] = [];
    for (const unit of ballot.voted) {
      const score = polls[unit * Poll.size + Poll.Score];
      polls[unit * Poll.size + Poll.Voter] = polls[unit * Poll.size + Poll.Score] = 0;
      if (score % VOTES < votes) continue;
      const shift = fields[unit * Unit.size + Unit.From] - place;
      if (shift < length && -shift < Math.abs(fields[unit * Unit.size + Unit.Length])) continue;
      const isBeside = unit >= firsts[file] && unit < firsts[file + 1];
      found.push({ unit, score, distance: isBeside ? Math.abs(shift) : 2 ** 29 });
    }
    found.sort((a, b) => b.score - a.score || a.distance - b.distance || a.unit - b.unit);
    return { units: found.map(({ unit }) => unit), isCut };
  }

  /** A rare seed weighs more. */
  #vote({ sign, shortest, longest, voted }: Ballot, seed: number, from: number, to: number): void {
    const rows = this.#index.rowsOf(seed), { fields } = this.#table, polls = this.#polls;
    const vote = 1 + VOTES * Math.ceil(VOTES / Math.sqrt(this.#index.countOf(seed)));
    for (let row = from; row < to; row += Row.size) {
      let unit = rows[row + Row.Owner];
      for (; unit >= 0; unit = fields[unit * Unit.size + Unit.Parent]) {
        const at = unit * Poll.size, length = sign * fields[unit * Unit.size + Unit.Length];
        if (length > longest || (length < 0 && sign > 0)) break;
        if (length < shortest || polls[at + Poll.Voter] === seed + 1) continue;
        polls[at + Poll.Voter] = seed + 1;
        if (polls[at + Poll.Score] === 0) voted.push(unit);
        polls[at + Poll.Score] += vote;
      }
    }
  }
}
