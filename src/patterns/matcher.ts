import { PmatchError, quote } from "../errors.ts";
import { Kind } from "../languages/token_list.ts";
import type { Expressions } from "../outline/expressions/expressions.ts";
import { buildExpressions } from "../outline/expressions/expressions_build.ts";
import { Mark, type Outline } from "../outline/outline.ts";
import { Is } from "../outline/view/symbols.ts";
import { Trait } from "../outline/view/traits.ts";
import { Break, type View } from "../outline/view/view.ts";
import { isBoundary, type Pattern, startsSibling, type Step } from "./pattern.ts";
import { startsOf } from "./starts.ts";

/** How many tokens a pattern may try in one file. A few seconds' work. */
const MOST_TRIES = 100_000_000;
const NO_MATCH = -1;

/** Tokens `[from, to)` of a view that match, and two such numbers for each variable. */
export interface TokenMatch {
  from: number;
  to: number;
  bound: number[];
}

/** Matches a pattern in one text, by backtracking. `path` is for messages. */
export class PatternMatcher {
  readonly #pattern: Pattern;
  readonly #outline: Outline;
  readonly #view: View;
  readonly #path: string;
  #expressions: Expressions | undefined;
  #closers: Int32Array | undefined;
  readonly #bound: number[];
  #from = 0;
  #tries = 0;
  /**
   * A gap that fails from one token fails from any later one that it passed, as long as what else
   * the rest depends on stays the same. For each step: the tokens that it passed, and when.
   */
  readonly #failures: { from: number; to: number; time: number }[];
  /** For each step, the last variable before it that the rest depends on, or -1. */
  readonly #dependencies: number[];
  /** When each variable was last bound, and when a match was last refused for its start. */
  readonly #boundAt: number[];
  #refusedAt = 0;
  #time = 0;

