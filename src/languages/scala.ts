import {
  APOSTROPHE,
  BACKSLASH,
  characterEnd,
  DOLLAR,
  hasAt,
  LF,
  OPEN_BRACE,
  peek,
  QUOTE,
  runEnd,
  SLASH,
  STAR,
  UNDERSCORE,
  wordEnd,
  WordSet,
} from "./engine/characters.ts";
import { ASSIGNMENTS, type Grammar } from "./engine/grammar.ts";
import type { ImportRule } from "./engine/import_reader.ts";
import type { Definition } from "./engine/language.ts";
import type { Lexer } from "./engine/lexer.ts";
import { Word } from "./engine/shaped.ts";
import { character, piece, PLAIN, TEXT_BLOCK } from "./engine/strings.ts";
import { type Form, NO_MATCH, type Syntax } from "./engine/syntax.ts";
import { Shaper, wordSet } from "./kit/shaper.ts";
import { followsDollar, formOf, TEMPLATE, type Template, template } from "./kit/templates.ts";
import { byteSet, pairRule, quotedName } from "./kit/words.ts";
import { Kind, type Tokenized } from "./token_list.ts";

const SYMBOLS = "!#%&*+-/:<=>?@\\^|~";
const IS_SYMBOL = byteSet(SYMBOLS);
const RAW: Form = { ...TEXT_BLOCK, greedy: true, escape: "none" };

function string(lexer: Lexer, at: number): number {
  const form = hasAt(lexer.text, at, '"""') ? RAW : PLAIN;
  return piece(lexer, form, at, at + form.quotes);
}

const INTERPOLATED: Template = formOf(TEMPLATE, {
  multiline: false,
  mark: DOLLAR,
  hole(text, at, start) {
    const isBraced = peek(text, at + 1) === OPEN_BRACE;
    if (!isBraced && wordEnd(text, at + 1, false) === at + 1) return NO_MATCH;
    return followsDollar(text, at, start) ? NO_MATCH : at + (isBraced ? 2 : 1);
  },
});
const INTERPOLATED_BLOCK: Template = formOf(INTERPOLATED, {
  multiline: true,
  escapes: false,
  end: (text, at) => hasAt(text, at, '"""') ? runEnd(text, at, QUOTE) : NO_MATCH,
});

/** Lexes a string whose interpolator, such as `s`, is `[start, at)`. */
function interpolated(lexer: Lexer, start: number, at: number): number {
  const { text } = lexer;
  if (text[at] !== QUOTE || syntax.keywords.has(text, start, at)) return NO_MATCH;
  const isBlock = hasAt(text, at, '"""');
  return template(
    lexer,
    isBlock ? INTERPOLATED_BLOCK : INTERPOLATED,
    start,
    at + (isBlock ? 3 : 1),
  );
}

/** Lexes a character, or a symbol such as `'name`. The apostrophe of a quoted block is fixed. */
function apostrophe(lexer: Lexer, at: number): number {
  const { text } = lexer, next = peek(text, at + 1);
  if (next === LF || next === 0) return NO_MATCH;
  if (next === BACKSLASH || peek(text, characterEnd(text, at + 1)) === APOSTROPHE) {
    return character(lexer, at);
  }
  const end = wordEnd(text, at + 1, false);
  return end > at + 1 ? lexer.value(Kind.String, at, end) : NO_MATCH;
}

/** Any run of symbols is one operator. */
function operator(lexer: Lexer, at: number): number {
  const { text } = lexer;
  let end = at + 1;
  for (; IS_SYMBOL[peek(text, end)] === 1; end++) {
    const next = peek(text, end + 1);
    if (text[end] === SLASH && (next === SLASH || next === STAR)) break;
  }
  return lexer.fixed(at, end);
}

const syntax: Syntax<Lexer> = {
  keywords: new WordSet(`_ abstract case catch class def do else extends false final finally for
    forSome if implicit import lazy match new null object override package private protected return
    sealed super then this throw trait true try type val var while with yield`),
  operators: "",
  access: ".",
  extendedNames: true,
  comments: "nested",
  numbers: { point: "before-digit" },
  rules: { '"': string, "'": apostrophe, "`": quotedName },
  prefixed: interpolated,
  tune: (tables) => pairRule(tables, SYMBOLS, SYMBOLS, operator),
};

const ENDS_OPERAND = wordSet(`) ] } ${Word.LastPiece} _ this null true false return type`);
const CONTINUES = wordSet(`. , : = => <- <: >: ) ] } { else catch finally yield match extends with
  then forsome ${Word.MiddlePiece} ${Word.LastPiece}`);
