/** Reads where an operand is due. Each function returns the next token to read. */

import { Kind } from "../../languages/token_list.ts";
import { Mark } from "../outline.ts";
import { Is, symbolOf, symbolSet } from "../view/symbols.ts";
import { precedenceOf, Trait } from "../view/traits.ts";
import { Break, type View } from "../view/view.ts";
import { isCast, isHeadOfType } from "./casts.ts";
import type { Cursor } from "./cursor.ts";
import { Piece } from "./expressions.ts";
import { Level } from "./operator_stack.ts";

const [OR, MOVE] = ["||", "move"].map(symbolOf);
/** The prefixes that take all that follows, up to a comma. */
const LOOSE = symbolSet("... yield .. ..=");
const BLOCK_WORDS = symbolSet("unsafe async");

export function readOperand(cursor: Cursor, at: number): number {
  const { view, stack } = cursor, traits = view.traits[at], next = view.after(at);
  const arrow = (traits & Trait.Opener) !== 0 || view.is(at, Is.Async)
    ? cursor.outline.arrows.get(at)
    : undefined;
  if (arrow !== undefined) {
    stack.push(Level.Lambda, at);
    if (view.is(at, Is.Async)) stack.push(Level.Lambda, next);
    return arrow + 1;
  }
  if ((cursor.marks[at] & Mark.Declared) !== 0 && view.isName(at)) return readDeclared(cursor, at);
  if ((traits & Trait.Opener) !== 0) return readGroup(cursor, at);
  const isReserved = view.kinds[at] === Kind.Fixed;
  if ((traits & Trait.Prefix) !== 0 && (isReserved || view.has(next, Trait.Value))) {
    stack.push(prefixLevel(view, at), at);
  } else if ((traits & Trait.Value) !== 0) stack.take(at, next);
  else return readKeyword(cursor, at);
  return next;
}

/** A declared name is no expression, and its parameters are no call. */
function readDeclared({ view, stack }: Cursor, at: number): number {
  let next = at + 1;
  if (view.is(next, Is.Less) && view.has(next, Trait.Opener)) next = view.after(next);
  if (view.is(next, Is.OpenParen)) return view.after(next);
  const typeFollows = view.grammar.prefixTypes && !view.has(next, Trait.Assign) &&
    !view.is(next, Is.Comma);
  if (next === at + 1 && !typeFollows) stack.take(at, next, 0);
  return next;
}

function readGroup({ view, stack, marks }: Cursor, at: number): number {
  const next = view.after(at);
  const isTypeParameters = view.is(at, Is.Less) && !view.has(at, Trait.Markup) &&
    !view.has(next, Trait.Access);
  if (isTypeParameters || (marks[at] & Mark.OpensHeader) !== 0) return next;
  if (isCast(view, at)) stack.push(Level.Unary, at);
  else if (isHeadOfType(view, at)) stack.push(Level.Power, at);
  else stack.take(at, next);
  return next;
}

function prefixLevel(view: View, at: number): number {
  const symbol = view.symbols[at], precedence = precedenceOf(view.traits[at]);
  const isSpread = view.grammar.lines === "layout" && (symbol === Is.Star || symbol === Is.Power);
  if (LOOSE.has(symbol) || isSpread) return Level.Lambda;
  // Python's `not` takes a whole comparison.
  return symbol === Is.Not && precedence > 0 ? Level.Binary + precedence - 0.5 : Level.Unary;
}

/** Reads a keyword or a symbol that is neither an operand nor a prefix. */
function readKeyword(cursor: Cursor, at: number): number {
  const { view, stack } = cursor,
    symbol = view.symbols[at],
    { lines, blockExpressions } = view.grammar;
  if (symbol === Is.Lambda && lines === "layout") return readLambda(cursor, at, at + 1, Is.Colon);
  const bar = symbol === MOVE ? at + 1 : at;
  if (blockExpressions === "operand" && (view.is(bar, Is.Bar) || view.is(bar, OR))) {
    return readLambda(cursor, at, view.is(bar, OR) ? bar : bar + 1, view.symbols[bar]);
  }
  if (isHeadOfType(view, at)) {
    stack.push(Level.Power, at);
    return view.after(at + 1);
  }
  if (view.has(at, Trait.Jump) && stack.level > 0) return readJump(cursor, at);
  if (symbol === Is.For) cursor.loop = at + 1;
  const awaitsBody = view.has(at, Trait.Control | Trait.Function | Trait.Type) ||
    (blockExpressions !== undefined && BLOCK_WORDS.has(symbol));
  const goesOn = view.has(at, Trait.Clause) || (awaitsBody && view.is(at - 1, Is.Else)) ||
    (view.has(at, Trait.Declarer) && stack.level === Level.Unary); // As in `&mut a`.
  if (symbol === Is.New) cursor.newWord = at;
  else if (goesOn) return at + 1;
  else if (awaitsBody) stack.push(Level.Keyword, view.is(at - 1, Is.Async) ? at - 1 : at);
  else stack.pause(at);
  return at + 1;
}

/** Reads a jump that is an operand, as in `a ?: return b` and `a ?? throw b`. */
function readJump({ view, stack, marks }: Cursor, at: number): number {
  const next = view.is(at + 1, Is.At) && view.isName(at + 2) ? at + 3 : at + 1;
  const isBare = view.has(next, Trait.Closer) || view.is(next, Is.Comma) ||
    (marks[next] & Mark.FollowsStatement) !== 0;
  if (isBare) stack.take(at, next, Piece.Construct);
  else stack.push(Level.Lambda, at, Piece.Construct);
  return next;
}

/** Reads a lambda whose parameters run from `first` to the symbol `end`, and any type after it. */
function readLambda(
  { view, stack, pieces }: Cursor,
  at: number,
  first: number,
  end: number,
): number {
  let next = first;
  for (; !view.is(next, end); next = view.after(next)) {
    const isBroken = next === view.length || view.is(next, Is.Lambda) ||
      view.has(next, Trait.Closer) || view.breaks[next] === Break.Hard;
    if (isBroken) return next;
  }
  if (first < next) pieces.add(first, next, Piece.Item);
  stack.push(Level.Lambda, at);
  if (!view.is(++next, Is.ThinArrow)) return next;
  do next = view.after(next); while (
    view.isWord(next) || view.has(next, Trait.Access) || view.is(next, Is.Less)
  );
  return next;
}
