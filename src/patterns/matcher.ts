import { PmatchError, quote } from "../errors.ts";
import { Kind } from "../languages/token_list.ts";
import type { Expressions } from "../outline/expressions/expressions.ts";
import { buildExpressions } from "../outline/expressions/expressions_build.ts";
import { Mark, type Outline } from "../outline/outline.ts";
import { Is } from "../outline/view/symbols.ts";
import { Trait } from "../outline/view/traits.ts";
import { Break, type View } from "../outline/view/view.ts";
import { Bindings } from "./bindings.ts";
import { GapFailures } from "./gap_failures.ts";
import { isBoundary, type Pattern, startsSibling, type Step } from "./pattern.ts";
import { startsOf } from "./starts.ts";

/** How many tokens a pattern may try in one file. A few seconds' work. */
const MOST_TRIES = 40_000_000;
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
  readonly #bindings: Bindings;
  readonly #failures: GapFailures;
  #from = 0;
  #tries = 0;

  constructor(pattern: Pattern, outline: Outline, path: string) {
    this.#pattern = pattern;
    this.#outline = outline;
    this.#view = outline.view;
    this.#path = path;
    this.#bindings = new Bindings(pattern, outline.view, (tokens) => this.#try(tokens));
    this.#failures = new GapFailures(pattern, outline.view, this.#bindings);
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
        if (to > from) found.push({ from, to, bound: [...this.#bindings.ranges] });
        continue;
      }
      // `a.b().b()` holds two matches of `x.b()`, and both start at `a`.
      let last = NO_MATCH;
      for (const end of this.#endsOf(from)) {
        if (follower >= 0 && this.#view.symbols[end] !== follower) continue;
        const to = this.#bindings.bind(first.variable, from, end) ? this.#match(1, end) : NO_MATCH;
        if (to === NO_MATCH || to === last) continue;
        found.push({ from, to: last = to, bound: [...this.#bindings.ranges] });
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
    for (const { steps } = this.#pattern; index < steps.length && at !== NO_MATCH; index++) {
      const step = steps[index], isFree = step.binds || step.variable < 0;
      this.#try(1);
      if (step.kind === "gap" && isFree) return this.#matchGap(index, at);
      if (step.kind !== "hole" || !isFree) at = this.#advance(index, at);
      else return this.#fitsBoundary(index, at) ? this.#matchHole(index, at) : NO_MATCH;
    }
    return at !== NO_MATCH && this.#isWhole(at) ? at : NO_MATCH;
  }

  /** Matches a step that leaves no choice, and returns its end. */
  #advance(index: number, at: number): number {
    const view = this.#view, { steps, view: own, hasHoles } = this.#pattern, step = steps[index];
    if (step.kind === "gap") return this.#repeat(step, at);
    if (step.kind === "comma") {
      if (view.is(at, Is.Comma)) return at + 1;
      const isAtEdge = view.is(at - 1, Is.Comma) || view.has(at - 1, Trait.Opener);
      return isAtEdge || !this.#goesOn(at, false) ? at : NO_MATCH;
    }
    // As in ast-grep, the last block may go on.
    if (hasHoles && own.is(step.at, Is.Dedent) && isTail(own, step.at)) {
      at = this.#failures.closerOf(at);
    }
    if (!this.#fitsBoundary(index, at)) return NO_MATCH;
    if (step.kind === "token") return own.same(step.at, view, at) ? at + 1 : NO_MATCH;
    if (step.variable >= 0 && !step.binds) return this.#repeat(step, at);
    const fits = step.kind === "name"
      ? view.isName(at)
      : view.kinds[at] === Kind.String && view.has(at, Trait.Value);
    return fits && this.#bindings.bind(step.variable, at, at + 1) ? at + 1 : NO_MATCH;
  }

  /** Tries a hole at each length, the longest first. */
  #matchHole(index: number, at: number): number {
    const { variable } = this.#pattern.steps[index];
    for (const end of this.#endsOf(at)) {
      const to = this.#bindings.bind(variable, at, end) ? this.#match(index + 1, end) : NO_MATCH;
      if (to !== NO_MATCH) return to;
    }
    return NO_MATCH;
  }

  /** Tries a gap at each length, the shortest first. */
  #matchGap(index: number, start: number): number {
    const view = this.#view,
      { steps } = this.#pattern,
      { boundary, crosses, variable } = steps[index];
    const isInStatement = this.#goesOn(start, false) && !isBoundary(this.#outline, start) &&
      !view.has(start, Trait.Clause);
    if (boundary && isInStatement && index > 0 && steps[index - 1].kind !== "gap") return NO_MATCH;
    const failures = this.#failures,
      isKnown = failures.has(index, start),
      time = ++this.#bindings.time;
    const isLast = index === steps.length - 1;
    for (let at = start;; at = view.after(at)) {
      const goesOn = this.#goesOn(at, crosses);
      this.#try(1);
      if (!(isLast && goesOn) && (at === start || !view.is(at - 1, Is.Comma))) {
        this.#bindings.bind(variable, start, at);
        const to = this.#match(index + 1, at);
        if (to !== NO_MATCH) return to;
      }
      if (isKnown) return NO_MATCH;
      if (goesOn && !failures.isHopeless(index, at)) continue;
      failures.add(index, start, goesOn ? failures.closerOf(at) : at, time);
      return NO_MATCH;
    }
  }

  /** Matches a later use of a variable, and returns its end. */
  #repeat({ variable, kind }: Step, at: number): number {
    const end = at + this.#bindings.lengthOf(variable);
    if (!this.#bindings.recurs(variable, at)) return NO_MATCH;
    return kind === "hole" && end > at + 1 && this.#pieces.kindOf(at, end) === 0 ? NO_MATCH : end;
  }

  /** Whether statements end before `at` as they do before a step. */
  #fitsBoundary(index: number, at: number): boolean {
    const view = this.#view, { steps } = this.#pattern, { boundary } = steps[index];
    if (at >= view.length) return false;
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

  /** Whether the match that ends at `to` is all that the pattern asks it to be. */
  #isWhole(to: number): boolean {
    const view = this.#view, outline = this.#outline, from = this.#from, mark = outline.marks[from];
    const { whole, startsStatement, endsStatement, takesSemicolon, hasHoles, view: own } =
      this.#pattern;
    const hasSemicolon = view.breaks[to] === Break.Hard || view.is(to, Is.Semicolon);
    if (endsStatement && !hasSemicolon) {
      const isOptional = !takesSemicolon || view.grammar.lines !== "free" ||
        own.is(own.length - 1, Is.CloseBrace);
      if (!isOptional || this.#goesOn(to, false)) return false;
    }
    // By example, `a = b;` also matches where a declaration gives `a` its value.
    const opens = Mark.StartsStatement | (hasHoles ? 0 : Mark.Declared);
    if (whole === 0) this.#try(to - from);
    const isWhole = (!startsStatement || (mark & opens) !== 0 || isBoundary(outline, from)) &&
      (whole === 0 ? !this.#pieces.cuts(from, to) : (this.#pieces.kindOf(from, to) & whole) !== 0);
    if (!isWhole) this.#failures.void();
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