const OPENS_REGION = wordSet(`= => ?=> <- : catch do else finally for if match return then throw try
  while yield with`);
/** After these, indented lines are a block even if they are one statement. */
const NEEDS_BLOCK = wordSet(": with match for");
const HEADS = wordSet("def val var class trait object type");
const IS_OPERATOR = /^[^\w()[\]{},;.'"@]+$/;
const TAB = 9;

interface Frame {
  /** Its bracket, or `"region"` for indented lines. */
  opener: string;
  /** The indentation of its current statement. In brackets, that of the current line. */
  column: number;
  /** For a region: the least indentation inside, and the slot of its brace. */
  least: number;
  slot: number;
  isBlock: boolean;
  /** Whether it holds only cases, which may be indented no more than their `match`. */
  hasFlatCases: boolean;
  /** The word that began the declaration whose `=` or body is still to come, or `"case"`. */
  head: string;
  /** Whether a `=>` would end the parameters of its block. */
  mayHaveParameters: boolean;
  /** The slots after the last `if`, and after the last `while` or `for`, or -1. */
  condition: number;
  loop: number;
  /** The slot after the brackets that directly follow one of those words, or an annotation. */
  headerEnd: number;
  /** Whether it is those brackets. */
  isHeader: boolean;
  /** Whether it holds the type parameters of a method. */
  isOfMethod: boolean;
}

function frameOf(opener: string, column: number): Frame {
  return {
    opener,
    column,
    least: column,
    slot: -1,
    isBlock: false,
    hasFlatCases: false,
    head: "",
    mayHaveParameters: opener === "{",
    condition: -1,
    loop: -1,
    headerEnd: -1,
    isHeader: false,
    isOfMethod: false,
  };
}

/**
 * Restates Scala 3 as Scala 2: indented statements gain braces, `if a then` gains parentheses, and
 * an `end` marker is the closing brace. One indented expression is only a wrapped line.
 */
class ScalaShaper extends Shaper {
  readonly #frames: Frame[] = [];
  #frame = frameOf("{", 0);
  /** The indentation of the current line. */
  #column = 0;
  /** The slot after the `=` of the last `def`, and after the last annotation. */
  #bodyStart = -1;
  #annotationEnd = -1;
  /** The slot after the name of the last `def`. */
  #nameEnd = -1;

  constructor(source: Tokenized) {
    super(source, "{$");
  }

  protected read(): void {
    if (this.startsLine() && !this.#readLineStart()) return;
    const { word } = this;
    if (word === "") return this.#readName();
    if (CLOSERS.has(word) || (word === "," && this.#isInParentheses())) this.#closeRegions(-1);
    const frame = this.#frame;
    switch (word) {
      case "(":
      case "[":
      case "{":
      case Word.FirstPiece:
        return this.#openBracket();
      case ")":
      case "]":
      case "}":
      case Word.LastPiece:
        this.keep();
        this.#close();
        return frame.isOfMethod ? this.#addParameters() : undefined;
      case "if":
      case "while":
      case "for":
        this.keep();
        frame.mayHaveParameters = false;
        frame[word === "if" ? "condition" : "loop"] = this.reserve();
        return;
      case "then":
        return this.#endHeader("condition");
      case "do":
        return frame.loop < 0 ? this.keep() : this.#endHeader("loop");
      case "yield":
        if (frame.loop >= 0 && frame.headerEnd !== this.written) {
          this.fill(frame.loop, "(");
          this.add(")");
        }
        frame.loop = -1;
        break;
      case "case":
        if (this.wordAt(1) === "class" || this.wordAt(1) === "object") break;
        if (frame.loop >= 0 || frame.isHeader) break;
        if (frame.opener !== "(" && this.last !== "catch") this.#endStatement();
        frame.head = word;
        frame.isBlock = true;
        break;
      case "=>":
        if (frame.head !== "case" && !frame.mayHaveParameters) break;
        frame.head = "";
        frame.mayHaveParameters = false;
        frame.condition = -1;
        return this.put(Word.LabelEnd);
      case "=":
        if (frame.head === "def") this.#bodyStart = this.written + 1;
        frame.head = "";
        frame.mayHaveParameters = false;
        break;
      case "@":
        if (frame.head === "") this.#annotationEnd = this.written + 2;
        break;
      case ";":
        if (frame.opener !== "(") return this.#endStatement();
        break;
      case "def":
        return this.#readDefinition();
      default:
        if (HEADS.has(word) && this.last !== ".") {
          frame.head = word;
          frame.mayHaveParameters = false;
        }
    }
    this.keep();
  }

  protected override finish(): void {
    this.#closeRegions(-1);
  }

  #readName(): void {
    const declares = this.isNamed("given") || this.isNamed("enum") || this.isNamed("extension");
    if (declares && this.isAtStatement) {
      this.#frame.head = this.isNamed("extension") ? "extension" : "class";
    }
    this.keep();
    if (this.wordAt(-1) === "." && this.written === this.#annotationEnd + 2) {
      this.#annotationEnd += 2;
    }
  }

  #isInParentheses(): boolean {
    if (this.#frame.opener !== "region" || this.#frame.head !== "") return false;
    const around = this.#frames.at(-1)!.opener;
    return around === "(" || (around === "region" && this.#frames.at(-2)?.opener === "(");
  }

  #openBracket(): void {
    const outer = this.#frame, { word, written } = this;
    const isBody = word === "{" && written === this.#bodyStart;
    const isHeader = written - 1 === outer.condition || written - 1 === outer.loop ||
      (written === this.#annotationEnd && this.touches());
    if (word === "{" && outer.head !== "case") outer.head = "";
    this.#frames.push(outer);
    this.#frame = frameOf(word === Word.FirstPiece ? "{" : word, this.#column);
    this.#frame.isHeader = isHeader;
    this.#frame.isOfMethod = word === "[" && written === this.#nameEnd;
    this.#frame.mayHaveParameters &&= !isBody;
    if (isBody) this.erase(written - 1);
    this.keep();
  }

  #close(): void {
    const { isHeader } = this.#frame;
    this.#frame = this.#frames.pop() ?? this.#frame;
    if (isHeader) this.#frame.headerEnd = this.written;
  }

  /** Reads a `then` or a `do`, which is the closing parenthesis if the header has none. */
  #endHeader(which: "condition" | "loop"): void {
    const frame = this.#frame;
    if (frame[which] >= 0 && frame.headerEnd !== this.written) {
      this.fill(frame[which], "(");
      this.put(")");
    }
    frame[which] = -1;
    frame.headerEnd = this.written;
  }

  #endStatement(): void {
    const frame = this.#frame;
    frame.isBlock ||= !this.isAtStatement;
    frame.mayHaveParameters = false;
    frame.condition = frame.loop = -1;
    frame.head = "";
    this.endStatement();
  }

  /** Opens and closes regions, and ends a statement. Returns false after an `end` marker. */
  #readLineStart(): boolean {
    const column = this.#column = this.#indentation(), { word } = this;
    if (this.#opensRegion(column)) return true;
    const closed = this.#closeRegions(column), frame = this.#frame;
    if (
      this.isNamed("end") && !this.startsLine(1) && this.startsLine(2) &&
      !IS_OPERATOR.test(this.wordAt(1)) && !CLOSERS.has(this.wordAt(1))
    ) {
      this.advance();
      if (!closed) return false;
      this.erase(this.written - 1);
      this.put("}", 1);
      return false;
    }
    if (frame.opener === "(" || frame.opener === "[") frame.column = column;
    else if (this.isAtStatement && word !== "}") frame.column = column;
    else if (this.#endsStatement()) {
      this.#endStatement();
      frame.column = column;
    }
    return true;
  }

  #endsStatement(): boolean {
    const { word, last, written } = this, frame = this.#frame;
    // As in `import a.*` and `unary_!`.
    const isMember = this.touches(-1) && IS_OPERATOR.test(last) && last !== ":" &&
      (this.wordAt(-2) === "." ||
        this.text[this.tokens.starts[this.at - 1] - 1] === UNDERSCORE && this.isName(-2));
    const endsOperand = last === "" || ENDS_OPERAND.has(last) || isMember || last === "???";
    if (!endsOperand || written === frame.headerEnd || written === this.#annotationEnd) {
      return false;
    }
    if (CONTINUES.has(word) || (word === "do" && frame.loop >= 0)) return false;
    if (frame.head === "case") return word !== "if" && word !== "|";
    if (frame.head !== "" && (word === "(" || this.isNamed("derives"))) {
      return frame.head === "val" || frame.head === "type";
    }
    return !IS_OPERATOR.test(word) || word === "???" || this.touches(1);
  }

  #opensRegion(column: number): boolean {
    const outer = this.#frame, { last, written, word } = this;
    const isExtension = outer.head === "extension" && last === ")" && word !== "(";
    const opens = OPENS_REGION.has(last) ||
      written === outer.headerEnd && written !== this.#annotationEnd || isExtension;
    const hasFlatCases = word === "case" && (last === "match" || last === "catch");
    if (!opens || word === "{" || (column <= outer.column && !hasFlatCases)) return false;
    if (last === ":" && outer.head !== "" && !BODIED.has(outer.head)) return false;
    if (last === "with" && !this.#startsMember()) return false;
    if (CONTINUES.has(word)) return false;
    const frame = frameOf("region", column);
    frame.hasFlatCases = column <= outer.column;
    frame.isBlock = NEEDS_BLOCK.has(last) || isExtension;
    frame.isHeader = last === "for" || last === "if" || last === "while";
    frame.mayHaveParameters = last === ":";
    const replaces = last === ":" || last === "with" || written === this.#bodyStart;
    frame.slot = replaces ? written - 1 : this.reserve();
    if (last === ":" || last === "with" || isExtension) outer.head = "";
    this.#frames.push(outer);
    this.#frame = frame;
    this.last = "{";
    return true;
  }

  /** Whether the current token starts a member, and so is not the type after a wrapped `with`. */
  #startsMember(): boolean {
    return this.kind === Kind.Fixed || this.isNamed("extension") || this.isNamed("inline");
  }

  /** Closes the regions that a line of this indentation leaves. Says if the last was a block. */
  #closeRegions(column: number): boolean {
    let isBlock = false;
    for (let frame = this.#frame; frame.opener === "region"; frame = this.#frame) {
      const leavesCases = frame.hasFlatCases && column === frame.least && this.word !== "case";
      if (column >= frame.least && !leavesCases) break;
      if ((isBlock = frame.isBlock)) {
        this.fill(frame.slot, "{");
        this.add("}");
      } else frame.isHeader = false;
      this.#close();
    }
    return isBlock;
  }

  #indentation(): number {
    const { text } = this, start = this.tokens.starts[this.at];
    let first = start;
    while (first > 0 && text[first - 1] !== LF) first--;
    let column = 0;
    for (; text[first] <= 0x20 && first < start; first++) column += text[first] === TAB ? 8 : 1;
    return column;
  }

  /** Reads `def` and its name, which may be an operator. A method always gains parentheses. */
  #readDefinition(): void {
    this.#frame.head = "def";
    this.#frame.mayHaveParameters = false;
    this.keep();
    if (!this.advance()) return;
    // As in `unary_!` and `name_=`.
    const hasSuffix = this.lastByte === UNDERSCORE && this.touches(1) &&
      IS_OPERATOR.test(this.wordAt(1)) && this.wordAt(1) !== ":";
    if (hasSuffix) this.advance();
    this.putName(Number(hasSuffix));
    this.#nameEnd = this.written;
    this.#addParameters();
  }

  #addParameters(): void {
    if (this.wordAt(1) !== ":" && this.wordAt(1) !== "=") return;
    this.add("(");
    this.add(")");
  }
}

