/** Writes a fix in the names, and at the margin, of another place. */

import { Mark } from "../../outline/outline.ts";
import { Is } from "../../outline/view/symbols.ts";
import type { View } from "../../outline/view/view.ts";
import { LINE_FEED, toText } from "../../utf8.ts";
import type { Fix, Span } from "./fix.ts";
import type { Place } from "./places.ts";

/** A step of indentation is looked for within so many bytes. */
const NEAR_BYTES = 2000;
const SPACE = 0x20;

/** Bytes `[start, end)` of a place, and what should stand there. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** The edit that makes a fix at a place. */
export function editAt(fix: Fix, view: View, place: Place): Edit {
  const old = fix.before.outline.view, fresh = fix.after.outline.view;
  const [core, newCore] = withoutSharedSigns(fix), first = core.from + place.shift;
  let [start, end] = bytesOf(view, { from: first, to: core.to + place.shift });
  const [from] = bytesOf(old, core), [newFrom] = bytesOf(fresh, newCore);
  let text = renamed(fix, newCore, view, place), anchors = [from, start], kept = "";
  // Where the fix changes the space before its first token, as a new brace does, the edit starts on
  // the line before.
  const [space, newSpace] = [spaceBefore(old.text, from), spaceBefore(fresh.text, newFrom)];
  if (text !== "" && space !== newSpace && core.from > fix.before.from && first > 0) {
    const last = start - spaceBefore(view.text, start).length;
    if (last === view.ends[first - 1] && from - space.length === old.ends[core.from - 1]) {
      anchors = [statementLine(old, core.from - 1), start = statementLine(view, first - 1)];
      [kept, text] = [toText(view.text, start, last), newSpace + text];
    }
  }
  const own = { margin: marginAt(old.text, anchors[0]), step: stepNear(fresh.text, newFrom) };
  const there = { margin: marginAt(view.text, anchors[1]), step: stepNear(view.text, start) };
  return { start, end, text: kept + moved(text, own, there) };
}

/** The two cores, without the braces and commas at their ends that only placed an insertion. */
function withoutSharedSigns({ before, after, core, newCore }: Fix): Span[] {
  const old = before.outline.view, fresh = after.outline.view, a = { ...core }, b = { ...newCore };
  const isShared = (at: number, other: number): boolean =>
    a.to - a.from > 1 && b.to - b.from > 1 && old.same(at, fresh, other) &&
    (old.is(at, Is.OpenBrace) || old.is(at, Is.CloseBrace) || old.is(at, Is.Comma));
  for (; isShared(a.from, b.from); b.from++) a.from++;
  // A closer stays with its opener.
  for (; isShared(a.to - 1, b.to - 1) && fresh.partners[b.to - 1] < b.from; b.to--) a.to--;
  return [a, b];
}

/** The bytes of some tokens, without those at the ends that cover no text. */
function bytesOf(view: View, { from, to }: Span): [start: number, end: number] {
  while (from < to && view.starts[from] === view.ends[from]) from++;
  while (to > from && view.starts[to - 1] === view.ends[to - 1]) to--;
  return [view.starts[from], from === to ? view.starts[from] : view.statementEnd(from, to)];
}

/** Some of the new code, in the names of a place. */
function renamed({ after }: Fix, span: Span, view: View, { names }: Place): string {
  const { view: fresh, marks } = after.outline;
  const [start, end] = bytesOf(fresh, span), clashing = new Set<number>();
  let text = "", done = start;
  for (let at = span.from; at < span.to; at++) {
    const image = names.imageOf(fresh, at), symbol = fresh.symbols[at];
    // A variable that the fix declares must not hide one of the place's own.
    const isNew = image === undefined && (marks[at] & Mark.Declared) !== 0;
    if (isNew && names.isTaken(fresh, at)) clashing.add(symbol);
    if (image === undefined && !clashing.has(symbol)) continue;
    text += toText(fresh.text, done, fresh.starts[at]);
    text += image === undefined ? `${fresh.spelling(at)}2` : view.spelling(image);
    done = fresh.ends[at];
  }
  return text + toText(fresh.text, done, end);
}

/** Each name of the old code, with its name at a place. */
export function renamingAt({ before }: Fix, view: View, place: Place): [string, string][] {
  const own = before.outline.view, pairs = new Map<string, string>();
  for (let at = place.shared.from; at < place.shared.to; at++) {
    const name = own.isName(at) ? own.spelling(at) : undefined;
    if (name !== undefined && !pairs.has(name)) pairs.set(name, view.spelling(at + place.shift));
  }
  return [...pairs];
}

function spaceBefore(text: Uint8Array, byte: number): string {
  let start = byte;
  while (start > 0 && text[start - 1] <= SPACE) start--;
  return toText(text, start, byte);
}

/** The first byte of code on the line of a token or, if it closes a group, of its opener. */
function statementLine({ text, starts, partners }: View, at: number): number {
  const byte = starts[Math.min(at, partners[at])];
  return lineStart(text, byte) + marginAt(text, byte).length;
}

function lineStart(text: Uint8Array, byte: number): number {
  return byte === 0 ? 0 : text.lastIndexOf(LINE_FEED, byte - 1) + 1;
}

/** The indentation of the line that holds a byte. */
function marginAt(text: Uint8Array, byte: number): string {
  const start = lineStart(text, byte);
  return /^[ \t]*/.exec(toText(text, start, Math.min(byte, start + 256)))![0];
}

/** What the lines near a byte most often add to the margin when they open a block, if any does. */
function stepNear(text: Uint8Array, byte: number): string | undefined {
  const near = toText(text, lineStart(text, Math.max(0, byte - NEAR_BYTES)), byte + NEAR_BYTES);
  const steps = near.matchAll(/^([ \t]*)(?:\S.*)?[{:)]\n(?=\1([ \t]+)\S)/gm).map((match) =>
    match[2]
  );
  return [...Map.groupBy(steps, String).values()].sort((a, b) => b.length - a.length)[0]?.[0];
}

interface Layout {
  margin: string;
  step: string | undefined;
}

/** Moves all lines but the first from one margin to another, and gives them its steps. */
function moved(text: string, from: Layout, to: Layout): string {
  return text.replace(/(?<=\n)[ \t]*(?=\S)/g, (margin) => {
    const more = margin.length - from.margin.length, steps = more / (from.step?.length ?? NaN);
    const isStepped = to.step !== undefined && Number.isInteger(steps);
    if (more < 0) {
      const less = isStepped ? steps * to.step!.length : more;
      return to.margin.slice(0, Math.max(0, to.margin.length + less));
    }
    const added = margin.slice(from.margin.length);
    return to.margin +
      (isStepped && added === from.step!.repeat(steps) ? to.step!.repeat(steps) : added);
  });
}
