import { type Expressions, Piece } from "./expressions.ts";

/** Precedences, loosest first. A grammar's binary operators lie between `Binary` and `Unary`. */
export const Level = {
  /** Barriers, which no operator reaches past: a keyword that awaits a body, and a bare `?`. */
  Keyword: -2,
  Question: -1,
  Connective: 0.5,
  /** Python's and Go's `a, b = c, d` is an assignment of tuples. */
  Assignment: 1,
  Tuple: 2,
  Lambda: 3,
  Conditional: 4,
  Binary: 4,
  Unary: 30,
  Power: 31,
} as const;

/**
 * The operators that await their right operands, as in Dijkstra's shunting yard. Only ranges are
 * wanted, so each holds just where its operation starts, and there is no stack of operands.
 */
export class OperatorStack {
  /** Where the operand that was read last starts, or -1 if one is due. */
  operand = -1;
  /** How many keywords await their bodies. */
  keywords = 0;
  readonly #pieces: Expressions;
  /** Three numbers an operator: its level, the start of its operation, and the kind of that. */
  readonly #stack: number[] = [];

  constructor(pieces: Expressions) {
    this.#pieces = pieces;
  }

  /** The level of the innermost operator, or 0. */
  get level(): number {
    return this.#stack.length === 0 ? 0 : this.#stack[this.#stack.length - 3];
  }

  push(level: number, start: number, kind: number = Piece.Expression): void {
    this.#stack.push(level, start, kind);
    if (level === Level.Keyword) this.keywords++;
    this.operand = -1;
  }

  /** Drops the innermost operator, and returns where its operation starts. */
  pop(): number {
    this.#stack.pop();
    const start = this.#stack.pop()!;
    if (this.#stack.pop() === Level.Keyword) this.keywords--;
    return start;
  }

  /** Takes `[from, to)` as the operand that was read last. */
  take(from: number, to: number, kind: number = Piece.Expression): void {
    if (kind !== 0) this.#pieces.add(from, to, kind);
    this.operand = from;
  }

  /** Ends the operations of `level` or more at `end`. Those that lack an operand are dropped. */
  reduce(level: number, end: number): void {
    while (this.level >= level) {
      const kind = this.#stack[this.#stack.length - 1], start = this.pop();
      if (this.operand >= 0) this.take(start, end, kind);
    }
  }

  /** Ends all operations up to the nearest barrier at `end`, and says whether that is of `level`. */
  reaches(level: number, end: number): boolean {
    this.reduce(Level.Connective, end);
    return this.level === level;
  }

  /** Ends the expression at `end`, but leaves the keywords that await bodies. */
  pause(end: number): void {
    for (this.reduce(Level.Connective, end); this.level === Level.Question;) {
      this.pop();
      this.operand = -1;
      this.reduce(Level.Connective, end);
    }
    this.operand = -1;
  }

  /** Ends everything at `end`. */
  finish(end: number): void {
    for (this.pause(end); this.level === Level.Keyword; this.pause(end)) this.pop();
  }
}
