import { Kind } from "../../languages/token_list.ts";
import { Is } from "../../outline/view/symbols.ts";
import { Trait } from "../../outline/view/traits.ts";
import type { View } from "../../outline/view/view.ts";

/** How far back the bracket around a name is looked for. */
const MOST_STEPS = 256;

/** A one-to-one renaming from the names of one view to those of another, built token by token. */
export class Names {
  readonly #own: View;
  readonly #other: View;
  readonly #isOneSpace: boolean;
  /** For each name and string of the first view, a token that stands for it in the other. */
  readonly #images = new Map<number, number>();
  readonly #taken = new Set<number>();

  /** A member and a variable of one spelling are different names, unless `isOneSpace`. */
  constructor(own: View, other: View, isOneSpace: boolean = false) {
    this.#own = own;
    this.#other = other;
    this.#isOneSpace = isOneSpace;
  }

  /**
   * Whether tokens `[from, to)` match those that lie `shift` further on in the other view. Only if
   * they do are their names added. Strings match each other if `isFree`.
   */
  add(from: number, to: number, shift: number, isFree: (at: number) => boolean): boolean {
    const own = this.#own, other = this.#other, added: number[] = [];
    let at = from;
    for (; at < to && at + shift >= 0 && at + shift < other.length; at++) {
      const there = at + shift, key = this.#keyOf(own, at), image = this.#images.get(key);
      if (own.kinds[at] !== other.kinds[there]) break;
      if (own.isName(at)) {
        const name = this.#keyOf(other, there);
        if (image === undefined ? this.#taken.has(name) : this.#keyOf(other, image) !== name) break;
        this.#taken.add(name);
      } else if (!own.same(at, other, there) && !isFree(at)) break;
      if (image !== undefined || own.kinds[at] === Kind.Fixed) continue;
      this.#images.set(key, there);
      added.push(key);
    }
    if (at === to) return true;
    for (const key of added) {
      this.#taken.delete(this.#keyOf(other, this.#images.get(key)!));
      this.#images.delete(key);
    }
    return false;
  }

  /** The token of the other view that stands for a token of any view in the first one's names. */
  imageOf(view: View, at: number): number | undefined {
    return view.kinds[at] === Kind.Fixed ? undefined : this.#images.get(this.#keyOf(view, at));
  }

  /** Whether the other view has a name, spelled as a token of `view`, that stands for some name. */
  isTaken(view: View, at: number): boolean {
    return this.#taken.has(this.#keyOf(view, at));
  }

  #keyOf(view: View, at: number): number {
    return !this.#isOneSpace && isMember(view, at) ? ~view.symbols[at] : view.symbols[at];
  }
}

/** Whether statements need their semicolons, and no formatter adds parentheses. */
export function isRigid({ grammar }: View): boolean {
  return grammar.lines === "free" && grammar.typeFirst === true;
}

/** A name after a dot or, outside rigid languages, a key, a named argument or an attribute. */
export function isMember(view: View, at: number): boolean {
  if (view.kinds[at] !== Kind.Name || isRigid(view)) return view.kinds[at] === Kind.Member;
  const next = view.symbols[at + 1], last = view.symbols[at - 1];
  if (view.has(at, Trait.Markup)) return next === Is.Equals;
  if (view.grammar.namedArguments) {
    return next === Is.Equals && (last === Is.Comma || last === Is.OpenParen) && isInCall(view, at);
  }
  return next === Is.Colon && (last === Is.Comma || last === Is.OpenBrace) && !isInCall(view, at);
}

/** Whether the nearest bracket around a token is a parenthesis. */
function isInCall(view: View, at: number): boolean {
  for (let steps = 0; at > 0 && steps < MOST_STEPS; steps++) {
    if (view.has(--at, Trait.Opener)) return view.is(at, Is.OpenParen);
    at = view.partners[at];
  }
  return false;
}
