import { DOLLAR } from "../../languages/engine/characters.ts";
import type { Language } from "../../languages/engine/language.ts";
import { ShapedKind, Word } from "../../languages/engine/shaped.ts";
import { Kind, type Tokenized } from "../../languages/token_list.ts";
import { closesAngle, followMarkup, openAngle, rulesOutType } from "./angles.ts";
import { Group, OpenGroups } from "./open_groups.ts";
import { RawTokens } from "./raw_tokens.ts";
import { Is, stringSymbol, symbolAt, symbolOf, symbolOfWord, symbolSet } from "./symbols.ts";
import { Trait, TraitTable } from "./traits.ts";
import { Break, View } from "./view.ts";
import { dropWrapping } from "./wrapping.ts";

/** Room for the tokens that a view adds. Those that it drops usually make up for any more. */
const SPARE_TOKENS = 16;
const BEFORE_LAMBDA = symbolSet("( [ { , ? : ) || && ?? async default");
const OPENS_BRANCHES = symbolSet("if ifdef ifndef");
const NEXT_BRANCH = symbolSet("else elif elifdef elifndef");
const [ENDIF, SWITCH] = ["endif", "switch"].map(symbolOf);
const STARTS_SUITE = Trait.Control | Trait.Clause | Trait.Function | Trait.Type | Trait.Label;

/** The view of some tokens. It never fails, and takes linear time. It keeps only their text. */
export function buildView(source: Tokenized, language: Language): View {
  const view = new ViewBuilder(source, language).build();
  if (language.grammar.wrapsInParentheses) dropWrapping(view);
  return view;
}

class ViewBuilder {
  readonly #view: View;
  readonly #raw: RawTokens;
  readonly #groups: OpenGroups;
  readonly #table: TraitTable;
  readonly #words: string[];
  /** What stands before the next token: one of `Break`. */
  #break: number = Break.None;
  /** The depth of the open preprocessor line, or 0, and the depth at each open `#if`. */
  #directive = 0;
  readonly #branches: number[] = [];
  /** For Python: the first token of the line, its unfinished lambdas, and if it holds a block. */
  #lineStart = 0;
  #lambdas = 0;
  #inlineSuite = false;

  constructor(source: Tokenized, language: Language) {
    const shaped = language.grammar.shape?.(source);
    this.#raw = new RawTokens(shaped ?? source);
    this.#words = shaped?.words ?? [];
    this.#view = new View(source.text, language, this.#raw.tokens.length + SPARE_TOKENS);
    this.#groups = new OpenGroups(this.#view);
    this.#table = TraitTable.of(language);
  }

  build(): View {
    const view = this.#view, raw = this.#raw, groups = this.#groups, table = this.#table;
    const { text, tokens: { length, kinds, starts, ends } } = raw, { lines } = view.grammar;
    const linesCount = lines === "final" || lines === "optional";
    for (; raw.at < length; raw.at++) {
      const kind = kinds[raw.at], start = starts[raw.at], end = ends[raw.at];
      if (this.#directive > 0 && raw.startsLogicalLine) this.#endDirective();
      if (linesCount && this.#break === Break.None && raw.startsLine) this.#break = Break.Line;
      if (kind === Kind.Fixed) this.#fixed(symbolAt(text, start, end), start, end);
      else if (kind === Kind.String) this.#string(start, end);
      else if (kind >= Kind.Newline) this.#layout(kind, start, end);
      else {
        const symbol = symbolAt(text, start, end);
        this.#add(
          kind,
          symbol,
          Trait.Value | (kind === Kind.Name ? table.get(symbol) : 0),
          start,
          end,
        );
        if (groups.group >= Group.Tag) followMarkup(view, groups, raw);
      }
    }
    if (this.#directive > 0) this.#endDirective();
    while (groups.reach(Group.Indent)) this.#dedent();
    view.cut(view.length);
    view.breaks[view.length] = this.#break;
    return view;
  }

  #add(kind: number, symbol: number, traits: number, start: number, end: number): number {
    const view = this.#view, at = view.push(kind, symbol, traits, start, end);
    view.breaks[at] = this.#break;
    this.#break = Break.None;
    return at;
  }

  /** Adds a token that covers no text, where the last one ends. It takes no break. */
  #addClosing(symbol: number): void {
    const view = this.#view, end = view.length === 0 ? 0 : view.ends[view.length - 1];
    const at = view.push(Kind.Fixed, symbol, 0, end, end);
    view.breaks[at] = Break.None;
  }

