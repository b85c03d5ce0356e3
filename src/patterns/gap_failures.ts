import { Trait } from "../outline/view/traits.ts";
import type { View } from "../outline/view/view.ts";
import type { Bindings } from "./bindings.ts";
import type { Pattern } from "./pattern.ts";

/**
 * What keeps gaps from multiplying. A gap that fails from one token fails from any later one that
 * it passed, as long as the variables that the rest of the pattern depends on stay as they were.
 */
export class GapFailures {
  readonly #view: View;
  readonly #bindings: Bindings;
  /** For each gap: the tokens that it passed in vain, and when it began to. */
  readonly #failures = new Map<number, { from: number; to: number; time: number }>();
  /** For each gap, the last variable up to it that the rest depends on, or -1. */
  readonly #dependencies: number[];
  /** For each gap, the next in its group if nothing bound in between matters to that, or -1. */
  readonly #successors: number[];
  #voidedAt = -1;
  #closers: Int32Array | undefined;

  constructor(pattern: Pattern, view: View, bindings: Bindings) {
    this.#view = view;
    this.#bindings = bindings;
    this.#dependencies = pattern.steps.map(({ kind }, index) =>
      kind === "gap" ? dependencyOf(pattern, index) : -1
    );
    this.#successors = pattern.steps.map(({ kind }, index) =>
      kind === "gap" ? successorOf(pattern, index, this.#dependencies) : -1
    );
  }

  /** Whether the gap at step `index` is known to fail wherever it ends after `start`. */
  has(index: number, start: number): boolean {
    const failure = this.#failures.get(index), dependency = this.#dependencies[index];
    if (failure === undefined || start < failure.from || start > failure.to) return false;
    const since = dependency < 0 ? -1 : this.#bindings.boundAt[dependency];
    return failure.time > Math.max(since, this.#voidedAt) &&
      this.closerOf(start) === this.closerOf(failure.from);
  }

  /** Whether the gap at step `index` need not pass `at`, since the next has failed from there on. */
  isHopeless(index: number, at: number): boolean {
    const next = this.#successors[index];
    return next >= 0 && this.has(next, at) && this.#failures.get(next)!.to === this.closerOf(at);
  }

  add(index: number, from: number, to: number, time: number): void {
    this.#failures.set(index, { from, to, time });
  }

  /** Forgets all failures so far, since one was due to where the match started. */
  void(): void {
    this.#voidedAt = ++this.#bindings.time;
  }

  /** The closer of the group that a token lies in, or the length of the view. */
  closerOf(at: number): number {
    if (this.#closers === undefined) {
      const { length, partners } = this.#view, closers = this.#closers = new Int32Array(length + 1);
      closers[length] = length;
      for (let token = length - 1; token >= 0; token--) {
        closers[token] = partners[token] < token ? token : closers[this.#view.after(token)];
      }
    }
    return this.#closers[at];
  }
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

function successorOf({ steps, view }: Pattern, index: number, dependencies: number[]): number {
  let at = steps[index].at + 1;
  while (at < view.length && !view.has(at, Trait.Gap | Trait.Closer)) at = view.after(at);
  const next = steps.findIndex((step) => step.at === at && step.kind === "gap");
  const between = steps.slice(index, Math.max(index, next) + 1);
  const isFree = between.every(({ variable, binds }) => !binds || variable > dependencies[next]);
  return next >= 0 && isFree && (steps[next].binds || steps[next].variable < 0) ? next : -1;
}
