/** Decides which names of a pattern by example are kept, and which are parameters. */

import { Kind } from "../languages/token_list.ts";
import { Mark, type Outline } from "../outline/outline.ts";
import { Is, symbolSet } from "../outline/view/symbols.ts";
import { Trait } from "../outline/view/traits.ts";
import type { View } from "../outline/view/view.ts";

const INFIXES = symbolSet("of from is by when where");
const BINDERS = symbolSet("for as");

/** What a name is known by. A member and a variable of one spelling are different names. */
export function identityOf(outline: Outline, at: number): string {
  return (isMember(outline, at) ? "." : "") + outline.view.spelling(at);
}

/** The identities of the names that a pattern means literally. */
export function keptNames(outline: Outline): Set<string> {
  const { view } = outline, kept = new Set<string>(), declared = new Set<string>();
  for (let at = 0; at < view.length; at++) {
    if (!view.isName(at)) continue;
    const identity = identityOf(outline, at);
    const isKept = identity.startsWith(".") || isCalled(outline, at) || view.isCapitalized(at) ||
      view.has(at, Trait.Predeclared) || isContextualKeyword(outline, at);
    if (isKept) kept.add(identity);
    if (isDeclared(outline, at)) declared.add(identity);
  }
  return kept.difference(declared);
}

/** A name after a dot, a key, a named argument, or a tag or an attribute of JSX. */
export function isMember({ view, marks }: Outline, at: number): boolean {
  if (view.kinds[at] === Kind.Member) return true;
  if (view.has(at, Trait.Markup)) return !view.isCapitalized(at);
  if ((marks[at] & Mark.Declared) !== 0) return false;
  if (view.grammar.namedArguments) return (marks[at + 1] & Mark.Initializer) !== 0;
  const startsItem = view.is(at - 1, Is.Comma) || view.is(at - 1, Is.OpenBrace) ||
    view.is(at - 1, Is.OpenParen);
  return startsItem && view.is(at + 1, Is.Colon);
}

function isCalled({ view, marks }: Outline, at: number): boolean {
  let next = at + 1;
  if (view.is(next, Is.Less) && view.has(next, Trait.Opener)) next = view.after(next);
  const isMacro = view.grammar.blockExpressions === "operand" && view.is(next, Is.Bang);
  const takesLambda = view.grammar.blockExpressions === "always" && view.is(next, Is.OpenBrace) &&
    !isInHeader(view, marks, at);
  const isOptional = view.has(next, Trait.Access) && view.is(next + 1, Is.OpenParen) &&
    !view.grammar.prefixTypes;
  const isWritten = view.ends[next] > view.starts[next] || view.grammar.lines === "shaped";
  return (view.is(next, Is.OpenParen) && isWritten) || isMacro ||
    takesLambda ||
    isOptional || view.is(at - 1, Is.At) || view.is(at - 1, Is.New);
}

/** Whether a control keyword that awaits its body stands before a token in its statement. */
function isInHeader(view: View, marks: Uint8Array, at: number): boolean {
  if (view.grammar.parenthesizedHeaders) return false;
  for (; at >= 0 && !view.has(at, Trait.Opener); at = Math.min(at, view.partners[at]) - 1) {
    if (view.has(at, Trait.Control | Trait.Clause)) return true;
    if ((marks[at] & Mark.StartsStatement) !== 0) break;
  }
  return false;
}

/** Two operands never touch, so of two names in a row one is a keyword, or the first is a type. */
function isContextualKeyword({ view, marks }: Outline, at: number): boolean {
  const touches = (second: number): boolean =>
    second > 0 && (marks[second] & Mark.StartsStatement) === 0 &&
    !view.has(second - 1, Trait.Gap) && !view.has(second, Trait.Gap);
  const isInfix = (word: number): boolean =>
    (view.has(word, Trait.Binary) || INFIXES.has(view.symbols[word])) && touches(word) &&
    view.has(word - 1, Trait.Value | Trait.Closer);
  if (isInfix(at)) return true;
  const next = at + 1;
  if (!touches(next) || isInfix(next)) return false;
  return view.has(next, Trait.Value | Trait.Function | Trait.Type | Trait.Declarer) ||
    (view.is(at, Is.Async) && view.has(next, Trait.Opener));
}

function isDeclared({ view, marks }: Outline, at: number): boolean {
  if ((marks[at] & Mark.Declared) !== 0) return true;
  if (view.grammar.lines !== "layout" || view.kinds[at] === Kind.Member) return false;
  // Python declares by assigning. A name that is only assigned to is more likely a known one.
  const isAssigned = (marks[at] & Mark.StartsStatement) !== 0 && view.is(at + 1, Is.Equals);
  return (at > 0 && BINDERS.has(view.symbols[at - 1])) ||
    (isAssigned && view.symbols.subarray(at + 1, view.length).includes(view.symbols[at]));
}
