/** How much of a fix's old code a place must hold, and what that tells the index. */

import { Kind, type Tokenized, TokenList } from "../../languages/token_list.ts";
import { Is } from "../../outline/view/symbols.ts";
import { Trait } from "../../outline/view/traits.ts";
import type { View } from "../../outline/view/view.ts";
import { type Clues, cluesOf } from "../../patterns/clues.ts";
import type { Step } from "../../patterns/pattern.ts";
import { toBytes } from "../../utf8.ts";
import { type Fix, isOutside, type Span } from "./fix.ts";
import { isMember, isRigid } from "./names.ts";

/** The weight that a place must match, or all that the hunk has if that is at least the lesser. */
const [NEEDED, LEAST] = [17, 7];
/** What it adds that a member or a callee has the same name. */
export const SAME_NAME = 3;

/** A least stretch of the old code, around its core, that means something. */
export interface Window extends Span {
  /** The tokens whose names a place must share. With none, any names will do. */
  kept: number[];
}

/** How unlikely some tokens are to match by chance, under any names. About 0.7 a token. */
export function weightOf(view: View, { from, to }: Span): number {
  const seen = new Set<number>();
  let weight = 0;
  for (let at = from; at < to; at++) {
    const isSlight = view.has(at, Trait.Opener | Trait.Closer | Trait.Access) ||
      view.is(at, Is.Comma) ||
      view.kinds[at] === Kind.String;
    if (view.isName(at)) weight += seen.size < seen.add(view.symbols[at]).size ? 0.5 : 1.5;
    else weight += isSlight ? 0.5 : 1;
  }
  return weight;
}

/** The first token of each member and callee. */
export function outsideNames({ before }: Fix, { from, to }: Span): number[] {
  const firsts = new Map<number, number>(), { symbols } = before.outline.view;
  for (let at = to - 1; at >= from; at--) if (isOutside(before, at)) firsts.set(symbols[at], at);
  return [...firsts.values()];
}

/** The windows, of which a place must match one. There are none if the hunk is too small. */
export function windowsOf(fix: Fix): Window[] {
  const { view } = fix.before.outline, windows: Window[] = [];
  for (const keepsNames of [false, true]) {
    const windowOf = (from: number, to: number): Window => (
      { from, to, kept: keepsNames ? outsideNames(fix, { from, to }) : [] }
    );
    const weigh = (window: Window): number =>
      weightOf(view, window) + SAME_NAME * window.kept.length;
    const needed = Math.min(NEEDED, weigh(windowOf(fix.starts.at(-1)!, fix.ends.at(-1)!)));
    let ends = needed < LEAST ? [] : fix.ends;
    for (const from of fix.starts) {
      const end = ends.findIndex((to) => weigh(windowOf(from, to)) >= needed);
      if (end < 0) continue;
      windows.push(windowOf(from, ends[end]));
      ends = ends.slice(0, end);
    }
  }
  return windows;
}

/** Whether a token of the old code matches any string. One that the fix changed does not. */
export function isFreeText({ before, changed }: Fix, at: number): boolean {
  return before.outline.view.kinds[at] === Kind.String && (at < changed.from || at >= changed.to);
}

/**
 * What each file that matches a window holds. The index has members and variables under one
 * renaming, unless it `keepsMembers` as they are. So a run holds members only where a match must
 * treat them in the same way.
 */
export function cluesOfWindow(
  fix: Fix,
  window: Window,
  keepsMembers: boolean,
): Pick<Clues, "names" | "runs"> {
  const { view } = fix.before.outline, names = window.kept.map((at) => toBytes(view.spelling(at)));
  if (isRigid(view)) {
    const isLeftOut = (kind: number): boolean =>
      kind === Kind.String || (kind === Kind.Member && (keepsMembers || names.length > 0));
    return { names, runs: rigidRuns(fix, window, isLeftOut) };
  }
  const steps = Array.from({ length: window.to - window.from }, (_, index) => {
    const at = window.from + index;
    const kind = view.kinds[at] === Kind.String || isMember(view, at) ? "name" : "token";
    return { kind, at, boundary: view.breaks[at] > 0 || fix.before.outline.marks[at] > 0 } as Step;
  });
  return { names, runs: cluesOf({ view, steps, kept: [] }).runs };
}

/**
 * In a language that needs its semicolons, a run goes on from one statement to the next. Only
 * around a closing brace, and a lambda's parameters, may formatting add or drop a token.
 */
function rigidRuns(
  fix: Fix,
  { from, to }: Span,
  isLeftOut: (kind: number) => boolean,
): Tokenized[] {
  const { outline: { view }, tokens } = fix.before, { text } = view, runs: Tokenized[] = [];
  const unsure = new Set<number>();
  for (let at = from; at < to; at++) {
    if (!view.is(at, Is.CloseParen) || !view.has(at + 1, Trait.Arrow)) continue;
    for (let part = view.partners[at]; part <= at; part++) unsure.add(view.starts[part]);
  }
  let run: TokenList | undefined;
  for (let at = 0; at < tokens.length; at++) {
    const kind = tokens.kinds[at], start = tokens.starts[at], sign = text[start];
    if (start < view.starts[from] || tokens.ends[at] > view.ends[to - 1]) continue;
    const next = text[tokens.starts[at + 1]], last = text[tokens.starts[at - 1]];
    const isOptional = sign === Is.Comma && (next === Is.CloseBrace || next === Is.CloseSquare) ||
      sign === Is.Semicolon && (last === Is.CloseBrace || last === Is.Semicolon);
    const endsList = sign === Is.CloseSquare && view.grammar.arrow === "=>" ||
      sign === Is.CloseBrace && last !== Is.Semicolon;
    if (isLeftOut(kind) || isOptional || unsure.has(start)) run = undefined;
    else {
      if (run === undefined || endsList || last === Is.CloseBrace) {
        runs.push({ text, tokens: run = new TokenList() });
      }
      run.push(kind, start, tokens.ends[at]);
    }
  }
  return runs;
}
