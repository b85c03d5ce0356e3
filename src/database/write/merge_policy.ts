/**
 * Decides which segments to write again, so that their number and their dead space stay bounded.
 */

/** Segments this large are left alone, unless they are compacted or have much dead space. */
export const LARGE_ROWS = 2 ** 22;
/** Compaction makes segments of up to this many rows. */
export const COMPACT_ROWS = 2 ** 25;
/** Each tier holds segments four times as large as the one below. The lowest ends at this size. */
const LOWEST_TIER_ROWS = 2 ** 12;
const MOST_DEAD_SHARE = 0.25;

/** What the policy sees of a segment. */
export interface Candidate {
  family: string;
  rows: number;
  liveRows: number;
  /** Whether its documents were read by another revision of their lexer. */
  stale: boolean;
}

/** Returns groups of segments. Each group is to become one, as far as that fits. */
export type Policy = <T extends Candidate>(segments: readonly T[]) => T[][];

/**
 * Merges a tier once it holds `crowd` segments, so each token is merged O(log n) times. Where a
 * segment may have only `mostRows`, those of over a quarter of that gain too little.
 */
export function tiered(crowd: number, mostRows: number = Infinity): Policy {
  return byFamily((segments) => {
    const group = segments.filter(({ rows, liveRows, stale }) =>
      stale || rows - liveRows > MOST_DEAD_SHARE * rows
    );
    const rest = segments.filter((segment) =>
      !group.includes(segment) && segment.liveRows < mostRows / 4
    );
    for (let tier = 0; tier < tierOf(LARGE_ROWS); tier++) {
      const peers = rest.filter(({ liveRows }) => tierOf(liveRows) === tier);
      const merged = group.reduce((sum, { liveRows }) => sum + liveRows, 0);
      const arriving = group.length > 0 && tierOf(merged) >= tier ? 1 : 0;
      if (peers.length + arriving >= crowd) group.push(...peers);
    }
    return group;
  });
}

/** Leaves no dead space, and as few segments as the limit on their size allows. */
export const compacting: Policy = byFamily((segments) => {
  const dirty = ({ rows, liveRows, stale }: Candidate): boolean => stale || liveRows < rows;
  const group = segments.filter((segment) => dirty(segment) || segment.rows < 0.9 * COMPACT_ROWS);
  return group.length > 1 || group.some(dirty) ? group : [];
});

function byFamily(choose: <T extends Candidate>(segments: T[]) => T[]): Policy {
  return (segments) =>
    Array.from(Map.groupBy(segments, ({ family }) => family).values(), (family) => choose(family))
      .filter((group) => group.length > 0);
}

function tierOf(rows: number): number {
  return Math.max(0, Math.floor(Math.log2(rows / LOWEST_TIER_ROWS) / 2) + 1);
}
