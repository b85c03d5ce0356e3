import { Kind } from "../languages/token_list.ts";
import { followsType, markParameters, nameBefore, typedName } from "./declarations.ts";
import type { Draft } from "./draft.ts";
import { Mark, type Statement } from "./outline.ts";
import { Is, symbolOf, symbolSet } from "./view/symbols.ts";
import { Trait } from "./view/traits.ts";
import { Break, type View } from "./view/view.ts";

const OPERATOR = symbolOf("operator");
/** The binary operators that may also be part of a declaration's type. */
const IN_TYPES = symbolSet("* & && | < > + as in");
const INTRODUCES = Trait.Type | Trait.List | Trait.Scope;
const NOTABLE = INTRODUCES | Trait.Function | Trait.Assign | Trait.Arrow | Trait.Control |
  Trait.Clause | Trait.Jump | Trait.Declarer | Trait.Binary;

/**
 * A **phrase** is a statement, or an item between commas, without the insides of its groups. This
 * holds what has been seen of one so far, which is what tells a brace's meaning.
 */
export class Phrase {
  readonly draft: Draft;
  readonly view: View;
  from = 0;
  /** The statement that it is, or lies in. */
  statement!: Statement;
  /** The opener of the group that it is an item of, or -1 for a statement. */
  opener = -1;
  /** Whether it has gone past the point where it could be a declaration. */
  inExpression = false;
  /** The keywords that await a brace, or -1: of a function, of a type, and `new`. */
  functionWord = -1;
  typeWord = -1;
  newWord = -1;
  /** The control keywords that await their bodies, innermost last. */
  readonly controls: number[] = [];
  /** The parameters and the name of what may be a function, or -1. */
  parameters = -1;
  name = -1;
  /** Whether a return type or a constructor's initializers have begun. */
  inTrailer = false;
  /** The first token and the parameters of the last lambda, or -1. */
  lambda = -1;
  lambdaParameters = -1;
  /** Whether it is a function whose body is an expression. */
  hasExpressionBody = false;
  /** The variable that is being declared, or -1, and whether its `=` is still to come. */
  variable = -1;
  #awaitsValue = false;
  /** Parentheses that a colon follows, which may be a lambda's with a return type, or -1. */
  #typedParameters = -1;

  constructor(draft: Draft) {
    this.draft = draft;
    this.view = draft.view;
  }

  start(from: number, statement: Statement, opener: number): void {
    this.from = from;
    this.statement = statement;
    this.opener = opener;
    this.inExpression =
      this.inTrailer =
      this.hasExpressionBody =
      this.#awaitsValue =
        false;
    this.functionWord =
      this.typeWord =
      this.newWord =
      this.parameters =
      this.name =
        -1;
    this.lambda = this.variable = this.#typedParameters = -1;
    if (this.controls.length > 0) this.controls.length = 0;
  }

  /** Whether it is directly in the body of a type. */
  get isMember(): boolean {
    return this.opener < 0 && this.statement.parent.kind === "members";
  }

  /** Takes note of a token that opens no group. */
  read(at: number): void {
    const { view } = this, traits = view.traits[at], symbol = view.symbols[at];
    if ((traits & NOTABLE) === 0) {
      if (symbol === Is.New) this.#readNew(at);
      else if (symbol === Is.Comma) this.#readComma(at);
      else if (symbol === Is.Colon || symbol === Is.ThinArrow) this.#readColon(at);
      else if (symbol === Is.FatArrow) this.start(at + 1, this.statement, this.opener);
    } else if (view.has(at - 1, Trait.Access)) return;
    else if (view.is(at - 1, OPERATOR) && view.grammar.typeFirst) return;
    else if ((traits & Trait.Assign) !== 0) this.#readAssignment(at);
    else if ((traits & Trait.Arrow) !== 0) this.#readArrow(at);
    else if ((traits & Trait.Binary) === 0) this.#readWord(at, traits);
    else if (!IN_TYPES.has(symbol) && !this.inTrailer) this.inExpression ||= this.functionWord < 0;
  }

