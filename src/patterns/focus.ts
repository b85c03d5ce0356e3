/**
 * Most of a file that has a match lies far from it. Every match holds the pattern's anchor, and
 * reaches only as many braces outwards as the pattern has around that. So the other braces can be
 * emptied before the file is outlined.
 *
 * @module
 */

import { Kind, type Tokenized, TokenList } from "../languages/token_list.ts";
import { Is } from "../outline/view/symbols.ts";
import { anchorOf, type Clues, findRun } from "./clues.ts";
import type { Pattern } from "./pattern.ts";

/** A run that every match holds, and how many of the pattern's braces lie around its anchor. */
export interface Focus {
  run: Tokenized;
  depth: number;
}

/** Undefined where braces do not bound a match: they may be unpaired, or mean no blocks. */
export function focusOf({ view }: Pattern, { runs }: Clues): Focus | undefined {
  const sizeOf = ({ tokens }: Tokenized, at: number): number => tokens.ends[at] - tokens.starts[at];
  const [run] = runs.toSorted((a, b) => sizeOf(b, anchorOf(b)) - sizeOf(a, anchorOf(a)));
  const { directives, lines, shape } = view.grammar;
  if (directives || lines === "layout" || shape !== undefined) return undefined;
  if (run === undefined || sizeOf(run, anchorOf(run)) === 1) return undefined;
  const start = run.tokens.starts[anchorOf(run)];
  let depth = 0;
  for (let at = 0; at < view.length; at++) {
    if (!view.is(at, Is.OpenBrace) && !view.is(at, Is.CloseBrace)) continue;
    if (view.partners[at] === at) return undefined;
    if (view.starts[at] < start && start < view.starts[view.partners[at]]) depth++;
  }
  return { run, depth };
}

/** The tokens without the insides of the braces that no match can touch. */
export function focused(source: Tokenized, { run, depth }: Focus): TokenList {
  const { text, tokens } = source, { length, kinds, starts, ends } = tokens;
  // Each open brace, how many cuts precede it, and whether it holds a match or a match needs it all.
  const open: { at: number; cuts: number; isAround: boolean; isWhole: boolean }[] = [];
  const cuts: [from: number, to: number][] = [];
  for (let at = 0, anchor = findRun(source, run, 0); at < length; at++) {
    if (at === anchor) {
      if (open.length <= depth) return tokens;
      open[open.length - 1 - depth].isWhole = open[open.length - 1].isAround = true;
      anchor = findRun(source, run, at + 1);
    }
    const byte = text[starts[at]];
    if ((byte !== Is.OpenBrace && byte !== Is.CloseBrace) || kinds[at] !== Kind.Fixed) continue;
    if (byte === Is.OpenBrace) {
      open.push({ at, cuts: cuts.length, isAround: false, isWhole: false });
      continue;
    }
    const brace = open.pop();
    if (brace === undefined) return tokens;
    if (brace.isWhole || !brace.isAround) cuts.length = brace.cuts;
    if (!brace.isAround) cuts.push([brace.at + 1, at]);
    else if (open.length > 0) open[open.length - 1].isAround = true;
  }
  if (open.length > 0) return tokens;
  const kept = new TokenList(cuts.reduce((left, [from, to]) => left - (to - from), length));
  let at = 0;
  for (const [from, to] of [...cuts, [length, length]]) {
    for (; at < from; at++) kept.push(kinds[at], starts[at], ends[at]);
    at = to;
  }
  return kept;
}