  constructor(pattern: Pattern, outline: Outline, path: string) {
    this.#pattern = pattern;
    this.#outline = outline;
    this.#view = outline.view;
    this.#path = path;
    this.#bound = new Array(2 * pattern.variables.length).fill(0);
    this.#boundAt = pattern.variables.map(() => 0);
    this.#failures = pattern.steps.map(() => ({ from: 0, to: -1, time: 0 }));
    this.#dependencies = pattern.steps.map((step, index) =>
      step.kind === "gap" ? dependencyOf(pattern, index) : -1
    );
  }

  /** The first `limit` matches. Of those with one start, the longer comes first. */
  matches(limit: number): TokenMatch[] {
    const { steps: [first, second], view: own, whole } = this.#pattern, found: TokenMatch[] = [];
    const follower = second?.kind === "token" ? own.symbols[second.at] : -1;
    const starts = startsOf(this.#pattern, this.#outline);
    for (
      let from = starts.indexOf(1);
      from >= 0 && found.length < limit;
      from = starts.indexOf(1, from + 1)
    ) {
      this.#from = from;
      if (first.kind !== "hole") {
        const to = this.#match(0, from);
        if (to > from) found.push({ from, to, bound: [...this.#bound] });
        continue;
      }
      // `a.b().b()` holds two matches of `x.b()`, and both start at `a`.
      let last = NO_MATCH;
      for (const end of this.#endsOf(from)) {
        if (follower >= 0 && this.#view.symbols[end] !== follower) continue;
        const to = this.#bind(first, from, end) ? this.#match(1, end) : NO_MATCH;
        if (to === NO_MATCH || to === last) continue;
        found.push({ from, to: last = to, bound: [...this.#bound] });
        if (whole === 0) break;
      }
    }
    return found.slice(0, limit);
  }

  get #pieces(): Expressions {
    return this.#expressions ??= buildExpressions(this.#outline);
  }

  /** Matches the steps from `index` on at the token `at`, and returns the end of the match. */
  #match(index: number, at: number): number {
    const view = this.#view, { steps, view: own, hasHoles } = this.#pattern;
    for (; index < steps.length; index++) {
      const step = steps[index];
      if (step.kind === "gap" && step.binds === step.variable >= 0) {
        return this.#matchGap(index, at);
      }
      this.#try(1);
      if (step.kind === "comma") {
        const isAtEdge = view.is(at - 1, Is.Comma) || view.has(at - 1, Trait.Opener) ||
          !this.#goesOn(at, false);
        if (view.is(at, Is.Comma)) at++;
        else if (!isAtEdge) return NO_MATCH;
        continue;
      }
      if (step.kind === "gap") {
        if ((at = this.#repeat(step, at)) === NO_MATCH) return NO_MATCH;
        continue;
      }
      if (hasHoles && own.is(step.at, Is.Dedent) && isTail(own, step.at)) {
        at = this.#closerOf(at); // As in ast-grep, the last block may go on.
      }
      if (at >= view.length || !this.#fitsBoundary(index, at)) return NO_MATCH;
      if (step.kind === "token") {
        if (!own.same(step.at, view, at++)) return NO_MATCH;
      } else if (step.variable >= 0 && !step.binds) {
        if ((at = this.#repeat(step, at)) === NO_MATCH) return NO_MATCH;
      } else if (step.kind === "hole") {
        for (const end of this.#endsOf(at)) {
          const to = this.#bind(step, at, end) ? this.#match(index + 1, end) : NO_MATCH;
          if (to !== NO_MATCH) return to;
        }
        return NO_MATCH;
      } else {
        const fits = step.kind === "name"
          ? view.isName(at)
          : view.kinds[at] === Kind.String && view.has(at, Trait.Value);
        if (!fits || !this.#bind(step, at, ++at)) return NO_MATCH;
      }
    }
    return this.#isWhole(at) ? at : NO_MATCH;
  }

  /** Whether statements end before `at` as they do before a step. */
  #fitsBoundary(index: number, at: number): boolean {
    const view = this.#view, { steps } = this.#pattern, { boundary } = steps[index];
    if (index === 0 || view.has(at, Trait.Closer)) return true;
    if (steps[index - 1].kind !== "gap") return boundary === isBoundary(this.#outline, at);
    if (!boundary) return this.#goesOn(at, steps[index - 1].crosses);
    return startsSibling(this.#outline.marks[at]) || isBoundary(this.#outline, at) ||
      view.has(at, Trait.Clause) || view.is(at - 1, Is.Comma) || view.has(at - 1, Trait.Opener);
  }

  /** Whether a group, or unless it `crosses` them a statement, goes on at a token. */
  #goesOn(at: number, crosses: boolean): boolean {
    return at < this.#view.length && !this.#view.has(at, Trait.Closer) &&
      (crosses || (this.#outline.marks[at] & Mark.FollowsStatement) === 0);
  }

  /** Where the pieces that a hole can match at `from` end, the longest first. */
  #endsOf(from: number): number[] {
    const pieces = this.#pieces, { fillers } = this.#pattern, ends: number[] = [];
    for (let link = pieces.first(from); link > 0; link = pieces.next(link)) {
      if ((pieces.kind(link) & fillers) !== 0) ends.push(pieces.end(link));
    }
    // A name is whole also where it is no operand, such as after a dot or in a declaration.
    const isAtom = this.#view.isName(from) || this.#view.has(from, Trait.Primitive);
    if (isAtom && ends.at(-1) !== from + 1) ends.push(from + 1);
    this.#try(ends.length);
    return ends;
  }

  /** Binds a step's variable, unless that would give two parameters the same code. */
  #bind({ variable }: Step, from: number, to: number): boolean {
    if (variable < 0) return true;
    const bound = this.#bound, { variables } = this.#pattern, { group } = variables[variable];
    for (let other = 0; group !== undefined && other < variable; other++) {
      const isAsLong = bound[2 * other + 1] - bound[2 * other] === to - from;
      if (isAsLong && variables[other].group === group && this.#repeats(other, from)) return false;
    }
    bound[2 * variable] = from;
    bound[2 * variable + 1] = to;
    this.#boundAt[variable] = ++this.#time;
    return true;
  }

  /** Matches a later use of a variable, and returns its end. */
  #repeat({ variable, kind }: Step, at: number): number {
    const length = this.#bound[2 * variable + 1] - this.#bound[2 * variable];
    const isCut = kind === "hole" && length > 1 && at + length <= this.#view.length &&
      this.#pieces.kindOf(at, at + length) === 0;
    return !isCut && this.#repeats(variable, at) ? at + length : NO_MATCH;
  }

  /** Whether the code of a variable stands again at `at`. */
  #repeats(variable: number, at: number): boolean {
    const view = this.#view, from = this.#bound[2 * variable], to = this.#bound[2 * variable + 1];
    if (at + to - from > view.length) return false;
    // A hole may be a member once, and a variable elsewhere: `this.$X = $X`.
    if (to === from + 1 && view.isName(from) && view.isName(at)) {
      return view.symbols[from] === view.symbols[at] && view.spelling(from) === view.spelling(at);
    }
    let same = 0;
    while (from + same < to && view.same(from + same, view, at + same)) same++;
    this.#try(same);
    return from + same === to;
  }

  /** Tries a gap at each length, the shortest first. */
  #matchGap(index: number, start: number): number {
    const view = this.#view, { steps } = this.#pattern, step = steps[index], { crosses } = step;
    const isInStatement = this.#goesOn(start, false) && !isBoundary(this.#outline, start) &&
      !view.has(start, Trait.Clause);
    if (step.boundary && isInStatement && index > 0 && steps[index - 1].kind !== "gap") {
      return NO_MATCH;
    }
    const failure = this.#failures[index], dependency = this.#dependencies[index];
    const isKnown = start >= failure.from && start <= failure.to &&
      failure.time > this.#refusedAt &&
      (dependency < 0 || failure.time > this.#boundAt[dependency]) &&
      this.#closerOf(start) === this.#closerOf(failure.from);
    const time = ++this.#time, isLast = index === steps.length - 1;
    for (let at = start;; at = view.after(at)) {
      const goesOn = this.#goesOn(at, crosses);
      this.#try(1);
      if (!(isLast && goesOn) && (at === start || !view.is(at - 1, Is.Comma))) {
        this.#bind(step, start, at);
        const to = this.#match(index + 1, at);
        if (to !== NO_MATCH) return to;
      }
      if (isKnown) return NO_MATCH;
      if (goesOn) continue;
      Object.assign(failure, { from: start, to: at, time });
      return NO_MATCH;
    }
  }

  /** The closer of the group that a token lies in, or the length of the view. */
  #closerOf(at: number): number {
    if (this.#closers === undefined) {
      const { length, partners } = this.#view, closers = this.#closers = new Int32Array(length + 1);
      closers[length] = length;
      for (let token = length - 1; token >= 0; token--) {
        closers[token] = partners[token] < token ? token : closers[this.#view.after(token)];
      }
    }
    return this.#closers[at];
  }

  #isWhole(to: number): boolean {
    const view = this.#view, from = this.#from, { marks } = this.#outline;
    const { whole, startsStatement, endsStatement, takesSemicolon, hasHoles } = this.#pattern;
    const lacksSemicolon = view.breaks[to] !== Break.Hard && !view.is(to, Is.Semicolon);
    if (
      takesSemicolon && view.grammar.lines === "free" && lacksSemicolon &&
      !view.is(to - 1, Is.CloseBrace)
    ) return false;
    if (
      endsStatement && !isBoundary(this.#outline, to) && !view.has(to, Trait.Closer) &&
      !view.is(to, Is.Semicolon)
    ) return false;
    const isDeclared = !hasHoles && (marks[from] & Mark.Declared) !== 0;
    let isWhole = !startsStatement || isDeclared || (marks[from] & Mark.StartsStatement) !== 0 ||
      isBoundary(this.#outline, from);
    if (isWhole && whole !== 0) isWhole = (this.#pieces.kindOf(from, to) & whole) !== 0;
    else if (isWhole) {
      this.#try(to - from);
      isWhole = !this.#pieces.cuts(from, to);
    }
    if (!isWhole) this.#refusedAt = ++this.#time;
    return isWhole;
  }

  #try(tokens: number): void {
    if ((this.#tries += tokens) <= MOST_TRIES) return;
    throw new PmatchError(
      "limit",
      `Matching ${quote(this.#path)} passed the limit of ${MOST_TRIES} tries for one file; ` +
        "use fewer ... and holes, or leave the file out with --exclude",
    );
  }
}

/** Whether only the ends of blocks follow a token. */
function isTail(view: View, at: number): boolean {
  return view.symbols.subarray(at, view.length).every((symbol) => symbol === Is.Dedent);
}

/** The last variable that is bound up to a step, and that a later step repeats or must differ from. */
function dependencyOf({ steps, variables }: Pattern, index: number): number {
  const last = Math.max(-1, ...steps.slice(0, index + 1).map(({ variable }) => variable));
  let dependency = -1;
  for (const { variable } of steps.slice(index + 1)) {
    const isParameter = variable > last && variables[variable].group !== undefined;
    dependency = Math.max(dependency, isParameter ? last : variable <= last ? variable : -1);
  }
  return dependency;
}
