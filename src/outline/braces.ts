/** Decides what a pair of braces holds, from the phrase before it. */

import { Kind } from "../languages/token_list.ts";
import { type Block, Mark } from "./outline.ts";
import type { Phrase } from "./phrase.ts";
import { Is, symbolOf, symbolSet } from "./view/symbols.ts";
import { Trait } from "./view/traits.ts";
import { Break, type View } from "./view/view.ts";

const BEFORE_TYPE = symbolSet("is extends readonly");
const STATIC = symbolOf("static");
const OPERATORS = Trait.Binary | Trait.Assign | Trait.Prefix | Trait.Jump | Trait.Access;

/**
 * Reads the braces, or Python's indent, at `at`. Returns whether they are a body, after which a
 * statement that is no expression may end.
 */
export function readBraces(phrase: Phrase, at: number): boolean {
  const { view, draft, statement } = phrase, { grammar } = view, before = at - 1;
  if (grammar.shape !== undefined) return readShapedBraces(phrase, at);
  if (view.has(before, Trait.Arrow) && before >= phrase.from) return readLambdaBody(phrase, at);
  if (grammar.prefixTypes && view.has(before, Trait.Type)) {
    phrase.typeWord = -1;
    return block(phrase, "members", at);
  }
  if (view.is(at, Is.OpenBrace) && expectsOperand(phrase, at)) return list(phrase, at);
  if (phrase.functionWord >= 0 && (phrase.parameters >= 0 || grammar.methods)) {
    const isType = grammar.prefixTypes && view.is(phrase.functionWord - 1, Is.CloseSquare);
    if (isType) {
      phrase.functionWord = phrase.parameters = -1;
      return list(phrase, at);
    }
    const word = phrase.functionWord, isDeclared = !phrase.inExpression && phrase.opener < 0;
    const first = view.is(word - 1, Is.Async) ? word - 1 : word;
    phrase.addFunction(isDeclared && phrase.name >= 0 ? phrase.from : first, at);
    return true;
  }
  if (phrase.controls.length > 0) {
    if (!grammar.parenthesizedHeaders && isInHeader(view, at)) {
      return holdsCode(view, at) || view.kinds[before] === Kind.Fixed && !grammar.prefixTypes
        ? !block(phrase, "code", at)
        : list(phrase, at);
    }
    const control = phrase.controls.pop()!;
    if (control === phrase.from && phrase.opener < 0) statement.kind = "control";
    draft.marks[at] |= Mark.OpensBody;
    return view.has(control, Trait.List) ? !list(phrase, at) : block(phrase, "code", at);
  }
  if (phrase.typeWord >= 0 && !(grammar.declarators && isSignature(phrase))) {
    return readTypeBody(phrase, at);
  }
  if (phrase.newWord >= 0) {
    phrase.newWord = -1;
    const isClass = grammar.anonymousClasses && view.is(before, Is.CloseParen);
    return isClass ? !block(phrase, "members", at) : list(phrase, at);
  }
  if (phrase.parameters >= 0 && !phrase.inExpression) return readMethodBody(phrase, at);
  if (view.kinds[before] === Kind.String && grammar.declarators) return block(phrase, "file", at);
  const isCode = !view.is(at, Is.OpenBrace) || grammar.blockExpressions === "always" ||
    (at === phrase.from && phrase.opener < 0);
  if (isCode) return block(phrase, "code", at);
  if (grammar.blockExpressions) {
    const isMacro = view.is(before, Is.Bang) || view.is(before - 1, Is.Bang);
    const isLiteral = at > phrase.from &&
      (isMacro || view.has(before, Trait.Value | Trait.Access | Trait.Closer));
    if (!isLiteral || holdsCode(view, at)) return block(phrase, "code", at);
    list(phrase, at);
    return isMacro;
  }
  // A property, an accessor or an initializer.
  if (phrase.isMember && !phrase.inExpression && !grammar.declarators && !grammar.prefixTypes) {
    const isProperty = grammar.typeFirst && at > phrase.from + 1 && view.isName(before);
    return block(phrase, isProperty ? "members" : "code", at);
  }
  return holdsCode(view, at) ? block(phrase, "code", at) : list(phrase, at);
}

/** A shape has told blocks from lists, so it remains to say whose block this is. */
function readShapedBraces(phrase: Phrase, at: number): boolean {
  const { view, draft, statement, functionWord: word, controls } = phrase;
  const isDeclaration = !phrase.inExpression && phrase.opener < 0;
  if (view.has(at, Trait.List)) return list(phrase, at);
  if (view.has(at - 1, Trait.Arrow) && word < 0) {
    return view.grammar.blockExpressions ? !block(phrase, "code", at) : readLambdaBody(phrase, at);
  }
  if (word >= 0 && isDeclaration) {
    if (phrase.name < 0) phrase.name = view.isName(word + 1) ? word + 1 : word;
    phrase.addFunction(phrase.from, at);
    // What follows the body, such as SQL's `LANGUAGE`, is part of it.
    draft.functions[draft.functions.length - 1].to = -1;
  } else if (word >= 0) phrase.addFunction(view.is(word - 1, STATIC) ? word - 1 : word, at);
  else if (controls.length > 0) {
    if (controls[0] === phrase.from && phrase.opener < 0) statement.kind = "control";
    controls.length = 0;
    block(phrase, "code", at);
  } else if (phrase.typeWord >= 0) return readTypeBody(phrase, at);
  else if (phrase.newWord >= 0 && view.grammar.anonymousClasses) {
    phrase.newWord = -1;
    return !block(phrase, "members", at);
  } else if (phrase.parameters >= 0 && isDeclaration) phrase.addFunction(phrase.from, at);
  else block(phrase, "code", at);
  return true;
}

