import {
  BACKSLASH,
  blanksEnd,
  CLOSE_PAREN,
  COLON,
  COMMA,
  hasAt,
  HASH,
  LF,
  peek,
  QUOTE,
  SLASH,
  SPACE,
  wordEnd,
  WordSet,
} from "./engine/characters.ts";
import { ASSIGNMENTS, type Grammar } from "./engine/grammar.ts";
import type { ImportRule } from "./engine/import_reader.ts";
import type { Definition } from "./engine/language.ts";
import type { Lexer } from "./engine/lexer.ts";
import { Word } from "./engine/shaped.ts";
import { After, ARITHMETIC, BITWISE, NO_MATCH, Open, type Syntax } from "./engine/syntax.ts";
import { Action } from "./engine/tables.ts";
import { Shaper, wordSet } from "./kit/shaper.ts";
import { closedBy, formOf, TEMPLATE, type Template, template } from "./kit/templates.ts";
import { assign, quotedName } from "./kit/words.ts";
import { Kind, type Tokenized } from "./token_list.ts";

/** More `#` than this open no literal, so that time stays linear. */
const MOST_HASHES = 16;

/** The form of a string between so many quotes and `#`. An escape takes as many `#`. */
function stringForm(quotes: number, hashes: number): Template {
  const hole = `\\${"#".repeat(hashes)}(`;
  return formOf(TEMPLATE, {
    end: closedBy('"'.repeat(quotes) + "#".repeat(hashes)),
    multiline: quotes > 1,
    escapes: hashes === 0,
    mark: BACKSLASH,
    hole: closedBy(hole),
  });
}

const [LINE, BLOCK] = [stringForm(1, 0), stringForm(3, 0)];

function string(lexer: Lexer, at: number): number {
  const isBlock = hasAt(lexer.text, at, '"""');
  return template(lexer, isBlock ? BLOCK : LINE, at, at + (isBlock ? 3 : 1));
}

const DIRECTIVES = new WordSet("if else elseif endif");

/** Lexes a raw string or regular expression, a directive, or a macro's name such as `#expect`. */
function hash(lexer: Lexer, at: number): number {
  const { text } = lexer;
  let open = at;
  while (peek(text, open) === HASH && open - at < MOST_HASHES) open++;
  if (peek(text, open) === QUOTE) {
    const quotes = hasAt(text, open, '"""') && peek(text, blanksEnd(text, open + 3)) === LF ? 3 : 1;
    return template(lexer, stringForm(quotes, open - at), at, open + quotes);
  }
  if (peek(text, open) === SLASH) {
    const end = closedBy(`/${"#".repeat(open - at)}`);
    return template(
      lexer,
      formOf(TEMPLATE, { kind: Kind.Regex, closer: SLASH, end }),
      at,
      open + 1,
    );
  }
  const end = wordEnd(text, at + 1, false);
  if (end === at + 1) return NO_MATCH;
  return DIRECTIVES.has(text, at + 1, end) ? lexer.fixed(at, end) : lexer.value(Kind.Name, at, end);
}

/** Lexes `/a/` where an operand is due. In `reduce(1, /)` the slash is an operator. */
function regex(lexer: Lexer, at: number): number {
  const { text, after } = lexer, first = peek(text, at + 1);
  const isOperator = first <= SPACE || first === CLOSE_PAREN || first === COMMA;
  if (after > After.Separator || isOperator || at < lexer.noRegexBefore) return NO_MATCH;
  // After `a!` or `a?`, a slash that touches divides.
  if (at > 0 && "!?>".includes(String.fromCharCode(text[at - 1]))) return NO_MATCH;
  let end = at + 1;
  for (; end < text.length && text[end] !== LF; end++) {
    if (text[end] === SLASH && text[end - 1] !== SPACE) return lexer.value(Kind.Regex, at, end + 1);
    if (text[end] === BACKSLASH && peek(text, end + 1) !== LF) end++;
  }
  lexer.noRegexBefore = end;
  return NO_MATCH;
}

const PREPOSITIONS = new WordSet("for in");
const OPERANDS = new WordSet("self Self super nil true false _");

