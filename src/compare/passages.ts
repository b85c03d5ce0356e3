/** Finds where two submissions share code, so that a person can read it. */

import { firstWhere } from "../succinct/arrays.ts";
import { located, type Position } from "../tokens/fragment.ts";
import { columnsOf, LINE_FEED } from "../utf8.ts";
import type { SharedPassage } from "./compare_report.ts";
import type { Weighed } from "./scores.ts";
import { KINDS } from "./windows.ts";

/** So many tokens in a row, each less rare than `COMMON`, are starter code. Fewer are an idiom. */
const [STARTER_TOKENS, COMMON] = [24, 0.25];
/** Runs join if no more tokens than this lie between them on either side. */
const LONGEST_EDIT = 24;
/** A lighter passage is listed only if it makes this much of what the pair shares. */
const [LEAST_WEIGHT, LEAST_SHARE] = [8, 0.1];
/** The fewest tokens that are worth keeping of a run which others have cut. */
const SHORTEST_REST = 8;
/** How many places of one window are tried. None are, within a run this long. */
const [PLACES, LONG_RUN] = [8, 40];

/** Tokens `[a, aEnd)` of one submission and `[b, bEnd)` of another, of which `tokens` match. */
interface Run {
  a: number;
  aEnd: number;
  b: number;
  bEnd: number;
  tokens: number;
  weight: number;
}

/** The passages of `a` that are in `b`, in order. None overlaps another on either side. */
export function passagesOf(a: Weighed, b: Weighed, sharedWeight: number): SharedPassage[] {
  let tiles = tile(a, b, COMMON);
  // Where common code makes most of the score, it is what the reader needs to see.
  if (2 * tiles.reduce((sum, { weight }) => sum + weight, 0) < sharedWeight) {
    tiles = tile(a, b, Number.MIN_VALUE);
  }
  const runs = joined(a, b, tiles);
  const least = Math.min(LEAST_WEIGHT, sharedWeight * LEAST_SHARE);
  return runs.filter(({ weight }) => weight >= least).map((run) => describe(a, b, run));
}

/** The one passage around a window of `a`, which is window `there` of `b`. */
export function passageAround(
  a: Weighed,
  b: Weighed,
  window: number,
  there: number,
): SharedPassage {
  return describe(a, b, runAround(a, b, window, there));
}

/** Greedy tiling: the heaviest runs first, each with the tokens that are still free on both sides. */
function tile(a: Weighed, b: Weighed, leastRarity: number): Run[] {
  const [takenA, takenB] = [starterOf(a, leastRarity), starterOf(b, leastRarity)];
  const runs = runsOf(a, b, takenA, takenB), tiles: Run[] = [];
  for (const run of runs.sort((x, y) => y.weight - x.weight || y.tokens - x.tokens)) {
    const shift = run.b - run.a;
    for (let from = run.a, to = from; from < run.aEnd; from = ++to) {
      while (to < run.aEnd && !takenA[to] && !takenB[to + shift]) to++;
      if (to - from < Math.min(run.tokens, SHORTEST_REST)) continue;
      takenA.fill(1, from, to);
      takenB.fill(1, from + shift, to + shift);
      tiles.push(runOf(a, from, to, shift));
    }
  }
  return tiles;
}

/** For each id, one more than its first window in the submission at hand. Between calls, 0. */
let heads = new Int32Array(0);

/** The runs around equal windows that start at tokens which are not taken. */
function runsOf(a: Weighed, b: Weighed, takenA: Uint8Array, takenB: Uint8Array): Run[] {
  if (heads.length < a.idCount) heads = new Int32Array(a.idCount);
  const nexts = new Int32Array(b.ids.length), runs: Run[] = [];
  for (let window = b.ids.length - 1; window >= 0; window--) {
    const id = b.ids[window];
    if (id === 0 || takenB[window / KINDS | 0]) continue;
    nexts[window] = heads[id];
    heads[id] = window + 1;
  }
  /** How far each diagonal has been followed. */
  const reached = new Int32Array(takenA.length + takenB.length);
  for (let window = 0, longEnd = 0; window < a.ids.length; window++) {
    const at = window / KINDS | 0;
    if (takenA[at] || at + a.lengths[window] <= longEnd) continue;
    for (
      let next = heads[a.ids[window]], tries = PLACES;
      next > 0 && tries > 0;
      next = nexts[next - 1], tries--
    ) {
      const diagonal = (next - 1 - window) / KINDS + takenA.length;
      if (at < reached[diagonal]) continue;
      const run = runAround(a, b, window, next - 1);
      runs.push(run);
      reached[diagonal] = run.aEnd;
      if (run.tokens >= LONG_RUN) longEnd = Math.max(longEnd, run.aEnd);
    }
  }
  for (let window = 0; window < b.ids.length; window++) heads[b.ids[window]] = 0;
  return runs;
}

