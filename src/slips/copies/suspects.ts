/** Finds the words that a copy kept, although it changed that word, or a part of it, elsewhere. */

import { Is } from "../../outline/view/symbols.ts";
import { IntList } from "../../succinct/int_list.ts";
import { type Code, Role } from "./code.ts";
import type { Pairing } from "./pairing.ts";
import { isSwapOf, sharedHead, Swap } from "./swap.ts";

/** How many words away from a suspect its evidence may lie. */
export const REACH = 150;
/** A word that is kept more often than this was meant to be. */
const MOST_KEPT = 2;
const SLOTS = 1 << 12;
/** The size of a slot, and the places in it after the stamp. */
const [SLOT, COUNT, FIRST] = [3, 1, 2];
/** What follows the last link of a chain. */
const END = 0x7fffffff;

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
  readonly #leastChanges: number;
  readonly #visit: (suspect: Suspect) => void;
  /**
   * The changes of a pairing, chained by the first part that differs. A **link** is twice an index,
   * and one more for the later piece. A part's slot holds a stamp, a count and the first link.
   */
  readonly #slots = new Int32Array(SLOT * SLOTS);
  #next = new Int32Array(0);
  #stamp = 0;
  /** The indices of the words that were kept. */
  readonly #kept = new IntList();

  /** A suspect needs `leastChanges` of one of its parts. */
  constructor(code: Code, leastChanges: number, visit: (suspect: Suspect) => void) {
    this.#code = code;
    this.#leastChanges = leastChanges;
    this.#visit = visit;
  }

  /** Returns whether any word that was kept has a part that changed elsewhere. */
  look(pairing: Pairing): boolean {
    if (!this.#noteChanges(pairing)) return false;
    const { words, roles, lexicon } = this.#code, kept = this.#kept, slots = this.#slots;
    let isAnyTouched = false;
    for (let at = 0; at < kept.length; at++) {
      const index = kept.items[at], token = pairing.earlier.items[index];
      // A number counts only as an index. Elsewhere, equal numbers are equal by chance.
      if ((roles[token] & Role.Number) !== 0 && words[token - 1] !== ~Is.OpenSquare) continue;
      const entry = lexicon.entry(words[token]), parts = lexicon.parts.items;
      let sides = 0;
      for (let part = entry + parts[entry]; part > entry; part--) {
        for (let side = 0; side < 2; side++) {
          const slot = slotOf(parts[part], side);
          if (slots[slot] === this.#stamp && slots[slot + COUNT] >= this.#leastChanges) {
            sides |= 1 << side;
          }
        }
      }
      isAnyTouched ||= sides !== 0;
      if (sides === 0 || this.#isMeant(pairing, at)) continue;
      if (sides & 1) this.#examine(pairing, index, 0);
      if (sides & 2) this.#examine(pairing, index, 1);
    }
    return isAnyTouched;
  }

  /** Fills the chains, and returns whether a word was kept and a part changed often enough. */
  #noteChanges({ earlier, later }: Pairing): boolean {
    const { words, lexicon } = this.#code, { length } = earlier, kept = this.#kept;
    kept.length = 0;
    for (let at = 0; at < length; at++) {
      if (words[earlier.items[at]] === words[later.items[at]]) kept.push(at);
    }
    if (kept.length === 0 || length - kept.length < this.#leastChanges) return false;
    if (this.#next.length < 2 * length) this.#next = new Int32Array(4 * length);
    this.#stamp++;
    let most = 0;
    for (let at = length - 1; at >= 0; at--) {
      const a = words[earlier.items[at]], b = words[later.items[at]];
      if (a === b) continue;
      const x = lexicon.entry(a), y = lexicon.entry(b), parts = lexicon.parts.items;
      if (parts[x] === 0 || parts[y] === 0) continue;
      const head = 1 + sharedHead(parts, x, y);
      most = Math.max(
        most,
        this.#link(parts[x + head], 2 * at),
        this.#link(parts[y + head], 2 * at + 1),
      );
    }
    return most >= this.#leastChanges;
  }

  /** Puts a link first in the chain of a part, and returns how long that is. */
  #link(part: number, link: number): number {
    const slots = this.#slots, slot = slotOf(part, link & 1), isNew = slots[slot] !== this.#stamp;
    this.#next[link] = isNew ? END : slots[slot + FIRST];
    slots[slot] = this.#stamp;
    slots[slot + FIRST] = link;
    return slots[slot + COUNT] = isNew ? 1 : slots[slot + COUNT] + 1;
  }

  /** Whether one of `#kept` is kept more often, within reach, than a slip would be. */
  #isMeant({ earlier: { items: places } }: Pairing, own: number): boolean {
    const { words } = this.#code, { items, length } = this.#kept, index = items[own];
    const word = words[places[index]];
    let times = 1;
    for (let step = -1; step <= 1; step += 2) {
      for (let at = own + step; at >= 0 && at < length; at += step) {
        if (Math.abs(items[at] - index) > REACH) break;
        if (words[places[items[at]]] === word && ++times > MOST_KEPT) return true;
      }
    }
    return false;
  }

  /** Takes the earlier piece (`side` 0) or the later (1) for the original. */
  #examine(pairing: Pairing, index: number, side: number): void {
    const { words, roles, lexicon } = this.#code, slots = this.#slots, next = this.#next;
    const original = (side === 0 ? pairing.earlier : pairing.later).items;
    const copy = (side === 0 ? pairing.later : pairing.earlier).items;
    const word = words[copy[index]], role = roles[copy[index]];
    const entry = lexicon.entry(word), parts = lexicon.parts.items;
    let witness = -1, best = 0, changes = 0;
    for (let part = entry + parts[entry]; part > entry; part--) {
      const slot = slotOf(parts[part], side);
      if (slots[slot] !== this.#stamp) continue;
      // Suspects come in order, so what is out of reach behind one is so for the rest.
      while (slots[slot + FIRST] >> 1 < index - REACH) {
        slots[slot + FIRST] = next[slots[slot + FIRST]];
      }
      for (let link = slots[slot + FIRST]; link >> 1 <= index + REACH; link = next[link]) {
        const at = link >> 1, before = words[original[at]], witnessed = roles[original[at]];
        if (!mayFollow(role, witnessed, before === word)) continue;
        if (!isSwapOf(lexicon, before, words[copy[at]], word)) continue;
        // The nearest change of that very word, or else of a name, or else of a literal.
        const rank = before === word ? 3 : (witnessed & Role.Literal) === 0 ? 2 : 1;
        const merit = 4 * REACH * rank - 2 * Math.abs(at - index) - Number(at > index);
        changes++;
        if (merit <= best) continue;
        best = merit;
        witness = at;
      }
    }
    if (changes < this.#leastChanges) return;
    const swap = new Swap(lexicon, words[original[witness]], words[copy[witness]]);
    this.#visit({ pairing, original, copy, index, witness, swap });
  }
}

function slotOf(part: number, side: number): number {
  return SLOT * ((2 * part + side) & (SLOTS - 1));
}

/** Whether a word with one role would be changed along with a word that has another. */
function mayFollow(role: number, witness: number, isSameWord: boolean): boolean {
  if ((role & Role.Type) !== 0) return isSameWord;
  return isSameWord || (role & Role.Literal) === 0 || (witness & Role.Literal) === 0;
}
