import { toText } from "../utf8.ts";
import {
  APOSTROPHE,
  AT,
  BACKQUOTE,
  BACKSLASH,
  blanksEnd,
  CLOSE_SQUARE,
  DOLLAR,
  GREATER,
  HASH,
  isDigit,
  isLetter,
  LF,
  lineEnd,
  MINUS,
  nameEnd,
  peek,
  SPACE,
  wordEnd,
} from "./engine/characters.ts";
import type { Grammar } from "./engine/grammar.ts";
import type { Definition } from "./engine/language.ts";
import type { Lexer } from "./engine/lexer.ts";
import { lexFrom } from "./engine/main_loop.ts";
import { Word } from "./engine/shaped.ts";
import { After, NO_MATCH, type Syntax } from "./engine/syntax.ts";
import { Action } from "./engine/tables.ts";
import { Shaper, wordSet } from "./kit/shaper.ts";
import { hasBytes } from "./kit/templates.ts";
import {
  assign,
  blockComment,
  byteSet,
  CaselessWords,
  lineComment,
  pairRule,
} from "./kit/words.ts";
import { Kind } from "./token_list.ts";

/** What a text has shown of itself: names in backquotes, as MySQL has, or that it is a body. */
const [MYSQL, BODY] = ["mysql", "body"];
/** What follows `AS` or `DO` in dollar quotes is code. */
const BEFORE_BODY = After.Element;
const AFTER_STRING = byteSet(" \t\n,;)|:'\0");

/**
 * Lexes a string whose prefix is `[start, at)`. Dialects differ on whether a backslash hides a
 * quote. It does after `E`, after a name in backquotes, and where the string plainly goes on.
 */
function string(lexer: Lexer, start: number, at: number = start): number {
  const { text } = lexer;
  const escapes = lexer.state === MYSQL || (at > start && isLetter(text[start], "e"));
  const { length } = text, quote = APOSTROPHE, backslash = BACKSLASH;
  for (at++; at < length; at++) {
    const byte = text[at];
    if (byte === quote) {
      if (peek(text, ++at) !== APOSTROPHE) return lexer.value(Kind.String, start, at);
    } else if (byte === backslash) {
      const isQuote = peek(text, at + 1) === APOSTROPHE;
      if (escapes || !isQuote || AFTER_STRING[peek(text, at + 2)] === 0) at++;
    }
  }
  return lexer.finished ? lexer.value(Kind.String, start, text.length) : lexer.starve(start);
}

const PREFIXES = new CaselessWords("e n x b");

function prefixed(lexer: Lexer, start: number, at: number): number {
  const { text } = lexer;
  if (text[at] === DOLLAR) return dollarInName(lexer, start, at);
  return text[at] === APOSTROPHE && PREFIXES.has(text, start, at)
    ? string(lexer, start, at)
    : NO_MATCH;
}

/** A `$` may be part of a name, as in `v$session`, but not in `END$$`. */
function dollarInName(lexer: Lexer, start: number, at: number): number {
  const end = nameEnd(lexer.text, at + 1, false);
  return end > at + 1 && peek(lexer.text, end) !== DOLLAR ? lexer.name(start, end) : NO_MATCH;
}

/** Lexes a name in double quotes or backquotes. One that its line does not close is a symbol. */
function quotedName(lexer: Lexer, start: number): number {
  const { text } = lexer, quote = text[start];
  if (quote === BACKQUOTE && lexer.state === undefined) lexer.state = MYSQL;
  for (let at = start + 1; at < text.length && text[at] !== LF; at++) {
    if (text[at] === quote && peek(text, ++at) !== quote) return lexer.name(start, at);
  }
  return NO_MATCH;
}