/** Marks the long stretches of tokens that are less rare than `least`. */
function starterOf({ rarities }: Weighed, least: number): Uint8Array {
  const marks = new Uint8Array(rarities.length);
  for (let from = 0, to = 0; from < rarities.length; from = ++to) {
    while (to < rarities.length && rarities[to] < least) to++;
    if (to - from >= STARTER_TOKENS) marks.fill(1, from, to);
  }
  return marks;
}

/** Extends two equal windows both ways, while their files go on in the same shapes. */
function runAround(a: Weighed, b: Weighed, window: number, there: number): Run {
  let from = window / KINDS | 0, to = from + a.lengths[window];
  const shift = (there - window) / KINDS, x = fileAt(a, from), y = fileAt(b, from + shift);
  const first = Math.max(a.files[x - 1]?.to ?? 0, (b.files[y - 1]?.to ?? 0) - shift);
  const end = Math.min(a.files[x].to, b.files[y].to - shift);
  while (from > first && a.shapes[from - 1] === b.shapes[from - 1 + shift]) from--;
  while (to < end && a.shapes[to] === b.shapes[to + shift]) to++;
  return runOf(a, from, to, shift);
}

function runOf({ before }: Weighed, from: number, to: number, shift: number): Run {
  const weight = before[to] - before[from];
  return { a: from, aEnd: to, b: from + shift, bEnd: to + shift, tokens: to - from, weight };
}

/** Joins the tiles that are neighbours on both sides, across the edits between them. */
function joined(a: Weighed, b: Weighed, tiles: Run[]): Run[] {
  const inB = new Map(tiles.toSorted((x, y) => x.b - y.b).map((tile, rank) => [tile, rank]));
  const runs: Run[] = [];
  tiles.sort((x, y) => x.a - y.a).forEach((tile, at) => {
    const last = runs.at(-1);
    const goesOn = last !== undefined && inB.get(tile) === inB.get(tiles[at - 1])! + 1 &&
      Math.max(tile.a - last.aEnd, tile.b - last.bEnd) < LONGEST_EDIT &&
      fileAt(a, last.a) === fileAt(a, tile.a) && fileAt(b, last.b) === fileAt(b, tile.b);
    if (!goesOn) return void runs.push({ ...tile });
    [last.aEnd, last.bEnd] = [tile.aEnd, tile.bEnd];
    last.tokens += tile.tokens;
    last.weight += tile.weight;
  });
  return runs;
}

function fileAt({ files }: Weighed, token: number): number {
  return firstWhere(0, files.length, (at) => files[at].to > token);
}

function describe(a: Weighed, b: Weighed, run: Run): SharedPassage {
  return { a: placeOf(a, run.a, run.aEnd), b: placeOf(b, run.b, run.bEnd), tokens: run.tokens };
}

function placeOf(work: Weighed, from: number, to: number): SharedPassage["a"] {
  const { starts, ends } = work, { path, text } = work.files[fileAt(work, from)];
  // The ends of Python's blocks cover no text, and lie on other lines.
  while (from < to - 1 && starts[from] === ends[from]) from++;
  while (from < to - 1 && starts[to - 1] === ends[to - 1]) to--;
  return located(text, {
    path,
    start: positionOf(text, starts[from]),
    end: positionOf(text, ends[to - 1]),
  });
}

const lineStarts = new WeakMap<Uint8Array, number[]>();

function positionOf(text: Uint8Array, byte: number): Position {
  let starts = lineStarts.get(text);
  if (starts === undefined) {
    lineStarts.set(text, starts = [0]);
    for (let at = 0; (at = text.indexOf(LINE_FEED, at) + 1) > 0;) starts.push(at);
  }
  const line = firstWhere(0, starts.length, (at) => starts[at] > byte);
  let column = 1;
  for (let at = starts[line - 1]; at < byte; at++) column += columnsOf(text[at]);
  return { line, column };
}
