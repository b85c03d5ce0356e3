import {
  APOSTROPHE,
  AT,
  BACKQUOTE,
  BACKSLASH,
  BANG,
  blanksEnd,
  characterEnd,
  COLON,
  DOLLAR,
  DOT,
  EQUALS,
  GREATER,
  hasAt,
  HASH,
  isBlank,
  isDigit,
  isLetter,
  LF,
  lineEnd,
  MINUS,
  nameEnd,
  OPEN_BRACE,
  peek,
  QUOTE,
  SLASH,
  SPACE,
  splitWords,
  UNDERSCORE,
  wordEnd,
  WordSet,
} from "./engine/characters.ts";
import { ASSIGNMENTS, type Grammar } from "./engine/grammar.ts";
import type { ImportRule } from "./engine/import_reader.ts";
import type { Definition } from "./engine/language.ts";
import type { Lexer } from "./engine/lexer.ts";
import { Word } from "./engine/shaped.ts";
import { quoted } from "./engine/strings.ts";
import { After, ARITHMETIC, BITWISE, NO_MATCH, type Syntax } from "./engine/syntax.ts";
import { Action } from "./engine/tables.ts";
import { Shaper, wordSet } from "./kit/shaper.ts";
import {
  addHeredoc,
  endsLine,
  formOf,
  hasBytes,
  heredocBody,
  TEMPLATE,
  type Template,
  template,
  VERBATIM,
} from "./kit/templates.ts";
import { assign, byteSet, lineComment, pairRule } from "./kit/words.ts";
import { Kind, type Tokenized } from "./token_list.ts";

const [QUESTION, TILDE] = [0x3f, 0x7e];
/** What follows `def` is a method's name, whatever it is. */
const AFTER_DEF = After.Element;
/** In place of the heredocs that await the end of the line: all that follows is data. */
const OVER = "over";

/** Where the `@a`, `@@a` or `$a` at `at` ends, or `at` if there is none. */
function variableEnd(text: Uint8Array, at: number): number {
  const sigil = peek(text, at), name = hasAt(text, at, "@@") ? at + 2 : at + 1;
  const end = sigil === DOLLAR ? nameEnd(text, name, false) : wordEnd(text, name, false);
  return (sigil === DOLLAR || sigil === AT) && end > name ? end : at;
}

const DOUBLE: Template = formOf(TEMPLATE, {
  mark: HASH,
  hole(text, at) {
    if (peek(text, at + 1) === OPEN_BRACE) return at + 2;
    return variableEnd(text, at + 1) > at + 1 ? at + 1 : NO_MATCH;
  },
  bare: (lexer, at) => lexer.value(Kind.Name, at, variableEnd(lexer.text, at)),
});
const COMMAND: Template = formOf(DOUBLE, { closer: BACKQUOTE });
const SINGLE: Template = formOf(TEMPLATE, { closer: APOSTROPHE });
const REGEX: Template = formOf(DOUBLE, {
  kind: Kind.Regex,
  closer: SLASH,
  end(text, at) {
    do at++; while (FLAGS[peek(text, at)] === 1);
    return at;
  },
});
const FLAGS = byteSet("imxounes");
const CLOSERS = byteSet(")]}\"'");

/**
 * Whether the `length` symbols at `at` may open a literal. After a name they may only if they look
 * like its argument: `puts /a/`, but not `a / b` or `a/b`.
 */
function mayOpen({ text, after }: Lexer, at: number, length: number): boolean {
  if (after !== After.Value) return after < AFTER_DEF && after !== After.Unsure;
  const next = peek(text, at + length);
  return (at === 0 || (text[at - 1] <= SPACE && CLOSERS[text[at - 2]] !== 1)) &&
    !isBlank(next) && next !== LF && next !== EQUALS;
}

function regex(lexer: Lexer, at: number): number {
  const { text } = lexer;
  if (!mayOpen(lexer, at, 1)) return NO_MATCH;
  if (lexer.after === After.Value) {
    // `a /2` divides, since nothing on its line would close it.
    let end = at + 1;
    while (end < text.length && text[end] !== SLASH && text[end] !== LF) end++;
    if (peek(text, end) !== SLASH || isDigit(text[at + 1])) return NO_MATCH;
  }
  return template(lexer, REGEX, at, at + 1);
}

