import { FIRST_WIDE, splitWords, type WordSet } from "./characters.ts";
import { After, type CommentSyntax, type Rule, type Syntax } from "./syntax.ts";

/** What a byte starts. Those up to `Digit` continue a name. */
export const Action = {
  Letter: 0,
  Digit: 1,
  Blank: 2,
  LineFeed: 3,
  Opener: 4,
  Closer: 5,
  BraceOpener: 6,
  BraceCloser: 7,
  Symbol: 8,
  /** A symbol that may start a comment or has a rule. */
  Special: 9,
  /** A special symbol that may follow the prefix of a literal. */
  Quoting: 10,
  /** A backslash, or a character outside ASCII. */
  Rare: 11,
} as const;

interface Operator {
  text: string;
  after: number;
}

/** A syntax in the form that the engine reads. It has one shape for all languages. */
export class Tables<Lexer> {
  static readonly #made = new Map<unknown, unknown>();

  /** The tables of `syntax`, made on first use. */
  static of<Lexer>(syntax: Syntax<Lexer>): Tables<Lexer> {
    let tables = Tables.#made.get(syntax) as Tables<Lexer> | undefined;
    if (tables === undefined) Tables.#made.set(syntax, tables = new Tables(syntax));
    return tables;
  }

  readonly syntax: Syntax<Lexer>;
  readonly keywords: WordSet;
  readonly keyword: Syntax<Lexer>["keyword"];
  readonly lineStart: Rule<Lexer> | undefined;
  readonly comments: CommentSyntax;
  readonly actions: Uint8Array = new Uint8Array(256).fill(Action.Symbol).fill(
    Action.Rare,
    FIRST_WIDE,
  );
  /** 1 for each byte that can make a longer token of the symbol before it. */
  readonly seconds: Uint8Array = new Uint8Array(256);
  /** What each symbol says of the next token when it stands alone: one of {@link After}. */
  readonly afters: Uint8Array = new Uint8Array(FIRST_WIDE);
  readonly rules: (Rule<Lexer> | undefined)[] = new Array(FIRST_WIDE).fill(undefined);
  /** By first byte, longest first. */
  readonly operators: (Operator[] | undefined)[] = new Array(FIRST_WIDE).fill(undefined);

  private constructor(syntax: Syntax<Lexer>) {
    this.syntax = syntax;
    this.keywords = syntax.keywords;
    this.keyword = syntax.keyword;
    this.lineStart = syntax.lineStart;
    this.comments = syntax.comments;

    this.#assign("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_", Action.Letter);
    if (syntax.extendedNames) this.#assign("$", Action.Letter);
    this.#assign("0123456789", Action.Digit);
    this.#assign(" \t\v\f\r", Action.Blank);
    this.#assign("\n", Action.LineFeed);
    this.#assign("([", Action.Opener);
    this.#assign(")]", Action.Closer);
    this.#assign("{", Action.BraceOpener);
    this.#assign("}", Action.BraceCloser);
    this.#assign("\\", Action.Rare);
    for (const first in syntax.rules) {
      this.#assign(first, Action.Special);
      this.rules[first.charCodeAt(0)] = syntax.rules[first];
    }
    this.#assign("/", Action.Special);
    this.#assign("\"'#", Action.Quoting);
    this.seconds.fill(1, "0".charCodeAt(0), "9".charCodeAt(0) + 1);

    this.#addOperator(",", After.Separator);
    for (const text of splitWords(syntax.access)) this.#addOperator(text, After.Access);
    for (const text of splitWords(syntax.operators)) {
      this.#addOperator(text, text === "++" || text === "--" ? After.Value : After.Operator);
    }
    syntax.tune?.(this);
  }

  #assign(characters: string, action: number): void {
    for (let i = 0; i < characters.length; i++) this.actions[characters.charCodeAt(i)] = action;
  }

  #addOperator(text: string, after: number): void {
    if (text.length === 1) this.afters[text.charCodeAt(0)] = after;
    else this.seconds[text.charCodeAt(1)] = 1;
    const list = this.operators[text.charCodeAt(0)] ??= [];
    let index = list.length;
    for (; index > 0 && list[index - 1].text.length < text.length; index--) {
      list[index] = list[index - 1];
    }
    list[index] = { text, after };
  }
}
