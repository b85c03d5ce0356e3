import { grown } from "../../succinct/arrays.ts";
import { type Code, Flag, Shape, SHAPES } from "./code.ts";

/** Some tokens of a text: the ranges `[from, to, from, to, ...]`, in order. */
export interface Stretch {
  code: Code;
  ranges: readonly number[];
}

/** Numbers the spellings of two stretches from 0. A member is not the variable of its spelling. */
export class Spellings {
  count = 0;
  /** Open addressing: pairs of a key and its number plus one. */
  #slots = new Int32Array(0);
  #mask = 0;

  /** Forgets all, and makes room for the spellings of so many tokens. */
  clear(tokens: number): void {
    const slots = 4 << (31 - Math.clz32(tokens + 1));
    this.#slots = grown(this.#slots, 2 * slots).fill(0, 0, 2 * slots);
    this.#mask = slots - 1;
    this.count = 0;
  }

  idOf(symbol: number, shape: number): number {
    const slots = this.#slots, key = shape === Shape.Member ? ~symbol : symbol;
    let slot = (Math.imul(key, 0x9e3779b1) >>> 8) & this.#mask;
    while (slots[2 * slot + 1] > 0 && slots[2 * slot] !== key) slot = (slot + 1) & this.#mask;
    slots[2 * slot] = key;
    return (slots[2 * slot + 1] ||= ++this.count) - 1;
  }
}

/** One stretch of an alignment, copied end to end into arrays that are used again. */
export class Side {
  length = 0;
  /** For each token: its place in its text, its shape and flags, and the number of its spelling. */
  places = new Int32Array(0);
  shapes = new Uint16Array(0);
  flags = new Uint8Array(0);
  ids = new Int32Array(0);
  /** What each token should be on the other side: its `id` or, once that is known, its new one. */
  wanted = new Int32Array(0);
  /** The same, cut down for `CommonLength`. */
  keys = new Uint16Array(0);
  lines = 0;
  /** The first token of each line and the end, and a hash of each line's shapes. */
  lineStarts = new Int32Array(0);
  lineShapes = new Int32Array(0);

  load({ code, ranges }: Stretch, spellings: Spellings): void {
    const length = this.length = lengthOf(ranges);
    if (length >= this.ids.length) this.#grow(2 * length + 1);
    const { places, shapes, flags, ids, wanted, keys, lineStarts, lineShapes } = this;
    let line = -1;
    for (let range = 0, at = 0; range < ranges.length; range += 2) {
      for (let place = ranges[range]; place < ranges[range + 1]; place++, at++) {
        const shape = shapes[at] = code.shapes[place];
        if (((flags[at] = code.flags[place]) & Flag.StartsLine) > 0 || place === ranges[range]) {
          lineStarts[++line] = at;
          lineShapes[line] = 0;
        }
        lineShapes[line] = Math.imul(lineShapes[line] + shape + 1, 0x01000193);
        places[at] = place;
        keys[at] = (wanted[at] = ids[at] = spellings.idOf(code.symbols[place], shape)) % SHAPES;
      }
    }
    lineStarts[this.lines = line + 1] = length;
  }

  /** Expects each name under its new one. `renamed` has -1 for a name with none. */
  rename(renamed: Int32Array): void {
    for (let at = 0; at < this.length; at++) {
      const id = renamed[this.ids[at]];
      if (id >= 0) this.keys[at] = (this.wanted[at] = id) % SHAPES;
    }
  }

  #grow(capacity: number): void {
    const ints = (): Int32Array<ArrayBuffer> => new Int32Array(capacity);
    [this.places, this.ids, this.wanted] = [ints(), ints(), ints()];
    [this.lineStarts, this.lineShapes] = [ints(), ints()];
    [this.shapes, this.keys] = [new Uint16Array(capacity), new Uint16Array(capacity)];
    this.flags = new Uint8Array(capacity);
  }
}

/** How many tokens some ranges hold. */
export function lengthOf(ranges: readonly number[]): number {
  let length = 0;
  for (let at = 0; at < ranges.length; at += 2) length += ranges[at + 1] - ranges[at];
  return length;
}