/** A reserved word may name a member, or label an argument. */
function keyword(lexer: Lexer, start: number, end: number): void {
  const { text } = lexer, isOperand = OPERANDS.has(text, start, end);
  const isParameter = lexer.open === Open.Bracket && PREPOSITIONS.has(text, start, end);
  const colon = isParameter ? wordEnd(text, blanksEnd(text, end), false) : end;
  const isLabel = peek(text, colon) === COLON && !isOperand && !hasAt(text, start, "default");
  if (lexer.after === After.Access || isLabel) lexer.name(start, end);
  else if (hasAt(text, start, "func")) lexer.fixed(start, end, After.Element); // As in `func /(`.
  else lexer.fixed(start, end, isOperand ? After.Value : After.Operator);
}

const syntax: Syntax<Lexer> = {
  keywords: new WordSet(
    `Self _ as associatedtype await break case catch class continue default defer
    deinit do else enum extension fallthrough false fileprivate for func guard if import in init inout
    internal is let nil operator private protocol public repeat rethrows return self static struct
    subscript super switch throw throws true try typealias var where while`,
  ),
  operators: `${ARITHMETIC} ${BITWISE} && || === !== ?? -> ... ..< ~= &+ &- &* &+= &-= &*= &<<`,
  access: ". ?.",
  extendedNames: false,
  comments: "nested",
  numbers: { point: "trailing", hexFloats: true },
  rules: { '"': string, "#": hash, "/": regex, "`": quotedName },
  keyword,
  holeCloser: CLOSE_PAREN,
  tune: (tables) => assign(tables, "$", Action.Letter),
};

/** A `?` or `!` that touches its operand, and so is no conditional or prefix. */
const [OPTIONAL, FORCED] = [".?", ".!"];
const ENDS_OPERAND = wordSet(
  `) ] } ${Word.LastPiece} ${OPTIONAL} ${FORCED} self super nil true false
  _ break continue fallthrough throws rethrows #else #endif`,
);
const CONTINUES = wordSet(`. ?. , : = ? ?? && || == != === !== -> { } ) ] as is in else catch where
  throws rethrows ${Word.MiddlePiece} ${Word.LastPiece}`);
/** These continue a statement unless they touch what follows, as prefixes do. */
const INFIXES = wordSet("+ - * / % & | ^ < > <= << += -= ... ..< &+ &- &* ~=");
const AFTER_BARE_RETURN = wordSet("case default #if #else #elseif #endif");

interface Frame {
  opener: string;
  /** Whether its braces are a `switch`'s, and whether the next braces in it are. */
  isSwitch: boolean;
  awaitsSwitch: boolean;
  /** Whether an `in` would end the parameters of a closure. */
  mayHaveParameters: boolean;
  isInLabel: boolean;
}

/** Finds where statements and labels end, and tells postfix operators from the others. */
class SwiftShaper extends Shaper {
  readonly #frames: Frame[] = [];
  #frame = frameOf("{", true);
  /** The slot after the last attribute, at which no statement ends, and the depth of that. */
  #attributeEnd = -1;
  #attributeDepth = -1;

  constructor(source: Tokenized) {
    super(source, "(");
  }

