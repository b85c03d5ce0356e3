import { damaged } from "../errors.ts";
import type { Sections } from "../format/container.ts";
import { ABSENT, FRESH, STATIC } from "../pbwt/encoding.ts";
import { LastToFirst } from "../pbwt/lf.ts";
import { widthOf } from "../succinct/bits.ts";
import { PackedInts } from "../succinct/packed_ints.ts";
import { Parentheses } from "../succinct/parentheses.ts";
import { PrefixSums } from "../succinct/prefix_sums.ts";
import { SparseSet } from "../succinct/sparse_set.ts";

/** The cache of transitions has at most `2 ** CACHE_BITS` entries, 3 MB. */
const CACHE_BITS = 18;
const STATE = 0, SYMBOL = 1, TARGET = 2, ENTRY_SIZE = 3;

/**
 * The paper's succinct Aho-Corasick automaton. A state is a prefix of some snippet, numbered by the
 * encoding of that prefix read backwards, so the root is last. Each edge is a row of an LF mapping,
 * in order of source state, and LF of the row is the edge's target.
 *
 * A *symbol* of the text is a static one, or a parameter's move-to-front rank from 1, negated when
 * it was the complement that occurred, or `FRESH` when it is too far back to matter.
 *
 * Layout: the sections of `LastToFirst`; `edges`, each state's count of them; `freshZeros`, for
 * each `FRESH` edge, how many parameters its state has; `failure` and `report`, trees over the
 * states in reverse order; `finals`; `accepted`, the snippets of each final state.
 */
export class Automaton {
  readonly root: number;
  /** The most tokens, and the most different parameters, in any snippet. */
  readonly longest: number;
  readonly mostZeros: number;
  readonly #lf: LastToFirst;
  readonly #edges: PrefixSums;
  readonly #freshZeros: PackedInts;
  readonly #failure: Parentheses;
  readonly #report: Parentheses;
  readonly #finals: SparseSet;
  readonly #acceptedCounts: PrefixSums;
  readonly #accepted: PackedInts;
  readonly #cache: Int32Array;
  readonly #cacheShift: number;

  constructor(sections: Sections) {
    const states = sections.within("states");
    const { longest, mostZeros } = states.json<{ longest: number; mostZeros: number }>("bounds");
    this.#lf = new LastToFirst(sections);
    this.root = this.#lf.rows;
    this.longest = longest;
    this.mostZeros = mostZeros;
    this.#edges = new PrefixSums(states.int32("edges"));
    this.#freshZeros = new PackedInts(states.int32("freshZeros"));
    this.#failure = new Parentheses(sections.within("failure"));
    this.#report = new Parentheses(sections.within("report"));
    this.#finals = new SparseSet(states.within("finals"), this.root + 1);
    this.#acceptedCounts = new PrefixSums(states.int32("accepted.counts"));
    this.#accepted = new PackedInts(states.int32("accepted"));
    const bits = Math.min(CACHE_BITS, widthOf(this.root) + 6);
    this.#cache = new Int32Array(ENTRY_SIZE << bits);
    this.#cacheShift = 32 - bits;
  }

  /**
   * Twice the state after `symbol`, plus one if some snippet ends there. Amortised O(1) LF steps.
   */
  next(state: number, symbol: number): number {
    if (symbol === ABSENT) return 2 * this.root;
    // No symbol is 0, so an empty entry never hits.
    const cache = this.#cache, slot = this.#slot(state, symbol);
    if (cache[slot + STATE] === state && cache[slot + SYMBOL] === symbol) {
      return cache[slot + TARGET];
    }
    return this.#remember(state, symbol, this.#follow(state, symbol));
  }

  /** The numbers of the snippets that end at a state, longest first. */
  *snippetsAt(state: number): Generator<number> {
    for (; state !== this.root; state = this.#parent(this.#report, state)) {
      const final = this.#finals.indexOf(state);
      if (final < 0) continue;
      const end = Math.min(this.#acceptedCounts.before(final + 1), this.#accepted.length);
      for (let at = Math.max(0, this.#acceptedCounts.before(final)); at < end; at++) {
        yield this.#accepted.get(at);
      }
    }
  }

  /**
   * Falls back along failure links to a state with an edge for the symbol, or with a cached answer.
   */
  #follow(start: number, symbol: number): number {
    const cache = this.#cache;
    for (let state = start;;) {
      const target = this.#edge(state, symbol);
      if (target >= 0) {
        const reports = this.#report.depth(this.root - target) > 2 ||
          this.#finals.indexOf(target) >= 0;
        return this.#remember(state, symbol, 2 * target + Number(reports));
      }
      if (state === this.root) return this.#remember(state, symbol, 2 * state);
      state = this.#parent(this.#failure, state);
      const slot = this.#slot(state, symbol);
      if (cache[slot + STATE] === state && cache[slot + SYMBOL] === symbol) {
        return cache[slot + TARGET];
      }
    }
  }

  /** The target of the state's edge for a symbol, or -1: one step of backward search. */
  #edge(state: number, symbol: number): number {
    const lf = this.#lf, { lo, hi } = this.#edges.range(state);
    if (lo === hi) return -1;
    if (symbol !== FRESH) {
      const range = lf.prepend(symbol, lo, hi);
      if (range.lo < range.hi) return range.lo;
      if (symbol >= STATIC) return -1;
    }
    // A parameter from before the state's own tokens is new to it. That edge is always the first.
    const fresh = lf.column.narrow(FRESH, lo, lo + 1);
    if (fresh.lo === fresh.hi) return -1;
    const zeros = this.#freshZeros.get(fresh.lo - lf.column.firstFresh);
    return Math.abs(symbol) > zeros ? lf.step(lo).sorted : -1;
  }

  #parent(tree: Parentheses, state: number): number {
    const parent = this.root - tree.parent(this.root - state);
    if (parent > state && parent <= this.root) return parent;
    throw damaged("a link of the dictionary leads nowhere");
  }

  #slot(state: number, symbol: number): number {
    const hash = Math.imul(state ^ Math.imul(symbol, 0x85ebca6b), 0x9e3779b1);
    return (hash >>> this.#cacheShift) * ENTRY_SIZE;
  }

  #remember(state: number, symbol: number, target: number): number {
    const cache = this.#cache, slot = this.#slot(state, symbol);
    cache[slot + STATE] = state;
    cache[slot + SYMBOL] = symbol;
    return cache[slot + TARGET] = target;
  }
}