/** Lexes SQL Server's `[name]`, where no array is indexed. */
function bracketedName(lexer: Lexer, start: number): number {
  const { text } = lexer;
  if (wordEnd(text, start + 1, false) === start + 1) return NO_MATCH;
  const before = start > 0 ? text[start - 1] : SPACE;
  if (before > SPACE && lexer.after !== After.Access && !BEFORE_NAME[before]) return NO_MATCH;
  let end = nameEnd(text, start + 1, false);
  while (peek(text, end) === SPACE) end = nameEnd(text, end + 1, false);
  return peek(text, end) === CLOSE_SQUARE ? lexer.name(start, end + 1) : NO_MATCH;
}

const BEFORE_NAME = byteSet("(,=");

/** Lexes a parameter such as `$1`, or dollar quotes with the string or the code between them. */
function dollar(lexer: Lexer, start: number): number {
  const { text } = lexer;
  if (isDigit(peek(text, start + 1))) return lexer.name(start, nameEnd(text, start + 1, false));
  const inside = nameEnd(text, start + 1, false) + 1;
  if (peek(text, inside - 1) !== DOLLAR) return NO_MATCH;
  // MySQL's scripts end statements so.
  if (lexer.state === MYSQL) return lexer.fixed(start, inside);
  const tag = text.subarray(start, inside);
  let close = text.indexOf(DOLLAR, inside);
  while (close >= 0 && !hasBytes(text, close, tag)) close = text.indexOf(DOLLAR, close + 1);
  if (close < 0 && !lexer.finished) return lexer.starve(start);
  const end = close < 0 ? text.length : close + tag.length;
  if (lexer.after !== BEFORE_BODY || lexer.state === BODY) {
    return lexer.value(Kind.String, start, end);
  }
  lexer.fixed(start, inside);
  // The body may be in any language, so nothing that it opens may reach past its end.
  const body = lexer.fresh(lexer.tokens);
  body.text = text.subarray(0, close < 0 ? end : close);
  body.state = BODY;
  body.begun = true;
  lexFrom(body, inside);
  return close < 0 ? end : lexer.fixed(close, end);
}

/** Lexes a variable such as `@a` or `@@rowcount`. */
function variable(lexer: Lexer, at: number): number {
  const { text } = lexer, start = peek(text, at + 1) === AT ? at + 2 : at + 1;
  const end = wordEnd(text, start, false);
  // In an extension's script, `@extschema@` is a placeholder.
  return end > start && peek(text, end) !== AT ? lexer.value(Kind.Name, at, end) : NO_MATCH;
}

function dashComment(lexer: Lexer, at: number): number {
  return peek(lexer.text, at + 1) === MINUS ? lineComment(lexer, at) : NO_MATCH;
}

/** A `#` starts a temporary table's name, or at the start of a line MySQL's comment. */
function hash(lexer: Lexer, at: number): number {
  const { text } = lexer, end = wordEnd(text, peek(text, at + 1) === HASH ? at + 2 : at + 1, false);
  const startsLine = lexer.tokens.length === lexer.lineFirst;
  if (end > at + 2 && lexer.state !== MYSQL) return lexer.name(at, end);
  const isOperator = peek(text, at + 1) === GREATER || peek(text, at + 1) === MINUS;
  return (startsLine || lexer.state === MYSQL) && !isOperator ? lineEnd(text, at) : NO_MATCH;
}

/** A line that starts with a backslash is a command to psql, and one string. */
function backslash(lexer: Lexer, at: number): number {
  if (lexer.tokens.length !== lexer.lineFirst) return NO_MATCH;
  return lexer.value(Kind.String, at, lineEnd(lexer.text, at));
}

const BODY_WORDS = new CaselessWords("as do");
const DELIMITER = new CaselessWords("delimiter");

function keyword(lexer: Lexer, start: number, end: number): void {
  const { text } = lexer, length = end - start;
  if (lexer.after === After.Access) lexer.name(start, end);
  else {lexer.fixed(
      start,
      end,
      length === 2 && BODY_WORDS.has(text, start, end) ? BEFORE_BODY : After.Operator,
    );}
  if (
    length === 9 && peek(text, blanksEnd(text, end)) === DOLLAR && DELIMITER.has(text, start, end)
  ) {
    lexer.state ??= MYSQL;
  }
}

