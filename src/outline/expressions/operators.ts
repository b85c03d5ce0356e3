/** Reads what follows an operand. Each function returns the next token to read. */

import { Kind } from "../../languages/token_list.ts";
import { Mark } from "../outline.ts";
import { Is, symbolOf } from "../view/symbols.ts";
import { precedenceOf, Trait } from "../view/traits.ts";
import type { Cursor } from "./cursor.ts";
import { Piece } from "./expressions.ts";
import { Level } from "./operator_stack.ts";

const [IS, OF, RECEIVE, CHANNEL] = ["is", "of", "<-", "chan"].map(symbolOf);

/** If the token at `at` does not continue the expression, that ends, and the token is read again. */
export function readOperator(cursor: Cursor, at: number): number {
  const isDeclared = (cursor.marks[at] & Mark.Declared) !== 0;
  const next = isDeclared ? undefined : readSuffix(cursor, at) ?? readInfix(cursor, at);
  if (next === undefined) cursor.end(at, false);
  return next ?? at;
}

/** Reads a member, a call, an index or a postfix operator, if one stands at `at`. */
function readSuffix(cursor: Cursor, at: number): number | undefined {
  const { view, marks } = cursor, traits = view.traits[at], next = view.after(at);
  if ((traits & Trait.Access) !== 0) {
    const isNamed = view.isWord(next) || view.kinds[next] === Kind.Number;
    const isMember = isNamed ? (marks[next] & Mark.Declared) === 0 : view.has(next, Trait.Opener);
    return isMember ? cursor.extend(view.after(next)) : next;
  }
  if ((traits & Trait.Opener) !== 0 && (marks[at] & Mark.OpensHeader) === 0) {
    if (cursor.newWord >= 0 && !view.is(at, Is.Less)) {
      cursor.stack.operand = cursor.newWord;
      cursor.newWord = -1;
    }
    return cursor.extend(next);
  }
  if (view.is(at, Is.Bang) && view.grammar.blockExpressions) {
    if (view.has(next, Trait.Binary) && view.isWord(next)) return readBinary(cursor, at, next); // `!in`
    // After a macro's name, or the first half of `!!`.
    if (!view.has(at, Trait.Postfix) || view.is(next, Is.Bang)) return next;
  }
  return (traits & Trait.Postfix) !== 0 ? cursor.extend(next) : undefined;
}

/** Reads an operator that another operand follows, if one stands at `at`. */
function readInfix(cursor: Cursor, at: number): number | undefined {
  const { view, stack } = cursor, symbol = view.symbols[at], next = at + 1;
  if (view.has(at, Trait.Assign)) return readAssignment(cursor, at);
  if (symbol === cursor.question && !view.is(next, Is.Colon) && !view.has(next, Trait.Closer)) {
    stack.reduce(Level.Conditional + 0.5, at);
    stack.push(Level.Question, stack.operand);
  } else if (symbol === cursor.otherwise && stack.reaches(Level.Question, at)) {
    stack.push(Level.Conditional, stack.pop());
  } else if (cursor.loop >= 0 && (symbol === Is.In || symbol === OF)) {
    stack.pause(at);
    cursor.pieces.add(cursor.loop, at, Piece.Item);
    cursor.loop = -1;
  } else if (
    symbol === Is.Else && !view.is(next, Is.OpenBrace) && stack.reaches(Level.Keyword, at)
  ) {
    stack.push(Level.Lambda, stack.pop(), Piece.Construct); // Kotlin's `if (a) b else c`.
  } else {return view.has(at, Trait.Binary) && !isInType(cursor, at)
      ? readBinary(cursor, at, at)
      : undefined;}
  return next;
}

/** Whether a `*`, an `&` or a `<-` is part of the type in a declaration. */
function isInType({ view, marks }: Cursor, at: number): boolean {
  if (view.is(at, RECEIVE)) return view.is(at + 1, CHANNEL);
  if (!view.is(at, Is.Star) && !view.is(at, Is.Ampersand)) return false;
  return (marks[view.is(at + 1, Is.Star) ? at + 2 : at + 1] & Mark.Declared) !== 0;
}

/** Reads the operator that starts at `at`, and whose precedence is that of `word`. */
function readBinary({ view, stack }: Cursor, at: number, word: number): number {
  const symbol = view.symbols[word], next = word + 1, isPower = symbol === Is.Power;
  const usual = isPower ? Level.Power : Level.Binary + precedenceOf(view.traits[word]);
  const level = view.has(word, Trait.Connective) ? Level.Connective : usual;
  stack.reduce(isPower ? level + 1 : level, at);
  stack.push(level, stack.operand);
  const hasTwoParts = (symbol === Is.Not && view.is(next, Is.In)) ||
    (symbol === IS && view.is(next, Is.Not)) || (view.isWord(word) && view.is(next, Is.Question));
  return hasTwoParts ? next + 1 : next;
}

function readAssignment({ view, stack, marks }: Cursor, at: number): number {
  if ((marks[at] & Mark.Initializer) === 0) {
    // Where commas make no tuples, a lambda's body or a branch may be an assignment.
    stack.reduce(view.grammar.bareTuples ? Level.Tuple : Level.Conditional + 0.5, at);
    stack.push(Level.Assignment, stack.operand);
    return at + 1;
  }
  const name = at - 1,
    isType = (marks[name] & (Mark.Declared | Mark.StartsStatement)) === 0 &&
      (view.is(name - 1, Is.Colon) ||
        (view.has(name - 1, Trait.Value) && view.grammar.prefixTypes));
  if (stack.operand === name && !isType) stack.push(Level.Assignment, name, Piece.Binding);
  else stack.pause(at);
  return at + 1;
}
