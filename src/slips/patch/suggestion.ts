/** Writes a fix in the names, and at the margin, of another place. */

import { Mark } from "../../outline/outline.ts";
import type { View } from "../../outline/view/view.ts";
import { LINE_FEED, toText } from "../../utf8.ts";
import type { Fix, Span } from "./fix.ts";
import type { Place } from "./places.ts";

/** The bytes of some tokens, without those at the ends that cover no text. */
export function bytesOf(view: View, { from, to }: Span): [start: number, end: number] {
  while (from < to && view.starts[from] === view.ends[from]) from++;
  while (to > from && view.starts[to - 1] === view.ends[to - 1]) to--;
  return [view.starts[from], from === to ? view.starts[from] : view.statementEnd(from, to)];
}

/** The text that replaces the place's core. */
export function suggestionOf({ after, core, newCore }: Fix, view: View, place: Place): string {
  const { view: fresh, marks } = after.outline, { names, shift } = place;
  const [start, end] = bytesOf(fresh, newCore), clashing = new Set<number>();
  let text = "", done = start;
  for (let at = newCore.from; at < newCore.to; at++) {
    const image = names.imageOf(fresh, at), symbol = fresh.symbols[at];
    // A variable that the fix declares must not hide one of the place's own.
    const isNew = image === undefined && (marks[at] & Mark.Declared) !== 0;
    if (isNew && names.isTaken(fresh, at)) clashing.add(symbol);
    if (image === undefined && !clashing.has(symbol)) continue;
    text += toText(fresh.text, done, fresh.starts[at]);
    text += image === undefined ? `${fresh.spelling(at)}2` : view.spelling(image);
    done = fresh.ends[at];
  }
  text += toText(fresh.text, done, end);
  const [there] = bytesOf(view, { from: core.from + shift, to: core.to + shift });
  return moved(text, marginAt(fresh.text, start), marginAt(view.text, there));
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

/** The indentation of the line that holds a byte. */
export function marginAt(text: Uint8Array, byte: number): string {
  const start = byte === 0 ? 0 : text.lastIndexOf(LINE_FEED, byte - 1) + 1;
  return /^[ \t]*/.exec(toText(text, start, Math.min(byte, start + 256)))![0];
}

/** Moves all lines but the first from one margin to another. */
function moved(text: string, from: string, to: string): string {
  return text.replace(
    /(?<=\n)[ \t]*(?=\S)/g,
    (margin) =>
      margin.startsWith(from)
        ? to + margin.slice(from.length)
        : to.slice(0, Math.max(0, to.length + margin.length - from.length)),
  );
}
