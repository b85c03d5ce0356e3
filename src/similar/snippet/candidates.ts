/** Chooses the stored documents that may hold a copy of a snippet, at a cost that follows it. */

import { patternOf } from "../../pbwt/values.ts";
import type { LiveSegment } from "../../segment/live_segment.ts";
import type { Scope } from "../../segment/scope.ts";
import { Encoder } from "../../tokens/encoder.ts";
import { compareText } from "../../utf8.ts";
import type { Snippet } from "./snippet.ts";

/** A database with no more tokens than this is read whole. */
const SMALL_DATABASE = 200_000;
/** Each query is searched backwards from so many places, until what it has read is rare. */
const [MOST_SEEDS, SHORTEST_SEED, LONGEST_SEED, RARE] = [48, 5, 24, 8];
/** The rows to locate for each query. The rarest few seeds are located even if they are common. */
const [ROWS, SURE_SEEDS, MOST_ROWS_A_SEED] = [800, 4, 20_000];
/** A document with a strong share of the seeds is read, and one with a weak share up to a budget. */
const [STRONG_SHARE, WEAK_SHARE, TOKENS_OF_THE_WEAK] = [0.25, 0.06, 25_000];
/** So many of the best are read in any case. */
const SURE_DOCUMENTS = 2;

export interface Candidate {
  live: LiveSegment;
  document: number;
}

interface Seed {
  /** The token of the snippet where it starts. */
  from: number;
  ranges: { live: LiveSegment; lo: number; hi: number }[];
  count: number;
}

/** The candidates in `scope`. `isWanted` takes a stored path. */
export function candidatesFor(
  snippet: Snippet,
  scope: Scope,
  isWanted: (path: string) => boolean,
): Candidate[] {
  const { document: source, queries } = snippet;
  const segments = scope.segments.filter(({ segment }) => segment.family === source.dialect.family);
  const pathOf = ({ live, document }: Candidate): string => live.segment.documents.path(document);
  if (segments.reduce((sum, { tokenCount }) => sum + tokenCount, 0) <= SMALL_DATABASE) {
    return segments.flatMap((live) =>
      Array.from(live.documents(), (document) => ({ live, document }))
    )
      .filter((candidate) => isWanted(pathOf(candidate)));
  }
  const encoder = new Encoder(scope.alphabet), chosen = new Map<string, Candidate>();
  const patterns = segments.map(({ segment }) =>
    patternOf(encoder.encode(source, segment.vocabulary))
  );
  for (const { sketch: { tree, ends }, first, to: last } of queries) {
    const from = tree.offset(first), seeds: Seed[] = [];
    let end = from;
    while (end < source.tokens.length && source.tokens.starts[end] < ends[last - 1]) end++;
    const shortest = Math.min(SHORTEST_SEED, end - from);
    for (let to = end; to >= from + shortest; to -= Math.ceil((end - from) / MOST_SEEDS)) {
      const seed = seedEndingAt(segments, (at, visit) => {
        segments[at].segment.index.search(
          patterns[at],
          Math.max(from, to - LONGEST_SEED),
          to,
          visit,
        );
      }, to);
      if (seed !== undefined && to - seed.from >= shortest) seeds.push(seed);
    }
    let budget = TOKENS_OF_THE_WEAK, rank = 0;
    const ranked = tallied(seeds, end - from).map((entry) => ({ ...entry, path: pathOf(entry) }))
      .sort((a, b) => b.weight - a.weight || compareText(a.path, b.path));
    for (const { live, document, share, path } of ranked) {
      const tokens = live.segment.documents.tokens(document);
      const isWorthIt = share >= STRONG_SHARE || rank < SURE_DOCUMENTS ||
        (share >= WEAK_SHARE && tokens <= budget);
      if (!isWorthIt || !isWanted(path)) continue;
      budget -= tokens;
      rank++;
      chosen.set(path, { live, document });
    }
  }
  return [...chosen.values()];
}

/** The shortest run that is rare, or else the longest that occurs, over all the segments. */
function seedEndingAt(
  segments: LiveSegment[],
  search: (segment: number, visit: (lo: number, hi: number) => boolean) => void,
  to: number,
): Seed | undefined {
  const byLength: Seed[] = [];
  for (const [at, live] of segments.entries()) {
    let length = 0;
    search(at, (lo, hi) => {
      const seed = byLength[length] ??= { from: to - length - 1, ranges: [], count: 0 };
      const count = live.count(lo, hi);
      seed.ranges.push({ live, lo, hi });
      seed.count += count;
      return ++length < LONGEST_SEED && count > 0;
    });
  }
  const occurring = byLength.filter(({ count }) => count > 0);
  const rare = occurring.findIndex(({ count }, at) => count <= RARE && at + 1 >= SHORTEST_SEED);
  // One occurrence may be the snippet itself, which says nothing of its copies.
  const steps = occurring[rare]?.count === 1 && occurring[rare - 1]?.count <= ROWS / 4 ? 1 : 0;
  return rare < 0 ? occurring.at(-1) : occurring[rare - steps];
}

/** Locates the rarest seeds, and gives each document the most that agree on one place in it. */
function tallied(seeds: Seed[], length: number): (Candidate & { weight: number; share: number })[] {
  type Hit = { origin: number; seed: Seed };
  const hits = new Map<LiveSegment, Map<number, Hit[]>>();
  let budget = ROWS, used = 0;
  for (const seed of seeds.sort((a, b) => a.count - b.count)) {
    if (seed.count > (used < SURE_SEEDS ? MOST_ROWS_A_SEED : budget)) break;
    budget -= seed.count;
    used++;
    for (const { live, lo, hi } of seed.ranges) {
      if (!hits.has(live)) hits.set(live, new Map());
      const { index, documents } = live.segment, own = hits.get(live)!;
      for (let row = lo; row < hi; row++) {
        if (!live.hasRow(row)) continue;
        const position = index.position(row), document = documents.holding(position);
        const hit = { origin: position - seed.from, seed };
        if (!own.get(document)?.push(hit)) own.set(document, [hit]);
      }
    }
  }
  return [...hits].flatMap(([live, own]) =>
    Array.from(own, ([document, list]) => {
      list.sort((a, b) => a.origin - b.origin);
      let [weight, count, sum] = [0, 0, 0];
      for (let last = 0, first = 0; last < list.length; last++) {
        sum += list[last].seed.count ** -0.5;
        while (list[last].origin - list[first].origin > length / 2) {
          sum -= list[first++].seed.count ** -0.5;
        }
        if (sum > weight) [weight, count] = [sum, last - first + 1];
      }
      return { live, document, weight: Math.round(weight * 1e6), share: count / used };
    })
  );
}
