import { Kind, type TokenList } from "../token_list.ts";
import { peek, SLASH, STAR } from "./characters.ts";
import { blockCommentEnd, lineCommentEnd } from "./spans.ts";
import { After, type Hole, NO_MATCH, Open, type Syntax } from "./syntax.ts";
import { Tables } from "./tables.ts";

/** The state of lexing one text. Rules read and change it. */
export class Lexer {
  readonly tables: Tables<Lexer>;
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
  /** Whether any of the text has been read. */
  begun = false;
  /** Whatever else a language's rules remember. */
  state: unknown = undefined;
  readonly #outer: number[] = [];

  constructor(syntax: Syntax<Lexer>, text: Uint8Array, tokens: TokenList) {
    this.tables = Tables.of(syntax);
    this.text = text;
    this.tokens = tokens;
    this.atLineStart = syntax.lineStart !== undefined;
  }

  /** A lexer for the same text, with no tokens and nothing open. */
  fresh(tokens: TokenList): Lexer {
    return new Lexer(this.tables.syntax, this.text, tokens);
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
}
