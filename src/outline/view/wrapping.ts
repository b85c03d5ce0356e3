/** Drops what formatters add when they wrap a line, and docstrings. */

import { Kind } from "../../languages/token_list.ts";
import { toBytes } from "../../utf8.ts";
import { Is, stringSymbol, symbolSet } from "./symbols.ts";
import { Trait } from "./traits.ts";
import { Break, type View } from "./view.ts";

const BEFORE_WRAPPED = Trait.Assign | Trait.Arrow | Trait.Jump;
/** Python also wraps its headers, and JavaScript the branches of a conditional. */
const HEADS = symbolSet("if elif while in with import"), BRANCHES = symbolSet("? :");
const BEFORE_UNION = symbolSet("= : ( < , [ ? => as is extends");
const JSX_SPACE = stringSymbol(toBytes('" "'), 0, 3);

/** Whether a formatter may put a parenthesis, a `|` or an `&` after a token, if it wraps what follows. */
export function precedesWrapping(view: View, at: number): boolean {
  return leadsExpression(view, at) || BEFORE_UNION.has(view.symbols[at]);
}

function leadsExpression(view: View, at: number): boolean {
  return at < 0 || view.has(at, BEFORE_WRAPPED) ||
    (view.grammar.lines === "layout" ? HEADS : BRANCHES).has(view.symbols[at]);
}

export function dropWrapping(view: View): void {
  const { length, symbols, partners } = view, dropped = new Uint8Array(length);
  let any = false;
  for (let at = 0; at < length; at++) {
    const symbol = symbols[at];
    let end = at;
    if (symbol === Is.OpenParen) {
      if (!onlyWraps(view, at, dropped)) continue;
      dropped[partners[at]] = 1;
      end++;
    } else if (symbol === Is.Bar || symbol === Is.Ampersand) {
      if (at > 0 && BEFORE_UNION.has(symbols[at - 1])) end++;
    } else if (symbol === Is.OpenBrace) {
      const isSpace = partners[at] === at + 2 && symbols[at + 1] === JSX_SPACE;
      if (isSpace && view.language.syntax.markup && !view.is(at - 1, Is.Equals)) end += 3;
    } else if (view.kinds[at] === Kind.String && isDocstring(view, at)) end++;
    if (end === at) continue;
    dropped.fill(1, at, end);
    any = true;
  }
  if (any) compact(view, dropped);
}

/** Whether a parenthesis encloses all of an expression that needs none. */
function onlyWraps(view: View, opener: number, dropped: Uint8Array): boolean {
  const { symbols, breaks } = view, closer = view.partners[opener], next = closer + 1;
  const mayStartStatement = opener > 0 && breaks[opener] !== Break.None &&
    (breaks[opener] === Break.Hard || view.has(opener - 1, Trait.Jump));
  if (closer <= opener + 1 || mayStartStatement) return false;
  const isLayout = view.grammar.lines === "layout";
  if (view.has(opener + 1, Trait.Markup) && view.after(opener + 1) === closer) {
    return !view.has(opener - 1, Trait.Value | Trait.Closer | Trait.Control | Trait.Access);
  }
  if (!(opener > 0 && dropped[opener - 1] && view.partners[opener - 1] === next)) {
    if (!leadsExpression(view, opener - 1)) return false;
    // `name?(a): T` is an optional method.
    const isBranch = view.is(opener - 1, Is.Question) &&
      view.starts[opener - 1] > view.ends[Math.max(0, opener - 2)];
    const endsThere = next === view.length || breaks[next] === Break.Hard ||
      view.has(next, Trait.Closer) || symbols[next] === Is.Comma ||
      symbols[next] === Is.Semicolon || ((isLayout || isBranch) && symbols[next] === Is.Colon) ||
      (breaks[next] === Break.Line && !view.has(next, Trait.Continuer));
    if (!endsThere) return false;
  }
  if (symbols[opener + 1] === Is.OpenBrace && !isLayout) return false;
  // A tuple needs no parentheses at the end of a statement.
  const mayBeTuple = isLayout && opener > 0 &&
    (next === view.length || breaks[next] === Break.Hard || symbols[next] === Is.Dedent);
  for (let at = opener + 1; at < closer; at = view.after(at)) {
    if (symbols[at] === Is.For || (symbols[at] === Is.Comma && !mayBeTuple)) return false;
  }
  return true;
}

/** A string that is a whole statement of Python. One that is the whole text is a pattern. */
function isDocstring(view: View, at: number): boolean {
  const { length, symbols, breaks } = view, next = at + 1;
  return view.grammar.lines === "layout" && length > 1 && view.has(at, Trait.Value) &&
    (at === 0 || breaks[at] === Break.Hard || symbols[at - 1] === Is.Indent) &&
    (next === length || breaks[next] === Break.Hard || symbols[next] === Is.Dedent);
}

function compact(view: View, dropped: Uint8Array): void {
  const { length, starts, ends, kinds, symbols, traits, partners, breaks, wrappings } = view;
  const moved = new Int32Array(length);
  let kept = 0, carried: number = Break.None;
  for (let at = 0; at < length; at++) {
    const partner = partners[at];
    moved[at] = kept;
    if (dropped[at]) {
      if (kinds[at] === Kind.String) carried = Math.max(carried, breaks[at]);
      // A line break that the parentheses hid must not now end a statement.
      else if (symbols[at] !== Is.CloseParen) breaks[at + 1] = breaks[at];
      else {
        if (!wrappings.has(kept)) wrappings.set(kept, []);
        wrappings.get(kept)!.push({ from: moved[partner], end: ends[at] });
        for (let inner = moved[partner] + 1; inner < kept; inner = view.after(inner)) {
          if (breaks[inner] === Break.Line) breaks[inner] = Break.None;
        }
      }
      continue;
    }
    starts[kept] = starts[at];
    ends[kept] = ends[at];
    kinds[kept] = kinds[at];
    symbols[kept] = symbols[at];
    traits[kept] = traits[at];
    breaks[kept] = Math.max(carried, breaks[at]);
    carried = Break.None;
    partners[kept] = kept;
    if (partner < at) partners[partners[kept] = moved[partner]] = kept;
    kept++;
  }
  breaks[kept] = breaks[length];
  view.cut(kept);
}