const [OPENING, CLOSING] = ["([{<", ")]}>"];

/** Lexes `%w[a b]`, `%r{a}`, `%(a)` and their like. */
function percent(lexer: Lexer, at: number): number {
  const { text } = lexer, letter = String.fromCharCode(peek(text, at + 1));
  const open = "qQwWiIrsx".includes(letter) ? at + 2 : at + 1, delimiter = peek(text, open);
  if (delimiter <= SPACE || delimiter > TILDE || nameEnd(text, open, false) > open) return NO_MATCH;
  if (!mayOpen(lexer, at, 1)) return NO_MATCH;
  const form = letter === "r" ? REGEX : "qwis".includes(letter) ? TEMPLATE : DOUBLE;
  const pair = OPENING.indexOf(String.fromCharCode(delimiter));
  const ends = pair < 0
    ? { closer: delimiter }
    : { closer: CLOSING.charCodeAt(pair), opener: delimiter };
  return template(lexer, formOf(form, ends), at, open + 1);
}

/** Lexes the `<<~WORD` of a heredoc. Its body waits for the end of the line. */
function heredoc(lexer: Lexer, at: number): number {
  const { text } = lexer;
  if (!hasAt(text, at, "<<") || lexer.state === OVER) return NO_MATCH;
  const isIndented = peek(text, at + 2) === TILDE || peek(text, at + 2) === MINUS;
  const open = at + 2 + Number(isIndented), quote = peek(text, open);
  const isQuoted = quote === QUOTE || quote === APOSTROPHE || quote === BACKQUOTE;
  let close = isQuoted ? open + 1 : wordEnd(text, open, false);
  while (isQuoted && close < text.length && text[close] !== quote && text[close] !== LF) close++;
  if (isQuoted ? peek(text, close) !== quote : close === open) return NO_MATCH;
  // `list <<item` and `class <<self` are no heredocs.
  const isPlain = !isIndented && (isQuoted ? lexer.after === After.Value : quote > UNDERSCORE);
  if (isPlain && (lexer.after === After.Value || hasAt(text, open, "self"))) {
    if (!isQuoted || nameEnd(text, open + 1, false) !== close) return NO_MATCH;
  }
  if (!mayOpen(lexer, at, 2)) return NO_MATCH;
  const word = text.slice(open + Number(isQuoted), close);
  const end: Template["end"] = (text, at) => {
    const start = isIndented ? blanksEnd(text, at + 1) : at + 1, end = start + word.length;
    const isLast = start < text.length && hasBytes(text, start, word) &&
      endsLine(text, end);
    return isLast ? end : NO_MATCH;
  };
  const form = quote === APOSTROPHE ? VERBATIM : DOUBLE;
  addHeredoc((lexer.state ??= []) as Template[], formOf(form, { closer: LF, end }));
  return lexer.value(Kind.String, at, close + Number(isQuoted));
}

/** Lexes a line's end with the margin of the next, or else what waited for it. */
function lineFeed(lexer: Lexer, at: number): number {
  const { text, state } = lexer;
  if (state === OVER) return lexer.finished ? text.length : lexer.starve(at);
  if (state !== undefined && (state as Template[]).length > 0) {
    return heredocBody(lexer, state as Template[], at);
  }
  if (lexer.after !== After.Access) lexer.after = After.Operator;
  const { length } = text, space = SPACE;
  for (; at < length; at = lineComment(lexer, at)) {
    do at++; while (at < length && text[at] === space);
    if (at === length || text[at] !== HASH) break;
  }
  return at;
}

/** Skips from `=begin` to `=end`. */
function blockComment(lexer: Lexer, start: number): number {
  const { text } = lexer;
  if (!hasAt(text, start, "=begin") || (start > 0 && text[start - 1] !== LF)) return NO_MATCH;
  let at = lineEnd(text, start);
  while (at < text.length && !hasAt(text, at + 1, "=end")) at = lineEnd(text, at + 1);
  return lexer.isCutOff(at) ? lexer.starve(start) : lineEnd(text, Math.min(at + 1, text.length));
}

