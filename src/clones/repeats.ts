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
import { IntList } from "../succinct/int_list.ts";
import { type JoinedText, smallestGap, spacedOut } from "./joined_text.ts";
import { Groups, type PositionSets } from "./position_sets.ts";

/** Texts at `starts` that match for `depth` tokens. */
interface Branch {
  starts: number[];
  depth: number;
}

/** The maximal repeats of `least` tokens or more, cut short where their fragments would overlap. */
export function maximalRepeats(text: JoinedText, classes: PositionSets, least: number): Groups {
  const groups = new Groups();
  for (const seed of seedsOf(text, classes)) descend(text, classes.list(seed), least, groups);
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
function descend(text: JoinedText, windows: number[], least: number, groups: Groups): void {
  for (const pending: Branch[] = [{ starts: windows, depth: 0 }]; pending.length > 0;) {
    const { starts, depth } = pending.pop()!;
    // What extends to the left at every length is found from an earlier window.
    if (starts.length < 2 || text.extendsLeft(starts, STATIC)) continue;
    const gap = smallestGap(starts), room = Math.max(gap, least);
    const length = text.commonLength(starts, depth, Math.max(depth, gap + 1, least));
    const fitting = Math.min(length, room);
    if (length >= least && depth <= room && !text.extendsLeft(starts, fitting)) {
      const apart = spacedOut(starts, fitting);
      if (apart.length === starts.length) groups.add(starts, fitting);
      else if (apart.length > 1) groups.add(apart, text.grow(apart, fitting));
    }
    if (length >= least && length > gap) {
      const chains = chainsOf(starts, length);
      pending.push({ starts: chains.map((chain) => chain[0]), depth: length });
      followLastLinks(text, chains, length, groups);
    } else if (starts.length > 2) {
      for (const part of text.split(starts, length)) {
        pending.push({ starts: part, depth: length + 1 });
      }
    }
  }
}

/** Divides `starts` wherever neighbours do not overlap at `length`. */
function chainsOf(starts: readonly number[], length: number): number[][] {
  const chains: number[][] = [];
  for (const [index, start] of starts.entries()) {
    if (index > 0 && start - starts[index - 1] < length) chains.at(-1)!.push(start);
    else chains.push([start]);
  }
  return chains;
}

/** Adds the longest match of each chain's last link, grown back over the chain. */
function followLastLinks(
  text: JoinedText,
  chains: number[][],
  known: number,
  groups: Groups,
): void {
  // A chain that extends to the left is followed from an earlier window.
  const wanted = new Set(
    chains.filter((chain) => !text.extendsLeft(chain, known)).map((chain) => chain.at(-1)!),
  );
  if (wanted.size === 0) return;
  const countWanted = (starts: number[]): number => starts.filter((at) => wanted.has(at)).length;
  const lastLinks = (chains: number[][]): number[] => chains.map((chain) => chain.at(-1)!);
  for (
    const pending: Branch[] = [{ starts: lastLinks(chains), depth: known }];
    pending.length > 0;
  ) {
    const { starts, depth } = pending.pop()!, followed = countWanted(starts);
    if (starts.length < 2 || followed === 0) continue;
    const gap = smallestGap(starts);
    const length = text.commonLength(starts, depth, Math.max(depth, gap + 1));
    if (length > gap) {
      pending.push({ starts: lastLinks(chainsOf(starts, length)), depth: length });
      continue;
    }
    const parts = text.split(starts, length);
    for (const part of parts) pending.push({ starts: part, depth: length + 1 });
    const goingOn = parts.reduce((sum, part) => sum + countWanted(part), 0);
    if (goingOn < followed) groups.add(starts, text.grow(starts, length));
  }
}
