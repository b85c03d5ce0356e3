/** Tells the three uses of `<` and `>` apart: type arguments, JSX and operators. */

import { Kind } from "../../languages/token_list.ts";
import { Group, type OpenGroups } from "./open_groups.ts";
import type { RawTokens } from "./raw_tokens.ts";
import { Is, symbolOf, symbolSet } from "./symbols.ts";
import { Trait } from "./traits.ts";
import { Break, type View } from "./view.ts";

const NOT_IN_TYPES = symbolSet("&& || == != === !== <= ?? ?: ++ -- let var val");
const AFTER_OPTIONAL_TYPE = symbolSet("> , [ ) :");
const IN_TAGS = symbolSet("= : . { / > <");
const EXTENDS = symbolOf("extends");
/** How far back a `?` looks for the `extends` of a conditional type. */
const LONGEST_CONDITION = 64;

/** Opens what the `<` that is the view's last token may open. */
export function openAngle(view: View, groups: OpenGroups, raw: RawTokens): void {
  const at = view.length - 1;
  if (groups.group === Group.Children) {
    if (raw.next === Is.Slash) groups.group = Group.ClosingTag;
    else groups.open(Group.Tag, at);
    return;
  }
  const followsOperand = view.has(at - 1, Trait.Value | Trait.Closer | Trait.Postfix) &&
    !view.is(at - 1, Is.CloseBrace);
  if (!followsOperand && view.language.syntax.markup) groups.open(Group.Tag, at);
  else if (!followsOperand || view.isWord(at - 1) || endsComputedName(view, at - 1)) {
    groups.open(Group.Angle, at);
  }
}

/** Whether a token ends a method's name such as `[Symbol.iterator]`, and no index. */
function endsComputedName(view: View, at: number): boolean {
  const opener = view.partners[at];
  return view.is(at, Is.CloseSquare) &&
    (view.breaks[opener] !== Break.None || !view.has(opener - 1, Trait.Value | Trait.Closer));
}

/** Whether the `>` that is about to be added closes the innermost group, which is an `Angle`. */
export function closesAngle(view: View, groups: OpenGroups, raw: RawTokens): boolean {
  const base = groups.opener - 1, { next, nextKind } = raw;
  if (next === Is.Greater && groups.around < Group.Angle) return false;
  if (groups.around === Group.Tag || !view.isName(base) || view.isCapitalized(base)) return true;
  if (nextKind === Kind.Name) return view.grammar.declarators === true;
  return nextKind !== Kind.Number && nextKind !== Kind.Character &&
    !(next === Is.Equals && raw.touchesNext);
}

/** Whether the view's last token, which lies in an `Angle`, shows that to be a comparison. */
export function rulesOutType(view: View, groups: OpenGroups, raw: RawTokens): boolean {
  const at = view.length - 1, symbol = view.symbols[at];
  if (view.kinds[at] !== Kind.Fixed) return false;
  if (symbol === Is.OpenBrace) return view.has(at - 1, Trait.Value | Trait.Closer);
  if (symbol === Is.Question) {
    if (view.is(at - 1, Is.Less) || view.is(at - 1, Is.Comma)) return false;
    const from = Math.max(groups.opener, at - LONGEST_CONDITION);
    return !AFTER_OPTIONAL_TYPE.has(raw.next) && !view.symbols.subarray(from, at).includes(EXTENDS);
  }
  if (symbol === Is.For) return raw.next !== Is.Less;
  return view.has(at, Trait.Control | Trait.Jump) || NOT_IN_TYPES.has(symbol);
}

/** Moves the innermost group, a JSX element, over the view's last token. */
export function followMarkup(view: View, groups: OpenGroups, raw: RawTokens): void {
  const at = view.length - 1, symbol = view.symbols[at];
  if (view.kinds[at] !== Kind.Fixed) {
    view.traits[at] = Trait.Value | Trait.Markup;
  } else if (groups.group === Group.Children) {
    if (symbol !== Is.Less && symbol !== Is.OpenBrace) groups.abandon();
  } else if (symbol !== Is.Greater) {
    if (!IN_TAGS.has(symbol)) groups.group = Group.Angle;
  } else if (groups.group === Group.ClosingTag || view.is(at - 1, Is.Slash)) {
    groups.close(Trait.Markup);
  } else if (raw.next === Is.OpenParen) groups.close(); // `<T>(x: T) => x`
  else groups.group = Group.Children;
}
