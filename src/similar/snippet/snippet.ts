import { PmatchError } from "../../errors.ts";
import { lexSnippet } from "../../languages/engine/tokenize.ts";
import { languageNamed } from "../../languages/registry.ts";
import type { Document } from "../../tokens/alphabet.ts";
import { Flag } from "../align/code.ts";
import { piecesOf } from "../compare.ts";
import { describe, nameOf } from "../describe.ts";
import { excerptOf } from "../excerpt.ts";
import { isInlineTest } from "../inline_tests.ts";
import { Judge, type Settings } from "../judge.ts";
import { Anchors } from "../search/chains.ts";
import { fit, type Fitted } from "../search/fit.ts";
import type { SimilarFragment } from "../similar_report.ts";
import { namePairs, runHashes } from "../sketch/seeds.ts";
import { type Sketch, sketchOf, withTree } from "../sketch/sketch.ts";
import { Part, ROOT } from "../sketch/tree.ts";
import { Span } from "../span.ts";
import { Clues } from "./clues.ts";

/** The tokens of a seed: a third of a short snippet. */
const [SHORTEST_SEED, LONGEST_SEED] = [3, 8];
const MOST_PLACES_A_SEED = 4;
/** A chain must cover this share of what is looked for, or so many tokens. */
const [LEAST_SHARE, ENOUGH_TOKENS] = [0.2, 60];

/** Some code to look for, as plain data. */
export interface Question {
  text: Uint8Array;
  language: string;
  settings: Settings;
  /** Whether to pass over the files that have too few of its clues. */
  narrows: boolean;
}

/** A place like a snippet, and how many of their words are the same, which breaks ties. */
export interface Likeness {
  fragment: SimilarFragment;
  keptWords: number;
}

/** Finds the places like a snippet, one file at a time. */
export class Snippet {
  readonly document: Document;
  /** The whole and, if that has several, each function by itself. */
  readonly queries: Span[];
  readonly clues: Clues | undefined;
  readonly #judge: Judge;
  readonly #width: number;
  /** For each seed, the queries that hold it and where: `[query, token, ...]`. */
  readonly #seeds = new Map<number, number[]>();
  readonly #mayBeSeed = new Uint8Array(1 << 16);

  constructor({ text, language, settings, narrows }: Question) {
    const dialect = languageNamed(language), [tokens] = lexSnippet(text, dialect);
    this.document = { path: "", dialect, line: 1, text, tokens };
    this.#judge = new Judge(settings);
    const sketch = withTree(
      sketchOf(this.document, { marks: "boilerplate", seeds: false, ignores: false }),
    );
    const whole = coreOf(sketch), { functions } = piecesOf(whole);
    const parts = whole.isDeclarations ? functions.filter((span) => this.#judge.admits(span)) : [];
    this.queries = [whole, ...parts];
    // Boilerplate that somebody asks about is wanted, so its words count as any others do.
    const { flags } = sketch.code;
    for (let at = whole.from; at < whole.to; at++) {
      if ((flags[at] & Flag.Boilerplate) > 0) {
        flags[at] = flags[at] ^ Flag.Boilerplate | Flag.Routine;
      }
    }
    if (narrows) this.clues = new Clues(this.document, this.queries, settings.minSimilarity);
    this.#width = Math.min(
      whole.length,
      Math.max(SHORTEST_SEED, Math.min(LONGEST_SEED, Math.floor(whole.length / 3))),
    );
    for (const [query, { from, to }] of this.queries.entries()) {
      this.#eachSeed(sketch, [from, to], (hash, at) => {
        const places = this.#seeds.get(hash) ?? [];
        if (places.length < 2 * MOST_PLACES_A_SEED || places.at(-2) !== query) {
          places.push(query, at);
        }
        this.#seeds.set(hash, places);
        this.#mayBeSeed[hash & 0xffff] = 1;
      });
    }
  }

  /** The places in a file, which do not overlap. */
  placesIn(sketch: Sketch): Likeness[] {
    const anchors: (Anchors | undefined)[] = [], { all, minSimilarity } = this.#judge.settings;
    this.#eachSeed(sketch, [0, sketch.starts.length], (hash, there) => {
      const places = this.#mayBeSeed[hash & 0xffff] === 1 ? this.#seeds.get(hash) : undefined;
      for (let at = 0; places !== undefined && at < places.length; at += 2) {
        (anchors[places[at]] ??= new Anchors(0)).add(places[at + 1], there);
      }
    });
    const found: Likeness[] = [], taken = new Uint8Array(sketch.starts.length);
    const isFree = ({ span }: Fitted): boolean => !taken.subarray(span.from, span.to).includes(1);
    for (const [index, query] of this.queries.entries()) {
      const least = Math.min(LEAST_SHARE * query.length, ENOUGH_TOKENS);
      for (const chain of anchors[index]?.chains(least) ?? []) {
        chain.there += this.#width >> 1;
        if (chain.there >= taken.length || taken[chain.there] === 1) continue;
        const fitted = fit(query, sketch, chain, minSimilarity);
        if (fitted === undefined || !isFree(fitted)) continue;
        const { span, tally } = fitted;
        if (!all && this.#judge.isChance(tally, true)) continue;
        taken.fill(1, span.from, span.to);
        const { similarity } = tally, alignments = () => fitted.alignments;
        const compared = { original: query, similarity, alignments };
        // A copy has every field worked out, and so keeps nothing of the file.
        const fragment = { ...describe(span, isInlineTest(span) ? "test" : undefined, compared) };
        if (index > 0) fragment.part = partOf(query);
        found.push({ fragment, keptWords: tally.keptWords });
      }
    }
    return found;
  }

  #eachSeed(
    { code }: Sketch,
    range: [number, number],
    take: (hash: number, at: number) => void,
  ): void {
    const hashes = runHashes(code, this.#width, ...range);
    for (let at = 0; at < hashes.length; at++) take(hashes[at], range[0] + at);
    namePairs(code, range, take);
  }
}

/** A snippet without its imports, and without a type that only wraps one function. */
function coreOf(sketch: Sketch): Span {
  const { tree } = sketch, nodes: number[] = [];
  if (tree.length <= 1) {
    throw new PmatchError("input", "There is no code to look for; give at least one statement");
  }
  for (let node = ROOT + 1; node >= 0; node = tree.sibling(node, 1)) nodes.push(node);
  const own = nodes.filter((node) => !tree.is(node, Part.Import));
  const span = own.length > 0 ? new Span(sketch, own[0], own.at(-1)) : new Span(sketch, ROOT);
  const { functions } = piecesOf(span);
  const isWrapper = span.kind === "type" && functions.length === 1 &&
    functions[0].substance() === span.substance();
  return isWrapper ? functions[0] : span;
}

function partOf({ sketch, first, from }: Span): string {
  const start = sketch.starts[from];
  return nameOf(sketch, first) ?? `line ${excerptOf(sketch, start, start).start.line}`;
}
