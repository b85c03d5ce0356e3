import { pack } from "../format/pack.ts";
import { concatenate } from "../succinct/arrays.ts";
import { SparseSet } from "../succinct/sparse_set.ts";
import type { LiveSegment } from "./live_segment.ts";

/** Serialises a segment's deletions with more `documents`, whose rows it finds by walking LF. */
export function buildDeletions(
  { segment, deletions }: LiveSegment,
  documents: number[],
): Uint8Array {
  return pack("deletions", {
    documents: SparseSet.build(union(deletions?.documents, documents), segment.documents.length),
    rows: SparseSet.build(union(deletions?.rows, segment.rowsOf(documents)), segment.index.lf.rows),
  });
}

function union(old: SparseSet | undefined, added: ArrayLike<number>): Int32Array {
  const members = new Int32Array(old?.size ?? 0).map((_, rank) => old!.at(rank));
  return concatenate([members, added], Int32Array).sort();
}
