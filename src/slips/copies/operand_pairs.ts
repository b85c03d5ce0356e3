/** Pairs the like parts of one statement: the items of a list, and the operands of a chain. */

import { IntList } from "../../succinct/int_list.ts";
import { type Code, type CodeFile, Role } from "./code.ts";
import { Level } from "./code_build.ts";
import { Pairing, type Visit } from "./pairing.ts";
import { sameShape } from "./shapes.ts";

const LEAST_TOKENS = 3;
/** An operand is compared with so many like ones, among so many before it. */
const [MOST_PARTNERS, MOST_BEHIND] = [8, 32];

export class OperandPairs {
  readonly #code: Code;
  readonly #visit: Visit;
  readonly #pairing = new Pairing();
  /** The operands of the open chains: where each starts and ends. */
  readonly #operands = new IntList();
  /** Three numbers an open chain: its level, its start, and its first place in `#operands`. */
  readonly #chains = new IntList();

  constructor(code: Code, visit: Visit) {
    this.#code = code;
    this.#visit = visit;
    this.#pairing.isInline = true;
  }

  inFile({ from, to }: CodeFile): void {
    const { phrases } = this.#code;
    for (let phrase = from; phrase < to; phrase++) {
      const start = phrases[phrase], end = phrases[phrase + 1];
      if (end - start > 2 * LEAST_TOKENS) this.#read(start, end);
    }
  }

  /** An operator-precedence parse. An open group is a chain of level 0. */
  #read(from: number, to: number): void {
    const { words, roles } = this.#code, chains = this.#chains;
    let start = from;
    for (let at = from; at < to; at++) {
      if (words[at] >= 0) continue;
      const role = roles[at], level = role & Role.Level;
      if ((role & Role.Opener) !== 0) {
        this.#open(0, start);
        start = at + 1;
      } else if ((role & Role.Closer) !== 0) {
        this.#closeAbove(0, start, at);
        start = chains.length === 0 ? at + 1 : chains.items[(chains.length -= 3) + 1];
      } else if (level > 0) {
        start = this.#closeAbove(level, start, at);
        if (chains.length === 0 || chains.items[chains.length - 3] !== level) {
          this.#open(level, start);
        }
        this.#addOperand(start, at);
        start = at + 1;
      }
    }
    for (; chains.length > 0; chains.length = Math.max(0, chains.length - 3)) {
      start = this.#closeAbove(0, start, to);
    }
  }

  #open(level: number, start: number): void {
    this.#chains.push(level);
    this.#chains.push(start);
    this.#chains.push(this.#operands.length);
  }

  #addOperand(from: number, to: number): void {
    if (to - from < LEAST_TOKENS) return;
    this.#operands.push(from);
    this.#operands.push(to);
  }

  /** Ends the chains that bind more tightly than `level`, and returns where the loosest starts. */
  #closeAbove(level: number, start: number, end: number): number {
    const chains = this.#chains, operands = this.#operands;
    while (chains.length > 0 && chains.items[chains.length - 3] > level) {
      const top = chains.length -= 3, first = chains.items[top + 2];
      this.#addOperand(start, end);
      if (operands.length - first > 2 && chains.items[top] !== Level.Start) this.#compare(first);
      operands.length = first;
      start = chains.items[top + 1];
    }
    return start;
  }

  #compare(first: number): void {
    const { items, length } = this.#operands, pairing = this.#pairing;
    for (let later = first + 2; later < length; later += 2) {
      const start = items[later], tokens = items[later + 1] - start;
      const lo = Math.max(first, later - 2 * MOST_BEHIND);
      for (
        let earlier = later - 2, count = 0;
        earlier >= lo && count < MOST_PARTNERS;
        earlier -= 2
      ) {
        if (!this.#areAlike(earlier, later)) continue;
        count++;
        pairing.clear();
        pairing.add(this.#code, items[earlier], start, tokens);
        pairing.model = items[earlier];
        pairing.siblings = () => this.#alike(later, lo, Math.min(length, later + 2 * MOST_BEHIND));
        this.#visit(pairing);
      }
    }
  }

  #areAlike(a: number, b: number): boolean {
    const { items } = this.#operands, tokens = items[a + 1] - items[a];
    return items[b + 1] - items[b] === tokens && sameShape(this.#code, items[a], items[b], tokens);
  }

  #alike(operand: number, lo: number, hi: number): number[] {
    const starts: number[] = [];
    for (let other = lo; other < hi; other += 2) {
      if (this.#areAlike(other, operand)) starts.push(this.#operands.items[other]);
    }
    return starts;
  }
}
