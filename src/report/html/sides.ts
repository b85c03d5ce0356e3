/** How two passages lie side by side: which lines face each other, and what is marked. */

import { align, type Alignment, Fit } from "../../similar/align/align.ts";
import { Flag } from "../../similar/align/code.ts";
import { compare } from "../../similar/compare.ts";
import type { Sketch } from "../../similar/sketch/sketch.ts";
import { ROOT } from "../../similar/sketch/tree.ts";
import { Span } from "../../similar/span.ts";
import { firstWhere } from "../../succinct/arrays.ts";
import { Mark } from "./client/format.js";
import type { Located } from "./source.ts";

type Two<T> = [left: T, right: T];
/** Indices in a passage, and one of `Mark`. */
type Marked = [from: number, to: number, mark: number];

export interface Sides {
  /** Lines that face each other, counted from each passage's first, in the order of the left. */
  anchors: Two<number>[];
  /** For each mark: how far it starts after the last one's end, its length, and what it is. */
  marks: Two<number[]>;
}

/** Compares two passages. `slip` is the index in the right one of a word that is wrong. */
export function sidesOf(pair: Two<Located>, isEdited: boolean, slip?: number): Sides {
  const tokens = pair.every(({ source }) => source.language !== undefined)
    ? pair.map((side) => new Tokens(side)) as Two<Tokens>
    : undefined;
  const alignments = tokens ? alignmentsOf(tokens, isEdited) : [];
  const marks = !isEdited
    ? nameMarks(pair, slip)
    : tokens
    ? editMarks(tokens, alignments)
    : [[], []];
  const anchors = tokens ? facingTokens(tokens, alignments) : facingNames(pair);
  return { anchors: fewest(anchors), marks: marks.map(steps) as Two<number[]> };
}

/** The tokens of a passage. Their indices and lines count from its start. */
class Tokens {
  readonly sketch: Sketch;
  readonly from: number;
  readonly to: number;
  readonly #located: Located;

  constructor(located: Located) {
    this.#located = located;
    const { starts } = this.sketch = located.source.sketch!;
    this.to = firstWhere(0, starts.length, (at) => this.start(at) >= located.to - located.from);
    this.from = firstWhere(0, this.to, (at) => this.start(at) >= 0 && this.end(at) > 0);
  }

  start(token: number): number {
    return this.#index(this.sketch.starts[token]);
  }

  end(token: number): number {
    return this.#index(this.sketch.ends[token]);
  }

  /** The edges of a block of Python, and the like, cover no text. */
  isWritten(token: number): boolean {
    return this.sketch.starts[token] < this.sketch.ends[token];
  }

  text(from: number, to: number): string {
    return this.#located.passage.text.slice(from, to);
  }

  lineAt(index: number): number {
    return lineIn(this.#located, index);
  }

  /** Whether it is the first of its line of text, or for a `step` of 1, the last. */
  isAtEdge(token: number, step: number): boolean {
    let next = token + step;
    while (next >= this.from && next < this.to && !this.isWritten(next)) next += step;
    if (next < this.from || next >= this.to) return true;
    return this.text(this.end(Math.min(token, next)), this.start(Math.max(token, next))).includes(
      "\n",
    );
  }

  /** The statements that it is made of, if it is whole ones. */
  span(): Span | undefined {
    const { sketch, sketch: { tree } } = this, { passage: { kind, text } } = this.#located;
    if (tree.length === 0) return undefined;
    if (kind === "file") return new Span(sketch, ROOT);
    const overhang = (node: number): number => this.#index(tree.endByte(node)) - text.length;
    let first = firstWhere(ROOT + 1, tree.length, (node) => tree.from(node) >= this.from);
    while (first < tree.length && tree.from(first) === this.from && overhang(first) > 0) first++;
    if (first >= tree.length || tree.from(first) !== this.from) return undefined;
    let last = first;
    while (last >= 0 && overhang(last) < 0) last = tree.sibling(last, 1);
    return last >= 0 && overhang(last) === 0 ? new Span(sketch, first, last) : undefined;
  }

  #index(byte: number): number {
    return this.#located.source.indexOfByte(byte) - this.#located.from;
  }
}

function lineIn({ source, from, passage }: Located, index: number): number {
  return source.lineAt(from + index) - passage.start.line;
}

function alignmentsOf(tokens: Two<Tokens>, isEdited: boolean): Alignment[] {
  if (tokens.some(({ from, to }) => from >= to)) return [];
  const [a, b] = isEdited ? tokens.map((side) => side.span()) : [];
  if (a && b) return compare(a, b).alignments;
  const [left, right] = tokens.map(({ sketch: { code }, from, to }) => ({
    code,
    ranges: [from, to],
  }));
  return [align(left, right)];
}

