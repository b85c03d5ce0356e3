import { Kind } from "../../languages/token_list.ts";
import { isCast, isHeadOfType } from "./casts.ts";
import { Expressions, Piece } from "./expressions.ts";
import { Level, OperatorStack } from "./operator_stack.ts";
import { Mark, type Outline } from "../outline.ts";
import { Is, symbolOf, symbolSet } from "../view/symbols.ts";
import { precedenceOf, Trait } from "../view/traits.ts";
import { Break, type View } from "../view/view.ts";

const [POWER, OR, MOVE, NOT, IS, OF] = "** || move not is of".split(" ").map(symbolOf);
const [RECEIVE, CHANNEL] = ["<-", "chan"].map(symbolOf);
/** The prefixes that take all that follows, up to a comma. */
const LOOSE = symbolSet("... yield .. ..=");
const CONSTRUCTS = Trait.Control | Trait.Clause | Trait.Function | Trait.Type;
const BLOCK_WORDS = symbolSet("unsafe async");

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
    else reader.read(opener, closer);
    for (let at = opener + 1; at < closer; at = view.after(at)) {
      pieces.isRead[at] = pieces.isRead[partners[at]] = 1;
      if (statementEnds[at] > 0) pieces.add(at, statementEnds[at], Piece.Statement);
    }
  });
  const reader = new ExpressionReader(outline, pieces);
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

/** Reads what lies directly inside one group at a time. */
class ExpressionReader {
  readonly #view: View;
  readonly #outline: Outline;
  readonly #pieces: Expressions;
  readonly #stack: OperatorStack;
  readonly #question: number;
  readonly #otherwise: number;
  /** Where the variables of a `for` start, until its `in` or `of`, or else -1. */
  #loop = -1;
  /** The `new` whose type is being read, or -1. */
  #newWord = -1;

  constructor(outline: Outline, pieces: Expressions) {
    this.#view = outline.view;
    this.#outline = outline;
    this.#pieces = pieces;
    this.#stack = new OperatorStack(pieces);
    [this.#question, this.#otherwise] = outline.view.grammar.conditional?.map(symbolOf) ?? [-1, -1];
  }

  /** Reads the group at `opener`, or with -1 the top of the text. */
  read(opener: number, closer: number): void {
    const view = this.#view, stack = this.#stack, { marks } = this.#outline, { symbols } = view;
    const isBlock = opener < 0 || (marks[opener] & Mark.OpensBlock) !== 0;
    let item = opener + 1;
    this.#loop = view.is(opener - 1, Is.For) ||
        view.is(opener - 2, Is.For) && view.has(opener - 1, Trait.Prefix)
      ? item
      : -1;
    for (let at = item; at < closer;) {
      const symbol = symbols[at];
      if ((marks[at] & Mark.StartsStatement) !== 0 || view.breaks[at] === Break.Hard) {
        this.#startStatement(at);
      }
      if (symbol === Is.Comma && isBlock && view.grammar.bareTuples && stack.operand >= 0) {
        stack.reduce(Level.Lambda, at++);
        if (stack.level === Level.Tuple) stack.operand = -1;
        else stack.push(Level.Tuple, stack.operand);
      } else if (symbol === Is.Comma || symbol === Is.Semicolon) {
        if (isBlock) stack.pause(at);
        else stack.finish(at);
        if (!isBlock && item < at) this.#pieces.add(item, at, Piece.Item);
        if (symbol !== Is.Comma) this.#loop = -1;
        this.#newWord = -1;
        item = ++at;
      } else if ((marks[at] & Mark.OpensBody) !== 0) at = this.#readBody(at);
      else if (view.has(at, Trait.Directive)) at = view.after(at);
      else at = stack.operand < 0 ? this.#readOperand(at) : this.#readOperator(at);
    }
    stack.finish(closer);
    this.#newWord = -1;
    if (!isBlock && item < closer) this.#pieces.add(item, closer, Piece.Item);
  }

  #startStatement(at: number): void {
    const isInHeader = (this.#outline.marks[at] & Mark.StartsStatement) === 0;
    if (isInHeader) this.#stack.pause(at);
    else this.#stack.finish(at);
    this.#loop = -1;
    this.#newWord = -1;
  }

  /** Reads the token at `at` where an operand is due, and returns the next one to read. */
  #readOperand(at: number): number {
    const view = this.#view, stack = this.#stack, { marks, arrows } = this.#outline;
    const traits = view.traits[at], symbol = view.symbols[at], next = view.after(at);
    const arrow = symbol === Is.OpenParen || symbol === Is.Less || symbol === Is.Async
      ? arrows.get(at)
      : undefined;
    if (arrow !== undefined) {
      stack.push(Level.Lambda, at);
      if (symbol === Is.Async) stack.push(Level.Lambda, next);
      return arrow + 1;
    }
    if ((marks[at] & Mark.Declared) !== 0 && view.isName(at)) {
      stack.take(at, next, 0);
      return view.is(next, Is.OpenParen) ? this.#skipSignature(next) : next;
    }
    if ((traits & Trait.Opener) !== 0) {
      if (
        (marks[at] & Mark.OpensHeader) !== 0 ||
        symbol === Is.Less && !view.has(at, Trait.Markup) && !view.has(next, Trait.Access)
      ) return next;
      if (isCast(view, at)) stack.push(Level.Unary, at);
      else if (isHeadOfType(view, at)) stack.push(Level.Power, at);
      else stack.take(at, next);
      return next;
    }
    const isKeyword = view.kinds[at] === Kind.Fixed;
    if ((traits & Trait.Prefix) !== 0 && (isKeyword || view.has(next, Trait.Value))) {
      return this.#readPrefix(at);
    }
    if ((traits & Trait.Value) !== 0) stack.take(at, next);
    else if (symbol === Is.New) this.#newWord = at;
    else if (symbol === Is.Lambda && view.grammar.lines === "layout") {
      return this.#readLambda(at, Is.Colon);
    } else if (
      view.grammar.blockExpressions === "operand" &&
      (symbol === Is.Bar || symbol === OR || symbol === MOVE)
    ) {
      return this.#readLambda(at, Is.Bar);
    } else if (isHeadOfType(view, at)) {
      stack.push(Level.Power, at);
      return view.after(next);
    } else if (!(view.has(at, Trait.Declarer) && stack.level === Level.Unary)) this.#readOther(at);
    return next;
  }

