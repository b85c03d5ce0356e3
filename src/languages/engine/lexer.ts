/**
 * The engine. It reads names, numbers, operators, brackets and comments itself, and hands the rest
 * to the language's rules. All nesting is on an explicit stack, and every byte is read a bounded
 * number of times.
 */

import { Kind, type TokenList } from "../token_list.ts";
import {
  BACKSLASH,
  blanksEnd,
  characterEnd,
  DOT,
  FIRST_WIDE,
  hasAt,
  isDigit,
  LF,
  lineEnd,
  nameEnd,
  peek,
  SLASH,
  splitWords,
  STAR,
  type WordSet,
} from "./characters.ts";
import { jsxTag, jsxText } from "./jsx.ts";
import { blockCommentEnd, lineCommentEnd, numberEnd } from "./spans.ts";
import { closeHole, type Hole, resumeText } from "./strings.ts";
import { After, NO_MATCH, Open, type Rule, type Syntax } from "./syntax.ts";

// What a byte starts. Those up to DIGIT continue a name.
const LETTER = 0;
const DIGIT = 1;
const BLANK = 2;
const LINE_FEED = 3;
const OPENER = 4;
const CLOSER = 5;
const BRACE_OPENER = 6;
const BRACE_CLOSER = 7;
const SYMBOL = 8;
/** A symbol that may start a comment or has a rule. */
const SPECIAL = 9;
/** A special symbol that may follow the prefix of a literal. */
const QUOTING = 10;
/** A backslash, or a character outside ASCII. */
const RARE = 11;

// The compiler folds a module's own constants, but loads imported ones at each use.
const { Fixed: FIXED, Name: NAME, Member: MEMBER } = Kind;
const { Operator: AFTER_OPERATOR, Value: AFTER_VALUE, Access: AFTER_ACCESS } = After;

interface Operator {
  text: string;
  after: number;
}

/** A syntax in the form that the engine reads. It has one shape for all languages. */
export class Tables {
  static readonly #made = new Map<Syntax, Tables>();

  /** The tables of `syntax`, made on first use. */
  static of(syntax: Syntax): Tables {
    let tables = Tables.#made.get(syntax);
    if (tables === undefined) Tables.#made.set(syntax, tables = new Tables(syntax));
    return tables;
  }

  readonly syntax: Syntax;
  readonly keywords: WordSet;
  readonly keyword: Syntax["keyword"];
  readonly lineStart: Rule | undefined;
  readonly comments: Syntax["comments"];
  readonly actions: Uint8Array = new Uint8Array(256).fill(SYMBOL).fill(RARE, FIRST_WIDE);
  /** 1 for each byte that can make a longer token of the symbol before it. */
  readonly seconds: Uint8Array = new Uint8Array(256);
  /** What each symbol says of the next token when it stands alone: one of {@link After}. */
  readonly afters: Uint8Array = new Uint8Array(FIRST_WIDE);
  readonly rules: (Rule | undefined)[] = new Array(FIRST_WIDE).fill(undefined);
  /** By first byte, longest first. */
  readonly operators: (Operator[] | undefined)[] = new Array(FIRST_WIDE).fill(undefined);

