/**
 * Grows classes of windows into maximal repeats: texts with all their occurrences, which cannot all
 * be extended in either direction. These are the left-diverse nodes of the parameterized suffix
 * tree (Baker, 1995), but only the branches that can hold one are ever built.
 *
 * @module
 */

import { STATIC } from "../pbwt/encoding.ts";
import { type JoinedText, smallestGap, spacedOut } from "./joined_text.ts";
import { Groups, IntList, type PositionSets } from "./lists.ts";

/** Texts at `starts` that match for `depth` tokens. */
interface Branch {
  starts: number[];
  depth: number;
  /** Set once only one end of each chain of back-to-back occurrences is followed. */
  only?: "first" | "last";
}

/** The maximal repeats of `least` tokens or more, cut short where their fragments would overlap. */
export function maximalRepeats(text: JoinedText, classes: PositionSets, least: number): Groups {
  const groups = new Groups();
  for (const seed of seedsOf(text, classes)) {
    const branches: Branch[] = [{ starts: classes.list(seed), depth: 0 }];
    while (branches.length > 0) follow(text, branches.pop()!, least, groups, branches);
  }
  return groups;
}

/** The classes where a repeat can start. Text order lets each reuse the last one's comparisons. */
function seedsOf({ forward }: JoinedText, classes: PositionSets): Int32Array {
  const seeds = new IntList(), firsts = new IntList();
  for (let set = 0; set < classes.count; set++) {
    const first = classes.at(set, 0), size = classes.size(set);
    let alike = 1;
    while (alike < size && forward[classes.at(set, alike) - 1] === forward[first - 1]) alike++;
    if (alike === size) continue;
    seeds.push(set);
    firsts.push(first);
  }
  const { items } = firsts;
  return seeds.toArray().map((_, index) => index).sort((a, b) => items[a] - items[b])
    .map((index) => seeds.items[index]);
}

/** Reports the next node of a branch, and adds the branches below it to `pending`. */
function follow(
  text: JoinedText,
  { starts, depth, only }: Branch,
  least: number,
  groups: Groups,
  pending: Branch[],
): void {
  // What extends to the left at every length is found from an earlier window.
  if (only === undefined && text.extendsLeft(starts, STATIC)) return;
  const gap = smallestGap(starts), room = Math.max(gap, least);
  const length = text.commonLength(starts, depth, Math.max(depth, gap + 1, least));
  if (length >= least && depth <= room) {
    const fitting = Math.min(length, room);
    if (only !== undefined || gap < fitting) {
      const apart = spacedOut(starts, fitting);
      if (apart.length > 1) groups.add(apart, text.grow(apart, fitting));
    } else if (!text.extendsLeft(starts, fitting)) groups.add(starts, fitting);
  }
  if (length < least || length <= gap) {
    if (starts.length === 2) return;
    for (const part of text.split(starts, length)) {
      pending.push({ starts: part, depth: length + 1, only });
    }
    return;
  }
  // The text is periodic here. Following every occurrence would take quadratic time, and report
  // every power of the period, so each chain goes on by its first link and by its last.
  for (const end of only === undefined ? ["first", "last"] as const : [only]) {
    const step = end === "first" ? -1 : 1;
    const ends = starts.filter((start, i) => !(Math.abs(starts[i + step] - start) < length));
    if (ends.length > 1) pending.push({ starts: ends, depth: length, only: end });
  }
}