/** Where a name that may end in `?` or `!` ends, given the end of its letters. */
function suffixEnd(text: Uint8Array, at: number): number {
  const byte = peek(text, at), next = peek(text, at + 1), third = peek(text, at + 2);
  const isOperator = next === EQUALS && third !== GREATER && third !== TILDE && third !== EQUALS;
  return (byte === QUESTION || byte === BANG) && !isOperator ? at + 1 : at;
}

function suffixed(lexer: Lexer, start: number, at: number): number {
  const isVariable = !isLetter(lexer.text[start], "a", "z") && lexer.text[start] !== UNDERSCORE;
  return lexer.word(start, isVariable ? at : suffixEnd(lexer.text, at));
}

const OPERATOR_NAMES = splitWords(
  "[]= [] <=> === == =~ != !~ ** +@ -@ << >> <= >= + - * / % & | ^ < > ~ ! `",
);

/** Lexes a symbol, which is a string. The colon of `key:value` and of `a ? b :c` opens none. */
function symbol(lexer: Lexer, at: number): number {
  const { text } = lexer, next = peek(text, at + 1);
  if (next === COLON) {
    // A `::` that no name touches starts at the top level.
    const isAccess = lexer.after === After.Value && at > 0 && !isBlank(text[at - 1]);
    return lexer.fixed(at, at + 2, isAccess ? After.Access : After.Operator);
  }
  const touches = at > 0 && lexer.after === After.Value && text[at - 1] > SPACE;
  if (touches || next <= SPACE) return NO_MATCH;
  if (next === QUOTE || next === APOSTROPHE) {
    return template(lexer, next === QUOTE ? DOUBLE : SINGLE, at, at + 2);
  }
  let start = at + 1;
  while (peek(text, start) === AT || peek(text, start) === DOLLAR) start++;
  let end = wordEnd(text, start, false);
  if (end === start) {
    const operator = OPERATOR_NAMES.find((name) => hasAt(text, at + 1, name));
    return operator ? lexer.value(Kind.String, at, at + 1 + operator.length) : NO_MATCH;
  }
  const after = peek(text, end + 1);
  const isSetter = peek(text, end) === EQUALS && after !== EQUALS && after !== TILDE &&
    after !== GREATER;
  end = isSetter ? end + 1 : suffixEnd(text, end);
  return lexer.value(Kind.String, at, end);
}

/** Lexes a character such as `?a` or `?\n`. */
function character(lexer: Lexer, at: number): number {
  const { text } = lexer, next = peek(text, at + 1);
  if (next <= SPACE || !mayOpen(lexer, at, 1)) return NO_MATCH;
  if (next === BACKSLASH && peek(text, at + 2) > SPACE) {
    const end = Math.max(nameEnd(text, at + 2, false), characterEnd(text, at + 2));
    const isControl = peek(text, end) === MINUS && peek(text, end + 1) > SPACE && end === at + 3 &&
      "CM".includes(String.fromCharCode(text[at + 2]));
    return lexer.value(Kind.Character, at, isControl ? characterEnd(text, end + 1) : end);
  }
  const end = characterEnd(text, at + 1);
  return nameEnd(text, at + 1, false) > end ? NO_MATCH : lexer.value(Kind.Character, at, end);
}

/** Lexes a global variable, such as `$stdout`, `$1` or `$'`. */
function global(lexer: Lexer, at: number): number {
  const { text } = lexer, next = peek(text, at + 1);
  const end = nameEnd(text, next === MINUS ? at + 2 : at + 1, false);
  if (end > at + 1) return lexer.value(Kind.Name, at, end);
  return next > SPACE && next <= TILDE ? lexer.value(Kind.Name, at, at + 2) : NO_MATCH;
}

/** A reserved word's length, first letter and last letter tell what may follow it. */
function keyOf(length: number, first: number, last: number): number {
  return length << 10 | (first & 31) << 5 | last & 31;
}

const AFTER_KEYWORD = new Uint8Array(keyOf(9, 0, 0)).fill(After.Operator);
for (
  const [words, after] of [
    ["def alias undef", AFTER_DEF],
    ["end self nil true false super yield __FILE__ __LINE__", After.Value],
  ] as const
) {
  for (const word of splitWords(words)) {
    AFTER_KEYWORD[keyOf(word.length, word.charCodeAt(0), word.charCodeAt(word.length - 1))] = after;
  }
}