  private constructor(syntax: Syntax) {
    this.syntax = syntax;
    this.keywords = syntax.keywords;
    this.keyword = syntax.keyword;
    this.lineStart = syntax.lineStart;
    this.comments = syntax.comments;

    this.#assign("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_", LETTER);
    if (syntax.extendedNames) this.#assign("$", LETTER);
    this.#assign("0123456789", DIGIT);
    this.#assign(" \t\v\f\r", BLANK);
    this.#assign("\n", LINE_FEED);
    this.#assign("([", OPENER);
    this.#assign(")]", CLOSER);
    this.#assign("{", BRACE_OPENER);
    this.#assign("}", BRACE_CLOSER);
    this.#assign("\\", RARE);
    for (const first in syntax.rules) {
      this.#assign(first, SPECIAL);
      this.rules[first.charCodeAt(0)] = syntax.rules[first];
    }
    this.#assign("/", SPECIAL);
    this.#assign("\"'#", QUOTING);
    this.seconds.fill(1, "0".charCodeAt(0), "9".charCodeAt(0) + 1);

    this.#addOperator(",", After.Separator);
    for (const text of splitWords(syntax.access)) this.#addOperator(text, After.Access);
    for (const text of splitWords(syntax.operators)) {
      this.#addOperator(text, text === "++" || text === "--" ? After.Value : After.Operator);
    }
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

/** The state of lexing one text. Rules read and change it. */
export class Lexer {
  readonly tables: Tables;
  text: Uint8Array;
  tokens: TokenList;
  /** Whether `text` runs to the end of the input. If not, it ends with a line feed. */
  finished = true;
  /** Whether the last run stopped at a token or comment that `text` does not hold all of. */
  starved = false;
  /** One of {@link After}. */
  after: number = After.Unsure;
  /** The innermost of what is open: one of {@link Open}. */
  open: number = Open.Nothing;
  /** One entry for each `Open.Hole` and `Open.Text`, innermost last. */
  readonly holes: Hole[] = [];
  /** The columns of the open indented blocks. */
  readonly columns: number[] = [];
  /** The index that the first token of this line has, or will have. */
  lineFirst = 0;
  /** Whether the language's `lineStart` rule is due. */
  atLineStart: boolean;
  /** A search for the end of a regular expression failed here, so none starts before. */
  noRegexBefore = 0;
  /** How many tokens stand before the last closing bracket that had no opener, or -1. */
  lastStray = -1;
  /** How many closing JSX tags had no opener. */
  strayTags = 0;
  /** How many times JSX turned out to be malformed. */
  jsxFaults = 0;
  readonly #outer: number[] = [];
  #begun = false;

  constructor(tables: Tables, text: Uint8Array, tokens: TokenList) {
    this.tables = tables;
    this.text = text;
    this.tokens = tokens;
    this.atLineStart = tables.lineStart !== undefined;
  }

  /** Lexes from `at`, and returns the end of the text or, if starved, where to resume. */
  run(at: number): number {
    const { text } = this;
    if (!this.#begun && hasAt(text, 0, "#!") && !hasAt(text, blanksEnd(text, 2), "[")) {
      at = lineEnd(text, 0);
    }
    this.#begun = true;
    this.starved = false;
    while (at < text.length && !this.starved) {
      if (this.atLineStart) at = this.tables.lineStart!(this, at);
      else if (this.open <= Open.TypeArguments) at = this.#code(at);
      else if (this.open === Open.Text) at = resumeText(this, at);
      else if (this.open === Open.Element) at = jsxText(this, at);
      else at = jsxTag(this, at);
    }
    if (this.finished) this.endLogicalLine();
    return at;
  }

  /** A lexer for the same text, with no tokens and nothing open. */
  fresh(tokens: TokenList): Lexer {
    return new Lexer(this.tables, this.text, tokens);
  }

  /** Forgets the first `length` bytes of the text and all tokens so far, to go on with `tokens`. */
  discard(length: number, tokens: TokenList): void {
    this.lineFirst = this.lineFirst < this.tokens.length ? -1 : 0;
    this.noRegexBefore = Math.max(0, this.noRegexBefore - length);
    this.tokens = tokens;
  }

  /** Where the Newline token of an unfinished logical line would stand, or -1 if none is due. */
  pendingNewline(): number {
    const { tokens } = this;
    if (this.tables.lineStart === undefined || tokens.length === this.lineFirst) return -1;
    return tokens.length === 0 ? 0 : tokens.ends[tokens.length - 1];
  }

  endLogicalLine(): void {
    const at = this.pendingNewline();
    if (at >= 0) this.tokens.push(Kind.Newline, at, at);
    this.lineFirst = this.tokens.length;
  }

  /** Stops the run, to resume at `start` when there is more text. */
  starve(start: number): number {
    this.starved = true;
    return start;
  }

  /** Whether something that reaches `end` might go on in text that has not arrived. */
  isCutOff(end: number): boolean {
    return end >= this.text.length && !this.finished;
  }

  push(open: number): void {
    this.#outer.push(this.open);
    this.open = open;
  }

  /** Closes the innermost of what is open, which must be something. */
  pop(): void {
    this.open = this.#outer.pop()!;
  }

  /** Emits a name or a literal, and returns `end`. */
  value(kind: number, start: number, end: number): number {
    this.tokens.push(kind, start, end);
    this.after = After.Value;
    return end;
  }

  /** Emits a fixed token, and returns `end`. */
  fixed(start: number, end: number, after: number = After.Operator): number {
    this.tokens.push(Kind.Fixed, start, end);
    this.after = after;
    return end;
  }

  /** Emits a name, which is a member if it follows an access operator, and returns `end`. */
  name(start: number, end: number): number {
    return this.value(this.after === After.Access ? Kind.Member : Kind.Name, start, end);
  }

  /** Emits a keyword or a name, and returns `end`. */
  word(start: number, end: number): number {
    const { keywords, keyword } = this.tables;
    if (!keywords.has(this.text, start, end)) return this.name(start, end);
    if (keyword === undefined) return this.fixed(start, end);
    keyword(this, start, end);
    return end;
  }

  /** Skips the comment that the slash at `at` starts, if it starts one. */
  comment(at: number): number {
    const { text, tables: { comments } } = this;
    const second = peek(text, at + 1);
    if (comments === "none" || (second !== SLASH && second !== STAR)) return NO_MATCH;
    const end = second === STAR
      ? blockCommentEnd(text, at + 2, comments === "nested")
      : lineCommentEnd(text, at + 2, comments);
    return this.isCutOff(end) ? this.starve(at) : end;
  }

  /**
   * Lexes code up to the next construct that may change the mode. Nearly all time is spent here, so
   * the cases are in order of frequency, and the common tokens are found without a call and share
   * one `push`, which the compiler then inlines.
   */
  #code(at: number): number {
    const { text, tables, tokens } = this;
    const { actions, seconds, afters, keywords } = tables;
    const end = text.length | 0;
    while (at < end) {
      const start = at;
      let byte = text[at++];
      const action = actions[byte];
      let kind: number = FIXED;
      let after: number = AFTER_OPERATOR;
      if (action === BLANK) {
        continue;
      } else if (action === LETTER) {
        while (at < end && actions[byte = text[at]] <= DIGIT) at++;
        if (actions[byte] >= QUOTING) return this.#unusualWord(start, at);
        if (!keywords.has(text, start, at)) {
          kind = this.after === AFTER_ACCESS ? MEMBER : NAME;
          after = AFTER_VALUE;
        } else if (tables.keyword !== undefined) {
          tables.keyword(this, start, at);
          continue;
        }
      } else if (action === SYMBOL && at < end && seconds[text[at]] === 0) {
        after = afters[byte];
      } else if (action === LINE_FEED) {
        if (tables.lineStart !== undefined) return this.#endLine(at);
        this.lineFirst = tokens.length;
        while (at < end && actions[text[at]] === BLANK) at++;
        continue;
      } else if (action === OPENER) {
        this.push(this.after === After.Control ? Open.Condition : Open.Bracket);
      } else if (action === CLOSER) {
        const { open } = this;
        if (open === Open.Bracket || open === Open.Condition) this.pop();
        else if (open === Open.Nothing) this.lastStray = tokens.length;
        after = open === Open.Condition ? After.Condition : AFTER_VALUE;
      } else if (action === BRACE_OPENER) {
        this.push(Open.Brace);
        if (this.after !== After.Condition) after = After.Separator;
      } else if (action === DIGIT) {
        return this.#number(start);
      } else if (action === BRACE_CLOSER) {
        return this.#closeBrace(start);
      } else {
        return action === RARE ? this.#rare(start) : this.#symbol(start);
      }
      tokens.push(kind, start, at);
      this.after = after;
    }
    return at;
  }

  #endLine(next: number): number {
    if (this.open === Open.Nothing) this.endLogicalLine();
    this.atLineStart = true;
    return next;
  }

