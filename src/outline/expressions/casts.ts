/** Types that stand before an operand. */

import { Kind } from "../../languages/token_list.ts";
import { Is, symbolOf, symbolSet } from "../view/symbols.ts";
import { Trait } from "../view/traits.ts";
import { Break, type View } from "../view/view.ts";

const MAP = symbolOf("map");
const IN_TYPES = symbolSet(". :: * & ? [ <");
const ONLY_PREFIX = symbolSet("! ~ new sizeof");

/** Whether the group at `at`, where an operand is due, is the `(type)` of a cast. */
export function isCast(view: View, at: number): boolean {
  const { typeFirst, casts = typeFirst } = view.grammar;
  if (!casts || !view.is(at, Is.OpenParen)) return false;
  const closer = view.partners[at], last = closer - 1, next = closer + 1;
  if (!view.isWord(at + 1) || view.breaks[next] === Break.Hard) return false;
  if (view.spelling(Math.max(0, at - 1)) === "sizeof") return false;
  for (let inner = at + 1; inner < closer; inner = view.after(inner)) {
    if (!view.isWord(inner) && !IN_TYPES.has(view.symbols[inner])) return false;
  }
  const isOperator = view.has(next, Trait.Binary) && view.kinds[next] === Kind.Name;
  if (view.has(next, Trait.Value) ? !isOperator : ONLY_PREFIX.has(view.symbols[next])) return true;
  // `(a) - b` and `(f)(x)` are casts only if the parentheses can hold nothing but a type.
  const isType = view.has(last, Trait.Primitive) || view.is(last, Is.Star) ||
    last > at + 1 && view.isWord(last - 1);
  if (view.is(next, Is.OpenParen)) return isType || !view.grammar.declarators || last === at + 1;
  return isType && (view.has(next, Trait.Prefix) || view.is(next, Is.OpenBrace));
}

/** Whether the `[]`, `[4]` or `map` of a type that is read from the left stands at `at`. */
export function isHeadOfType(view: View, at: number): boolean {
  if (!view.grammar.prefixTypes) return false;
  return view.is(at, Is.OpenSquare) || (view.is(at, MAP) && view.is(at + 1, Is.OpenSquare));
}
