import { advance, type Position } from "../tokens/fragment.ts";
import { toText } from "../utf8.ts";
import type { Sketch } from "./sketch/sketch.ts";

const BYTES_A_LANDMARK = 512;

/** The position of every so many bytes of a text, as far as they were needed. */
const landmarks = new WeakMap<Sketch, Position[]>();

export function positionAt(sketch: Sketch, byte: number): Position {
  if (!landmarks.has(sketch)) landmarks.set(sketch, [{ line: 1, column: 1 }]);
  const known = landmarks.get(sketch)!, nearest = Math.floor(byte / BYTES_A_LANDMARK);
  while (known.length <= nearest) {
    const end = known.length * BYTES_A_LANDMARK;
    known.push(advance(known.at(-1)!, sketch.text, end - BYTES_A_LANDMARK, end));
  }
  return advance(known[nearest], sketch.text, nearest * BYTES_A_LANDMARK, byte);
}

/** Bytes `[from, to)` of a file, and where they lie. */
export function excerptOf(
  sketch: Sketch,
  from: number,
  to: number,
): { start: Position; end: Position; text: string } {
  const text = toText(sketch.text, from, to);
  return { start: positionAt(sketch, from), end: positionAt(sketch, to), text };
}

export function spellingOf({ text, starts, ends }: Sketch, token: number): string {
  return toText(text, starts[token], ends[token]);
}