const CLOSERS = wordSet(`) ] } ${Word.MiddlePiece} ${Word.LastPiece}`);
const BODIED = wordSet("class trait object extension");

const grammar: Grammar = {
  lines: "shaped",
  shape: (source) => new ScalaShaper(source).shape(),
  binary: [
    "match",
    "to until by eq ne orElse andThen",
    "|| |",
    "^",
    "&& &",
    "== != === =!=",
    "< > <= >= << >> >>>",
    ":: ::: :+ +: :++",
    "+ - ++ -- ->",
    "* / %",
  ],
  assignments: `${ASSIGNMENTS} ++= --= ::= :+= +:= := <-`,
  prefix: "! ~ + -",
  postfix: "",
  arrow: "=>",
  values: "this super null true false _ ???",
  primitives: "Unit Boolean Byte Char Short Int Long Float Double",
  predeclared: "given using enum extension inline opaque transparent derives export",
  controls: "if for while do try",
  clauses: "else catch finally",
  jumps: "return throw yield",
  labels: "case",
  declarers: "val var",
  functions: "def",
  types: "class trait object enum given",
  scopes: "package",
  annotation: "@",
  parenthesizedHeaders: true,
  blockExpressions: "always",
  anonymousClasses: true,
  namedArguments: true,
};

/** An import ends with its line, or with the braces that the line opens. */
const imported: ImportRule = (reader, token) => {
  const end = reader.lineEnd(token);
  if (reader.is(token + 1, "object") || reader.is(token, "package") && reader.is(end - 1, "{")) {
    return 0;
  }
  return reader.is(end - 1, "{") ? reader.past(end, "}") : end;
};

export const SCALA: Definition = {
  syntax,
  grammar,
  imports: { import: imported, package: imported },
};