  #fixed(symbol: number, start: number, end: number): void {
    const view = this.#view, raw = this.#raw, groups = this.#groups;
    switch (symbol) {
      case Is.CloseParen:
        return this.#closer(Group.Paren, symbol, start, end);
      case Is.CloseSquare:
        return this.#closer(Group.Square, symbol, start, end);
      case Is.CloseBrace:
        return this.#closer(Group.Brace, symbol, start, end);
      case Is.Semicolon:
        groups.abandonAngles();
        // In a `for` header or an array's type, it is no formatter's choice.
        if (groups.group === Group.Paren && view.grammar.lines !== "final") break;
        if (groups.group === Group.Square) break;
        if (groups.opener >= 0) view.traits[groups.opener] |= Trait.HasSemicolon;
        this.#break = Break.Hard;
        return;
      case Is.Greater:
        if (!view.grammar.generics || groups.group >= Group.Tag) break;
        if (groups.group === Group.Angle && closesAngle(view, groups, raw)) {
          return this.#closer(Group.Angle, symbol, start, end);
        }
        groups.abandonAngles();
        while (raw.touchesNext && raw.next === Is.Greater) raw.at++;
        if (raw.touchesNext && raw.next === Is.Equals) raw.at++;
        symbol = symbolAt(raw.text, start, end = raw.tokens.ends[raw.at]);
    }
    const traits = this.#table.get(symbol);
    if ((traits & Trait.Arrow) !== 0) this.#encloseParameter();
    const at = this.#add(Kind.Fixed, symbol, traits, start, end);
    if (groups.group >= Group.Tag) followMarkup(view, groups, raw);
    if (groups.group === Group.Angle && rulesOutType(view, groups, raw)) groups.abandonAngles();
    if (symbol === Is.OpenParen) groups.open(Group.Paren, at);
    else if (symbol === Is.OpenSquare) groups.open(Group.Square, at);
    else if (symbol === Is.OpenBrace) groups.open(Group.Brace, at);
    else if (symbol === Is.Less && view.grammar.generics) openAngle(view, groups, raw);
    else if (symbol === Is.Hash && view.grammar.directives) this.#startDirective(at);
    else if (view.grammar.lines === "layout") this.#followHeader(symbol, end);
  }

  #closer(group: number, symbol: number, start: number, end: number): void {
    const groups = this.#groups, closes = group === Group.Angle || groups.reach(group);
    if (closes) groups.dropTrailingComma();
    this.#add(Kind.Fixed, symbol, 0, start, end);
    if (closes) groups.close();
  }

  /** Adds a string. The pieces of an interpolated one open, divide and close a group. */
  #string(start: number, end: number): void {
    const view = this.#view, groups = this.#groups, { text } = view;
    const at = this.#addString(start, end);
    if (groups.group >= Group.Tag) return;
    const first = text[start], last = text[end - 1];
    const resumes = first === Is.CloseBrace || first === Is.Colon || first === Is.Bang;
    if (resumes) groups.abandonAngles();
    const pauses = end > start && (last === Is.OpenBrace || last === DOLLAR);
    const afterBareName = at >= 2 && view.kinds[at - 2] === Kind.String &&
      text[view.ends[at - 2] - 1] === DOLLAR;
    if (groups.group === Group.Interpolation && (resumes || afterBareName)) {
      if (pauses) view.traits[at] = 0;
      else groups.close();
    } else if (pauses) groups.open(Group.Interpolation, at);
  }

  #addString(start: number, end: number): number {
    const { text, grammar } = this.#view;
    const symbol = grammar.quoteStyles
      ? stringSymbol(text, start, end)
      : symbolAt(text, start, end);
    return this.#add(Kind.String, symbol, Trait.Value, start, end);
  }

  /** Adds a string whose part in an interpolated one a shape gives. */
  #shapedString(word: string, start: number, end: number): void {
    const groups = this.#groups;
    const resumes = word !== "" && word !== Word.FirstPiece && groups.reach(Group.Interpolation);
    const at = this.#addString(start, end);
    if (word === Word.FirstPiece) groups.open(Group.Interpolation, at);
    else if (resumes && word === Word.LastPiece) groups.close();
    else if (resumes) this.#view.traits[at] = 0;
  }

  #shapedWord(word: string, start: number, end: number): void {
    if (word === ";") {
      this.#groups.abandonAngles();
      this.#break = Break.Hard;
    } else if (word === Word.List) {
      this.#fixed(Is.OpenBrace, start, end);
      this.#view.traits[this.#view.length - 1] |= Trait.List;
    } else this.#fixed(symbolOfWord(word), start, end);
  }

  /** Before an arrow: turns a bare parameter `x` into `(x)`. */
  #encloseParameter(): void {
    const view = this.#view, name = view.length - 1, before = name - 1;
    if (name < 0 || view.kinds[name] !== Kind.Name) return;
    const mayStart = before < 0 || view.has(before, Trait.Assign | Trait.Arrow | Trait.Jump) ||
      BEFORE_LAMBDA.has(view.symbols[before]) || view.has(before, Trait.Gap);
    const isReturnType = view.is(before, Is.Colon) && view.is(before - 1, Is.CloseParen);
    const { opener } = this.#groups;
    const isArm = this.#groups.group === Group.Brace && view.is(opener - 1, SWITCH);
    if (!mayStart || isReturnType || isArm) return;
    const start = view.starts[name];
    const moved = view.push(
      Kind.Name,
      view.symbols[name],
      view.traits[name],
      start,
      view.ends[name],
    );
    view.breaks[moved] = Break.None;
    view.kinds[name] = Kind.Fixed;
    view.symbols[name] = Is.OpenParen;
    view.traits[name] = 0;
    view.ends[name] = start;
    this.#addClosing(Is.CloseParen);
    view.pair(name, moved + 1);
  }

  #startDirective(at: number): void {
    const groups = this.#groups, raw = this.#raw, branches = this.#branches, word = raw.next;
    if (this.#directive > 0 || !raw.startsLine) return;
    groups.abandonAngles();
    if (OPENS_BRANCHES.has(word)) branches.push(groups.depth);
    else if (word === ENDIF) branches.pop();
    else if (NEXT_BRANCH.has(word)) {
      // Each branch may open the same block, which only one brace then closes.
      while (groups.depth > (branches.at(-1) ?? Infinity)) groups.abandon();
    }
    groups.open(Group.Directive, at);
    this.#directive = groups.depth;
  }

  #endDirective(): void {
    const groups = this.#groups;
    while (groups.depth > this.#directive) groups.abandon();
    this.#addClosing(Is.DirectiveEnd);
    groups.close(Trait.Directive);
    this.#directive = 0;
    this.#break = Break.None;
  }

  #layout(kind: number, start: number, end: number): void {
    const groups = this.#groups;
    if (kind === ShapedKind.Word) return this.#shapedWord(this.#words[this.#raw.at], start, end);
    if (kind === ShapedKind.String) {
      return this.#shapedString(this.#words[this.#raw.at], start, end);
    }
    if (kind === Kind.Indent) this.#indent(start);
    else if (kind === Kind.Newline) {
      while (groups.group !== Group.Indent && groups.depth > 0) groups.abandon();
      if (this.#inlineSuite) this.#dedent();
      this.#inlineSuite = false;
      this.#lambdas = 0;
      this.#break = Break.Hard;
    } else if (groups.reach(Group.Indent)) this.#dedent();
    this.#lineStart = this.#view.length;
  }

  #indent(start: number): void {
    this.#break = Break.None;
    this.#groups.open(Group.Indent, this.#add(Kind.Fixed, Is.Indent, 0, start, start));
  }

  #dedent(): void {
    this.#addClosing(Is.Dedent);
    this.#groups.close();
  }

  /** Gives a block that stands on the line of its header an indent of its own. */
  #followHeader(symbol: number, end: number): void {
    const view = this.#view, { group } = this.#groups, first = this.#lineStart;
    if (this.#inlineSuite || (group !== Group.None && group !== Group.Indent)) return;
    if (symbol === Is.Lambda) this.#lambdas++;
    if (symbol !== Is.Colon || (this.#lambdas > 0 && this.#lambdas-- > 0)) return;
    const isAnnotation = view.isName(first) && view.length - first === 2;
    if (!view.has(first, STARTS_SUITE) || isAnnotation || this.#raw.nextKind === Kind.Newline) {
      return;
    }
    this.#indent(end);
    this.#inlineSuite = true;
  }
}
