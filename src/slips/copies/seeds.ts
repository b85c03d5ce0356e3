/** A **seed** is a few phrases in a row. Those of one shape may start copies, however far apart. */

import { onHugePages } from "../../format/huge_pages.ts";
import { symbolOf } from "../../outline/view/symbols.ts";
import { type Code, mix, Role } from "./code.ts";

/** A seed has so many tokens, or half as many if it is a whole function. */
const SEED_TOKENS = 28;

/** For each phrase: a hash of the shape of the seed that it starts, or 0, and of that with a word. */
export function seedsOf(
  { files, phrases, shapes, owners, words, roles, lexicon }: Code,
): Int32Array[] {
  const plain = new Int32Array(shapes.length), worded = new Int32Array(shapes.length);
  const hashes = lexicon.hashes,
    least = new Int32Array(shapes.length).fill(0x7fffffff);
  for (let phrase = 0, at = 0; phrase < shapes.length; phrase++) {
    for (const end = phrases[phrase + 1]; at < end; at++) {
      if (words[at] >= 0 && hashes[words[at]] < least[phrase]) least[phrase] = hashes[words[at]];
    }
  }
  for (const { from, to, family, isScript } of files) {
    const start = symbolOf(family);
    const isEdge = (at: number): boolean => at === to || (roles[phrases[at]] & Role.Boundary) !== 0;
    for (let first = from; first < to; first++) {
      if (owners[first] < 0 && !isScript) continue;
      let end = first, hash = start, word = least[first], isEnough = false;
      while (end < to && !isEnough) {
        word = Math.min(word, least[end]);
        hash = mix(hash, shapes[end++]);
        isEnough =
          phrases[end] - phrases[first] >= SEED_TOKENS / (isEdge(first) && isEdge(end) ? 2 : 1);
      }
      if (!isEnough) continue;
      plain[first] = hash | 1;
      worded[first] = mix(hash, word) | 1;
    }
  }
  return [plain, worded];
}

/** For each key but 0, the last place before it that has the same key, or -1. */
export function chain(
  keys: Int32Array,
  previous: Int32Array = new Int32Array(keys.length),
): Int32Array {
  let count = 1;
  for (let at = 0; at < keys.length; at++) if (keys[at] !== 0) count++;
  const bits = 32 - Math.clz32(1.25 * count), mask = (1 << bits) - 1;
  const last = onHugePages(new Int32Array(mask + 1));
  for (let at = 0; at < keys.length; at++) {
    previous[at] = -1;
    if (keys[at] === 0) continue;
    let slot = Math.imul(keys[at], 0x9e3779b1) >>> (32 - bits);
    while (last[slot] !== 0 && keys[last[slot] - 1] !== keys[at]) slot = (slot + 1) & mask;
    previous[at] = last[slot] - 1;
    last[slot] = at + 1;
  }
  return previous;
}
