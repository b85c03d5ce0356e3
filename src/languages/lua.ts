import {
  BACKSLASH,
  CLOSE_SQUARE,
  EQUALS,
  LF,
  MINUS,
  OPEN_SQUARE,
  peek,
  runEnd,
  SPACE,
  WordSet,
} from "./engine/characters.ts";
import type { Grammar } from "./engine/grammar.ts";
import type { ImportRule } from "./engine/import_reader.ts";
import type { Definition } from "./engine/language.ts";
import type { Lexer } from "./engine/lexer.ts";
import { Word } from "./engine/shaped.ts";
import { NO_MATCH, type Syntax } from "./engine/syntax.ts";
import { Action } from "./engine/tables.ts";
import { Shaper, wordSet } from "./kit/shaper.ts";
import { assign, lineComment, pairRule } from "./kit/words.ts";
import { Kind } from "./token_list.ts";

/** Where the text in the long brackets at `at`, such as `[==[`, ends. `NO_MATCH` if there are none. */
function longBracketsEnd(text: Uint8Array, at: number): number {
  const second = runEnd(text, at + 1, EQUALS);
  if (peek(text, at) !== OPEN_SQUARE || peek(text, second) !== OPEN_SQUARE) return NO_MATCH;
  for (let end = second; (end = text.indexOf(CLOSE_SQUARE, end + 1)) >= 0;) {
    const last = runEnd(text, end + 1, EQUALS);
    if (last - end === second - at && peek(text, last) === CLOSE_SQUARE) return last + 1;
  }
  return text.length;
}

const SKIP = 0x7a;

/** Lexes a string in quotes. A backslash hides a line feed, and `\z` all the blanks after it. */
function string(lexer: Lexer, start: number): number {
  const { text } = lexer, { length } = text, quote = text[start];
  for (let at = start + 1; at < length; at++) {
    const byte = text[at];
    if (byte === quote) return lexer.value(Kind.String, start, at + 1);
    if (byte === LF) return lexer.value(Kind.String, start, at);
    if (byte !== BACKSLASH || peek(text, ++at) !== SKIP) continue;
    while (at + 1 < length && text[at + 1] <= SPACE) at++;
  }
  return lexer.finished ? lexer.value(Kind.String, start, length) : lexer.starve(start);
}

function longString(lexer: Lexer, at: number): number {
  const end = longBracketsEnd(lexer.text, at);
  if (end === NO_MATCH) return NO_MATCH;
  return lexer.isCutOff(end) ? lexer.starve(at) : lexer.value(Kind.String, at, end);
}

function comment(lexer: Lexer, at: number): number {
  const { text } = lexer;
  if (peek(text, at + 1) !== MINUS) return NO_MATCH;
  const end = peek(text, at + 2) === OPEN_SQUARE ? longBracketsEnd(text, at + 2) : NO_MATCH;
  if (end === NO_MATCH) return lineComment(lexer, at);
  return lexer.isCutOff(end) ? lexer.starve(at) : end;
}

const syntax: Syntax<Lexer> = {
  keywords: new WordSet(`and break do else elseif end false for function goto if in local nil not or
    repeat return then true until while`),
  operators: "== ~= <= >= << >> // .. ... ::",
  access: ". :",
  extendedNames: false,
  comments: "none",
  numbers: { point: "always", hexFloats: true },
  rules: { '"': string, "'": string },
  tune(tables) {
    assign(tables, "()]{}", Action.Symbol); // No token depends on what is open.
    pairRule(tables, "-", "-", comment);
    pairRule(tables, "[", "[=", longString);
  },
};

const STARTS_STATEMENT = wordSet("local function if for while repeat return break goto do ::");
const ENDS_OPERAND = wordSet(") ] } nil true false ... break");

/** What is open: a block, a header that awaits one, a bracket, or one with more to do at its end. */
type Frame = "block" | "header" | "function" | "bracket" | "parameters" | "table" | "argument";

/** Lua has no semicolons, so a statement starts where an operand cannot go on. */
class LuaShaper extends Shaper {
  readonly #frames: Frame[] = [];

  protected read(): void {
    const { word, last } = this, frames = this.#frames, frame = frames.at(-1) ?? "block";
    const followsOperand = last === "" || ENDS_OPERAND.has(last);
    const isCalled = (last === "" && this.isName(-1)) || last === ")" || last === "]";
    if (frame === "block" && followsOperand && (this.isName() || STARTS_STATEMENT.has(word))) {
      this.endStatement();
    }
    switch (word) {
      case "":
        if (this.kind !== Kind.String || !isCalled) return this.keep();
        this.addHere("(");
        this.keep();
        return this.add(")");
      case "function":
        frames.push("function");
        return this.keep();
      case "if":
      case "for":
      case "while":
        frames.push("header");
        return this.keep();
      case "then":
      case "do":
        if (frame === "header") frames.pop();
        else if (word === "do") this.keep();
        frames.push("block");
        return frame === "header" || word === "then" ? this.put("{") : this.add("{");
      case "elseif":
      case "until":
        this.add("}");
        frames.pop();
        if (word === "elseif") frames.push("header");
        return this.keep();
      case "else":
      case "repeat":
        if (word === "else") this.add("}");
        else frames.push("block");
        this.keep();
        return this.add("{");
      case "end":
        while (frames.length > 0 && frames.pop() !== "block");
        return this.put("}");
      case "(":
      case "[":
        if (frame === "function") frames.pop();
        frames.push(frame === "function" ? "parameters" : "bracket");
        return this.keep();
      case "{":
        if (isCalled) this.addHere("(");
        frames.push(isCalled ? "argument" : "table");
        return this.put(Word.List);
      case ")":
      case "]":
      case "}":
        this.keep();
        if (frame !== "block") frames.pop();
        if (frame === "argument") this.add(")");
        if (frame !== "parameters" || this.kindAt(1) === Kind.Newline) return;
        frames.push("block");
        return this.add("{");
      case ";":
        return frame === "table" || frame === "argument" ? this.put(",") : this.endStatement();
      case "::":
        if (!this.isName(1) || this.wordAt(2) !== "::") return this.keep();
        this.keep();
        this.advance();
        this.keep();
        this.advance();
        return this.put(Word.LabelEnd);
      default:
        this.keep();
    }
  }
}

const grammar: Grammar = {
  lines: "shaped",
  shape: (source) => new LuaShaper(source).shape(),
  binary: ["or", "and", "< > <= >= ~= ==", "|", "~", "&", "<< >>", "..", "+ -", "* / // %", "^"],
  assignments: "=",
  prefix: "not # - ~",
  postfix: "",
  pairing: "=",
  values: "nil true false ...",
  primitives: "",
  predeclared: "_G _ENV _VERSION string table math io os coroutine debug package utf8 arg",
  controls: "if for while repeat do",
  clauses: "elseif else until",
  jumps: "return break goto",
  labels: "::",
  declarers: "local",
  functions: "function",
  types: "",
  bareTuples: true,
  quoteStyles: true,
};

/** `require "a"`, or that with a name for it, by itself on a line. */
const required: ImportRule = (reader, token) => {
  const call = reader.is(token, "local") && reader.is(token + 2, "=") ? token + 3 : token;
  const isRequired = reader.is(call, "require") &&
    reader.isString(reader.is(call + 1, "(") ? call + 2 : call + 1);
  return isRequired ? reader.lineEnd(token) : 0;
};

export const LUA: Definition = { syntax, grammar, imports: { local: required, require: required } };
