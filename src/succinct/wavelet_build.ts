import type { Parts } from "../format/pack.ts";
import { firstWhere } from "./arrays.ts";
import { BitVector } from "./bit_vector.ts";
import { wordsFor } from "./bits.ts";
import { NODE } from "./wavelet_tree.ts";

/** Serialises a `WaveletTree` over values below `sigma`. It leaves `values` sorted. */
export function buildWaveletTree(
  values: Int32Array,
  sigma: number,
  { select = false, scratch = new Int32Array(values.length) as Int32Array } = {},
): Parts {
  const starts = new Int32Array(sigma + 1);
  for (let i = 0; i < values.length; i++) starts[values[i] + 1]++;
  for (let value = 0; value < sigma; value++) starts[value + 1] += starts[value];

  const nodes = new Int32Array((sigma - 1) * NODE.size);
  const ranges: number[] = [];
  let length = 0, ones = 0;
  const shape = (least: number, bound: number): void => {
    if (bound - least < 2) return;
    const split = balancedSplit(starts, least, bound);
    nodes.set([length, ones, split], ranges.length / 2 * NODE.size);
    ranges.push(starts[least], starts[bound]);
    length += starts[bound] - starts[least];
    ones += starts[bound] - starts[split];
    shape(least, split);
    shape(split, bound);
  };
  shape(0, sigma);

  const words = wordsFor(length);
  for (let node = 0; node < sigma - 1; node++) {
    const items = values.subarray(ranges[2 * node], ranges[2 * node + 1]);
    const split = nodes[node * NODE.size + NODE.split];
    partition(items, -1, split, scratch, words, nodes[node * NODE.size + NODE.offset]);
  }
  return { bits: BitVector.build(words, length, { select }), nodes, starts };
}

/** Serialises a `WaveletMatrix`. It leaves `values` sorted. */
export function buildWaveletMatrix(
  values: Int32Array,
  width: number,
  scratch: Int32Array = new Int32Array(values.length),
): Int32Array {
  const words = wordsFor(values.length * width);
  for (let level = 0; level < width; level++) {
    partition(values, 1 << level, 1, scratch, words, level * values.length);
  }
  return BitVector.build(words, values.length * width);
}

/** Where `[least, bound)` splits most evenly. Each value weighs one more than its count. */
function balancedSplit(starts: Int32Array, least: number, bound: number): number {
  const middle = (starts[least] + least + starts[bound] + bound) / 2;
  const past = (value: number): number => starts[value] + value - middle;
  const split = firstWhere(least + 1, bound - 1, (value) => past(value) >= 0);
  return split > least + 1 && -past(split - 1) < past(split) ? split - 1 : split;
}

/**
 * Writes the bit `(item & mask) >= split` for each item from `offset` on, and stably moves the
 * items with a 1 to the end. Each item is stored on both sides, since a branch would be a coin
 * toss.
 */
function partition(
  items: Int32Array,
  mask: number,
  split: number,
  scratch: Int32Array,
  words: Int32Array,
  offset: number,
): void {
  let left = 0, right = 0;
  for (let i = 0; i < items.length;) {
    let word = 0;
    const first = offset + i;
    for (const end = Math.min(items.length, i + 32 - (first & 31)); i < end; i++) {
      const item = items[i], bit = (split - 1 - (item & mask)) >>> 31;
      word |= bit << (offset + i);
      items[left] = item;
      scratch[right] = item;
      right += bit;
      left += bit ^ 1;
    }
    words[first >>> 5] |= word;
  }
  items.set(scratch.subarray(0, right), left);
}
