import { IntList } from "../succinct/int_list.ts";

/** What a whole piece of code is, as bits. */
export const Piece = {
  /** An operand, an operation or a type. */
  Expression: 1 << 0,
  /** What a keyword opens and a body ends, such as a function or an `if`. */
  Construct: 1 << 1,
  /** A declared name with its `=` and its value. */
  Binding: 1 << 2,
  /** All that stands between two commas of a group, or an attribute or a text of JSX. */
  Item: 1 << 3,
  Statement: 1 << 4,
} as const;

/** The pieces that cannot be cut without changing what their parts mean. */
const UNCUTTABLE = Piece.Expression | Piece.Binding;

/**
 * The whole pieces of a text, as ranges of its view's tokens. That is its syntax tree without the
 * names of the nodes: `a + b * c` has the pieces `b * c` and the whole, but not `a + b`.
 *
 * Layout: for each token, a list of the pieces that start there. A **link** is an index into that.
 */
export class Expressions {
  /** For each token, its first link, or 0. */
  readonly #first: Int32Array;
  /** Three numbers a link: where its piece ends, its kind, and the next link. */
  readonly #links = new IntList();
  /** For each token, one more than the earliest start of an uncuttable piece that ends before it. */
  readonly #earliest: Int32Array;

  constructor(tokens: number) {
    this.#first = new Int32Array(tokens + 1);
    this.#earliest = new Int32Array(tokens + 1);
    this.#links.push(0);
  }

  add(from: number, to: number, kind: number): void {
    const links = this.#links, first = this.#first[from];
    if (first > 0 && links.items[first] === to) links.items[first + 1] |= kind;
    else {
      this.#first[from] = links.length;
      links.push(to);
      links.push(kind);
      links.push(first);
    }
    const earliest = this.#earliest[to];
    if ((kind & UNCUTTABLE) !== 0 && (earliest === 0 || from < earliest)) {
      this.#earliest[to] = from + 1;
    }
  }

  /** The first of the pieces that start at a token, or 0. */
  first(from: number): number {
    return this.#first[from];
  }

  next(link: number): number {
    return this.#links.items[link + 2];
  }

  end(link: number): number {
    return this.#links.items[link];
  }

  kind(link: number): number {
    return this.#links.items[link + 1];
  }

  /** The kinds of piece that `[from, to)` is, or 0. It costs the pieces that start there. */
  kindOf(from: number, to: number): number {
    let kinds = 0;
    for (let link = this.first(from); link > 0; link = this.next(link)) {
      if (this.end(link) === to) kinds |= this.kind(link);
    }
    return kinds;
  }

  /** Whether an expression lies partly inside `[from, to)`, and partly outside. O(to - from). */
  cuts(from: number, to: number): boolean {
    for (let at = from + 1; at < to; at++) {
      if (this.#earliest[at] > 0 && this.#earliest[at] <= from) return true;
      for (let link = this.first(at); link > 0; link = this.next(link)) {
        if (this.end(link) > to && (this.kind(link) & UNCUTTABLE) !== 0) return true;
      }
    }
    return false;
  }
}