/** The words that the common dialects reserve, and those that give statements their form. */
const KEYWORDS = `add after all alter and any array as asc before begin between by call cascade case
  cast check close collate column comment commit conflict constraint continue create cross cursor
  current_date current_time current_timestamp current_user database deallocate declare default
  delete delimiter desc distinct do drop each else elseif elsif end escape except exception exec
  execute exists exit extension false fetch filter for foreach foreign from full function go grant
  group having if ilike immutable in index inner inout insert intersect interval into is join key
  language lateral leave left like limit loop materialized merge natural not nothing null nulls of
  offset on only open or order out outer over partition perform primary procedure raise recursive
  references repeat replace restrict return returning returns revoke right rollback row rows schema
  select sequence set setof similar some stable strict table temp temporary then to top transaction
  trigger true truncate union unique until update using values variadic view volatile when where
  while window with`;

const syntax: Syntax<Lexer> = {
  keywords: new CaselessWords(KEYWORDS),
  operators: "<= >= <> != || :: := => -> ->> #> #>> <@ && << >> .. ~* !~ !~* += -=",
  access: ".",
  extendedNames: false,
  comments: "none",
  numbers: { point: "trailing" },
  rules: {
    "'": string,
    '"': quotedName,
    "`": quotedName,
    "[": bracketedName,
    "#": hash,
    "@": variable,
    "$": dollar,
    "\\": backslash,
    "/": blockComment,
  },
  prefixed,
  keyword,
  tune(tables) {
    assign(tables, "$", Action.Quoting);
    assign(tables, "()]{}", Action.Symbol); // No token depends on what is open.
    pairRule(tables, "-", "-", dashComment);
  },
};

/** After these, `BEGIN` starts a transaction. */
const TRANSACTIONS =
  /^(?:;|transaction|tran|work|isolation|read|deferred|immediate|exclusive|distributed|go|)$/i;
const END_WORDS = wordSet("if loop case while repeat");
const AFTER_BLOCK = wordSet("; else , )");

/** Gives the blocks of procedural SQL braces, and `CASE ... END` parentheses. */
class SqlShaper extends Shaper {
  /** The word that opened each block or bracket. A header that awaits its block has a `?`. */
  readonly #frames: string[] = [];
  /** What MySQL's `DELIMITER` has made the end of a statement: its first token. */
  #delimiter = "";

  protected read(): void {
    if (this.kind === Kind.String) return this.#readString();
    this.fold();
    const { word } = this, frames = this.#frames, frame = frames.at(-1);
    if (word === "") return this.keep();
    if (word === this.#delimiter && (this.touches(1) || this.startsLine(1))) {
      while (this.wordAt(1) === word && this.touches(1)) this.advance();
      return this.endStatement();
    }
    if (word.length > 1 && word[0] === "$") return this.#readDollarQuotes();
    switch (word) {
      case "(":
        frames.push(word);
        break;
      case ")":
        if (frame === "(") frames.pop();
        break;
      case ";":
        if (frame?.endsWith("?")) frames.pop();
        return this.put(";");
      case "or":
      case "=":
        // These are no operators in `CREATE OR REPLACE` and `CREATE DEFINER = a`.
        if (this.last === "create" || this.isNamed("definer", -1)) return this.put(`.${word}`);
        break;
      case "go":
        if (!this.startsLine() || !this.startsLine(1)) break;
        frames.length = 0;
        return this.endStatement();
      case "delimiter":
        if (!this.startsLine() || this.kindAt(1) !== Kind.Fixed) break;
        this.#delimiter = this.wordAt(1) === ";" ? "" : this.wordAt(1);
        while (!this.startsLine(1)) this.advance();
        return this.endStatement();
      case "case":
        frames.push(word);
        this.addHere("(");
        break;
      case "if":
      case "while":
        if (!this.isAtStatement || frame === "(") return this.put(`.${word}`);
        frames.push(`${word}?`);
        break;
      case "then":
      case "do":
        if (frame === "exception?") return this.#replace("begin", Word.LabelEnd);
        if (frame !== (word === "then" ? "if?" : "while?")) break;
        return this.#replace(frame.slice(0, -1), "{");
      case "elsif":
      case "elseif":
      case "else":
        if (frame !== "if") break;
        this.add("}");
        this.put(word === "else" ? word : "elsif");
        return word === "else" ? this.add("{") : void (frames[frames.length - 1] = "if?");
      case "exception":
        if (frame === "begin" && this.isAtStatement && this.wordAt(1) === "when") return;
        break;
      case "when":
        if (frame !== "begin" || !this.isAtStatement) break;
        frames[frames.length - 1] = "exception?";
        return this.put("when:");
      case "loop":
      case "repeat":
      case "begin":
        if (
          word === "repeat" ? this.wordAt(1) === "(" : word === "begin" && this.#startsTransaction()
        ) break;
        if (frame?.endsWith("?")) frames.pop();
        frames.push(word);
        return this.put("{");
      case "end":
        return this.#readEnd();
    }
    this.keep();
  }

