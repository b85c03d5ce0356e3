/** Where statements, labels and annotations end. */

import { Kind } from "../languages/token_list.ts";
import { type Block, Mark, type Statement } from "./outline.ts";
import type { Phrase } from "./phrase.ts";
import { Is, symbolSet } from "./view/symbols.ts";
import { Trait } from "./view/traits.ts";
import { Break, type View } from "./view/view.ts";

const ENDS_LINE = Trait.Value | Trait.Closer | Trait.Postfix | Trait.Jump;
const DECLARATIONS = symbolSet("static extern typedef template namespace");
const ACCESSORS = symbolSet("get set");
/** A label is looked for no further than this, so that broken code stays linear. */
const LONGEST_LABEL = 512;

/** Whether the break before `at`, which is not `None`, ends the statement that a phrase is. */
export function endsAtBreak(phrase: Phrase, at: number): boolean {
  const { view } = phrase, { lines, prefixTypes } = view.grammar, before = at - 1;
  if (view.breaks[at] === Break.Hard) return !(prefixTypes && phrase.controls.length > 0);
  const isWildcard = view.is(before, Is.Star) && view.has(before - 1, Trait.Access);
  // As in `T.class`, `T::class` and `as const`.
  const isType = view.has(before, Trait.Type | Trait.Declarer) &&
    view.has(before - 1, Trait.Access | Trait.Binary);
  if (!view.has(before, ENDS_LINE) && !isWildcard && !isType) return false;
  if (lines === "final") return true;
  if (view.has(before, Trait.Jump) && view.kinds[before] === Kind.Fixed) return true;
  if ((phrase.draft.marks[view.partners[before]] & Mark.OpensHeader) !== 0) return false;
  if (
    view.isName(before) && view.has(before, Trait.Binary | Trait.Continuer) &&
    view.has(before - 1, ENDS_LINE)
  ) {
    return view.breaks[before] !== Break.None;
  }
  if (view.is(at, Is.OpenBrace)) {
    return phrase.functionWord < 0 && phrase.typeWord < 0 && phrase.controls.length === 0 &&
      (phrase.parameters < 0 || !(phrase.isMember || phrase.inTrailer));
  }
  if (view.has(at, Trait.Clause)) {
    return phrase.isMember && !phrase.inExpression || view.is(at + 1, Is.ThinArrow) ||
      !view.grammar.blockExpressions || !phrase.inExpression;
  }
  if (view.grammar.blockExpressions && startsAccessor(view, at)) {
    return phrase.variable < 0 || phrase.statement.parent.kind === "code";
  }
  if (!view.has(at, Trait.Continuer)) return true;
  // An index or a call signature, or a type's parameters.
  return view.has(at, Trait.Opener) && (phrase.isMember && !phrase.inExpression);
}

/** Whether a property's `get` or `set` starts at `at`, perhaps after a modifier. */
function startsAccessor(view: View, at: number): boolean {
  return ACCESSORS.has(view.symbols[view.has(at, Trait.Predeclared) ? at + 1 : at]);
}

/** Whether a statement goes on at `at`, straight after a body. */
export function continuesAfterBody(view: View, at: number): boolean {
  if (view.has(at, Trait.Clause)) return !view.grammar.parenthesizedHeaders;
  if (view.breaks[at] === Break.Hard) return false;
  return view.has(at, Trait.Assign) || view.is(at, Is.Comma) || view.is(at, Is.Question) ||
    (view.has(at, Trait.Access) && !view.grammar.declarators);
}

/** Whether a statement of C is `MACRO(...)` with no semicolon, and another declaration follows. */
export function isBareMacro(view: View, { from, parent }: Statement): boolean {
  if (!view.grammar.declarators || parent.kind !== "file" || !view.is(from + 1, Is.OpenParen)) {
    return false;
  }
  const next = view.after(from + 1);
  return view.isUpperCase(from) && (DECLARATIONS.has(view.symbols[next]) ||
    (view.isUpperCase(next) && view.is(next + 1, Is.OpenParen)));
}

/** The token after the label at `at`, or -1 if there is none. */
export function labelEnd(view: View, block: Block, at: number, to: number): number {
  const { lines, blockExpressions } = view.grammar;
  if (lines === "layout") return -1;
  if (lines === "shaped") return shapedLabelEnd(view, block, at, to);
  if (blockExpressions === "always") return block.kind === "code" ? armEnd(view, at, to) : -1;
  if (view.is(at + 1, Is.Colon) && view.isWord(at)) {
    const isAccess = view.kinds[at] === Kind.Fixed && !view.has(at, Trait.Primitive);
    return block.kind !== "members" || isAccess ? at + 2 : -1;
  }
  if (!view.has(at, Trait.Label) || block.kind === "members") return -1;
  if (view.spelling(at) === "default" && !view.has(at + 1, Trait.Arrow)) return -1;
  let conditionals = 0;
  for (let next = at + 1; next < to && view.breaks[next] !== Break.Hard; next = view.after(next)) {
    if (view.is(next, Is.Question)) conditionals++;
    if ((view.is(next, Is.Colon) && conditionals-- === 0) || view.has(next, Trait.Arrow)) {
      return next + 1;
    }
    if (view.has(next, Trait.Label) && !view.has(next + 1, Trait.Arrow)) break;
  }
  return -1;
}

function shapedLabelEnd(view: View, block: Block, at: number, to: number): number {
  if (at !== block.from && !view.has(at, Trait.Label)) return -1;
  for (let next = at; next < to; next = view.after(next)) {
    if (next > at && view.breaks[next] === Break.Hard) break;
    if (view.is(next, Is.LabelEnd)) return next + 1;
  }
  return -1;
}

/** The token after a lambda's parameters, or the condition of a `when`'s arm, or -1. */
function armEnd(view: View, at: number, to: number): number {
  for (
    let next = at, left = LONGEST_LABEL;
    next < to && left > 0;
    next = view.after(next), left--
  ) {
    if (view.is(next, Is.ThinArrow)) return next + 1;
    const isNewLine = next > at && view.breaks[next] !== Break.None &&
      view.has(next - 1, ENDS_LINE) && !view.has(next, Trait.Continuer);
    const isStatement = view.has(
      next,
      Trait.Declarer | Trait.Function | Trait.Assign | Trait.Jump | Trait.Control,
    );
    if (isNewLine || isStatement || (next > at && view.is(next, Is.Else))) break;
  }
  return -1;
}

/** The token after the annotation at `at`, or `at` if there is none. */
export function annotationEnd(view: View, at: number, to: number): number {
  const { annotation, lines } = view.grammar;
  if (annotation === "[") return view.is(at, Is.OpenSquare) ? view.after(at) : at;
  if (annotation === "#") {
    const opener = view.is(at + 1, Is.Bang) ? at + 2 : at + 1;
    return view.is(at, Is.Hash) && view.is(opener, Is.OpenSquare) ? view.after(opener) : at;
  }
  if (annotation === undefined || !view.is(at, Is.At) || !view.isName(at + 1)) return at;
  let next = at + 2;
  if (lines === "layout") {
    while (next < to && view.breaks[next] !== Break.Hard) next = view.after(next);
    return next;
  }
  while ((view.has(next, Trait.Access) || view.is(next, Is.Colon)) && view.isName(next + 1)) {
    next += 2;
  }
  return view.is(next, Is.OpenParen) && view.breaks[next] === Break.None ? view.after(next) : next;
}
