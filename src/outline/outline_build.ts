import type { Language } from "../languages/engine/language.ts";
import { Kind, type Tokenized } from "../languages/token_list.ts";
import { readBraces } from "./braces.ts";
import { markBlockParameters } from "./declarations.ts";
import { Draft, type Items } from "./draft.ts";
import { type Block, Mark, type Outline, type Statement } from "./outline.ts";
import { Phrase } from "./phrase.ts";
import {
  annotationEnd,
  continuesAfterBody,
  endsAtBreak,
  isBareMacro,
  labelEnd,
} from "./statement_ends.ts";
import { Is, symbolOf, symbolSet } from "./view/symbols.ts";
import { Trait } from "./view/traits.ts";
import { Break, type View } from "./view/view.ts";
import { buildView } from "./view/view_build.ts";

const HEADLESS = symbolSet("else do finally");
const HEADER_WORDS = symbolSet("await constexpr");
const [TRY, CATCH] = ["try", "catch"].map(symbolOf);

/** The outline of some tokens. It never fails, and takes linear time. */
export function outlineOf(source: Tokenized, language: Language): Outline {
  return buildOutline(buildView(source, language));
}

/** The outline of a view. `isExpression` says that it is a snippet which declares nothing. */
export function buildOutline(view: View, isExpression: boolean = false): Outline {
  return new OutlineBuilder(view, isExpression).build();
}

class OutlineBuilder {
  readonly #view: View;
  readonly #draft: Draft;
  readonly #phrase: Phrase;
  readonly #isExpression: boolean;

  constructor(view: View, isExpression: boolean) {
    this.#isExpression = isExpression;
    this.#view = view;
    this.#draft = new Draft(view);
    this.#phrase = new Phrase(this.#draft);
  }

  build(): Outline {
    const { view, blocks, functions, marks, arrows, unreadBlocks, unreadItems } = this.#draft;
    while (unreadBlocks.length + unreadItems.length > 0) {
      const block = unreadBlocks.pop();
      if (block === undefined) this.#readItems(unreadItems.pop()!);
      else for (let at = block.from; at < block.to;) at = this.#readStatement(block, at);
    }
    for (const found of functions) if (found.to < 0) found.to = found.statement.to;
    return { view, blocks, functions: functions.sort((a, b) => a.from - b.from), marks, arrows };
  }

  /** Reads a statement, with any bodies that have no braces, and returns the token after it. */
  #readStatement(block: Block, at: number): number {
    const view = this.#view, draft = this.#draft, { marks } = draft, { to } = block;
    let statement = draft.addStatement(block, at);
    // The statements around such a body, each with the keyword that the body belongs to.
    let outer: { statement: Statement; keyword: number }[] | undefined;
    for (let keyword = 0;;) {
      const body = at === statement.from && !this.#isControl(block, at)
        ? -1
        : this.#readHeader(statement, at);
      if (body < 0) at = this.#readSimple(statement, to, outer !== undefined);
      else {
        const isLoopEnd = keyword === Is.Do && at > statement.from;
        statement.kind = "control";
        keyword = view.symbols[view.is(at, Is.Else) && view.is(at + 1, Is.If) ? at + 1 : at];
        at = body;
        if (at < to && !isLoopEnd && view.breaks[at] !== Break.Hard) {
          if (view.is(at, Is.OpenBrace) && view.has(at, Trait.Opener)) {
            draft.openBlock("code", at, statement);
            at = view.after(at);
          } else {
            (outer ??= []).push({ statement, keyword });
            statement = draft.addStatement(draft.addBlock("code", at, at, statement), at);
            marks[at] |= Mark.StartsBareBody;
            keyword = 0;
            continue;
          }
        }
      }
      while (!(at < to && this.#isClause(keyword, at))) {
        if (statement.kind === "control" && at < to && view.grammar.blockExpressions) {
          const goesOn = view.has(at, Trait.Continuer) && view.has(at, Trait.Access | Trait.Binary);
          if (goesOn) at = this.#readPhrase(statement, at, to, false);
        }
        statement.to = at;
        if (statement.kind !== "label") marks[at] |= Mark.FollowsStatement;
        if (!outer?.length) return at;
        statement.parent.to = at;
        ({ statement, keyword } = outer.pop()!);
      }
    }
  }

