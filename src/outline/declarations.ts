/** Finds the names that code declares. */

import { Kind } from "../languages/token_list.ts";
import type { Draft } from "./draft.ts";
import { Mark } from "./outline.ts";
import { Is, symbolSet } from "./view/symbols.ts";
import { Trait } from "./view/traits.ts";
import type { View } from "./view/view.ts";

const BEFORE_PARAMETER = symbolSet(", ( ] * ** &");
const POINTERS = symbolSet("* & && const ? ...");

/**
 * Whether tokens `[from, name)` are a type and its modifiers, if they hold no other operator. With
 * `pointers`, that may end in a `*` or an `&`.
 */
export function followsType(view: View, from: number, name: number, pointers: boolean): boolean {
  let last = name - 1;
  while (pointers && last >= from && POINTERS.has(view.symbols[last])) last--;
  if (last < from) return false;
  if (view.has(last, Trait.Closer)) {
    return view.is(last, Is.Greater) || view.is(view.partners[last] + 1, Is.CloseSquare);
  }
  return view.isWord(last) && view.has(last, Trait.Value) && !view.has(last, Trait.Prefix);
}

/** The name that ends tokens `[from, to)`, if a type precedes it, or else -1. */
export function typedName(view: View, from: number, to: number): number {
  let name = to - 1;
  while (name > from && view.is(name, Is.CloseSquare) && view.partners[name] < name) {
    name = view.partners[name] - 1;
  }
  const isDeclared = name > from && view.kinds[name] === Kind.Name &&
    followsType(view, from, name, true);
  return isDeclared ? name : -1;
}

/** Marks the names in the parameter list at `opener`, and the `=` of their defaults. */
export function markParameters({ view, marks }: Draft, opener: number): void {
  const closer = view.partners[opener], { typeFirst, prefixTypes, shape, caseless } = view.grammar;
  marks[opener] |= Mark.OpensHeader;
  for (let from = opener + 1, to = from; from < closer; from = ++to) {
    let equals = -1;
    for (; to < closer && !view.is(to, Is.Comma); to = view.after(to)) {
      if (equals < 0 && view.is(to, Is.Equals)) marks[equals = to] |= Mark.Initializer;
    }
    let name = from;
    if (typeFirst && (to > from + 1 || !view.has(closer + 1, Trait.Arrow))) {
      name = typedName(view, from, equals < 0 ? to : equals);
    } else {while (
        name < to - 1 && view.kinds[name] === Kind.Fixed &&
        !view.has(name, Trait.Value | Trait.Opener)
      ) name++;}
    // Swift's label, or PHP's type, stands before the name.
    if (shape !== undefined && !typeFirst) {
      for (let next = name + 1; next < (equals < 0 ? to : equals); next = view.after(next)) {
        if (view.is(next, Is.Colon)) break;
        if (view.isName(next) && caseless !== "all") name = next;
      }
    }
    // Where names may be left out, a word by itself is more often a type.
    const isType = prefixTypes && (view.has(name + 1, Trait.Access) ||
      (to === name + 1 && (view.isCapitalized(name) || view.has(name, Trait.Predeclared))));
    if (view.isName(name) && !isType) marks[name] |= Mark.Declared;
  }
}

/** Marks the names in tokens `[from, to)`, which a shape says are the parameters of a block. */
export function markBlockParameters({ view, marks }: Draft, from: number, to: number): void {
  for (let at = from; at < to && !view.is(at, Is.ThinArrow); at++) {
    const isFirst = at === from || BEFORE_PARAMETER.has(view.symbols[at - 1]);
    if (isFirst && view.kinds[at] === Kind.Name && !view.isCapitalized(at)) {
      marks[at] |= Mark.Declared;
    }
  }
}

/** The name before the parameter list at `opener`, or -1. Type parameters may stand between. */
export function nameBefore(view: View, opener: number): number {
  let name = opener - 1;
  if (view.is(name, Is.Greater) || view.is(name, Is.CloseSquare)) name = view.partners[name] - 1;
  return view.isName(name) ? name : -1;
}