  protected read(): void {
    const { word } = this, frame = this.#frame;
    if (frame.opener === "{" && this.startsLine() && this.#endsStatement()) {
      this.endStatement();
      frame.mayHaveParameters = false;
    }
    switch (word) {
      case "(":
        if (this.written === this.#attributeEnd && this.touches()) {
          this.#attributeDepth = this.#frames.length;
        }
        return this.#open();
      case "[":
      case "{":
      case Word.FirstPiece:
        return this.#open();
      case ")":
      case "]":
      case "}":
      case Word.LastPiece:
        this.#frame = this.#frames.pop() ?? frame;
        this.keep();
        if (this.#attributeDepth !== this.#frames.length) return;
        this.#attributeDepth = -1;
        return void (this.#attributeEnd = this.written);
      case "@":
        this.#attributeEnd = this.written + 2;
        break;
      case "?":
      case "!":
        if (!this.touches()) break;
        if (this.last === "try" || this.last === "as") {
          this.fill(this.written - 1, this.last += word);
          return this.extend();
        }
        if (this.#followsOperand() || this.last === "init") return this.put(`.${word}`);
        break;
      case "switch":
      case "for":
        frame.awaitsSwitch = word === "switch";
        frame.mayHaveParameters = false;
        break;
      case "case":
      case "default":
        frame.isInLabel = frame.isSwitch && (this.isAtStatement || this.wordAt(-2) === "@");
        break;
      case ":":
      case "in":
        if (!(word === ":" ? frame.isInLabel : frame.mayHaveParameters)) break;
        frame.isInLabel = frame.mayHaveParameters = false;
        return this.put(Word.LabelEnd);
      case "func":
        return this.#readFunctionName();
    }
    this.keep();
  }

  #open(): void {
    const outer = this.#frame, isBrace = this.word === "{";
    this.#frames.push(outer);
    this.#frame = frameOf(this.word, isBrace && outer.awaitsSwitch);
    this.#frame.mayHaveParameters = isBrace;
    if (isBrace) outer.awaitsSwitch = false;
    this.keep();
  }

  #followsOperand(): boolean {
    const { last } = this;
    return last === "" || ENDS_OPERAND.has(last) ||
      ((last === ">" || last === "...") && this.touches(-1));
  }

  #endsStatement(): boolean {
    const { word } = this;
    if (this.wordAt(-2) === "operator") return word !== ":";
    if (this.last === "return") return AFTER_BARE_RETURN.has(word);
    if (!this.#followsOperand() || this.written === this.#attributeEnd) return false;
    if (this.isNamed("async") && this.wordAt(1) !== "let") return false;
    return !CONTINUES.has(word) && !(INFIXES.has(word) && !this.touches(1));
  }

  /** An operator that is being declared becomes one name. */
  #readFunctionName(): void {
    this.keep();
    if (this.kindAt(1) !== Kind.Fixed || this.wordAt(1) === "(") return;
    this.advance();
    let parts = 0;
    for (
      ;
      this.touches(1) && IN_OPERATORS.test(this.wordAt(1)) &&
      !(this.wordAt(1) === "<" && this.isName(2));
      parts++
    ) this.advance();
    this.putName(parts);
  }
}

const IN_OPERATORS = /^[-+*/%<>=!&|^~?.]+$/;

function frameOf(opener: string, isSwitch: boolean): Frame {
  return { opener, isSwitch, awaitsSwitch: false, mayHaveParameters: false, isInLabel: false };
}

const grammar: Grammar = {
  lines: "shaped",
  shape: (source) => new SwiftShaper(source).shape(),
  binary: [
    "||",
    "&&",
    "== != === !== < > <= >= ~=",
    "??",
    "is as as? as!",
    "... ..<",
    "+ - | ^ &+ &-",
    "* / % & &*",
    "<< >> &<<",
  ],
  assignments: `${ASSIGNMENTS} &+= &-= &*=`,
  prefix: "! ~ + - & . \\ ..< try try? try! await",
  postfix: `${OPTIONAL} ${FORCED}`,
  conditional: ["?", ":"],
  values: "self Self super nil true false _",
  primitives:
    `Bool Int Int8 Int16 Int32 Int64 UInt UInt8 UInt16 UInt32 UInt64 Float Double CGFloat`,
  predeclared: `$0 $1 $2 newValue oldValue get set willSet didSet async some any weak unowned lazy
    final open override mutating convenience required`,
  controls: "if guard for while repeat switch do defer",
  clauses: "else catch",
  jumps: "return throw break continue fallthrough",
  labels: "case default",
  declarers: "let var",
  functions: "func init deinit subscript",
  types: "class struct enum protocol extension actor",
  annotation: "@",
  generics: true,
  blockExpressions: "always",
};

const restOfLine: ImportRule = (reader, token) => reader.lineEnd(token);

export const SWIFT: Definition = {
  syntax,
  grammar,
  imports: {
    import: restOfLine,
    "@": (reader, token) => reader.is(token + 2, "import") ? reader.lineEnd(token) : 0,
  },
};
