/** Says what differs between two spans, beyond their renaming. */

import { inText } from "../tokens/fragment.ts";
import { blanksEnd } from "../languages/engine/characters.ts";
import { Is } from "../outline/view/symbols.ts";
import { countLineFeeds } from "../utf8.ts";
import { type Alignment, Fit } from "./align/align.ts";
import { Flag, Shape } from "./align/code.ts";
import { excerptOf } from "./excerpt.ts";
import type { Edit } from "./similar_report.ts";
import { Part } from "./sketch/tree.ts";
import type { Span } from "./span.ts";

type Range = [from: number, to: number];

/** A statement of more lines than this is shown only where it differs. */
const MOST_WHOLE_LINES = 3;

/** The edits that turn `a` into `b`, in the order of `a`. */
export function editsOf(a: Span, b: Span, alignments: Alignment[]): Edit[] {
  const ours = new Marked(a, b), theirs = new Marked(b, a);
  for (const { left, right, fits } of alignments) {
    for (let pair = 0; pair < fits.length; pair++) {
      ours.pair(left[pair], right[pair], fits[pair]);
      theirs.pair(right[pair], left[pair], fits[pair]);
    }
  }
  const edits: [order: number, edit: Edit][] = [];
  // What was added goes where it would stand in `a`: after what was removed there.
  const removed = new Map(ours.unpaired().map((range) => [range[0], range]));
  for (const range of theirs.unpaired()) {
    const previous = theirs.partnerBefore(range[0]), after = theirs.excerpt(range);
    const place = previous < 0 ? a.from : ours.lineAround(previous)[1],
      replaced = removed.get(place);
    if (replaced !== undefined && ours.isOneLine(replaced) && theirs.isOneLine(range)) {
      edits.push([place, { kind: "changed", before: ours.excerpt(replaced), after }]);
      removed.delete(place);
    } else edits.push([(replaced?.[1] ?? place) - 0.5, { kind: "added", after }]);
  }
  for (const range of removed.values()) {
    edits.push([range[0], { kind: "removed", before: ours.excerpt(range) }]);
  }
  for (const line of ours.lines()) {
    const partner = ours.firstPartnerIn(line);
    if (partner < 0) continue;
    const other = theirs.lineAround(partner);
    if (line[1] - line[0] === other[1] - other[0] && ours.isUnedited(line)) continue;
    const changes = changesIn(ours, line, theirs, other);
    for (const [before, after] of changes) {
      edits.push([before[0], {
        kind: "changed",
        before: ours.excerpt(before),
        after: theirs.excerpt(after),
      }]);
    }
    for (let at = line[0], next = 0; at < line[1]; at++) {
      while (changes[next]?.[0][1] <= at) next++;
      if (ours.fitAt(at) !== Fit.Changed || changes[next]?.[0][0] <= at) continue;
      edits.push([at, {
        kind: a.sketch.code.shapes[at] === Shape.Literal ? "literal" : "type",
        before: ours.token(at),
        after: theirs.token(ours.partnerAt(at)),
      }]);
    }
  }
  return edits.sort((x, y) => x[0] - y[0]).map(([, edit]) => edit);
}

/** The parts of two paired lines that differ: all of them, or whole lines of their text. */
function changesIn(ours: Marked, line: Range, theirs: Marked, other: Range): [Range, Range][] {
  const changes: [Range, Range][] = [];
  for (let at = line[0], from = at, start = other[0]; at <= line[1]; at++) {
    if (at < line[1] && !(ours.fitAt(at) < Fit.Clash)) continue;
    const there = at < line[1] ? ours.partnerAt(at) : other[1];
    if (from < at || start < there) {
      // Where one side has nothing, both show the token before, or else the one after.
      const isOneSided = from === at || start === there;
      const [back, on] = !isOneSided ? [0, 0] : from > line[0] ? [1, 0] : [0, 1];
      const before = ours.textLines([from - back, at + on], line);
      const after = theirs.textLines([start - back, there + on], other), last = changes.at(-1);
      if (last === undefined || (last[0][1] <= before[0] && last[1][1] <= after[0])) {
        changes.push([before, after]);
      } else [last[0][1], last[1][1]] = [before[1], after[1]];
    }
    [from, start] = [at + 1, there + 1];
  }
  const isShort = changes.length > 0 && ours.isShort(line) && theirs.isShort(other);
  return isShort ? [[line, other]] : changes;
}

