import { byPath, compareText } from "../utf8.ts";
import { countWithout, Flag, sizeOf } from "./align/code.ts";
import type { Sketch } from "./sketch/sketch.ts";
import { Part, ROOT } from "./sketch/tree.ts";

/** The flags of tokens that are no **substance**: they would look alike without being copied. */
export const DULL = Flag.Routine | Flag.Boilerplate;

/** The nodes of a block from `first` to `last`, or one node: what a fragment is made of. */
export class Span {
  readonly sketch: Sketch;
  readonly first: number;
  readonly last: number;
  /** Its tokens. */
  readonly from: number;
  readonly to: number;
  #substance = -1;

  constructor(sketch: Sketch, first: number, last: number = first) {
    this.sketch = sketch;
    this.first = first;
    this.last = last;
    this.from = sketch.tree.from(first);
    this.to = sketch.tree.to(last);
  }

  get length(): number {
    return this.to - this.from;
  }

  /** Its tokens as a user counts them. Linear time. */
  get size(): number {
    return sizeOf(this.sketch.code, this.from, this.to);
  }

  get kind(): "file" | "type" | "function" | "statements" {
    const { sketch: { tree }, first, last } = this;
    if (first !== last) return "statements";
    if (first === ROOT) return "file";
    return tree.is(first, Part.Function)
      ? "function"
      : tree.is(first, Part.Type)
      ? "type"
      : "statements";
  }

  /** Whether it is made of declarations, each of which has names of its own. */
  get isDeclarations(): boolean {
    const { kind } = this;
    return kind === "type" ||
      (kind !== "function" && this.sketch.tree.is(this.first, Part.Declaration));
  }

  /** How many of its tokens have none of the flags `dull`. Linear time. */
  substance(dull: number = DULL): number {
    const isKnown = dull === DULL && this.#substance >= 0;
    if (isKnown) return this.#substance;
    const count = countWithout(this.sketch.code, dull, this.from, this.to);
    return dull === DULL ? this.#substance = count : count;
  }

  /** Whether it starts and ends with whole statements. A label is only the start of one. */
  get isWhole(): boolean {
    const { sketch: { tree }, first, last } = this;
    return !tree.is(first, Part.Marker) && !tree.is(last, Part.Marker);
  }

  overlaps(other: Span): boolean {
    return this.sketch === other.sketch && this.from < other.to && other.from < this.to;
  }

  /** The order of results: by path and position. */
  static order(a: Span, b: Span): number {
    if (a.sketch === b.sketch) return a.from - b.from;
    return byPath(a.sketch, b.sketch) || compareText(a.sketch.family, b.sketch.family);
  }
}
