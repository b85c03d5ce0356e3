import { grown } from "../../succinct/arrays.ts";
import { IntList } from "../../succinct/int_list.ts";
import { type Code, Role } from "./code.ts";

/** Two pieces of code of one shape, token against token. One object serves for many in turn. */
export class Pairing {
  /** The places of the words that face each other, in the earlier piece and in the later. */
  readonly earlier = new IntList();
  readonly later = new IntList();
  tokens = 0;
  /** How many keywords and operators differ, and how many phrases face nothing. */
  edits = 0;
  /** The starts of the other pieces of that shape, where the finder of the pair knows them. */
  siblings: (() => number[]) | undefined;
  /** The start of the piece that `siblings` are like. */
  model = 0;
  /** Whether the pieces are parts of one statement. */
  isInline = false;

  clear(): void {
    this.earlier.length = this.later.length = 0;
    this.tokens = this.edits = 0;
  }

  /** Sets `length` tokens from `a` on against those from `b` on. */
  add({ words }: Code, a: number, b: number, length: number): void {
    const { earlier, later } = this;
    let count = earlier.length;
    if (count + length > earlier.items.length) {
      for (const list of [earlier, later]) list.items = grown(list.items, count + length);
    }
    const { items: as } = earlier, { items: bs } = later;
    for (const end = a + length; a < end; a++, b++) {
      if ((words[a] | words[b]) >= 0) {
        as[count] = a;
        bs[count++] = b;
      } else if (words[a] !== words[b]) this.edits++;
    }
    earlier.length = later.length = count;
    this.tokens += length;
  }
}

/** Looks at a pairing, which lasts only until it returns. False means that no part needs a look. */
export type Visit = (pairing: Pairing) => boolean;

export function isName({ words, roles }: Code, token: number): boolean {
  return words[token] >= 0 && (roles[token] & Role.Literal) === 0;
}
