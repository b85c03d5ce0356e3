import { type Code, Role } from "./code.ts";
import { REACH, type Suspect } from "./suspects.ts";
import { Side } from "./swap.ts";

/** What a copy did with the words of its original that have a side of the suspect's swap. */
export class Tally {
  /** Where it made the swap: in the suspect's very word, in other names, and in literals. */
  exact = 0;
  related = 0;
  literal = 0;
  /** Where it kept the suspect's word again, and where it changed that to something else. */
  keptAgain = 0;
  diverted = 0;
  /** Where it kept another name with the old side. */
  keptRelated = 0;
  /** Where the original has the new side, or the copy brings in the old. */
  crossed = 0;
  /** The first and the last index of the suspect and its swaps. */
  first: number;
  last: number;
  /** The indices of its swaps. */
  readonly swaps: number[] = [];
  /** The indices of the words that have neither side. */
  readonly others: number[] = [];

  constructor({ words, roles, lexicon }: Code, suspect: Suspect) {
    const { original, copy, index, swap } = suspect;
    const found = words[copy[index]], role = roles[copy[index]], wanted = swap.keyAfter(found);
    const to = Math.min(suspect.pairing.earlier.length, index + REACH + 1);
    this.first = this.last = index;
    for (let at = Math.max(0, index - REACH); at < to; at++) {
      if (at === index) continue;
      const a = words[original[at]], b = words[copy[at]], unlike = roles[copy[at]] ^ role;
      const before = swap.sidesOf(a), after = a === b ? before : swap.sidesOf(b);
      const isName = (roles[copy[at]] & Role.Literal) === 0;
      const isFound = a === found && (unlike & Role.Member) === 0;
      if (a !== b && (before & Side.Old) !== 0 && (after & Side.New) !== 0) {
        if (isFound && lexicon.key(b) === wanted) this.exact++;
        else if (isName) this.related++;
        else this.literal++;
        this.swaps.push(at);
        this.first = Math.min(this.first, at);
        this.last = Math.max(this.last, at);
      } else if (isFound && a === b) this.keptAgain++;
      else if (isFound) this.diverted++;
      else if ((before | after) === 0 || (!isName && (unlike & Role.Literal) !== 0)) {
        this.others.push(at);
      } else if ((before & Side.New) !== 0 || (after & ~before & Side.Old) !== 0) this.crossed++;
      else this.keptRelated++;
    }
  }

  get made(): number {
    return this.exact + this.related + this.literal;
  }
}

/** What a copy did with its other words. */
export interface Rest {
  /** How many different changes it made to names, and how many to literals. */
  changes: number;
  literals: number;
  /** How many break a one-to-one renaming. */
  muddled: number;
}

export function restOf({ words, roles }: Code, { original, copy }: Suspect, tally: Tally): Rest {
  const images = new Map<number, number>(), sources = new Map<number, number>();
  const rest = { changes: 0, literals: 0, muddled: 0 };
  for (const at of tally.others) {
    // A member and a variable of one spelling are different names.
    const role = roles[copy[at]], space = role & Role.Member;
    const a = 2 * words[original[at]] + space, b = 2 * words[copy[at]] + space;
    if ((role & Role.Literal) !== 0) {
      if (a !== b) rest.literals++;
      continue;
    }
    const image = images.get(a), source = sources.get(b);
    if (image === b && source === a) continue;
    if (image !== undefined || source !== undefined) rest.muddled++;
    else if (a !== b) rest.changes++;
    images.set(a, b);
    sources.set(b, a);
  }
  return rest;
}
