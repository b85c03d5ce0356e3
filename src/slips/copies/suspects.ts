/** Finds the words that a copy kept, although it changed that word, or a part of it, elsewhere. */

import { Is } from "../../outline/view/symbols.ts";
import { grown } from "../../succinct/arrays.ts";
import { type Code, Role } from "./code.ts";
import type { Pairing } from "./pairing.ts";
import { sharedEnds, Swap } from "./swap.ts";

/** How many words away from a suspect its evidence may lie. */
export const REACH = 150;
/** A word that is kept more often than this was meant to be. */
const MOST_KEPT = 2;
const SLOTS = 1 << 14;

/** A word that may have been left behind. It lasts as long as its pairing. */
export interface Suspect {
  pairing: Pairing;
  /** The places of the words that face each other. Either piece may be the copy. */
  original: Int32Array;
  copy: Int32Array;
  /** Its index in those, and that of the change that it may have missed. */
  index: number;
  witness: number;
  swap: Swap;
}

export class SuspectFinder {
  readonly #code: Code;
  readonly #visit: (suspect: Suspect) => void;
  /** The parts that changed, as a hashed set that a new stamp empties. */
  readonly #changedParts = new Int32Array(SLOTS);
  #stamp = 0;
  /** For each index: the first part that changed, in the earlier word and in the later, or 0. */
  #firstParts = new Int32Array(0);

  constructor(code: Code, visit: (suspect: Suspect) => void) {
    this.#code = code;
    this.#visit = visit;
  }

  /** Returns whether any word that was kept has a part that changed elsewhere. */
  look(pairing: Pairing): boolean {
    if (!this.#noteChanges(pairing)) return false;
    let isAnyTouched = false;
    const { words, roles, lexicon } = this.#code,
      { earlier: { items: a, length }, later } = pairing;
    for (let index = 0; index < length; index++) {
      const word = words[a[index]];
      if (word !== words[later.items[index]]) continue;
      // A number counts only as an index. Elsewhere, equal numbers are equal by chance.
      const isNumber = (roles[a[index]] & Role.Number) !== 0;
      if (isNumber && words[a[index] - 1] !== ~Is.OpenSquare) continue;
      const entry = lexicon.entry(word), parts = lexicon.parts.items;
      let isTouched = false;
      for (let at = entry + parts[entry]; at > entry; at--) {
        isTouched ||= this.#changedParts[parts[at] & (SLOTS - 1)] === this.#stamp;
      }
      isAnyTouched ||= isTouched;
      if (!isTouched || this.#isMeant(pairing, index)) continue;
      this.#examine(pairing, index, 0);
      this.#examine(pairing, index, 1);
    }
    return isAnyTouched;
  }

  /** Fills the set, and returns whether some words changed and some did not. */
  #noteChanges({ earlier, later }: Pairing): boolean {
    const { words, lexicon } = this.#code, { length } = earlier, stamp = ++this.#stamp;
    let kept = 0;
    for (let at = 0; at < length; at++) {
      if (words[earlier.items[at]] === words[later.items[at]]) kept++;
    }
    if (kept === 0 || kept === length) return false;
    const first = this.#firstParts = grown(this.#firstParts, 2 * length);
    for (let at = 0; at < length; at++) {
      const a = words[earlier.items[at]], b = words[later.items[at]];
      first[2 * at] = first[2 * at + 1] = 0;
      if (a === b) continue;
      const x = lexicon.entry(a) + 1, y = lexicon.entry(b) + 1, parts = lexicon.parts.items;
      if (parts[x - 1] === 0 || parts[y - 1] === 0) continue;
      const { head } = sharedEnds(parts, x, x + parts[x - 1], parts, y, y + parts[y - 1]);
      this.#changedParts[(first[2 * at] = parts[x + head]) & (SLOTS - 1)] = stamp;
      this.#changedParts[(first[2 * at + 1] = parts[y + head]) & (SLOTS - 1)] = stamp;
    }
    return true;
  }

  /** Whether the word at an index is kept more often, within reach, than a slip would be. */
  #isMeant(
    { earlier: { items: a, length }, later: { items: b } }: Pairing,
    index: number,
  ): boolean {
    const { words } = this.#code, word = words[a[index]], to = Math.min(length, index + REACH + 1);
    for (let at = Math.max(0, index - REACH), kept = 0; at < to; at++) {
      if (words[a[at]] === word && words[b[at]] === word && ++kept > MOST_KEPT) return true;
    }
    return false;
  }

  /** Takes the earlier piece (`side` 0) or the later (1) for the original. */
  #examine(pairing: Pairing, index: number, side: number): void {
    const { words, roles, lexicon } = this.#code, { length } = pairing.earlier;
    const original = (side === 0 ? pairing.earlier : pairing.later).items;
    const copy = (side === 0 ? pairing.later : pairing.earlier).items;
    const word = words[copy[index]], role = roles[copy[index]];
    const entry = lexicon.entry(word), parts = lexicon.parts.items, end = entry + parts[entry];
    let best: Swap | undefined, witness = -1, bestRank = 0;
    const reach = Math.min(REACH, Math.max(index, length - 1 - index));
    // The nearest change of that very word, or else of a name, or else of a literal.
    for (let step = 2; step <= 2 * reach + 1 && bestRank < 3; step++) {
      const at = step & 1 ? index + (step >> 1) : index - (step >> 1);
      const changed = at < 0 || at >= length ? 0 : this.#firstParts[2 * at + side];
      let part = changed === 0 ? entry : end;
      while (part > entry && parts[part] !== changed) part--;
      if (part === entry) continue;
      const before = words[original[at]];
      const rank = before === word ? 3 : (roles[original[at]] & Role.Literal) === 0 ? 2 : 1;
      if (rank <= bestRank || !mayFollow(role, roles[original[at]], before === word)) continue;
      const swap = new Swap(lexicon, before, words[copy[at]]), key = swap.keyAfter(word);
      if (key < 0 || key === lexicon.key(word)) continue;
      [best, witness, bestRank] = [swap, at, rank];
    }
    if (best !== undefined) this.#visit({ pairing, original, copy, index, witness, swap: best });
  }
}

/** Whether a word with one role would be changed along with a word that has another. */
function mayFollow(role: number, witness: number, isSameWord: boolean): boolean {
  if ((role & Role.Type) !== 0) return isSameWord;
  return isSameWord || (role & Role.Literal) === 0 || (witness & Role.Literal) === 0;
}
