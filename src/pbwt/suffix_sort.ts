import { sortDeepGroups } from "./deep_sort.ts";
import { DEPTH, ShallowSorter } from "./shallow_sort.ts";

/** The parameterized suffix array, and where neighbouring suffixes part. */
export interface SortedSuffixes {
  /** For each row, where its suffix starts: the paper's pSA. */
  suffixes: Int32Array;
  /** For each row, `boundaryOf` it and the row before. 0 for the first. */
  boundaries: Int32Array;
}

/**
 * Sorts the suffixes of an encoded text, in which every document ends with a static symbol of its
 * own. `links` is `linkForward` of it, and static ids are below `statics`. It takes O(n log² n)
 * expected time whatever the text, and near linear time on real ones. `scratch` is overwritten.
 */
export function sortSuffixes(
  text: Int32Array,
  links: Int32Array,
  statics: number,
  scratch: [Int32Array, Int32Array] = [new Int32Array(text.length), new Int32Array(text.length)],
): SortedSuffixes {
  const sorter = new ShallowSorter(text, statics, scratch);
  if (text.length > 1) sorter.sort(0, text.length, 0);
  sortDeepGroups(text, links, sorter, DEPTH, scratch);
  return { suffixes: sorter.suffixes, boundaries: sorter.boundaries };
}