function block({ draft, statement }: Phrase, kind: Block["kind"], at: number): true {
  draft.openBlock(kind, at, statement);
  return true;
}

function list({ draft, statement }: Phrase, at: number): false {
  draft.openItems(at, statement);
  return false;
}

function readLambdaBody(phrase: Phrase, at: number): boolean {
  const { view } = phrase, second = at + 2;
  const isObjectType = view.isName(at + 1) && !view.has(second + 1, Trait.Control) &&
    view.is(view.is(second, Is.Question) ? second + 1 : second, Is.Colon);
  if ((isObjectType || phrase.inTrailer) && view.grammar.shape === undefined) {
    return list(phrase, at);
  }
  if (phrase.lambda < 0) return !block(phrase, "code", at);
  phrase.parameters = phrase.lambdaParameters;
  phrase.name = -1;
  phrase.addFunction(phrase.lambda, at);
  return false;
}

function readTypeBody(phrase: Phrase, at: number): boolean {
  const { view, draft, statement, typeWord } = phrase, { declarators, lines } = view.grammar;
  const isScope = view.has(typeWord, Trait.Scope), isList = view.has(typeWord, Trait.List);
  phrase.typeWord = phrase.parameters = -1;
  if (isList && lines !== "free" && !view.isName(typeWord + 1)) return list(phrase, at);
  if (phrase.opener < 0 && !phrase.inExpression) statement.kind = "type";
  const isImplementation = view.has(typeWord + 2, Trait.Control) ||
    view.has(typeWord + 2, Trait.Access);
  if (view.isName(typeWord + 1) && !isImplementation) draft.marks[typeWord + 1] |= Mark.Declared;
  draft.marks[at] |= Mark.OpensBody;
  if (isList) list(phrase, at);
  else block(phrase, isScope ? "file" : "members", at);
  return isScope || !(declarators || (isList && lines !== "free"));
}

function readMethodBody(phrase: Phrase, at: number): boolean {
  const { view, statement, name } = phrase, next = view.after(at);
  if (view.grammar.declarators) {
    const isInitializer = view.is(next, Is.Comma) || view.is(next, Is.OpenBrace);
    if (phrase.inTrailer && isInitializer && view.breaks[next] !== Break.Hard) {
      return list(phrase, at);
    }
    if (phrase.opener >= 0) {
      return holdsCode(view, at) ? !block(phrase, "code", at) : list(phrase, at);
    }
    if (statement.parent.kind === "code") {
      statement.kind = "control"; // A macro that loops.
      return block(phrase, "code", at);
    }
  } else if (view.grammar.anonymousClasses && name === phrase.from && isEnumConstant(phrase)) {
    phrase.parameters = -1;
    return block(phrase, "members", at);
  }
  phrase.addFunction(phrase.from, at);
  return true;
}

/** Whether `NAME(...)` at the start of a member is a constant, and no constructor. */
function isEnumConstant({ view, statement, from }: Phrase): boolean {
  return statement.parent.kind === "members" && statement.parent.from === statement.from &&
    statement.from <= from && view.isUpperCase(from);
}

/** In C, whether what has `struct` in it is a function that returns one. */
function isSignature({ view, typeWord, name, parameters }: Phrase): boolean {
  return parameters >= 0 && (name > typeWord + 1 || name < typeWord) &&
    !(name < typeWord && view.after(parameters) <= typeWord) && !view.has(typeWord, Trait.Scope);
}

function expectsOperand(phrase: Phrase, at: number): boolean {
  const { view } = phrase, { blockExpressions, typeFirst } = view.grammar, before = at - 1;
  if (at === phrase.from || blockExpressions) return false;
  if (typeFirst && phrase.parameters >= 0 && !phrase.inExpression) return false;
  if (phrase.inTrailer && BEFORE_TYPE.has(view.symbols[before])) return true;
  return view.is(before, Is.Colon) || view.is(before, Is.Comma) || view.is(before, Is.Question) ||
    (view.has(before, OPERATORS) && !view.has(before, Trait.Value | Trait.Postfix));
}

function holdsCode(view: View, at: number): boolean {
  return view.grammar.lines === "free" && (view.has(at, Trait.HasSemicolon) ||
    (view.kinds[at + 1] === Kind.Fixed && view.has(at + 1, Trait.Control)));
}

/** In a header with no parentheses, whether braces are a literal's or a pattern's. */
function isInHeader(view: View, at: number): boolean {
  const next = view.after(at);
  if (!view.is(at, Is.OpenBrace)) return false;
  if (!view.grammar.prefixTypes) {
    return view.spelling(at - 1) === "unsafe" || view.is(next, Is.Equals) || view.is(next, Is.In) ||
      view.is(next, Is.FatArrow) ||
      (view.isName(at - 1) && view.isCapitalized(at - 1) && view.is(next, Is.Bar));
  }
  let type = at - 1;
  if (view.has(type - 1, Trait.Access)) type -= 2;
  if (
    view.is(type - 1, Is.Star) && view.is(view.partners[Math.max(0, type - 2)] + 1, Is.CloseSquare)
  ) type--;
  const followsBrackets = view.isName(at - 1) && view.is(type - 1, Is.CloseSquare) &&
    view.breaks[type] === Break.None;
  return followsBrackets ||
    (view.is(at - 1, Is.CloseBrace) && view.has(view.partners[at - 1] - 1, Trait.Type));
}