/** One side of a comparison, with each token's partner and fit. */
class Marked {
  readonly #span: Span;
  readonly #other: Span;
  readonly #partners: Int32Array;
  readonly #fits: Uint8Array;

  constructor(span: Span, other: Span) {
    this.#span = span;
    this.#other = other;
    this.#partners = new Int32Array(span.length).fill(-1);
    this.#fits = new Uint8Array(span.length).fill(Fit.Clash);
  }

  pair(token: number, partner: number, fit: number): void {
    this.#partners[token - this.#span.from] = partner;
    this.#fits[token - this.#span.from] = fit;
  }

  partnerAt(token: number): number {
    return this.#partners[token - this.#span.from];
  }

  fitAt(token: number): number {
    return this.#fits[token - this.#span.from];
  }

  partnerBefore(token: number): number {
    while (--token >= this.#span.from) if (this.partnerAt(token) >= 0) return this.partnerAt(token);
    return -1;
  }

  firstPartnerIn({ 0: from, 1: to }: Range): number {
    while (from < to && this.partnerAt(from) < 0) from++;
    return from < to ? this.partnerAt(from) : -1;
  }

  /** The line that holds a token. A function in an expression starts and ends lines of its own. */
  lineAround(token: number): Range {
    const { from: first, to: end, sketch: { code: { flags } } } = this.#span;
    let from = token, to = token + 1;
    while (from > first && (flags[from] & Flag.StartsLine) === 0) from--;
    while (to < end && (flags[to] & Flag.StartsLine) === 0) to++;
    return [from, to];
  }

  lines(): Range[] {
    const lines: Range[] = [];
    for (let at = this.#span.from; at < this.#span.to; at = lines[lines.length - 1][1]) {
      lines.push(this.lineAround(at));
    }
    return lines;
  }

  isUnedited(line: Range): boolean {
    let at = line[0];
    while (at < line[1] && this.fitAt(at) <= Fit.Renamed) at++;
    return at === line[1];
  }

  /** The runs of lines with no partner, apart from imports and what covers no text. */
  unpaired(): Range[] {
    const { sketch: { tree, starts, ends }, isDeclarations } = this.#span, ranges: Range[] = [];
    const skipsImports = isDeclarations && this.#other.isDeclarations;
    for (const line of this.lines()) {
      if (this.firstPartnerIn(line) >= 0) continue;
      const [from, to] = line;
      if (skipsImports && tree.is(tree.around(from), Part.Import)) continue;
      if (ranges.at(-1)?.[1] === from) ranges.at(-1)![1] = to;
      else if (starts[from] < ends[to - 1]) ranges.push([from, to]);
    }
    return ranges;
  }

  /** Widens a range to whole lines of the text, within `bounds`. */
  textLines([from, to]: Range, bounds: Range): Range {
    const { text, starts, ends } = this.#span.sketch;
    const startsLine = (at: number): boolean => countLineFeeds(text, ends[at - 1], starts[at]) > 0;
    [from, to] = [Math.max(from, bounds[0]), Math.min(to, bounds[1])];
    // On a line that a minifier made, that would be everything.
    const [first, end] = [Math.max(bounds[0], from - 40), Math.min(bounds[1], to + 40)];
    while (from > first && !startsLine(from)) from--;
    while (to < end && !startsLine(to)) to++;
    return [from, to];
  }

  isOneLine(range: Range): boolean {
    return this.lineAround(range[0])[1] === range[1];
  }

  isShort(range: Range): boolean {
    const { start, end } = this.excerpt(range);
    return inText(end).line - inText(start).line < MOST_WHOLE_LINES;
  }

  token(at: number): NonNullable<Edit["before"]> {
    const { sketch } = this.#span;
    return excerptOf(sketch, sketch.starts[at], sketch.ends[at]);
  }

  /** Some tokens, with their semicolon, and without the edges of blocks that cover no text. */
  excerpt([from, to]: Range): NonNullable<Edit["before"]> {
    const { sketch, sketch: { text, starts, ends, code: { symbols, flags } } } = this.#span;
    const isEdge = (at: number): boolean =>
      starts[at] === ends[at] && symbols[at] <= Is.DirectiveEnd;
    while (from < to - 1 && isEdge(from)) from++;
    while (from < to - 1 && isEdge(to - 1)) to--;
    const next = blanksEnd(text, ends[to - 1]);
    const hasSemicolon = (flags[to - 1] & Flag.EndsStatement) > 0 && text[next] === Is.Semicolon;
    return excerptOf(sketch, starts[from], hasSemicolon ? next + 1 : ends[to - 1]);
  }
}
