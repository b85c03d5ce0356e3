import { damaged } from "../errors.ts";
import { maskBelow, widthOf } from "./bits.ts";

const HEADER_WORDS = 2;

/** Numbers below 2^31, each in as many bits as the largest needs. Layout: length, width, bits. */
export class PackedInts {
  readonly length: number;
  readonly #width: number;
  readonly #data: Int32Array;

  static build(values: ArrayLike<number>): Int32Array {
    let union = 0;
    for (let i = 0; i < values.length; i++) union |= values[i];
    const width = widthOf(union);
    const data = new Int32Array(sizeOf(values.length, width));
    data.set([values.length, width]);
    for (let i = 0, word = HEADER_WORDS, shift = 0; i < values.length; i++) {
      data[word] |= values[i] << shift;
      if ((shift += width) < 32) continue;
      shift -= 32;
      data[++word] = values[i] >>> (width - shift);
    }
    return data;
  }

  constructor(data: Int32Array) {
    this.length = data[0];
    this.#width = data[1];
    this.#data = data;
    if (sizeOf(data[0], data[1]) !== data.length) throw damaged("an array has the wrong size");
  }

  /** O(1). */
  get(index: number): number {
    const bit = index * this.#width;
    const word = HEADER_WORDS + Math.floor(bit / 32);
    // Shifting in two steps gives 0, not the whole word, when the number starts a word.
    const bits = (this.#data[word] >>> bit) | (this.#data[word + 1] << 1 << ~bit);
    return bits & maskBelow(this.#width);
  }
}

function sizeOf(length: number, width: number): number {
  return HEADER_WORDS + Math.floor(length * width / 32) + 2;
}
