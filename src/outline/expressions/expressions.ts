import { IntList } from "../../succinct/int_list.ts";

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

  /** 1 for each token whose group has been read. */
  readonly isRead: Uint8Array;
  readonly #readAround: (at: number) => void;

  /** `readAround` adds the pieces directly in a token's group. A search wants only a few groups. */
  constructor(tokens: number, readAround: (at: number) => void) {
    this.isRead = new Uint8Array(tokens + 1).fill(1, tokens);
    this.#readAround = readAround;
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
    if (this.isRead[from] === 0) this.#readAround(from);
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
    let starting = this.first(from), ending = this.#ending[to], byStart = 0, byEnd = 0;
    const { items } = this.#links;
    for (; starting > 0 && ending > 0; ending = items[ending + NEXT_ENDING]) {
      if (items[starting] === to) byStart |= items[starting + KIND];
      if (items[ending + START] === from) byEnd |= items[ending + KIND];
      starting = items[starting + NEXT];
    }
    return starting === 0 ? byStart : byEnd;
  }

  /** Whether an expression lies partly inside `[from, to)`, and partly outside. O(to - from). */
  cuts(from: number, to: number): boolean {
    for (let at = from; at < to; at++) this.first(at);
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
