/** Finds the places in one text that hold the old code of a fix, and not the new. */

import { Kind } from "../../languages/token_list.ts";
import { Mark, type Outline } from "../../outline/outline.ts";
import { Is } from "../../outline/view/symbols.ts";
import { Trait } from "../../outline/view/traits.ts";
import { Break, type View } from "../../outline/view/view.ts";
import { isBreak } from "./excerpt.ts";
import { type Fix, isOutside, type Span } from "./fix.ts";
import { isMember, isRigid, Names } from "./names.ts";
import { isFreeText, outsideNames, SAME_NAME, weightOf, type Window } from "./windows.ts";

/** A text to look in. Most are ruled out before they need an outline. */
export interface Target {
  view: View;
  outline(): Outline;
}

/** A place that holds the old code. */
export interface Place {
  /** How far its tokens lie from those of the old code. */
  shift: number;
  names: Names;
  /** All that it shares with the old code, and how much that weighs. */
  shared: Span;
  weight: number;
}

export function* placesOf(fix: Fix, windows: readonly Window[], target: Target): Generator<Place> {
  const own = fix.before.outline.view, { view } = target, { core } = fix;
  const anchor = anchorOf(own, core), symbol = anchor < 0 ? -1 : own.symbols[anchor];
  for (let at = 0; at < view.length; at++) {
    if (anchor >= 0 && (at = view.symbols.indexOf(symbol, at)) < 0) return;
    const shift = at - (anchor < 0 ? core.from : anchor);
    if (!hasShape(own, core, view, shift)) continue;
    if (!windows.some((window) => fitsWindow(fix, window, target, shift))) continue;
    const place = placeAt(fix, view, shift);
    if (isWhole(fix, target, shift) && !hasFix(fix, target, place)) yield place;
  }
}

/** The keyword or operator of a span that is likely to be the rarest, or -1. */
function anchorOf(view: View, { from, to }: Span): number {
  let best = -1, most = -1;
  for (let at = from; at < to; at++) {
    if (view.kinds[at] !== Kind.Fixed) continue;
    const isCommon = view.has(at, Trait.Opener | Trait.Closer | Trait.Access) ||
      view.is(at, Is.Comma);
    const rarity = isCommon ? 0 : view.ends[at] - view.starts[at];
    if (rarity > most) [best, most] = [at, rarity];
  }
  return best;
}

function hasShape(own: View, { from, to }: Span, view: View, shift: number): boolean {
  if (from + shift < 0 || to + shift > view.length) return false;
  for (let at = from; at < to; at++) {
    if (own.kinds[at] !== view.kinds[at + shift]) return false;
    if (own.kinds[at] === Kind.Fixed && own.symbols[at] !== view.symbols[at + shift]) return false;
  }
  return true;
}

function fitsWindow(fix: Fix, window: Window, { view }: Target, shift: number): boolean {
  const own = fix.before.outline.view, { from, to, kept } = window;
  return hasShape(own, window, view, shift) && kept.every((at) => own.same(at, view, at + shift)) &&
    new Names(own, view, kept.length === 0 && isRigid(own)).add(
      from,
      to,
      shift,
      (at) => isFreeText(fix, at),
    );
}

/** Matches the core, and then all around it that still matches. */
function placeAt(fix: Fix, view: View, shift: number): Place {
  const own = fix.before.outline.view, names = new Names(own, view);
  const add = (from: number, to: number): boolean =>
    names.add(from, to, shift, (at) => isFreeText(fix, at));
  add(fix.core.from, fix.core.to);
  const shared = grownFrom(fix, (from, to) => add(from, to));
  const same = outsideNames(fix, shared).filter((at) => own.same(at, view, at + shift));
  return { shift, names, shared, weight: weightOf(own, shared) + SAME_NAME * same.length };
}

/** The core, with each piece on either side for as long as they match. */
function grownFrom(
  { core, starts, ends }: Fix,
  matches: (from: number, to: number) => boolean,
): Span {
  let { from, to } = core;
  for (let at = 1; at < starts.length && matches(starts[at], from); at++) from = starts[at];
  for (let at = 1; at < ends.length && matches(to, ends[at]); at++) to = ends[at];
  return { from, to };
}

/** Whether the place's statements start and end where those of the core do. */
function isWhole({ before, core }: Fix, target: Target, shift: number): boolean {
  const own = before.outline, { view } = target;
  const fits = (at: number, isSure: boolean): boolean => {
    const there = at + shift;
    return !isSure || !isBreak(own, at) || there === 0 || there === view.length ||
      isBreak(target.outline(), there) || view.has(there, Trait.Closer) ||
      view.has(there - 1, Trait.Opener) || view.is(there, Is.Comma) || view.is(there - 1, Is.Comma);
  };
  return fits(core.from, core.from > before.from) &&
    fits(core.to, core.to < before.to || own.view.breaks[core.to] === Break.Hard);
}

/** Whether the new code, laid over the place in any way, fits at least as well. */
function hasFix(fix: Fix, target: Target, place: Place): boolean {
  const { before, after, core, newCore, changed } = fix, { view } = target;
  const own = before.outline.view, fresh = after.outline.view;
  const [head, tail] = [newCore.from - core.from, newCore.to - core.to];
  const context = ({ from, to }: Span): number => core.from - from + to - core.to;
  const shifts = Array.from(
    { length: Math.abs(tail - head) + 1 },
    (_, at) => place.shift - Math.min(head, tail) - at,
  );
  return shifts.some((shift) => {
    if (!hasShape(fresh, newCore, view, shift)) return false;
    const names = new Names(fresh, view);
    const isFree = (at: number): boolean =>
      fresh.kinds[at] === Kind.String && (at < changed.from + head || at >= changed.to + tail);
    if (!names.add(newCore.from, newCore.to, shift, isFree)) return false;
    const shared = grownFrom(fix, (from, to) => {
      const offset = from < core.from ? head : tail;
      return names.add(from + offset, to + offset, shift, isFree);
    });
    const lead = context(shared) - context(place.shared);
    if (lead !== 0 || tail > head) return (lead || 1) > 0;
    if (tail < head && (shared.from === core.from || shared.to === core.to)) return false;
    // The fix exchanged names that nothing ties down, or took one line out of a series of like
    // ones. Only their spelling can tell the old code from the new.
    const { from, to } = tail < head ? core : changed;
    for (let at = from; at < to; at++) {
      const isGone = tail < head
        ? isOutside(before, at)
        : own.isName(at) && !own.same(at, fresh, at + head);
      if (isGone && !own.same(at, view, at + place.shift)) return true;
    }
    return false;
  });
}

/** Whether the fix needs a variable that the function around a place does not have. */
export function lacksVariable(
  { after, core, newCore }: Fix,
  target: Target,
  place: Place,
): boolean {
  const { view: fresh, marks } = after.outline, { view } = target, there = core.from + place.shift;
  const around = target.outline().functions.find(({ from, to }) => from <= there && there < to);
  const known = new Set(view.symbols.subarray(around?.from ?? 0, around?.to ?? view.length));
  for (let at = newCore.from; at < newCore.to; at++) {
    if ((marks[at] & Mark.Declared) !== 0) known.add(fresh.symbols[at]);
    const isVariable = fresh.isName(at) && !isOutside(after, at) && !isMember(fresh, at) &&
      !fresh.isCapitalized(at) && !fresh.has(at, Trait.Predeclared) && !fresh.isName(at + 1);
    const isUnknown = place.names.imageOf(fresh, at) === undefined && !known.has(fresh.symbols[at]);
    if (isVariable && isUnknown) return true;
  }
  return false;
}
