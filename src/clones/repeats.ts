/**
 * Grows classes of windows into maximal repeats: texts with all their occurrences, which cannot all
 * be extended in either direction. These are the left-diverse nodes of the parameterized suffix
 * tree (Baker, 1995), but only the branches that can hold one are ever built.
 *
 * In periodic text, occurrences overlap and form **chains**. Following them all would take
 * quadratic time and report every power of the period. So the period is reported once, and each
 * chain goes on by its first link, and by its last for the sake of what comes after the chain.
 *
 * @module
 */

import { STATIC } from "../pbwt/encoding.ts";
import { firstWhere } from "../succinct/arrays.ts";
import { IntList } from "../succinct/int_list.ts";
import type { Corpus } from "./corpus.ts";
import { type Branch, followCrowd, isCrowd } from "./crowds.ts";
import { type JoinedText, smallestGap, spacedOut } from "./joined_text.ts";
import { Groups, type PositionSets } from "./position_sets.ts";

/** What every step of a search for clones reads. A clone has `width` tokens or more. */
export interface Search {
  corpus: Corpus;
  text: JoinedText;
  width: number;
}

/** The maximal repeats of `width` tokens or more, cut short where their fragments would overlap. */
export function maximalRepeats(search: Search, classes: PositionSets): Groups {
  const groups = new Groups();
  for (const seed of seedsOf(search.text, classes)) descend(search, classes.list(seed), groups);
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

/** Adds the repeats that start with one class of windows. */
function descend({ corpus, text, width: least }: Search, windows: number[], groups: Groups): void {
  for (const pending: Branch[] = [{ starts: windows, depth: 0 }]; pending.length > 0;) {
    const { starts, depth } = pending.pop()!;
    // What extends to the left at every length is found from an earlier window.
    if (starts.length < 2 || text.extendsLeft(starts, STATIC)) continue;
    const gap = smallestGap(starts), room = Math.max(gap, least);
    const branches = gap > Math.max(depth, least) && isCrowd(corpus, starts) &&
      followCrowd(text, { starts, depth }, { least, gap }, groups);
    if (branches) {
      for (const branch of branches) pending.push(branch);
      continue;
    }
    const length = text.commonLength(starts, depth, Math.max(depth, gap + 1, least));
    const fitting = Math.min(length, room);
    if (length >= least && depth <= room && !text.extendsLeft(starts, fitting)) {
      const apart = spacedOut(starts, fitting);
      if (apart.length === starts.length) groups.add(starts, fitting);
      else if (apart.length > 1) groups.add(apart, text.grow(apart, fitting));
    }
    if (length >= least && length > gap) {
      pending.push({ starts: firstLinks(starts, length), depth: length });
      followLastLinks(text, starts, length, groups);
    } else if (starts.length > 2) {
      for (const part of text.split(starts, length)) {
        pending.push({ starts: part, depth: length + 1 });
      }
    }
  }
}

/** The `starts` that do not overlap the one before at `length`. */
function firstLinks(starts: readonly number[], length: number): number[] {
  return starts.filter((start, index) => index === 0 || start - starts[index - 1] >= length);
}

/** The `starts` that do not overlap the next one at `length`. */
function lastLinks(starts: readonly number[], length: number): number[] {
  const last = starts.length - 1;
  return starts.filter((start, index) => index === last || starts[index + 1] - start >= length);
}

/** The last link of each chain, unless the chain extends to the left, and is followed from there. */
function wantedLinks(text: JoinedText, starts: readonly number[], length: number): number[] {
  const wanted: number[] = [];
  for (let from = 0, to = 1; from < starts.length; from = to++) {
    while (to < starts.length && starts[to] - starts[to - 1] < length) to++;
    if (to - from > 1 && !text.extendsLeft(starts.slice(from, to), length)) {
      wanted.push(starts[to - 1]);
    }
  }
  return wanted;
}

/** Adds the longest match of each chain's last link, grown back over the chain. */
function followLastLinks(text: JoinedText, links: number[], known: number, groups: Groups): void {
  const wanted = wantedLinks(text, links, known);
  if (wanted.length === 0) return;
  const pending = [{ starts: lastLinks(links, known), depth: known, wanted }];
  while (pending.length > 0) {
    const { starts, depth, wanted } = pending.pop()!;
    if (starts.length < 2 || wanted.length === 0) continue;
    const gap = smallestGap(starts);
    const length = text.commonLength(starts, depth, Math.max(depth, gap + 1));
    if (length > gap) {
      const last = lastLinks(starts, length);
      pending.push({ starts: last, depth: length, wanted: among(last, wanted) });
      continue;
    }
    let goingOn = 0;
    for (const part of text.split(starts, length)) {
      pending.push({ starts: part, depth: length + 1, wanted: among(part, wanted) });
      goingOn += pending.at(-1)!.wanted.length;
    }
    if (goingOn < wanted.length) groups.add(starts, text.grow(starts, length));
  }
}

/** The positions that two ascending lists share. */
function among(a: readonly number[], b: readonly number[]): number[] {
  if (a.length < b.length) return among(b, a);
  return b.filter((start) => a[firstWhere(0, a.length, (at) => a[at] >= start)] === start);
}
