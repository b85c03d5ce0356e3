import type { View } from "../outline/view/view.ts";
import type { Pattern } from "./pattern.ts";

/** The code that each variable of a pattern stands for. They are bound in order. */
export class Bindings {
  /** Two numbers a variable: the range of its tokens. */
  readonly ranges: number[];
  /** A clock that every binding moves on, and when each variable was last bound. */
  time = 0;
  readonly boundAt: number[];
  readonly #pattern: Pattern;
  readonly #view: View;
  readonly #spend: (tokens: number) => void;

  /** `spend` hears of the tokens that are compared. */
  constructor(pattern: Pattern, view: View, spend: (tokens: number) => void) {
    this.#pattern = pattern;
    this.#view = view;
    this.#spend = spend;
    this.ranges = new Array(2 * pattern.variables.length).fill(0);
    this.boundAt = pattern.variables.map(() => 0);
  }

  lengthOf(variable: number): number {
    return this.ranges[2 * variable + 1] - this.ranges[2 * variable];
  }

  /** Binds a variable, or with -1 none, unless that would give two parameters the same code. */
  bind(variable: number, from: number, to: number): boolean {
    if (variable < 0) return true;
    const { variables } = this.#pattern, { group } = variables[variable];
    for (let other = 0; group !== undefined && other < variable; other++) {
      const isRival = variables[other].group === group && this.lengthOf(other) === to - from;
      if (isRival && this.recurs(other, from)) return false;
    }
    this.ranges[2 * variable] = from;
    this.ranges[2 * variable + 1] = to;
    this.boundAt[variable] = ++this.time;
    return true;
  }

  /** Whether the code of a variable stands again at `at`. */
  recurs(variable: number, at: number): boolean {
    const view = this.#view, from = this.ranges[2 * variable], length = this.lengthOf(variable);
    if (at + length > view.length) return false;
    // A hole may be a member once, and a variable elsewhere: `this.$X = $X`.
    if (length === 1 && view.isName(from) && view.isName(at)) {
      return view.symbols[from] === view.symbols[at] && view.sameName(from, view, at);
    }
    let same = 0;
    while (same < length && view.same(from + same, view, at + same)) same++;
    this.#spend(same);
    return same === length;
  }
}