/** Gives each pair of spellings a mark of its own. */
function nameNumbers(): (before: string, after: string) => number {
  const marks = new Map<string, number>();
  return (before, after) => {
    const key = `${before}\0${after}`;
    if (!marks.has(key)) marks.set(key, Mark.FirstName + marks.size);
    return marks.get(key)!;
  };
}

/** The marks of passages whose names face each other. */
function nameMarks([left, right]: Two<Located>, slip?: number): Two<Marked[]> {
  const marks: Two<Marked[]> = [[], []], markOf = nameNumbers();
  for (const [at, ours] of (left.passage.parameters ?? []).entries()) {
    const theirs = right.passage.parameters?.[at];
    if (theirs === undefined) break;
    const before = left.passage.text.slice(...ours), after = right.passage.text.slice(...theirs);
    if (before === after && theirs[0] !== slip) continue;
    const mark = theirs[0] === slip ? Mark.Slip : markOf(before, after);
    marks[0].push([...ours, mark]);
    marks[1].push([...theirs, mark]);
  }
  return marks;
}

function editMarks(tokens: Two<Tokens>, alignments: Alignment[]): Two<Marked[]> {
  const NONE = -1, [a, b] = tokens, markOf = nameNumbers();
  // Imports take no part in a comparison of files.
  const [ours, theirs] = tokens.map(({ sketch: { code: { flags } }, from, to }) =>
    Array.from(flags.subarray(from, to), (flag) => flag & Flag.Boilerplate ? NONE : Mark.Edit)
  );
  for (const { left, right, fits } of alignments) {
    for (const [pair, fit] of fits.entries()) {
      const x = left[pair], y = right[pair];
      ours[x - a.from] = theirs[y - b.from] = fit === Fit.Renamed
        ? markOf(a.text(a.start(x), a.end(x)), b.text(b.start(y), b.end(y)))
        : fit === Fit.Same
        ? NONE
        : Mark.Edit;
    }
  }
  return tokens.map((side, which) => {
    const marks: Marked[] = [];
    for (let token = side.from; token < side.to; token++) {
      const mark = [ours, theirs][which][token - side.from] ?? NONE, last = marks.at(-1);
      if (mark === NONE || !side.isWritten(token)) continue;
      const start = side.start(token), end = side.end(token);
      const joins = mark === Mark.Edit && last?.[2] === mark &&
        /^[\s;,]*$/.test(side.text(last[1], start));
      if (joins) last[1] = end;
      else marks.push([start, end, mark]);
    }
    return marks;
  }) as Two<Marked[]>;
}

/** Lines face each other if they start with partners, or else if the lines before end with some. */
function facingTokens([a, b]: Two<Tokens>, alignments: Alignment[]): Two<number>[] {
  const starts: Two<number>[] = [], ends: Two<number>[] = [];
  for (const { left, right } of alignments) {
    for (const [pair, x] of left.entries()) {
      const y = right[pair];
      if (!a.isWritten(x) || !b.isWritten(y)) continue;
      if (a.isAtEdge(x, -1) && b.isAtEdge(y, -1)) {
        starts.push([a.lineAt(a.start(x)), b.lineAt(b.start(y))]);
      }
      if (a.isAtEdge(x, 1) && b.isAtEdge(y, 1)) {
        ends.push([a.lineAt(a.end(x)) + 1, b.lineAt(b.end(y)) + 1]);
      }
    }
  }
  return starts.concat(ends);
}

function facingNames([left, right]: Two<Located>): Two<number>[] {
  const theirs = right.passage.parameters ?? [];
  return (left.passage.parameters ?? []).slice(0, theirs.length)
    .map(([start], at) => [lineIn(left, start), lineIn(right, theirs[at][0])]);
}

/** Keeps each line's first anchor, unless the anchor before it already puts it there. */
function fewest(candidates: Two<number>[]): Two<number>[] {
  const lefts = new Set<number>(), rights = new Set<number>();
  const anchors = candidates
    .filter(([left, right]) =>
      !lefts.has(left) && !rights.has(right) && lefts.add(left) && rights.add(right)
    )
    .sort((x, y) => x[0] - y[0]);
  const before = new Map(
    [...rights].sort((x, y) => x - y).map((line, at, all) => [line, all[at - 1]]),
  );
  return anchors.filter(([left, right], at) => {
    const [lastLeft, lastRight] = anchors[at - 1] ?? [];
    return before.get(right) !== lastRight || left - (lastLeft ?? 0) !== right - (lastRight ?? 0);
  });
}

function steps(marks: Marked[]): number[] {
  marks.sort((x, y) => x[0] - y[0]);
  return marks.flatMap((
    [from, to, mark],
    at,
  ) => [from - (marks[at - 1]?.[1] ?? 0), to - from, mark]);
}
