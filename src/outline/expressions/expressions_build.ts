import { Kind } from "../../languages/token_list.ts";
import { Mark, type Outline } from "../outline.ts";
import { Is } from "../view/symbols.ts";
import { Trait } from "../view/traits.ts";
import { Break, type View } from "../view/view.ts";
import { Cursor } from "./cursor.ts";
import { Expressions, Piece } from "./expressions.ts";
import { readOperand } from "./operands.ts";
import { Level } from "./operator_stack.ts";
import { readOperator } from "./operators.ts";

/** The whole pieces of an outline's text, found as they are asked for. All take linear time. */
export function buildExpressions(outline: Outline): Expressions {
  const { view, blocks } = outline, { length, partners } = view;
  const statementEnds = new Int32Array(length);
  for (const { statements } of blocks) {
    for (const { from, to } of statements) statementEnds[from] = to;
  }
  const pieces = new Expressions(length, (token) => {
    let opener = Math.min(token, partners[token]) - 1;
    while (opener >= 0 && partners[opener] <= opener) opener = partners[opener] - 1;
    const closer = opener < 0 ? length : partners[opener];
    if (view.has(opener, Trait.Markup)) addMarkup(view, pieces, opener);
    else readGroup(cursor, opener, closer);
    for (let at = opener + 1; at < closer; at = view.after(at)) {
      pieces.isRead[at] = pieces.isRead[partners[at]] = 1;
      if (statementEnds[at] > 0) pieces.add(at, statementEnds[at], Piece.Statement);
    }
  });
  const cursor = new Cursor(outline, pieces);
  return pieces;
}

/** Adds the names, attributes, texts and children of the JSX element at `opener`. */
function addMarkup(view: View, pieces: Expressions, opener: number): void {
  let attribute = -1, text = -1;
  for (let at = opener + 1, closer = view.partners[opener]; at < closer; at = view.after(at)) {
    const next = view.after(at), isWord = view.kinds[at] === Kind.String;
    if (view.is(at - 1, Is.Equals) && attribute >= 0) {
      pieces.add(at, next, Piece.Expression);
      pieces.add(attribute, next, Piece.Item);
    } else if (view.has(at, Trait.Opener)) {
      pieces.add(at, next, view.has(at, Trait.Markup) ? Piece.Expression : Piece.Item);
    } else if (view.kinds[at] === Kind.Name) attribute = at;
    else if (view.kinds[at] === Kind.Member) pieces.add(attribute, next, Piece.Expression);
    else if (isWord) {
      if (text < 0) text = at;
      if (view.kinds[next] === Kind.String) continue;
      pieces.add(text, next, Piece.Item);
      text = -1;
    }
  }
}

/** Adds the pieces directly inside the group at `opener`, or with -1 at the top of the text. */
function readGroup(cursor: Cursor, opener: number, closer: number): void {
  const { view, stack, marks, pieces } = cursor;
  const isBlock = opener < 0 || (marks[opener] & Mark.OpensBlock) !== 0;
  const keyword = view.has(opener - 1, Trait.Prefix) ? opener - 2 : opener - 1; // `for await (`
  let item = opener + 1;
  cursor.loop = view.is(keyword, Is.For) ? item : -1;
  for (let at = item; at < closer;) {
    const symbol = view.symbols[at], startsStatement = (marks[at] & Mark.StartsStatement) !== 0;
    if (startsStatement || view.breaks[at] === Break.Hard || symbol === Is.Semicolon) {
      cursor.end(at, startsStatement);
      cursor.loop = -1;
    }
    if (symbol === Is.Comma && isBlock && view.grammar.bareTuples && stack.operand >= 0) {
      stack.reduce(Level.Lambda, at++);
      if (stack.level === Level.Tuple) stack.operand = -1;
      else stack.push(Level.Tuple, stack.operand);
      // The comma of `a = b,` is all that is left of its tuple.
      if (view.breaks[at] === Break.Hard || at === closer) stack.operand = at;
    } else if (symbol === Is.Comma || symbol === Is.Semicolon) {
      cursor.end(at, !isBlock);
      if (!isBlock && item < at) pieces.add(item, at, Piece.Item);
      item = ++at;
    } else if ((marks[at] & Mark.OpensBody) !== 0) at = readBody(cursor, at);
    else if (view.has(at, Trait.Directive)) at = view.after(at);
    else at = stack.operand < 0 ? readOperand(cursor, at) : readOperator(cursor, at);
  }
  cursor.end(closer, true);
  if (!isBlock && item < closer) pieces.add(item, closer, Piece.Item);
}

/** Reads the body at `at`, and returns the token after it. */
function readBody(cursor: Cursor, at: number): number {
  const { view, stack } = cursor, { operand } = stack, next = view.after(at);
  const isLambda = view.has(at - 1, Trait.Arrow) || (stack.level === Level.Lambda && operand < 0);
  const isAwaited = stack.keywords > 0 && !isLambda;
  const isArgument = !isAwaited && view.grammar.blockExpressions === "always";
  if (operand >= 0 && (isArgument || view.is(operand, Is.New))) return cursor.extend(next);
  if (operand < 0 && !isAwaited) stack.take(at, next, Piece.Construct);
  else {
    cursor.pieces.add(at, next, Piece.Construct);
    stack.pause(at);
    if (isAwaited && !view.has(next, Trait.Clause)) stack.take(stack.pop(), next, Piece.Construct);
  }
  return next;
}
