import { IntList } from "../succinct/int_list.ts";
import type { Groups } from "./position_sets.ts";

/**
 * The groups that add a copy, in the order of reports. A group links each window of a fragment to
 * the same window of its other fragments. It adds a copy if some two of those windows are not yet
 * joined by a path of links from the groups before it, or if it shows that the fragments of those
 * groups are themselves copies laid back to back. `positions` is the length of the text.
 */
export function informativeGroups(groups: Groups, width: number, positions: number): Int32Array {
  const order = new Int32Array(groups.count).map((_, group) => group)
    .sort((a, b) => compareGroups(groups, a, b));
  // Disjoint sets of windows. Each holds its parent, or 0 for a root: no window starts at 0.
  const parents = new Int32Array(positions);
  const rows = new Int32Array(positions);
  return order.filter((group, rank) => {
    if (rank > 0 && compareGroups(groups, order[rank - 1], group) === 0) return false;
    const windows = groups.length(group) - width + 1;
    let adds = false;
    for (let index = 1; index < groups.size(group); index++) {
      if (link(parents, groups.at(group, 0), groups.at(group, index), windows)) adds = true;
    }
    return addsRow(groups, group, rows) || adds;
  });
}

/** Whether three fragments touch in a row that is new. `rows` holds their length at their start. */
function addsRow(groups: Groups, group: number, rows: Int32Array): boolean {
  const length = groups.length(group);
  let adds = false;
  for (let index = 2; index < groups.size(group); index++) {
    const start = groups.at(group, index - 2);
    if (groups.at(group, index) !== start + 2 * length || rows[start] === length) continue;
    rows[start] = length;
    adds = true;
  }
  return adds;
}

function compareGroups(groups: Groups, a: number, b: number): number {
  let order = groups.length(b) - groups.length(a) || groups.size(b) - groups.size(a);
  for (let index = 0; order === 0 && index < groups.size(a); index++) {
    order = groups.at(a, index) - groups.at(b, index);
  }
  return order;
}

/** Joins `count` windows from `a` on to those from `b` on. Returns whether any were apart. */
function link(parents: Int32Array, a: number, b: number, count: number): boolean {
  let joined = false;
  for (let offset = 0; offset < count; offset++) {
    const x = rootOf(parents, a + offset), y = rootOf(parents, b + offset);
    if (x === y) continue;
    parents[Math.max(x, y)] = Math.min(x, y);
    joined = true;
  }
  return joined;
}

function rootOf(parents: Int32Array, window: number): number {
  for (let parent = parents[window]; parent !== 0; parent = parents[window]) {
    const above = parents[parent];
    if (above === 0) return parent;
    window = parents[window] = above;
  }
  return window;
}

/**
 * Leaves out of `order` each **echo**: a group that is only some fragments of a kept group with a
 * few more tokens, such as the copies of a function that happen to be followed by the same keyword.
 */
export function withoutEchoes(
  groups: Groups,
  order: Int32Array,
  minTokens: number,
  positions: number,
): Int32Array {
  // For each position, the longest kept group with a fragment that starts there, plus one.
  const keptAt = new Int32Array(positions);
  const kept = new IntList();
  for (const group of order.toReversed()) {
    const starts = groups.list(group);
    const slack = slackOf(groups.length(group), minTokens);
    let isEcho = false;
    for (let offset = 0; offset <= slack && !isEcho; offset++) {
      const core = keptAt[starts[0] + offset] - 1;
      if (core < 0) continue;
      const extra = groups.length(group) - groups.length(core);
      isEcho = extra >= offset && extra <= slack &&
        starts.every((start) => keptAt[start + offset] - 1 === core);
    }
    if (isEcho) continue;
    for (const start of starts) keptAt[start] = group + 1;
    kept.push(group);
  }
  return kept.toArray().reverse();
}

/** How many tokens are "a few" in a group of `length`. They are never enough to be a clone. */
function slackOf(length: number, minTokens: number): number {
  return Math.min(minTokens - 1, Math.floor(Math.max(minTokens / 4, length / 10)));
}
