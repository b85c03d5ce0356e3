import { APOSTROPHE, HASH, peek, WordSet } from "./engine/characters.ts";
import { conditional } from "./engine/conditional.ts";
import { ASSIGNMENTS, type Grammar } from "./engine/grammar.ts";
import type { ImportRule } from "./engine/import_reader.ts";
import type { Definition } from "./engine/language.ts";
import type { Lexer } from "./engine/lexer.ts";
import { Word } from "./engine/shaped.ts";
import { piece, PLAIN, TEXT_BLOCK } from "./engine/strings.ts";
import { C_LIKE, type Form, NO_MATCH, type Syntax } from "./engine/syntax.ts";
import { Shaper, wordSet } from "./kit/shaper.ts";
import { pairRule } from "./kit/words.ts";
import { Kind, type Tokenized } from "./token_list.ts";

const RAW = 0x72;

/** The forms of string: an index has bits for apostrophes, three quotes, and no escapes. */
const FORMS: Form[] = Array.from({ length: 8 }, (_, bits): Form => ({
  ...(bits & 2 ? TEXT_BLOCK : PLAIN),
  quote: bits & 1 ? APOSTROPHE : PLAIN.quote,
  escape: bits & 4 ? "none" : "backslash",
  holes: bits & 4 ? "none" : "kotlin",
}));

/** Lexes a string whose prefix, which is `r` or empty, is `[start, at)`. */
function string(lexer: Lexer, start: number, at: number = start): number {
  const { text } = lexer, quote = text[at], isRaw = at > start;
  if (quote === HASH || (isRaw && (at > start + 1 || text[start] !== RAW))) return NO_MATCH;
  const isBlock = peek(text, at + 1) === quote && peek(text, at + 2) === quote;
  const form = FORMS[Number(quote === APOSTROPHE) + 2 * Number(isBlock) + 4 * Number(isRaw)];
  return piece(lexer, form, start, at + form.quotes);
}

const syntax: Syntax<Lexer> = {
  keywords: new WordSet(`assert break case catch class const continue default do else enum extends
    false final finally for if in is new null rethrow return super switch this throw true try var
    void while with`),
  operators: `${C_LIKE} => ?? ??= ~/ ~/= ... ...?`,
  access: ". ?. .. ?..",
  extendedNames: true,
  comments: "nested",
  numbers: { point: "before-digit" },
  rules: { '"': string, "'": string },
  prefixed: string,
  tune: (tables) => pairRule(tables, "?", ".", conditional),
};

const HEADED = wordSet("if for while switch catch");
const BEFORE_BLOCK = wordSet("else try finally do");
const ENDS_OPERAND = wordSet(`) ] } ${Word.LastPiece} this super null true false ++ --`);
/** The `?` of a type, the `!` after an operand, and the `=` of a constructor's initializer. */
const [NULLABLE, FORCED, INITIALIZES] = [".?", ".!", ":="];

interface Frame {
  /** The word before its bracket. */
  lead: string;
  isBlock: boolean;
  /** What the statement or item that is being read has come to. */
  stage: "head" | "initializers" | "expression" | "label";
}

/**
 * Tells blocks from the braces of maps, sets and named parameters. A closure with a block gains an
 * arrow, and a getter parentheses, so that they look as they do in C#.
 */
class DartShaper extends Shaper {
  readonly #frames: Frame[] = [];
  #frame: Frame = { lead: "", isBlock: true, stage: "head" };
  /** The word before the last parenthesis that was closed. */
  #closed = "";
  /** Whether a `switch` that is an expression awaits its braces. */
  #switches: number[] = [];

  constructor(source: Tokenized) {
    super(source, "{$");
  }

  protected override pauses(resumes: boolean): boolean {
    return super.pauses(resumes) && this.kindAt(1) !== Kind.Newline;
  }