/** A reserved word may name a method or a key. */
function keyword(lexer: Lexer, start: number, end: number): void {
  const { text, after } = lexer, next = peek(text, end);
  const isKey = next === COLON && peek(text, end + 1) !== COLON;
  if (after === After.Access || isKey || (after === AFTER_DEF && next !== DOT)) {
    lexer.name(start, end);
  } else if (text[start] === UNDERSCORE && hasAt(text, start, "__END__")) lexer.state = OVER;
  else lexer.fixed(start, end, AFTER_KEYWORD[keyOf(end - start, text[start], text[end - 1])]);
}

const syntax: Syntax<Lexer> = {
  keywords: new WordSet(`__END__ __FILE__ __LINE__ alias and begin break case class def
    defined? do else elsif end ensure false for if in module next nil not or redo rescue retry return
    self super then true undef unless until when while yield`),
  operators: `${ARITHMETIC} ${BITWISE} >= >> >>= && || &&= ||= ** **= === <=> =~ !~ => -> .. ...`,
  access: ". &. ::",
  extendedNames: false,
  comments: "none",
  numbers: { point: "before-digit" },
  rules: {
    '"': (lexer, at) => template(lexer, DOUBLE, at, at + 1),
    "'": quoted({ quote: APOSTROPHE, multiline: true, escape: "splice" }),
    "`": (lexer, at) =>
      lexer.after === AFTER_DEF || lexer.after === After.Access
        ? NO_MATCH
        : template(lexer, COMMAND, at, at + 1),
    "#": lineComment,
    "\n": lineFeed,
    "/": regex,
    "%": percent,
    ":": symbol,
    "?": character,
    "$": global,
  },
  prefixed: suffixed,
  keyword,
  first(lexer, at) {
    if (lexer.after === After.Unsure) lexer.after = After.Operator;
    return at;
  },
  tune(tables) {
    assign(tables, "@", Action.Letter);
    assign(tables, "?!", Action.Quoting);
    pairRule(tables, "<", "<", heredoc);
    pairRule(tables, "=", "b", blockComment);
  },
};

const ENDS_OPERAND = wordSet(`) ] } ${Word.LastPiece} self nil true false super yield return break
  next redo retry __file__ __line__`);
const STARTS_ARGUMENT = wordSet("[ -> nil true false self not defined? def case __file__ super");
/** These start an argument if they touch what follows. */
const PREFIXES = wordSet("* ** & - ! ~ ::");
const ENDS_CALL = wordSet(`) ] } ; ${Word.MiddlePiece} ${Word.LastPiece} end then and or else elsif
  when ensure in`);
const TAKES_BLOCK = new Set(["", ")", "super"]);
const BRACKETS = wordSet(`( [ { ${Word.List} ${Word.FirstPiece} | parameters`);
const HEADED = wordSet("if unless while until for case class module");
const LOOPS = wordSet("while until for");
const IN_NAMES = wordSet("= ]");
const MODIFIERS = wordSet("if unless while until rescue");

interface Frame {
  /** The keyword or bracket that opened it, `"call"` for arguments, or `"|"` for parameters. */
  opener: string;
  /** What ends the header that it is in: a brace, a label's end or a parenthesis. */
  awaits: string;
  /** For a heredoc's body, whether an operand precedes it. */
  followsOperand?: boolean;
}

/**
 * Gives every block braces, and every call parentheses. `when`, `rescue` and `ensure` become labels,
 * and a modifier such as the `if` of `a if b` becomes an operator.
 */
class RubyShaper extends Shaper {
  readonly #frames: Frame[] = [];
  #frame: Frame = { opener: "begin", awaits: "" };
  /** Whether an operand preceded the heredoc's body that the last token ended. */
  #beforeBody: boolean | undefined;
  /** The depth at which a `->` awaits its block, or -1. */
  #lambda = -1;

  constructor(source: Tokenized) {
    super(source, "{");
  }

  protected override pauses(resumes: boolean): boolean {
    return super.pauses(resumes) || (this.lastByte === HASH && this.touches(1) && this.isName(1));
  }