  #replace(next: string, word: string): void {
    this.#frames[this.#frames.length - 1] = next;
    this.put(word);
  }

  #readString(): void {
    const isCommand = this.firstByte() === BACKSLASH;
    if (isCommand) this.endStatement();
    this.keep();
    if (isCommand) this.endStatement();
  }

  protected override resumes(): boolean {
    return false;
  }

  #startsTransaction(): boolean {
    const { starts, ends } = this.tokens, next = this.at + 1;
    return this.kindAt(1) === Kind.Newline ||
      TRANSACTIONS.test(toText(this.text, starts[next], Math.min(ends[next], starts[next] + 12)));
  }

  #readDollarQuotes(): void {
    const frames = this.#frames;
    if (this.last === "as" || this.last === "do") {
      frames.push("$");
      return this.put("{");
    }
    if (!frames.includes("$")) return this.endStatement();
    while (frames.pop() !== "$");
    this.put("}");
  }

  #readEnd(): void {
    const frames = this.#frames;
    if (frames.at(-1)?.endsWith("?")) frames.pop();
    const frame = frames.at(-1), isNamed = END_WORDS.has(this.wordAt(1)) && !this.startsLine(1);
    if (frame === "$" || frame === "(") return this.keep();
    frames.pop();
    if (isNamed) this.advance();
    this.put(frame === "case" ? ")" : "}", Number(isNamed));
    // SQL Server needs no semicolon after a block.
    const isOver = frame === "begin" && this.kindAt(1) === Kind.Fixed &&
      !AFTER_BLOCK.has(this.wordAt(1));
    if (isOver) this.endStatement();
  }
}

const grammar: Grammar = {
  lines: "shaped",
  shape: (source) => new SqlShaper(source).shape(),
  caseless: "all",
  binary: [
    "or",
    "and",
    "is",
    "= < > <= >= <> != => in like ilike between",
    "|| -> ->> #> #>> <@ && ~ ~* !~ !~* & | ..",
    "+ -",
    "* / %",
    "::",
  ],
  assignments: ":= += -=",
  prefix: "not - + exists interval",
  postfix: "",
  values: `null true false current_date current_time current_timestamp current_user cast array left
    right replace any`,
  primitives: `int integer smallint bigint tinyint numeric decimal real float boolean bool text
    varchar char nvarchar date timestamp timestamptz datetime uuid json jsonb bytea serial void`,
  predeclared: "new old found excluded plpgsql sql notice",
  controls: "if while for foreach",
  clauses: "elsif else",
  jumps: "return raise exit continue leave",
  labels: "when:",
  functions: "function procedure trigger",
  types: "",
};

export const SQL: Definition = { syntax, grammar, imports: {} };
