import { jsonSection, type Parts } from "../format/pack.ts";
import { boundaryOf, FRESH, linkForward, STATIC } from "../pbwt/encoding.ts";
import { type Corpus, sortRows } from "../pbwt/index_build.ts";
import { buildLastToFirst, type Rows } from "../pbwt/lf_build.ts";
import type { Profile } from "../pbwt/zero_nodes.ts";
import { firstWhere } from "../succinct/arrays.ts";
import { setBit, wordsFor } from "../succinct/bits.ts";
import { PackedInts } from "../succinct/packed_ints.ts";
import { Parentheses } from "../succinct/parentheses.ts";
import { PrefixSums } from "../succinct/prefix_sums.ts";
import { SparseSet } from "../succinct/sparse_set.ts";

/** The states in order, each a run of equal suffixes of the reversed snippets. */
interface States {
  /** Each one's first row, and the end of the last. */
  starts: number[];
  /** Each one's tokens, and different parameters. */
  lengths: number[];
  zeros: number[];
}

/**
 * Serialises an `Automaton` for non-empty encoded snippets, where document `d` is the snippet
 * `numbers[d]`. A prefix read backwards is a suffix of the reversed snippet, so the text index's
 * own sort ranks the states, and the pBWT of the reversed snippets labels their edges.
 */
export function buildAutomaton(
  corpus: Corpus,
  numbers: readonly number[],
  profile: Profile,
): { parts: Parts; states: number } {
  const { lengths, zeros } = reverse(corpus);
  const { rows, suffixes } = sortRows(corpus);
  const states: States = { starts: [], lengths: [], zeros: [] };
  for (let row = 0; row < suffixes.length; row++) {
    const length = lengths[suffixes[row]];
    if (length === states.lengths.at(-1) && rows.boundaries[row] >> 1 === length) continue;
    states.starts.push(row);
    states.lengths.push(length);
    states.zeros.push(zeros[suffixes[row]]);
  }
  states.starts.push(suffixes.length);

  const terminator = STATIC + corpus.statics;
  const finals: number[] = [], counts: number[] = [], accepted: number[] = [];
  for (let state = 0; state < states.lengths.length; state++) {
    for (let row = states.starts[state]; row < states.starts[state + 1]; row++) {
      if (rows.values[row] < terminator) continue;
      if (finals.at(-1) !== state) counts[finals.push(state) - 1] = 0;
      counts[finals.length - 1]++;
      accepted.push(
        numbers[firstWhere(0, numbers.length, (at) => corpus.starts[at] >= suffixes[row])],
      );
    }
  }

  const { edges, degrees, freshZeros } = collectEdges(rows, states, terminator);
  const most = (values: number[]): number => values.reduce((a, b) => Math.max(a, b));
  const parts = {
    ...buildLastToFirst(edges, profile, corpus.statics),
    ...buildLinks(rows, states, new Set(finals)),
    states: {
      bounds: jsonSection({ longest: most(states.lengths), mostZeros: most(states.zeros) }),
      edges: PrefixSums.build(degrees),
      freshZeros: PackedInts.build(freshZeros),
      finals: SparseSet.build(finals, states.lengths.length),
      accepted: PackedInts.build(accepted),
      "accepted.counts": PrefixSums.build(Int32Array.from(counts)),
    },
  };
  return { parts, states: states.lengths.length };
}

/** Reverses each document in place, and measures the suffix at each position. */
function reverse({ text, starts }: Corpus): { lengths: Int32Array; zeros: Int32Array } {
  const lengths = new Int32Array(text.length), zeros = new Int32Array(text.length);
  const links = linkForward(text, new Int32Array(text.length));
  for (let document = 0; document + 1 < starts.length; document++) {
    const start = starts[document], end = starts[document + 1] - 1;
    for (let at = start, count = 0; at < end; at++) {
      const mirrored = start + end - 1 - at;
      lengths[mirrored] = at - start + 1;
      zeros[mirrored] = count += Number(text[at] === 0);
      if (text[at] < STATIC) text[at] = links[at];
    }
    text.subarray(start, end).reverse();
  }
  return { lengths, zeros };
}

/**
 * Keeps one row for each different value of each state, `FRESH` first. Terminators are no edges.
 */
function collectEdges(
  rows: Rows,
  states: States,
  terminator: number,
): { edges: Rows; degrees: Int32Array; freshZeros: number[] } {
  const count = states.lengths.length, degrees = new Int32Array(count), freshZeros: number[] = [];
  const [values, links, boundaries, zeros] = [0, 0, 0, 0].map(() => new Int32Array(count - 1));
  const seen = new Map<number, number>();
  let edge = 0, boundary = 0, sharedZeros = 0;
  for (let state = 0; state < count; state++) {
    const first = states.starts[state];
    boundary = Math.min(boundary, rows.boundaries[first]);
    sharedZeros = Math.min(sharedZeros, rows.zeros[first]);
    seen.clear();
    for (let row = first; row < states.starts[state + 1]; row++) {
      if (rows.values[row] < terminator) seen.set(rows.values[row], rows.links[row]);
    }
    const emit = (link: number, value: number): void => {
      values[edge] = value;
      links[edge] = link;
      boundaries[edge] = boundary;
      zeros[edge++] = sharedZeros;
      // The edges of one state share all of it, and its terminator too.
      boundary = boundaryOf(states.lengths[state] + 1, false);
      sharedZeros = states.zeros[state];
    };
    degrees[state] = seen.size;
    if (seen.delete(FRESH)) {
      emit(0, FRESH);
      freshZeros.push(states.zeros[state]);
    }
    seen.forEach(emit);
  }
  return { edges: { values, links, boundaries, zeros }, degrees, freshZeros };
}

/**
 * A state's failure link is its longest proper prefix that is a state. A prefix sorts after all its
 * extensions, so the states from last to first are the preorder of both trees.
 */
function buildLinks({ boundaries }: Rows, { starts, lengths }: States, finals: Set<number>): Parts {
  const length = 2 * lengths.length, root = lengths.length - 1;
  const failure = wordsFor(length), report = wordsFor(length);
  const path: number[] = [];
  for (let state = root, failureAt = 0, reportAt = 0; state >= 0; state--) {
    while (state < root && lengths[path.at(-1)!] > boundaries[starts[state + 1]] >> 1) {
      failureAt++;
      if (finals.has(path.pop()!)) reportAt++;
    }
    path.push(state);
    setBit(failure, failureAt++);
    setBit(report, reportAt++);
    if (state < root && !finals.has(state)) reportAt++;
  }
  return { failure: Parentheses.build(failure, length), report: Parentheses.build(report, length) };
}