  protected read(): void {
    const { word, last } = this, frame = this.#frame;
    switch (word) {
      case "":
        return this.#readName();
      case "(":
      case "[":
      case Word.FirstPiece:
        this.#open(false);
        return this.keep();
      case "{":
        return this.#readBrace();
      case ")":
      case "]":
      case "}":
      case Word.LastPiece:
        this.#closed = frame.lead;
        this.#frame = this.#frames.pop() ?? frame;
        return this.keep();
      case ";":
        frame.stage = "head";
        break;
      case "case":
      case "default":
        if (frame.isBlock) frame.stage = "label";
        break;
      case ":":
        if (frame.stage === "label") frame.stage = "head";
        else if (frame.isBlock && frame.stage === "head" && last === ")") {
          frame.stage = "initializers";
        }
        break;
      case "=":
        if (frame.stage === "initializers") return this.put(INITIALIZES);
        frame.stage = "expression";
        break;
      case "=>":
      case "return":
        frame.stage = "expression";
        break;
      case "switch":
        if (!frame.isBlock || frame.stage === "expression") {
          this.#switches.push(this.#frames.length);
        }
        break;
      case "?":
      case "!":
        if (!this.touches() || !(this.#followsOperand() || last === ">")) break;
        if (word === "!" || !this.#startsOperand()) return this.put(`.${word}`);
    }
    this.keep();
  }

  #followsOperand(): boolean {
    return this.last === "" || ENDS_OPERAND.has(this.last) || this.last === FORCED;
  }

  /** Whether an operand touches the current `?`, which makes it that of `a?b:c`. */
  #startsOperand(): boolean {
    return this.touches(1) && this.kindAt(1) !== Kind.Fixed;
  }

  #readName(): void {
    const isHead = this.#frame.isBlock && this.#frame.stage === "head";
    if (this.last === ")" && (this.isNamed("async") || this.isNamed("sync"))) {
      const star = Number(this.wordAt(1) === "*"), body = this.wordAt(1 + star);
      if (body !== "{" && body !== "=>") return this.keep();
      // Dart's `async` says no more than the `await` in the body does.
      if (star === 1) this.advance();
      return;
    }
    this.keep();
    if (isHead && this.isNamed("get", -1) && this.isName()) {
      this.add("(");
      this.add(")");
      this.#closed = "";
    } else if (isHead && this.isNamed("operator") && this.kindAt(1) === Kind.Fixed) {
      let parts = -1;
      for (; this.kindAt(1) === Kind.Fixed && IN_OPERATORS.test(this.wordAt(1)); parts++) {
        this.advance();
      }
      if (parts >= 0) this.putName(parts);
    }
  }

  #open(isBlock: boolean): void {
    const lead = this.last === ">" || this.isNamed("await", -1) ? "" : this.last;
    this.#frames.push(this.#frame);
    this.#frame = { lead, isBlock, stage: "head" };
  }

  #readBrace(): void {
    const { last } = this, frame = this.#frame, closed = last === ")" ? this.#closed : "";
    const isHead = frame.isBlock && frame.stage === "head";
    const isBody = frame.stage === "initializers" && this.#followsOperand();
    const isSwitch = closed === "switch" && this.#switches.at(-1) === this.#frames.length;
    if (isSwitch) this.#switches.pop();
    const isClosure = last === ")" && !HEADED.has(closed) && !isBody && (!isHead || closed !== "");
    const isBlock = isClosure || isBody || (isHead && !isSwitch && last !== "const") ||
      (frame.isBlock && BEFORE_BLOCK.has(last));
    if (isClosure) this.add("=>");
    else if (isBody) frame.stage = "head";
    this.#open(isBlock);
    if (isBlock) this.keep();
    else this.put(Word.List);
  }
}

const IN_OPERATORS = /^[-+*/%<>=&|^~[\]]+$/;

const grammar: Grammar = {
  lines: "free",
  shape: (source) => new DartShaper(source).shape(),
  binary: [
    INITIALIZES,
    "??",
    "||",
    "&&",
    "== !=",
    "< > <= >= is as",
    "|",
    "^",
    "&",
    "<< >> >>>",
    "+ -",
    "* / % ~/",
  ],
  assignments: `${ASSIGNMENTS} >>>= ??= ~/=`,
  prefix: "! ~ - ++ -- ... ...? await const",
  postfix: `++ -- ${NULLABLE} ${FORCED}`,
  arrow: "=>",
  conditional: ["?", ":"],
  values: "this super null true false assert",
  primitives: "void bool int double num dynamic",
  predeclared: "late required static abstract factory get set operator override import export part",
  controls: "if for while do switch try",
  clauses: "else on catch finally",
  jumps: "return throw rethrow yield break continue",
  labels: "case default",
  declarers: "var",
  types: "class enum mixin extension",
  annotation: "@",
  parenthesizedHeaders: true,
  methods: true,
  typeFirst: true,
  casts: false,
  generics: true,
  singleTuples: true,
  quoteStyles: true,
};

const directive: ImportRule = (reader, token) =>
  reader.isString(token + 1) || reader.is(token + 1, "of") ? reader.past(token, ";") : 0;

export const DART: Definition = {
  syntax,
  grammar,
  imports: {
    import: directive,
    export: directive,
    part: directive,
    library: (reader, token) => reader.pathList(token),
  },
};