  #readPrefix(at: number): number {
    const view = this.#view, symbol = view.symbols[at], precedence = precedenceOf(view.traits[at]);
    const isSpread = view.grammar.lines === "layout" && (symbol === Is.Star || symbol === POWER);
    // Python's `not` takes a whole comparison.
    const level = LOOSE.has(symbol) || isSpread
      ? Level.Lambda
      : symbol === NOT && precedence > 0
      ? Level.Binary + precedence - 0.5
      : Level.Unary;
    this.#stack.push(level, at);
    return at + 1;
  }

  /** Reads a lambda's parameters, which `end` follows. Broken code has no more than its line. */
  #readLambda(at: number, end: number): number {
    const view = this.#view;
    let next = view.is(at, MOVE) ? at + 1 : at;
    if (!view.is(next, OR)) {
      if (next > at && !view.is(next, Is.Bar)) return next;
      do next = view.after(next); while (
        next < view.length && !view.is(next, end) && !view.is(next, Is.Lambda) &&
        !view.has(next, Trait.Closer) && view.breaks[next] !== Break.Hard
      );
      if (!view.is(next, end)) return next;
      const first = view.is(at, MOVE) ? at + 2 : at + 1;
      if (first < next) this.#pieces.add(first, next, Piece.Item);
    }
    this.#stack.push(Level.Lambda, at);
    if (!view.is(++next, Is.ThinArrow)) return next;
    while (view.isWord(++next) || view.has(next, Trait.Access) || view.is(next, Is.Less)) {
      next = view.after(next) - 1;
    }
    return next;
  }

  /** Passes the parameters of a declaration, which are no call. */
  #skipSignature(opener: number): number {
    this.#stack.operand = -1;
    return this.#view.after(opener);
  }

  /** Reads the token at `at` after an operand, and returns the next one to read. */
  #readOperator(at: number): number {
    const view = this.#view, stack = this.#stack, { marks } = this.#outline;
    const traits = view.traits[at], symbol = view.symbols[at], next = view.after(at);
    if ((marks[at] & Mark.Declared) !== 0) stack.pause(at);
    else if ((traits & Trait.Access) !== 0) {
      const isNamed = view.isWord(next) || view.kinds[next] === Kind.Number;
      if (isNamed && (marks[next] & Mark.Declared) === 0) return this.#extend(next + 1);
      return view.has(next, Trait.Opener) ? this.#extend(view.after(next)) : next;
    } else if ((traits & Trait.Opener) !== 0 && (marks[at] & Mark.OpensHeader) === 0) {
      if (symbol !== Is.Less && this.#newWord >= 0) {
        stack.operand = this.#newWord;
        this.#newWord = -1;
      }
      const isDeclared = (marks[at - 1] & Mark.Declared) !== 0;
      return isDeclared && symbol === Is.Less
        ? this.#skipSignature(view.is(next, Is.OpenParen) ? next : at)
        : this.#extend(next);
    } else if (view.grammar.blockExpressions && symbol === Is.Bang) {
      // A macro's name, `!!`, or half of `!in` and `!is`.
      if (precedenceOf(view.traits[next]) > 0 && view.isWord(next)) {
        return this.#readBinary(at, next);
      }
      return view.has(at, Trait.Postfix) && !view.is(next, Is.Bang) ? this.#extend(next) : next;
    } else if ((traits & Trait.Postfix) !== 0) return this.#extend(next);
    else if ((traits & Trait.Assign) !== 0) return this.#readAssignment(at);
    else if (
      symbol === this.#question && !view.is(next, Is.Colon) && !view.has(next, Trait.Closer)
    ) {
      stack.reduce(Level.Conditional + 0.5, at);
      stack.push(Level.Question, stack.operand);
      return next;
    } else if (symbol === this.#otherwise && stack.reaches(Level.Question, at)) {
      stack.push(Level.Conditional, stack.pop());
      return next;
    } else if (this.#loop >= 0 && (symbol === Is.In || symbol === OF)) {
      stack.pause(at);
      this.#pieces.add(this.#loop, at, Piece.Item);
      this.#loop = -1;
      return next;
    } else if (precedenceOf(traits) > 0 && !this.#isInType(at)) {
      return this.#readBinary(at, at);
    } else if (
      symbol === Is.Else && !view.is(next, Is.OpenBrace) && stack.reaches(Level.Keyword, at)
    ) {
      stack.push(Level.Lambda, stack.pop(), Piece.Construct);
      return next;
    } else {
      stack.pause(at);
      this.#newWord = -1;
    }
    return at;
  }

  /** Whether a `*`, an `&` or a `<-` is part of the type in a declaration. */
  #isInType(at: number): boolean {
    const view = this.#view;
    if (view.is(at, RECEIVE)) return view.is(at + 1, CHANNEL);
    if (!view.is(at, Is.Star) && !view.is(at, Is.Ampersand)) return false;
    return (this.#outline.marks[view.is(at + 1, Is.Star) ? at + 2 : at + 1] & Mark.Declared) !== 0;
  }

  #extend(to: number): number {
    this.#stack.take(this.#stack.operand, to);
    return to;
  }

  /** Reads the operator that starts at `at`, and whose precedence is that of `word`. */
  #readBinary(at: number, word: number): number {
    const view = this.#view, stack = this.#stack, symbol = view.symbols[word];
    const level = symbol === POWER ? Level.Power : Level.Binary + precedenceOf(view.traits[word]);
    stack.reduce(symbol === POWER ? level + 1 : level, at);
    stack.push(level, stack.operand);
    const hasTwoWords = symbol === NOT || (symbol === IS && view.is(word + 1, NOT)) ||
      (view.isWord(word) && view.is(word + 1, Is.Question));
    return hasTwoWords && word + 1 < view.length && !view.has(word + 1, Trait.Opener | Trait.Closer)
      ? word + 2
      : word + 1;
  }

  #readAssignment(at: number): number {
    const stack = this.#stack, { marks } = this.#outline;
    if ((marks[at] & Mark.Initializer) === 0) {
      // Where commas make no tuples, a lambda's body or a branch may be an assignment.
      stack.reduce(this.#view.grammar.bareTuples ? Level.Tuple : Level.Conditional + 0.5, at);
      stack.push(Level.Assignment, stack.operand);
    } else if (stack.operand === at - 1) stack.push(Level.Assignment, at - 1, Piece.Binding);
    else stack.pause(at);
    return at + 1;
  }

  /** Reads a keyword or a symbol that is no part of an expression. */
  #readOther(at: number): void {
    const view = this.#view, stack = this.#stack, symbol = view.symbols[at];
    if (symbol === Is.For) this.#loop = at + 1;
    const opens = view.has(at, CONSTRUCTS) ||
      (BLOCK_WORDS.has(symbol) && view.grammar.blockExpressions);
    if (!opens) stack.pause(at);
    else if (!view.has(at, Trait.Clause) && !view.is(at - 1, Is.Else)) {
      stack.push(
        Level.Keyword,
        view.is(at - 1, Is.Async) && view.has(at, Trait.Function) ? at - 1 : at,
      );
    }
  }

  /** Reads a body, and returns the token after it. */
  #readBody(at: number): number {
    const view = this.#view, stack = this.#stack, next = view.after(at), before = at - 1;
    const isLambda = view.has(before, Trait.Arrow) ||
      (stack.level === Level.Lambda && stack.operand < 0);
    const isAnonymous = stack.operand >= 0 && view.is(stack.operand, Is.New);
    if (isAnonymous) return this.#extend(next);
    if (isLambda) {
      stack.take(at, next, Piece.Construct);
      return next;
    }
    const { operand } = stack, awaited = stack.keywords > 0;
    if (!awaited && operand >= 0 && view.grammar.blockExpressions === "always") {
      return this.#extend(next);
    }
    this.#pieces.add(at, next, Piece.Construct);
    if (!awaited && operand < 0) stack.take(at, next, 0);
    else {
      stack.pause(at);
      if (awaited && !view.has(next, Trait.Clause)) stack.take(stack.pop(), next, Piece.Construct);
    }
    return next;
  }
}