  protected read(): void {
    const { word } = this;
    let followsOperand = this.#beforeBody ?? (this.last === "" || ENDS_OPERAND.has(this.last));
    const isBody = this.kind === Kind.String && this.firstByte() === LF;
    this.#beforeBody = undefined;
    if (isBody) {
      if (word === "") this.#beforeBody = followsOperand;
      else this.#open(word).followsOperand = followsOperand;
      return this.keep();
    }
    const endsLine = (followsOperand || this.last === "rescue") && this.startsLine();
    if (endsLine && word !== "." && word !== "&." && this.#endLine()) followsOperand = false;
    else if (!endsLine && this.#startsArguments()) {
      this.#open("call");
      this.addHere("(");
      followsOperand = false;
    }
    if (word === "") return this.keep();
    const isModifier = followsOperand && MODIFIERS.has(word);
    if (isModifier || ENDS_CALL.has(word)) this.#endCalls();
    if (isModifier) this.put(`.${word}`);
    else this.#readWord(followsOperand);
  }

  protected override finish(): void {
    this.#endCalls();
    if (this.#frame.awaits === ")") this.add(")");
  }

  #readWord(followsOperand: boolean): void {
    const { word } = this, frame = this.#frame;
    switch (word) {
      case "(":
      case "[":
      case Word.FirstPiece:
        this.#open(word);
        return this.keep();
      case "{":
        if (TAKES_BLOCK.has(this.last) && followsOperand) return this.#openBlock();
        if (this.#lambda === this.#frames.length) return this.#openBlock();
        this.#open(Word.List);
        return this.put(Word.List);
      case "do":
        if (this.#lambda !== this.#frames.length) this.#endCalls();
        return LOOPS.has(this.#frame.opener) && this.#frame.awaits !== ""
          ? this.#endHeader(true)
          : this.#openBlock();
      case ")":
      case "]":
      case "}":
      case Word.LastPiece:
        this.#beforeBody = frame.followsOperand;
        if (BRACKETS.has(frame.opener)) this.#close();
        this.keep();
        return frame.opener === "parameters" ? this.#openBody() : undefined;
      case "end":
        if (frame.awaits !== "") this.#endHeader(false);
        if (!BRACKETS.has(frame.opener)) this.#close();
        return this.put("}");
      case "|":
        if (frame.opener !== "|") return this.keep();
        this.#close();
        return this.put(Word.LabelEnd);
      case ";":
        if (frame.opener === "|") return this.put(",");
        return frame.awaits === "" ? this.endStatement() : this.#endHeader(false);
      case "then":
        return frame.awaits === "" ? undefined : this.#endHeader(true);
      case "->":
        this.#lambda = this.#frames.length;
        return this.keep();
      case "def":
        return this.#readDefinition();
      case "begin":
        this.#open(word);
        this.keep();
        return this.add("{");
      case "elsif":
      case "else":
        if (frame.opener !== "if" && frame.opener !== "unless") return this.#readLabel();
        this.add("}");
        this.keep();
        frame.awaits = word === "else" ? "" : "{";
        return word === "else" ? this.add("{") : undefined;
      case "in":
        return frame.opener === "case" && (!followsOperand || frame.awaits === "{")
          ? this.#readLabel()
          : this.keep();
      case "when":
      case "rescue":
      case "ensure":
        return this.#readLabel();
      default:
        if (HEADED.has(word)) this.#open(word).awaits = "{";
        this.keep();
    }
  }

  #open(opener: string): Frame {
    this.#frames.push(this.#frame);
    return this.#frame = { opener, awaits: "" };
  }

  #close(): void {
    this.#frame = this.#frames.pop() ?? this.#frame;
  }

  #openBlock(): void {
    this.#lambda = -1;
    this.#open(this.word);
    this.put("{");
    const bars = this.wordAt(1);
    if (bars === "|" || bars === "||") this.advance();
    if (bars === "|") this.#open(bars);
  }

  /** Whether the current token is the first argument of a call without parentheses. */
  #startsArguments(): boolean {
    const { word, last } = this, first = this.firstByte(-1);
    const isMethod = last === ""
      ? this.isName(-1) && first !== AT && first !== DOLLAR
      : last === "super" || last === "yield";
    if (!isMethod || this.#frame.opener === "|" || this.#frame.awaits === ")") return false;
    if (word === "" || word === Word.FirstPiece) return true;
    return !this.touches() &&
      (STARTS_ARGUMENT.has(word) || (PREFIXES.has(word) && this.touches(1)));
  }

  #endCalls(): void {
    for (; this.#frame.opener === "call"; this.#close()) this.add(")");
  }

  /** Ends what a line's end ends, and says whether that is a statement or a header. */
  #endLine(): boolean {
    this.#endCalls();
    const { opener, awaits } = this.#frame;
    if (awaits !== "") this.#endHeader(false);
    else if (opener === "[" || opener === Word.List || opener === "|") return false;
    else if (opener !== "(" || this.word !== ")") this.endStatement();
    return true;
  }