  /** Lexes a word that goes on outside ASCII at `at`, or that may be the prefix of a literal. */
  #unusualWord(start: number, at: number): number {
    const { syntax, actions } = this.tables;
    if (actions[peek(this.text, at)] === RARE) {
      return this.word(start, nameEnd(this.text, at, syntax.extendedNames));
    }
    const next = syntax.prefixed?.(this, start, at) ?? NO_MATCH;
    return next === NO_MATCH ? this.word(start, at) : next;
  }

  #number(start: number): number {
    const { numbers } = this.tables.syntax;
    const isIndex = this.after === After.Access && numbers.point === "trailing";
    const end = isIndex ? nameEnd(this.text, start, false) : numberEnd(this.text, start, numbers);
    return this.value(Kind.Number, start, end);
  }

  /** Lexes a comment, whatever a rule takes, a number that starts with a point, or an operator. */
  #symbol(at: number): number {
    const { text, tables } = this;
    const byte = text[at];
    let next = byte === SLASH ? this.comment(at) : NO_MATCH;
    if (next === NO_MATCH) next = tables.rules[byte]?.(this, at) ?? NO_MATCH;
    if (next !== NO_MATCH) return next;
    if (byte === DOT && isDigit(peek(text, at + 1)) && tables.syntax.numbers.point !== "trailing") {
      return this.#number(at);
    }
    const candidates = tables.operators[byte];
    if (candidates !== undefined) {
      for (let i = 0; i < candidates.length; i++) {
        const { text: operator, after } = candidates[i];
        if (hasAt(text, at, operator)) return this.fixed(at, at + operator.length, after);
      }
    }
    return this.fixed(at, at + 1);
  }

  /** A `}` also closes whatever was left open since its `{`. */
  #closeBrace(at: number): number {
    while (this.open === Open.Bracket || this.open === Open.Condition) this.pop();
    if (this.open === Open.Hole) return closeHole(this, at);
    if (this.open === Open.Nothing) this.lastStray = this.tokens.length;
    else if (this.open <= Open.TypeArguments) this.pop();
    return this.fixed(at, at + 1, After.Unsure);
  }

  /** Lexes a line continuation, a name or space outside ASCII, or a character with no meaning. */
  #rare(at: number): number {
    const { text } = this;
    if (text[at] === BACKSLASH) {
      const next = blanksEnd(text, at + 1);
      if (peek(text, next) === LF) return next + 1;
    }
    const end = nameEnd(text, at, this.tables.syntax.extendedNames);
    if (end > at) return this.name(at, end);
    const next = blanksEnd(text, at);
    return next > at ? next : this.fixed(at, characterEnd(text, at));
  }
}