  /** Takes note of a parenthesis that opens a group. */
  readParentheses(at: number): void {
    const { view } = this, next = view.after(at), { methods, prefixTypes } = view.grammar;
    if (view.is(next, Is.Colon) && this.#mayOpenLambda(at)) this.#typedParameters = at;
    if (this.controls.at(-1) === at - 1 && view.grammar.parenthesizedHeaders) {
      this.draft.marks[at] |= Mark.OpensHeader;
    } else if (this.functionWord >= 0) {
      const isReceiver = prefixTypes && at === this.statement.from + 1 && view.isName(next) &&
        view.has(next + 1, Trait.Opener) && !view.is(next + 1, Is.OpenBrace);
      if (isReceiver) markParameters(this.draft, at);
      else if (this.parameters < 0) {
        this.parameters = at;
        this.name = nameBefore(view, at);
        if (this.name >= 0) this.draft.marks[this.name] |= Mark.Declared;
      }
    } else if (methods && !this.inExpression && !this.inTrailer) this.#readSignature(at);
  }

  /** Marks what only the end of the phrase shows. */
  end(to: number): void {
    if (this.opener >= 0 || this.inExpression || !this.view.grammar.typeFirst) return;
    if (this.parameters < 0 && this.variable < 0) {
      this.#declare(typedName(this.view, this.from, to));
    }
  }

  #readSignature(at: number): void {
    const { view, from } = this, { declarators, typeFirst } = view.grammar;
    let name = nameBefore(view, at);
    if (name < from) {
      // An operator, a computed name, or a reserved word that names a method.
      const isOperator = view.is(at - 2, OPERATOR) || view.is(at - 3, OPERATOR);
      const inBraces = this.isMember || view.is(this.opener, Is.OpenBrace);
      if (at === from || !(isOperator || (inBraces && !typeFirst))) return;
      name = view.is(at - 1, Is.Greater) && !isOperator ? view.partners[at - 1] - 1 : at - 1;
    }
    if (view.is(name, Is.Async) && view.has(view.after(at), Trait.Arrow)) return;
    const isTyped = typeFirst === true && followsType(view, from, name, true);
    // In C, macros may stand before the signature and after it.
    if (this.parameters >= 0 && !(declarators && isTyped)) return;
    const isCall = view.has(name - 1, Trait.Access) && name > from;
    if (isCall && !(this.isMember || (declarators && this.statement.parent.kind === "file"))) {
      return;
    }
    this.parameters = at;
    this.name = name;
    if (this.isMember || (this.opener < 0 && isTyped)) this.draft.marks[name] |= Mark.Declared;
  }

  #readWord(at: number, traits: number): void {
    const { view } = this, next = at + 1, isReserved = view.kinds[at] === Kind.Fixed;
    const namesMethod = view.grammar.methods && view.is(next, Is.OpenParen) &&
      (this.isMember || view.is(this.opener, Is.OpenBrace)) && !this.inExpression;
    if (namesMethod) return;
    if ((traits & Trait.Function) !== 0) {
      const isModifier = view.has(next, Trait.Type) ||
        (!isReserved && (this.typeWord >= 0 || !view.is(next, Is.OpenParen)));
      if (this.functionWord >= 0 || isModifier) return;
      this.functionWord = at;
      this.typeWord = this.parameters = -1;
      this.inTrailer = false;
    } else if ((traits & (Trait.Control | Trait.Clause)) !== 0) {
      if (!isReserved && !view.is(at - 1, Is.CloseBrace)) return;
      if (view.is(at - 1, Is.Else)) this.controls.pop();
      const isModifier = view.grammar.methods && !this.inExpression && this.opener < 0;
      if (this.functionWord < 0 && this.typeWord < 0 && !isModifier) this.controls.push(at);
    } else if (!isReserved && !this.#introducesNext(at)) return;
    else if ((traits & INTRODUCES) !== 0) {
      const isInType = this.functionWord >= 0 ||
        (this.parameters >= 0 && !view.grammar.declarators);
      const isEnumClass = view.grammar.declarators && view.has(at - 1, Trait.List);
      if (!isInType && !isEnumClass) this.typeWord = at;
    } else if ((traits & Trait.Jump) !== 0) this.inExpression = true;
    else if (!view.has(at - 1, Trait.Prefix) || at === this.from) {
      if (!view.has(next, Trait.Function | Trait.List)) this.typeWord = -1;
      this.#declare(next);
    }
  }