  /** Opens the body that a header awaits: with the current token if it `isMarked`. */
  #endHeader(isMarked: boolean): void {
    const { awaits } = this.#frame;
    this.#frame.awaits = "";
    if (awaits === ")") this.add(")");
    if (isMarked) this.put(awaits);
    else this.add(awaits === ")" ? "{" : awaits);
  }

  #readLabel(): void {
    const { word } = this;
    if (this.#frame.awaits !== "") this.#endHeader(false);
    this.endStatement();
    this.put(word === "in" || word === "else" ? `${word}:` : word);
    if (word === "else" || word === "ensure") this.add(Word.LabelEnd);
    else this.#frame.awaits = Word.LabelEnd;
  }

  /** Reads from `def` to the parameters. An operator, or a setter's `name=`, becomes one name. */
  #readDefinition(): void {
    const frame = this.#open("def");
    this.keep();
    for (let part = 0; this.wordAt(2 - part) === "." && part < 2; part++) {
      this.advance();
      this.keep();
    }
    if (!this.advance()) return;
    let parts = 0;
    for (; this.touches(1) && (IN_NAMES.has(this.wordAt(1)) || this.isNamed("@", 1)); parts++) {
      this.advance();
    }
    if (parts === 0 && this.isName()) this.keep();
    else this.putName(parts);
    if (this.wordAt(1) === "(" && !this.startsLine(1)) {
      this.advance();
      this.keep();
      this.#open("parameters");
    } else if (this.kindAt(1) !== Kind.Newline) {
      this.add("(");
      if (!this.startsLine(1) && this.wordAt(1) !== "=") return void (frame.awaits = ")");
      this.add(")");
      this.#openBody();
    }
  }

  /** After a method's parameters: opens its body, unless that is `= value`, which has no `end`. */
  #openBody(): void {
    if (this.wordAt(1) === "=") this.#close();
    else if (this.kindAt(1) !== Kind.Newline) this.add("{");
  }
}

const grammar: Grammar = {
  lines: "shaped",
  shape: (source) => new RubyShaper(source).shape(),
  binary: [
    ".. ...",
    "||",
    "&&",
    "<=> == === != =~ !~",
    "< > <= >=",
    "| ^",
    "&",
    "<< >>",
    "+ -",
    "* / %",
    "**",
  ],
  connectives: ".if .unless .while .until .rescue and or",
  assignments: `${ASSIGNMENTS} **= &&= ||=`,
  prefix: "! ~ + - * ** & :: not defined?",
  postfix: "",
  pairing: "=>",
  conditional: ["?", ":"],
  values: "self nil true false super yield -> __FILE__ __LINE__",
  primitives: "",
  predeclared: `private protected public module_function raise block_given? __dir__ __method__
    $stdin $stdout $stderr $LOAD_PATH $PROGRAM_NAME`,
  controls: "if unless while until for case begin",
  clauses: "elsif else",
  jumps: "return break next redo retry",
  labels: "when in: else: rescue ensure",
  functions: "def",
  types: "class module",
  blockExpressions: "always",
  quoteStyles: true,
};

const required: ImportRule = (reader, token) =>
  reader.is(token + 1, "=") || reader.is(token + 1, ".") ? 0 : reader.lineEnd(token);

export const RUBY: Definition = {
  syntax,
  grammar,
  imports: { require: required, require_relative: required, autoload: required },
};
