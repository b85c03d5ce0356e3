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
const [KIND, START, NEXT, NEXT_ENDING] = [1, 2, 3, 4];

/**
 * The whole pieces of a text, as ranges of its view's tokens. That is its syntax tree without the
 * names of the nodes: `a + b * c` has the pieces `b * c` and the whole, but not `a + b`.
 *
 * Layout: for each token, a list of the pieces that start there, and one of those that end there. A
 * **link** is an entry of both.
 */
export class Expressions {
  /** For each token, the first link of the pieces that start there, and that end before it. */
  readonly #starting: Int32Array;
  readonly #ending: Int32Array;
  /** Five numbers a link: its piece's end, kind and start, and the next link of each list. */
  readonly #links = new IntList();

  constructor(tokens: number) {
    this.#starting = new Int32Array(tokens + 1);
    this.#ending = new Int32Array(tokens + 1);
    this.#links.push(0);
  }

  add(from: number, to: number, kind: number): void {
    const links = this.#links, first = this.#starting[from];
    if (first > 0 && links.items[first] === to) return void (links.items[first + KIND] |= kind);
    const link = links.length;
    links.push(to);
    links.push(kind);
    links.push(from);
    links.push(first);
    links.push(this.#ending[to]);
    this.#starting[from] = this.#ending[to] = link;
  }

  /** The first of the pieces that start at a token, or 0. */
  first(from: number): number {
    return this.#starting[from];
  }

  next(link: number): number {
    return this.#links.items[link + NEXT];
  }

  end(link: number): number {
    return this.#links.items[link];
  }

  kind(link: number): number {
    return this.#links.items[link + KIND];
  }

  /** The kinds of piece that `[from, to)` is, or 0. It costs the shorter of the two lists. */
  kindOf(from: number, to: number): number {
    const { items } = this.#links;
    let [starting, ending] = [this.#starting[from], this.#ending[to]], [byStart, byEnd] = [0, 0];
    for (; starting > 0 && ending > 0; ending = items[ending + NEXT_ENDING]) {
      if (items[starting] === to) byStart |= items[starting + KIND];
      if (items[ending + START] === from) byEnd |= items[ending + KIND];
      starting = items[starting + NEXT];
    }
    return starting === 0 ? byStart : byEnd;
  }

  /** Whether an expression lies partly inside `[from, to)`, and partly outside. O(to - from). */
  cuts(from: number, to: number): boolean {
    const { items } = this.#links;
    for (let at = from + 1; at < to; at++) {
      for (let link = this.#ending[at]; link > 0; link = items[link + NEXT_ENDING]) {
        if (items[link + START] < from && (items[link + KIND] & UNCUTTABLE) !== 0) return true;
      }
      for (let link = this.#starting[at]; link > 0; link = items[link + NEXT]) {
        if (items[link] > to && (items[link + KIND] & UNCUTTABLE) !== 0) return true;
      }
    }
    return false;
  }
}
