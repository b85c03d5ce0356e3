import { firstWhere } from "../succinct/arrays.ts";
import { IntList } from "../succinct/int_list.ts";
import { located, type Position } from "../tokens/fragment.ts";
import { columnsOf, toText } from "../utf8.ts";
import type { Sketch } from "./sketch/sketch.ts";

const BYTES_A_LANDMARK = 64;

/** A text that is decoded once, since decoding a name by itself takes longer than a line does. */
class Decoded {
  readonly text: string;
  readonly #bytes: Uint8Array;
  /** The index of each line, and unless the text is ASCII, that of every so many bytes. */
  readonly #lines = new IntList();
  readonly #landmarks: number[] | undefined;

  constructor(bytes: Uint8Array) {
    const text = this.text = toText(this.#bytes = bytes);
    this.#lines.push(0);
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) {
      this.#lines.push(at + 1);
    }
    if (text.length === bytes.length) return;
    this.#landmarks = [0];
    for (let end = BYTES_A_LANDMARK; end <= bytes.length; end += BYTES_A_LANDMARK) {
      this.#landmarks.push(this.#landmarks.at(-1)! + this.#columns(end - BYTES_A_LANDMARK, end));
    }
  }

  /** The index in `text` of a byte. */
  indexOf(byte: number): number {
    if (this.#landmarks === undefined) return byte;
    const nearest = Math.floor(byte / BYTES_A_LANDMARK);
    return this.#landmarks[nearest] + this.#columns(nearest * BYTES_A_LANDMARK, byte);
  }

  positionOf(index: number): Position {
    const { items, length } = this.#lines, line = firstWhere(0, length, (at) => items[at] > index);
    return { line, column: index - items[line - 1] + 1 };
  }

  #columns(from: number, to: number): number {
    let columns = 0;
    for (let at = from; at < to; at++) columns += columnsOf(this.#bytes[at]);
    return columns;
  }
}

const decoded = new WeakMap<Sketch, Decoded>();

function decodedOf(sketch: Sketch): Decoded {
  return decoded.get(sketch) ?? decoded.set(sketch, new Decoded(sketch.text)).get(sketch)!;
}

/** Bytes `[from, to)` of a file, and where they lie. */
export function excerptOf(
  sketch: Sketch,
  from: number,
  to: number,
): { start: Position; end: Position; text: string } {
  const file = decodedOf(sketch), start = file.indexOf(from), end = file.indexOf(to);
  const text = file.text.slice(start, end);
  return located(sketch.text, { start: file.positionOf(start), end: file.positionOf(end), text });
}

export function spellingOf(sketch: Sketch, token: number): string {
  const file = decodedOf(sketch);
  return file.text.slice(file.indexOf(sketch.starts[token]), file.indexOf(sketch.ends[token]));
}