  /** Whether a control statement with a header in parentheses, or with none, starts at `at`. */
  #isControl(block: Block, at: number): boolean {
    const view = this.#view;
    if (!view.grammar.parenthesizedHeaders || block.kind === "members") return false;
    if (view.grammar.lines === "shaped") return false; // Scala's are expressions, wherever they stand.
    const isStray = view.has(at, Trait.Clause) && !view.is(at + 1, Is.ThinArrow);
    if (!view.has(at, Trait.Control) && !isStray) return false;
    return view.is(at + 1, Is.OpenParen) || view.is(at + 1, Is.OpenBrace) ||
      (view.kinds[at] === Kind.Fixed && HEADLESS.has(view.symbols[at])) ||
      HEADER_WORDS.has(view.symbols[at + 1]);
  }

  /** Whether the token at `at` continues the statement whose last keyword is `keyword`. */
  #isClause(keyword: number, at: number): boolean {
    const view = this.#view;
    if (keyword === Is.Do) return view.is(at, Is.While);
    if (view.is(at, Is.Else)) return keyword === Is.If && !view.is(at + 1, Is.ThinArrow);
    return (keyword === TRY || keyword === CATCH) && view.has(at, Trait.Clause);
  }

  /** Reads the keyword at `at` and its header, and returns where the body starts. */
  #readHeader(statement: Statement, at: number): number {
    const view = this.#view;
    if (view.is(at, Is.Else) && view.is(at + 1, Is.If)) at++;
    const keyword = view.symbols[at++];
    if (HEADLESS.has(keyword)) return at;
    if (HEADER_WORDS.has(view.symbols[at])) at++;
    while (view.is(at, Is.OpenParen) && view.has(at, Trait.Opener)) {
      this.#draft.marks[at] |= Mark.OpensHeader;
      this.#draft.openItems(at, statement);
      at = view.after(at);
      // A filter such as `when (...)` may follow.
      if (keyword !== CATCH || !view.isName(at) || !view.is(at + 1, Is.OpenParen)) break;
      at++;
    }
    return at;
  }

  #readSimple(statement: Statement, to: number, isBareBody: boolean): number {
    const view = this.#view, { from, parent } = statement;
    if (view.has(from, Trait.Directive)) {
      statement.kind = "directive";
      this.#draft.openItems(from, statement);
      return view.after(from);
    }
    const isOperand = view.has(from + 1, Trait.Access | Trait.Binary | Trait.Assign) &&
        view.breaks[from + 1] === Break.None || view.is(from + 1, Is.Comma);
    if (view.has(from, Trait.Gap) && !isOperand) return from + 1;
    if (isBareMacro(view, statement)) {
      this.#draft.openItems(from + 1, statement);
      return view.after(from + 1);
    }
    const label = labelEnd(view, parent, from, to);
    if (label < 0) return this.#readPhrase(statement, from, to, isBareBody);
    statement.kind = "label";
    if (view.is(label - 1, Is.LabelEnd) && !view.has(from, Trait.Label)) {
      markBlockParameters(this.#draft, from, label);
    }
    this.#readRun(view.after(from), label, statement, from);
    return label;
  }

  /** Reads the rest of a statement whose bodies are all in brackets, and returns its end. */
  #readPhrase(statement: Statement, at: number, to: number, isBareBody: boolean): number {
    const view = this.#view, phrase = this.#phrase, { traits, breaks, symbols } = view;
    const { lines, blockExpressions } = view.grammar;
    const bodiesEnd = lines !== "final" && lines !== "shaped" && blockExpressions !== "always";
    const from = at = this.#skipAnnotations(statement, at, to);
    phrase.start(from, statement, -1);
    phrase.inExpression = this.#isExpression && from === 0;
    for (let isClause = false; at < to;) {
      if (breaks[at] !== Break.None && at > from && !isClause && endsAtBreak(phrase, at)) break;
      isClause = false;
      if ((traits[at] & Trait.Opener) !== 0) {
        const isBody = this.#readGroup(at);
        at = view.after(at);
        if (!isBody || !bodiesEnd || phrase.controls.length > 0) continue;
        if (phrase.inExpression && statement.kind !== "control" && lines !== "layout") continue;
        if (!continuesAfterBody(view, at)) break;
        isClause = true;
      } else if (symbols[at] === Is.OpenBrace || symbols[at] === Is.CloseBrace) {
        at++; // A brace with no partner.
        break;
      } else if (
        symbols[at] === Is.Else && isBareBody && at > from && phrase.controls.length === 0
      ) {
        break;
      } else if (symbols[at] === Is.At && lines !== "layout" && !phrase.inExpression) {
        at = Math.max(at + 1, this.#skipAnnotations(statement, at, to));
        isClause = breaks[at] === Break.Line && phrase.parameters < 0;
      } else phrase.read(at++);
    }
    phrase.end(at);
    return at;
  }

  #skipAnnotations(statement: Statement, at: number, to: number): number {
    const view = this.#view;
    for (let end; at < to && (end = annotationEnd(view, at, to)) > at;) {
      for (; at < end; at = view.after(at)) {
        if (view.has(at, Trait.Opener)) this.#draft.openItems(at, statement);
      }
    }
    return at;
  }

  #readItems({ opener, statement }: Items): void {
    const view = this.#view, closer = view.partners[opener];
    if (view.has(opener, Trait.Markup)) {
      for (let at = opener + 1; at < closer; at = view.after(at)) {
        if (view.has(at, Trait.Opener)) this.#draft.openItems(at, statement);
      }
      return;
    }
    this.#readRun(opener + 1, closer, statement, opener);
  }

  /** Reads the items `[from, to)`, which follow `opener`. */
  #readRun(from: number, to: number, statement: Statement, opener: number): void {
    const view = this.#view, phrase = this.#phrase, { traits, symbols } = view;
    phrase.start(from, statement, opener);
    for (let at = from; at < to; at = view.after(at)) {
      const isNext = symbols[at] === Is.Comma && phrase.variable < 0 && phrase.typeWord < 0;
      if (isNext || symbols[at] === Is.Semicolon) phrase.start(at + 1, statement, opener);
      else if ((traits[at] & Trait.Opener) !== 0) this.#readGroup(at);
      else phrase.read(at);
    }
  }

  /** Reads the opener at `at` as part of the phrase, and returns whether it opens a body. */
  #readGroup(at: number): boolean {
    const phrase = this.#phrase, symbol = this.#view.symbols[at];
    if (symbol === Is.OpenBrace || symbol === Is.Indent) return readBraces(phrase, at);
    if (symbol === Is.OpenParen) phrase.readParentheses(at);
    this.#draft.openItems(at, phrase.statement);
    return false;
  }
}