  /** Whether a word that is not reserved stands before a name, and so is no name itself. */
  #introducesNext(at: number): boolean {
    const { view } = this, next = at + 1;
    return view.has(next, Trait.Value) && !view.has(next, Trait.Binary) &&
      view.breaks[next] === Break.None && !view.has(at - 1, Trait.Primitive | Trait.Closer);
  }

  #readAssignment(at: number): void {
    const { view, draft: { marks } } = this, { grammar } = view;
    if (view.is(at, Is.Define)) {
      for (let name = at - 1; name >= this.from && view.isName(name); name -= 2) {
        marks[name] |= Mark.Declared;
        if (!view.is(name - 1, Is.Comma)) break;
      }
    } else if (view.is(at, Is.Equals)) {
      const isSignature = this.functionWord >= 0 && this.name >= 0 && this.opener < 0;
      this.hasExpressionBody ||= isSignature && grammar.blockExpressions === "always";
      if (grammar.typeFirst && !this.inExpression && this.variable < 0) {
        this.#declare(typedName(view, this.from, at));
      }
      const isFirst = !this.inExpression && grammar.lines !== "layout" && this.isMember;
      const isNamed = view.is(this.opener, Is.OpenParen) &&
        (grammar.namedArguments ||
          (grammar.prefixTypes && view.has(this.opener - 1, Trait.Declarer)));
      if (this.#awaitsValue || isFirst || isNamed || isSignature) marks[at] |= Mark.Initializer;
    }
    if (this.hasExpressionBody && !this.inExpression) this.addFunction(this.from, -1);
    this.inExpression = true;
    this.inTrailer = this.#awaitsValue = false;
    this.functionWord =
      this.typeWord =
      this.parameters =
      this.#typedParameters =
        -1;
  }

  #readArrow(at: number): void {
    const { view } = this;
    if (this.inTrailer && this.parameters >= 0 && !view.grammar.typeFirst) return;
    if (this.parameters >= 0 && !this.inExpression && this.opener < 0 && view.grammar.typeFirst) {
      this.hasExpressionBody = true;
      this.addFunction(this.from, -1);
    } else {
      const closed = view.is(at - 1, Is.CloseParen) ? view.partners[at - 1] : -1;
      const parameters = this.#typedParameters >= 0 ? this.#typedParameters : closed;
      this.lambda = this.lambdaParameters = parameters;
      if (parameters >= 0) {
        if (view.is(parameters - 1, Is.Greater)) this.lambda = view.partners[parameters - 1];
        if (view.is(this.lambda - 1, Is.Async)) this.lambda--;
        this.lambda = Math.max(this.lambda, this.from);
        this.draft.arrows.set(this.lambda, at);
        markParameters(this.draft, parameters);
      }
    }
    this.inExpression ||= !this.#awaitsValue;
    this.parameters = this.#typedParameters = -1;
  }

  #readNew(at: number): void {
    if (this.isMember && !this.inExpression) return; // A modifier.
    if (this.view.grammar.shape !== undefined && this.view.isName(at)) return;
    this.newWord = at;
    this.inExpression = true;
  }

  #readComma(at: number): void {
    const { view, draft: { marks } } = this;
    this.#typedParameters = -1;
    if (this.variable < 0 && view.grammar.typeFirst && !this.inExpression && this.typeWord < 0) {
      if (this.parameters < 0) this.#declare(typedName(view, this.from, at));
    }
    if (this.variable < 0 || (marks[this.variable] & Mark.Declared) === 0) return;
    let next = at + 1;
    while (view.is(next, Is.Star)) next++;
    this.#declare(next);
  }

  #readColon(at: number): void {
    const { view } = this, isHead = !this.inExpression && this.typeWord < 0 && this.variable < 0;
    if (this.parameters >= 0) this.inTrailer = true;
    else if (this.isMember && isHead && view.grammar.methods && !view.grammar.typeFirst) {
      this.#declare(view.is(at - 1, Is.Question) ? at - 2 : at - 1);
      this.inTrailer = true;
    } else if (
      view.grammar.lines === "layout" && this.opener < 0 && view.isName(this.from) && isHead
    ) {
      this.#awaitsValue = true; // An annotation.
    } else if (this.opener >= 0 && this.typeWord < 0 && this.#typedParameters < 0) {
      this.inExpression = true;
    }
  }

  #declare(name: number): void {
    if (name < 0) return;
    this.variable = name;
    this.#awaitsValue = true;
    if (this.view.isName(name)) this.draft.marks[name] |= Mark.Declared;
  }

  #mayOpenLambda(at: number): boolean {
    const { view } = this;
    const before = view.is(at - 1, Is.Greater) ? view.partners[at - 1] - 1 : at - 1;
    return this.#typedParameters < 0 && view.grammar.arrow !== undefined &&
      (at === this.from || view.is(before, Is.Async) ||
        !view.has(before, Trait.Value | Trait.Closer));
  }

  /** Adds the function that starts at `from`. Its `body` is an opener, or -1 for an expression. */
  addFunction(from: number, body: number): void {
    const { draft, view, statement, name, parameters } = this;
    if (from <= this.from && this.opener < 0 && name >= 0) {
      statement.kind = "function";
      from = statement.from;
    }
    if (parameters >= 0) markParameters(draft, parameters);
    if (name >= 0) draft.marks[name] |= Mark.Declared;
    draft.functions.push({
      from,
      to: body < 0 ? -1 : view.after(body),
      name: name >= 0 ? name : this.#assignedName(from),
      parameters,
      body: body < 0 ? undefined : draft.openBlock("code", body, statement),
      statement,
    });
    this.functionWord =
      this.typeWord =
      this.parameters =
      this.name =
        -1;
    this.inTrailer = false;
  }

  /** The name in `name = ...` or `name: ...` before the value that starts at `from`, or -1. */
  #assignedName(from: number): number {
    const { view } = this;
    if (!view.has(from - 1, Trait.Assign) && !view.is(from - 1, Is.Colon)) return -1;
    const isDeclared = (this.draft.marks[from - 1] & Mark.Initializer) !== 0 && this.variable >= 0;
    const name = isDeclared ? this.variable : from - 2;
    return view.isName(name) ? name : -1;
  }
}
