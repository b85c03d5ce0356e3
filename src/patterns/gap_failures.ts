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
  #voidedAt = -1;
  #closers: Int32Array | undefined;

  constructor(pattern: Pattern, view: View, bindings: Bindings) {
    this.#view = view;
    this.#bindings = bindings;
    this.#dependencies = pattern.steps.map(({ kind }, index) =>
      kind === "gap" ? dependencyOf(pattern, index) : -1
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
