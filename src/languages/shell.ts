/**
 * The shell reads words, and what a word is depends on where it stands. So it has a loop of its own,
 * in place of the engine's. A command and a variable are names, and any other word is a string.
 */

import { toBytes } from "../utf8.ts";
import {
  APOSTROPHE,
  BACKQUOTE,
  BACKSLASH,
  BANG,
  blanksEnd,
  characterEnd,
  CLOSE_BRACE,
  CLOSE_PAREN,
  CLOSE_SQUARE,
  COLON,
  DOLLAR,
  EQUALS,
  GREATER,
  hasAt,
  HASH,
  isDigit,
  LESS,
  LF,
  MINUS,
  nameEnd,
  OPEN_BRACE,
  OPEN_PAREN,
  OPEN_SQUARE,
  peek,
  PLUS,
  QUOTE,
  SLASH,
  SPACE,
  splitWords,
  TAB,
  WordSet,
} from "./engine/characters.ts";
import type { Grammar } from "./engine/grammar.ts";
import type { ImportRule } from "./engine/import_reader.ts";
import type { Definition } from "./engine/language.ts";
import type { Lexer } from "./engine/lexer.ts";
import { Word } from "./engine/shaped.ts";
import { closeHole, resumeText } from "./engine/strings.ts";
import { NO_MATCH, Open, type Syntax } from "./engine/syntax.ts";
import { Shaper, wordSet } from "./kit/shaper.ts";
import {
  addHeredoc,
  endsLine,
  followsDollar,
  formOf,
  hasBytes,
  heredocBody,
  TEMPLATE,
  type Template,
  template,
  VERBATIM,
} from "./kit/templates.ts";
import { byteSet, lineComment } from "./kit/words.ts";
import { Kind, type Tokenized } from "./token_list.ts";

/** What the next word is. From `Arithmetic` on, the text is not made of words. */
const Place = {
  Command: 0,
  Argument: 1,
  /** After `local` and its like. */
  Declaration: 2,
  /** After `for`, `case` and `function`. */
  Variable: 3,
  Subject: 4,
  Function: 5,
  /** After a loop's variable, or the subject of a `case`. */
  LoopIn: 6,
  CaseIn: 7,
  Pattern: 8,
  /** Inside `[[ ]]`, and the parentheses of an array. */
  Test: 9,
  Array: 10,
  Arithmetic: 11,
  /** Inside `${ }`: at its name, at its operator, and in the text after that. */
  Parameter: 12,
  Operator: 13,
  Text: 14,
  /** In the text between the slashes of `${a/b/c}`. */
  Search: 15,
} as const;

/** What a bracket interrupted. */
interface Outer {
  closer: string;
  place: number;
  /** Whether the bracket is part of a word, and whether of a piece of a string. */
  isInWord: boolean;
  isHole: boolean;
}

class State {
  place: number = Place.Command;
  /** Whether the last token is part of a word that may go on. */
  isInWord = false;
  /** Whether the next word is the file of a redirection, and so leaves the place as it is. */
  isTarget = false;
  readonly outer: Outer[] = [];
  readonly heredocs: Template[] = [];

  open(closer: string, place: number, isInWord: boolean, isHole: boolean = false): void {
    this.outer.push({ closer, place: this.place, isInWord, isHole });
    this.place = place;
    this.isInWord = false;
  }

  get closer(): string {
    return this.outer.length === 0 ? "" : this.outer[this.outer.length - 1].closer;
  }
}

const BAR = 0x7c;
const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_";
const [IS_LETTER, IN_NAME] = [byteSet(LETTERS), byteSet(`${LETTERS}0123456789`)];
const SEPARATES = byteSet(" \t\n;&|()<>\0");
const ENDS_TEXT = byteSet(" \t\n;&|()<>\0\"'`$\\");
const ALWAYS_ENDS = byteSet(' \t\n;"');
const IS_SPECIAL = byteSet("0123456789@*#?$!-");
const IS_DEFAULT = byteSet("-=?+");
const IS_GLOB = byteSet("?*+@!");
const DECLARERS = "local declare typeset export readonly unset read";
/** The keywords, by the place that follows them. */
const KEYWORD_GROUPS: [words: string, next: number][] = [
  ["if then elif else fi while until do done esac time ! { }", Place.Command],
  [DECLARERS, Place.Declaration],
  ["[ return exit break continue", Place.Argument],
  ["for select", Place.Variable],
  ["case", Place.Subject],
  ["function", Place.Function],
  ["[[", Place.Test],
];
const KEYWORDS = new WordSet(KEYWORD_GROUPS.map(([words]) => words).join(" "));
const AFTER_KEYWORD = KEYWORD_GROUPS.flatMap(([words, next]) => splitWords(words).map(() => next));

const OPERATORS = splitWords(";;& <<< <<- &>> ;; ;& && || |& >> << >& <& &> >| <>");
const ARITHMETIC = splitWords("<<= >>= ** ++ -- << >> <= >= == != && || += -= *= /= %= &= |= ^=");
const EXPANSIONS = splitWords(":- := :? :+ ## %% // /# /% ^^ ,,");

function variableEnd(text: Uint8Array, at: number): number {
  const { length } = text;
  if (at >= length || IS_LETTER[text[at]] === 0) return at;
  do at++; while (at < length && IN_NAME[text[at]] === 1);
  return at;
}

/** Where the name at `at` ends if it is all of a `${ }`, or else `at`. */
function bracedNameEnd(text: Uint8Array, at: number): number {
  if (text[at - 1] !== OPEN_BRACE) return at;
  const end = variableEnd(text, at);
  return peek(text, end) === CLOSE_BRACE ? end : at;
}

/** Lexes the longest of `operators` that stands at `at`, or else one character. */
function operator(lexer: Lexer, at: number, operators: string[]): number {
  const { text } = lexer, first = text[at], second = peek(text, at + 1);
  for (let index = 0; second > SPACE && index < operators.length; index++) {
    const each = operators[index];
    if (each.charCodeAt(0) === first && hasAt(text, at, each)) {
      return lexer.fixed(at, at + each.length);
    }
  }
  return lexer.fixed(at, characterEnd(text, at));
}

/** Where the `${`, `$(`, `$((` or `$[` at `at` ends, or the `$` of a name, or else `NO_MATCH`. */
function expansionEnd(text: Uint8Array, at: number): number {
  const next = peek(text, at + 1);
  if (next === OPEN_PAREN) return peek(text, at + 2) === OPEN_PAREN ? at + 3 : at + 2;
  if (next === OPEN_BRACE || next === OPEN_SQUARE) return at + 2;
  return IS_LETTER[next] === 1 ? at + 1 : NO_MATCH;
}

/** Goes on after the opening of an expansion, which ends at `at`. */
function enter(lexer: Lexer, at: number, isHole: boolean): number {
  const { text } = lexer, state = lexer.state as State, last = text[at - 1];
  if (last === DOLLAR) return lexer.value(Kind.Name, at, variableEnd(text, at));
  if (last === OPEN_BRACE) state.open("}", Place.Parameter, true, isHole);
  else if (last === OPEN_SQUARE) state.open("]", Place.Arithmetic, true, isHole);
  else if (last === BACKQUOTE) state.open("`", Place.Command, true, isHole);
  else if (text[at - 2] === DOLLAR) state.open(")", Place.Command, true, isHole);
  else state.open("))", Place.Arithmetic, true, isHole);
  if (isHole) lexer.push(Open.Brace);
  return at;
}

const DOUBLE: Template = formOf(TEMPLATE, {
  mark: DOLLAR,
  otherMark: BACKQUOTE,
  hole(text, at, start) {
    if (text[at] === BACKQUOTE) return at + 1;
    const end = expansionEnd(text, at);
    return end === NO_MATCH || followsDollar(text, at, start) ? NO_MATCH : end;
  },
  isBare: (text, at) => text[at - 1] === DOLLAR || bracedNameEnd(text, at) > at,
  bare: (lexer, at) => lexer.value(Kind.Name, at, variableEnd(lexer.text, at)),
  enter: (lexer, at) => enter(lexer, at, true),
});
const ESCAPED: Template = formOf(TEMPLATE, { closer: APOSTROPHE });
const SINGLE: Template = formOf(ESCAPED, { escapes: false });

/** Lexes the quotes or the expansion at `at`, or returns `NO_MATCH` if there are none. */
function quotedPart(lexer: Lexer, at: number): number {
  const { text } = lexer, byte = text[at], next = peek(text, at + 1);
  if (byte === QUOTE) return template(lexer, DOUBLE, at, at + 1);
  if (byte === APOSTROPHE) return template(lexer, SINGLE, at, at + 1);
  if (byte === BACKQUOTE) return enter(lexer, lexer.fixed(at, at + 1), false);
  if (byte !== DOLLAR) return NO_MATCH;
  if (next === APOSTROPHE) return template(lexer, ESCAPED, at, at + 2);
  if (IS_SPECIAL[next] === 1) return lexer.fixed(at, at + 2);
  const end = expansionEnd(text, at);
  return end === NO_MATCH ? NO_MATCH : enter(lexer, lexer.fixed(at, end), false);
}

/** Where the unquoted text of a word ends. It includes patterns such as `@(a|b)`. */
function textEnd(text: Uint8Array, start: number): number {
  const { length } = text;
  for (let at = start, depth = 0;; at++) {
    while (at < length && ENDS_TEXT[text[at]] === 0) at++;
    if (at < length && at > start && ALWAYS_ENDS[text[at]] === 1) return at;
    const byte = peek(text, at), next = peek(text, at + 1);
    if (byte === BACKSLASH && !endsLine(text, at + 1)) at++;
    else if (byte === OPEN_PAREN && (depth > 0 || (at > start && IS_GLOB[text[at - 1]] === 1))) {
      depth++;
    } else if (byte === CLOSE_PAREN && depth > 0) depth--;
    else if (
      byte === DOLLAR && ENDS_TEXT[next] === 0 && IS_SPECIAL[next] === 0 &&
      expansionEnd(text, at) === NO_MATCH
    ) continue;
    else if (byte === DOLLAR && next !== OPEN_PAREN && SEPARATES[next] === 1) continue;
    else if (!(byte === BAR && depth > 0)) return at > start ? at : characterEnd(text, at);
  }
}

function isNumber(text: Uint8Array, start: number, end: number): boolean {
  while (start < end && isDigit(text[start])) start++;
  return start === end;
}

/** Lexes the first part of a word, and sets the place of the next word. */
function word(lexer: Lexer, state: State, at: number): number {
  const { text } = lexer, { place, isTarget } = state;
  const isBare = ENDS_TEXT[text[at]] === 0, end = isBare ? textEnd(text, at) : at;
  const next = peek(text, end),
    isWhole = isBare &&
      (SEPARATES[next] === 1 || (next === BACKQUOTE && state.closer === "`") ||
        (next === BACKSLASH));
  state.isInWord = true;
  state.isTarget = false;
  if (isWhole && isDigit(text[at]) && isNumber(text, at, end)) {
    const isDescriptor = next === LESS || next === GREATER;
    if (!isTarget && !isDescriptor) state.place = FOLLOWERS[place];
    return lexer.value(Kind.Number, at, end);
  }
  if (isTarget) return part(lexer, at, end);
  if (place === Place.Command || place === Place.Declaration) {
    const name = variableEnd(text, at), sign = peek(text, name);
    if (name > at && (sign === EQUALS || sign === OPEN_SQUARE || hasAt(text, name, "+="))) {
      lexer.value(Kind.Name, at, name);
      if (sign !== OPEN_SQUARE) return lexer.fixed(name, name + (sign === PLUS ? 2 : 1));
      state.open("]", Place.Arithmetic, true);
      return lexer.fixed(name, name + 1);
    }
    if (place === Place.Declaration && isWhole && name === end) {
      return lexer.value(Kind.Name, at, end);
    }
  }
  if (place === Place.Array && isSubscript(text, at)) {
    state.open("]", Place.Arithmetic, true);
    return lexer.fixed(at, at + 1);
  }
  state.place = FOLLOWERS[place];
  if (!isWhole || place === Place.Declaration || place === Place.Subject) {
    return part(lexer, at, end);
  }
  return wholeWord(lexer, state, place, at, end);
}

/** Whether the item of an array at `at` starts with `[key]=`. */
function isSubscript(text: Uint8Array, at: number): boolean {
  if (text[at] !== OPEN_SQUARE) return false;
  do at++; while (at < text.length && ENDS_KEY[text[at]] === 0);
  return hasAt(text, at, "]=") || hasAt(text, at, "]+=");
}

const ENDS_KEY = byteSet("[]\n");

/** The place that follows an ordinary word in each. */
const FOLLOWERS: number[] = [
  Place.Argument,
  Place.Argument,
  Place.Declaration,
  Place.LoopIn,
  Place.CaseIn,
  Place.Command,
  Place.Argument,
  Place.Argument,
  Place.Pattern,
  Place.Test,
  Place.Array,
];

/** Lexes the unquoted text `[at, end)` or, if that is empty, whatever stands at `at`. */
function part(lexer: Lexer, at: number, end: number = at): number {
  const next = end > at ? NO_MATCH : quotedPart(lexer, at);
  if (next !== NO_MATCH) return next;
  return bareText(lexer, at, end > at ? end : textEnd(lexer.text, at));
}

function bareText(lexer: Lexer, start: number, end: number): number {
  return lexer.value(isNumber(lexer.text, start, end) ? Kind.Number : Kind.String, start, end);
}

function isWord(text: Uint8Array, start: number, end: number, word: string): boolean {
  return end - start === word.length && hasAt(text, start, word);
}

/** Lexes a word with no quotes or expansions, which stands in `place`. */
function wholeWord(lexer: Lexer, state: State, place: number, at: number, end: number): number {
  const { text } = lexer;
  let next: number = NO_MATCH;
  if (place === Place.Argument) {
    if (isWord(text, at, end, "]")) next = place;
  } else if (place === Place.Command && KEYWORDS.has(text, at, end)) {
    next = AFTER_KEYWORD[KEYWORDS.indexOf(text, at, end)];
  } else if (place === Place.Command || place === Place.Variable || place === Place.Function) {
    return lexer.value(Kind.Name, at, end);
  } else if (place === Place.Test) {
    if (isWord(text, at, end, "=~")) return regex(lexer, lexer.value(Kind.String, at, end));
    if (isWord(text, at, end, "]]")) next = Place.Command;
  } else if (place === Place.Pattern) {
    if (isWord(text, at, end, "esac")) next = Place.Command;
  } else if (place !== Place.Array) {
    if (isWord(text, at, end, "do")) next = Place.Command;
    if (isWord(text, at, end, "in")) next = place === Place.CaseIn ? Place.Pattern : Place.Argument;
  }
  if (next === NO_MATCH) return lexer.value(Kind.String, at, end);
  state.place = next;
  state.isInWord = false;
  return lexer.fixed(at, end);
}

/** Lexes the operand of `=~`, in which parentheses and bars are text. */
function regex(lexer: Lexer, at: number): number {
  const { text } = lexer, start = blanksEnd(text, at);
  let end = start;
  for (let depth = 0; end < text.length && text[end] !== LF; end++) {
    const byte = text[end];
    if (byte === BACKSLASH && peek(text, end + 1) > LF) end++;
    else if (byte === OPEN_PAREN || byte === OPEN_SQUARE) depth++;
    else if (byte === CLOSE_PAREN || byte === CLOSE_SQUARE) depth--;
    else if (depth <= 0 && (byte === SPACE || byte === QUOTE || byte === APOSTROPHE)) break;
    else if (end === start && (byte === DOLLAR || byte === BACKSLASH)) break;
  }
  return end > start ? lexer.value(Kind.Regex, start, end) : at;
}

/** Lexes the word after `<<`. The body waits for the end of the line. */
function heredoc(lexer: Lexer, state: State, at: number, isIndented: boolean): number {
  const { text } = lexer, start = blanksEnd(text, at), bytes: number[] = [];
  let end = start;
  for (let quote = 0; end < text.length && text[end] !== LF; end++) {
    const byte = text[end];
    if (quote === 0 && (SEPARATES[byte] === 1 || byte === BACKQUOTE)) break;
    if (byte === quote) quote = 0;
    else if (quote === 0 && (byte === QUOTE || byte === APOSTROPHE)) quote = byte;
    else if (byte !== BACKSLASH) bytes.push(byte);
  }
  if (bytes.length === 0) return at;
  const closer = new Uint8Array(bytes);
  const form = bytes.length < end - start ? VERBATIM : DOUBLE;
  addHeredoc(
    state.heredocs,
    formOf(form, {
      closer: LF,
      end(text, at) {
        do at++; while (isIndented && peek(text, at) === TAB);
        if (!hasBytes(text, at, closer)) return NO_MATCH;
        const end = at + closer.length, next = peek(text, end);
        return endsLine(text, end) || next === CLOSE_PAREN || next === BACKQUOTE ? end : NO_MATCH;
      },
    }),
  );
  return lexer.value(Kind.String, start, end);
}

/** Lexes the bracket at `at`, which closes the innermost one. */
function close(lexer: Lexer, state: State, at: number): number {
  const { closer, place, isInWord, isHole } = state.outer.pop()!;
  state.place = place;
  state.isInWord = isInWord;
  if (isHole) {
    lexer.pop();
    return at;
  }
  const end = lexer.fixed(at, at + closer.length), { text } = lexer;
  const assigns = closer === "]" && place < Place.Arithmetic &&
    (peek(text, end) === EQUALS || hasAt(text, end, "+="));
  return assigns ? lexer.fixed(end, end + (text[end] === PLUS ? 2 : 1)) : end;
}

/** Lexes one of the characters that separate words. */
function separator(lexer: Lexer, state: State, at: number): number {
  const { text } = lexer, byte = text[at], next = peek(text, at + 1), { place, isInWord } = state;
  state.isInWord = false;
  if (place === Place.Test) return operator(lexer, at, OPERATORS);
  if (byte === OPEN_PAREN) {
    if (place === Place.Pattern) return lexer.fixed(at, at + 1);
    const isArithmetic = next === OPEN_PAREN && !isInWord;
    const isArray = isInWord && text[at - 1] === EQUALS;
    if (!isArray) state.place = Place.Command;
    if (isArithmetic) state.open("))", Place.Arithmetic, false);
    else state.open(")", isArray ? Place.Array : Place.Command, false);
    return lexer.fixed(at, at + (isArithmetic ? 2 : 1));
  }
  if (byte === CLOSE_PAREN) {
    if (place !== Place.Pattern && state.closer === ")") return close(lexer, state, at);
    state.place = Place.Command;
    return lexer.fixed(at, at + 1);
  }
  const isRedirection = byte === LESS || byte === GREATER || next === GREATER;
  if (isRedirection && next === OPEN_PAREN) {
    state.isTarget = false;
    state.open(")", Place.Command, false);
    return lexer.fixed(at, at + 2);
  }
  const end = operator(lexer, at, OPERATORS);
  if (
    byte === LESS && next === LESS && text[end - 1] !== LESS ||
    hasAt(text, at, "<<") && end === at + 2
  ) {
    return heredoc(lexer, state, end, text[end - 1] === MINUS);
  }
  if (isRedirection) state.isTarget = true;
  else if (CLASSES[byte] === SEMICOLON && end > at + 1) state.place = Place.Pattern;
  else if (place !== Place.Pattern) state.place = Place.Command;
  return end;
}

function arithmetic(lexer: Lexer, state: State, at: number): number {
  const { text } = lexer, byte = text[at];
  if (hasAt(text, at, state.closer)) return close(lexer, state, at);
  if (IS_LETTER[byte] === 1) return lexer.value(Kind.Name, at, variableEnd(text, at));
  // The index of `${a[@]}` is no operator.
  if (hasAt(text, at, "@]") || hasAt(text, at, "*]")) return lexer.value(Kind.String, at, at + 1);
  if (isDigit(byte)) {
    const end = nameEnd(text, at, false);
    return lexer.value(
      Kind.Number,
      at,
      peek(text, end) === HASH ? nameEnd(text, end + 1, false) : end,
    );
  }
  if (byte === CLOSE_PAREN && state.closer === "))") {
    // It was a subshell in `$( )`, or in another.
    Object.assign(state.outer[state.outer.length - 1], { closer: ")" });
    state.place = Place.Command;
  } else if (byte === OPEN_PAREN || byte === OPEN_SQUARE) {
    state.open(byte === OPEN_PAREN ? ")" : "]", Place.Arithmetic, false);
  }
  const next = quotedPart(lexer, at);
  return next === NO_MATCH ? operator(lexer, at, ARITHMETIC) : next;
}

/** Lexes one token inside `${ }`. */
function parameter(lexer: Lexer, state: State, at: number): number {
  const { text } = lexer, byte = text[at];
  if (byte === CLOSE_BRACE) return close(lexer, state, at);
  if (state.place === Place.Search && byte === SLASH) {
    state.place = Place.Text;
    return lexer.fixed(at, at + 1);
  }
  if (state.place === Place.Parameter) {
    const isPrefix = (byte === HASH || byte === BANG) && IN_NAME[peek(text, at + 1)] === 1;
    if (!isPrefix) state.place = Place.Operator;
    const end = nameEnd(text, at, false);
    if (end > at) return lexer.value(isDigit(byte) ? Kind.Number : Kind.Name, at, end);
    if (IS_SPECIAL[byte] === 1) return lexer.fixed(at, at + 1);
  }
  if (state.place === Place.Operator && ENDS_TEXT[byte] === 0) {
    if (byte === OPEN_SQUARE) state.open("]", Place.Arithmetic, false);
    else if (byte === COLON && IS_DEFAULT[peek(text, at + 1)] === 0) state.place = Place.Arithmetic;
    else state.place = byte === SLASH ? Place.Search : Place.Text;
    return operator(lexer, at, EXPANSIONS);
  }
  const next = quotedPart(lexer, at);
  if (next !== NO_MATCH) return next;
  const ends = state.place === Place.Search ? ENDS_SEARCH : ENDS_EXPANSION;
  let end = at;
  do end = characterEnd(
    text,
    text[end] === BACKSLASH && peek(text, end + 1) > LF ? end + 1 : end,
  ); while (end < text.length && ends[text[end]] === 0);
  return bareText(lexer, at, end);
}

const [ENDS_EXPANSION, ENDS_SEARCH] = ["}\n\"'`$", "}\n\"'`$/"].map(byteSet);

/** Lexes all of a text. */
function script(lexer: Lexer, at: number): number {
  const { text } = lexer, state = (lexer.state ??= new State()) as State;
  while (at < text.length && !lexer.starved) {
    const { open } = lexer;
    if (open === Open.Hole) at = closeHole(lexer, at);
    else if (open === Open.Text) at = resumeText(lexer, at);
    else if (state.place > Place.Declaration || state.isTarget || state.heredocs.length > 0) {
      at = step(lexer, state, at);
    } else at = commands(lexer, state, at);
  }
  return at;
}

// What a byte is to `commands`. The first three continue a word, and the next three end one.
const PLAIN = 0, DIGIT = 1, SIGN = 2, BLANK = 3, LINE_FEED = 4, SEMICOLON = 5, OTHER = 6;
const CLASSES = ENDS_TEXT.map((ends) => ends === 1 ? OTHER : PLAIN);
for (const [at, characters] of ["0123456789", "=[", " \t", "\n", ";"].entries()) {
  for (const byte of toBytes(characters)) CLASSES[byte] = DIGIT + at;
}
// The compiler folds a module's own constants, but loads imported ones at each use.
const { Command: COMMAND, Argument: ARGUMENT, Declaration: DECLARATION } = Place;
const { Fixed: FIXED, Name: NAME, String: STRING, Number: NUMBER } = Kind;
const [COMMENT, EXPANSION, BRACE, TEST_END, PIPE, AMPERSAND] = toBytes("#${]|&");
const [QUOTATION, LITERAL, ESCAPE] = toBytes("\"'\\");

/**
 * Lexes what most of a script is, as `step` would but with few calls: blanks, comments, plain words,
 * assignments, variables, strings and what joins commands. Then it lexes the first thing that is none of these.
 */
function commands(lexer: Lexer, state: State, at: number): number {
  const { text, tokens, open } = lexer, end = text.length | 0, depth = state.outer.length;
  let { place, isInWord } = state;
  while (at < end && place <= DECLARATION) {
    let start = at, kind: number = FIXED;
    const byte = text[at++];
    let action = CLASSES[byte];
    if (action === BLANK || action === LINE_FEED) {
      if (action === LINE_FEED) place = COMMAND;
      while (at < end && CLASSES[text[at]] === BLANK) at++;
      isInWord = false;
      continue;
    } else if (byte === COMMENT && !isInWord) {
      at = lineComment(lexer, at);
      continue;
    } else if (action <= SIGN) {
      const first = action,
        isNamed = place !== ARGUMENT && !isInWord,
        most = isNamed ? DIGIT : SIGN;
      while (at < end && (action = CLASSES[text[at]]) <= most) at++;
      const next = at < end ? text[at] : 0;
      if (isNamed && next === EQUALS && variableEnd(text, start) === at) {
        tokens.push(NAME, start, at);
        start = at++;
        isInWord = true;
      } else if (!isNamed && (next === QUOTATION || (action >= BLANK && action !== OTHER))) {
        if (first === DIGIT && isNumber(text, start, at)) kind = NUMBER;
        else if (byte !== TEST_END || at > start + 1 || isInWord || next === QUOTATION) {
          kind = STRING;
        }
        isInWord = true;
      } else if (action < BLANK || action === OTHER || first === DIGIT) {
        at = start;
        break;
      } else if (place === DECLARATION) kind = variableEnd(text, start) === at ? NAME : STRING;
      else {
        const keyword = KEYWORDS.indexOf(text, start, at);
        if (keyword < 0) kind = NAME;
        place = keyword < 0 ? ARGUMENT : AFTER_KEYWORD[keyword];
      }
    } else if (byte === QUOTATION || byte === LITERAL) {
      if (!isInWord && place === COMMAND) place = ARGUMENT;
      state.place = place;
      state.isInWord = isInWord = true;
      at = template(lexer, byte === QUOTATION ? DOUBLE : SINGLE, start, at);
      if (lexer.open !== open || lexer.starved || state.outer.length !== depth) return at;
      continue;
    } else if (at + 1 >= end) {
      at = start;
      break;
    } else if (byte === EXPANSION) {
      const isBraced = text[at] === BRACE, name = isBraced ? at + 1 : at;
      at = isBraced ? bracedNameEnd(text, name) : variableEnd(text, name);
      if (at > name) {
        tokens.push(FIXED, start, name);
        if (isBraced) tokens.push(NAME, name, at);
        else kind = NAME;
        start = isBraced ? at++ : name;
      } else if (isBraced || IS_SPECIAL[text[at++]] === 0) {
        at = start;
        break;
      }
      if (!isInWord && place === COMMAND) place = ARGUMENT;
      isInWord = true;
    } else if (byte === ESCAPE && CLASSES[text[at]] === LINE_FEED) {
      at++;
      continue;
    } else {
      const joins = byte === PIPE || byte === AMPERSAND;
      if (joins && text[at] === byte) at++;
      else if (!(joins || action === SEMICOLON) || CLASSES[text[at]] > LINE_FEED) {
        at = start;
        break;
      }
      place = COMMAND;
      isInWord = false;
    }
    tokens.push(kind, start, at);
    if (at < end && CLASSES[text[at]] === BLANK) {
      at++;
      isInWord = false;
    }
  }
  state.place = place;
  state.isInWord = isInWord;
  return at < end ? step(lexer, state, at) : at;
}

/** Passes over blanks. Then it lexes one token, or passes over other layout. */
function step(lexer: Lexer, state: State, at: number): number {
  const { text } = lexer, { length } = text, { place } = state;
  let byte = text[at];
  if (CLASSES[byte] === BLANK && place <= Place.Arithmetic) {
    state.isInWord = false;
    do if (++at === length) return at; while (CLASSES[byte = text[at]] === BLANK);
  }
  if (byte === LF && place >= Place.Text) return lexer.value(Kind.String, at, at + 1);
  if (byte === LF) {
    state.isInWord = state.isTarget = false;
    if (place <= Place.Declaration) state.place = Place.Command;
    return state.heredocs.length > 0 ? heredocBody(lexer, state.heredocs, at) : at + 1;
  }
  if (byte === BACKSLASH && endsLine(text, at + 1)) {
    return Math.min(blanksEnd(text, at + 1) + 1, text.length);
  }
  if (place > Place.Arithmetic) return parameter(lexer, state, at);
  if (byte <= SPACE) {
    state.isInWord = false;
    return at + 1;
  }
  if (place === Place.Arithmetic) return arithmetic(lexer, state, at);
  if (SEPARATES[byte] === 1) return separator(lexer, state, at);
  if (byte === BACKQUOTE && state.closer === "`") return close(lexer, state, at);
  if (state.isInWord) return part(lexer, at);
  return byte === HASH ? lineComment(lexer, at) : word(lexer, state, at);
}

const syntax: Syntax<Lexer> = {
  keywords: KEYWORDS,
  operators: "",
  access: "",
  extendedNames: false,
  comments: "none",
  numbers: { point: "trailing" },
  rules: {},
  first: script,
};

const JOINERS = wordSet("&& || | |&");
const REDIRECTIONS = wordSet("< > >> << <<- <<< >& <& &> &>> >| <>");
const CASE_ENDS = wordSet(";; ;& ;;&");
const HEADED = wordSet("if while until for select case");
const COMMANDS = wordSet(`return exit break continue ${DECLARERS}`);
/** The word before the block of a subshell, and that of a `case`'s pattern. */
const [SUBSHELL, PATTERN] = ["subshell", "when"];

interface Frame {
  /** The keyword or bracket that opened it. */
  opener: string;
  /** Whether it is in the header of its block, or in a pattern of its `case`. */
  isInHeader: boolean;
  /** Whether it holds commands, and if the current one's arguments have begun. */
  hasCommands: boolean;
  command: "none" | "named" | "arguments" | "over";
  /** In a string's hole, the byte that closes it. */
  holeCloser?: number;
}

/** Restates a command as a call, with a comma between its words, and gives blocks braces. */
class ShellShaper extends Shaper {
  readonly #frames: Frame[] = [];
  #frame: Frame = { opener: "", isInHeader: false, hasCommands: true, command: "none" };

  constructor(source: Tokenized) {
    super(source, "{([$`");
  }

  protected override pauses(resumes: boolean): boolean {
    const first = this.firstByte();
    return (resumes || first === QUOTE || first === LF) && super.pauses(resumes) &&
      this.kindAt(1) !== Kind.Newline;
  }

  protected override resumes(): boolean {
    return this.firstByte() === this.#frame.holeCloser;
  }

  protected read(): void {
    const { word } = this, frame = this.#frame;
    const isBody = this.kind === Kind.String && this.firstByte() === LF &&
      word !== Word.LastPiece && word !== Word.MiddlePiece;
    if (frame.hasCommands && !isBody && this.startsLine() && !JOINERS.has(this.last)) {
      this.#endCommand();
    }
    if (word === Word.MiddlePiece || word === Word.LastPiece || this.#closes()) {
      return this.#readCloser();
    }
    if (frame.hasCommands && !isBody && this.#readStructure()) return;
    if (frame.hasCommands && !isBody) this.#readWord();
    if (word === Word.FirstPiece) this.#enterHole(this.#open(word, false));
    else if (OPENERS.has(word)) return this.#readOpener();
    else if (word === "$" && this.isName(1)) return this.#readVariable();
    this.keep();
  }

  protected override finish(): void {
    if (this.#frame.command === "arguments") this.add(")");
  }

  /** Takes note of the hole after the current piece. `$( )` and backquotes hold commands. */
  #enterHole(frame: Frame): void {
    const { lastByte } = this, before = this.text[this.tokens.ends[this.at] - 2];
    frame.hasCommands = lastByte === BACKQUOTE || (lastByte === OPEN_PAREN && before === DOLLAR);
    frame.holeCloser = HOLE_CLOSERS.get(lastByte);
  }

  #open(opener: string, hasCommands: boolean): Frame {
    this.#frames.push(this.#frame);
    return this.#frame = { opener, isInHeader: false, hasCommands, command: "none" };
  }

  #close(): void {
    this.#frame = this.#frames.pop() ?? this.#frame;
  }

  #readOpener(): void {
    const { word } = this;
    this.#open(word, SUBSTITUTIONS.has(word));
    if (word === "${") return this.put(Word.List);
    if (word.length > 1 || word === "`") this.addHere(SYNONYMS.get(word) ?? word);
    this.put(word[0] === "[" ? "[" : "(");
  }

  /** `$a` becomes `${a}`. */
  #readVariable(): void {
    this.put(Word.List);
    this.advance();
    this.keep();
    this.add("}");
  }

  #closes(): boolean {
    const closer = OPENERS.get(this.#frame.opener);
    return closer !== undefined && (this.word === closer || (closer === "))" && this.word === ")"));
  }

  #readCloser(): void {
    const { word } = this, frame = this.#frame;
    this.#endArguments();
    if (word === Word.MiddlePiece) this.#enterHole(frame);
    else this.#close();
    if (this.kind === Kind.String || word === "}") this.keep();
    else this.put(frame.opener[0] === "[" ? "]" : ")");
  }

  #endArguments(): void {
    if (this.#frame.command === "arguments") this.add(")");
    this.#frame.command = "none";
  }

  #endCommand(): void {
    this.#endArguments();
    if (!this.#frame.isInHeader) this.endStatement();
  }

  /** Notes the start of a word of a command, if the current token is one. */
  #readWord(): void {
    const frame = this.#frame, { word, last } = this;
    if (frame.command === "none") {
      const assigns = this.touches(1) && /^\+?=|\[/.test(this.wordAt(1));
      if (
        word === "!" || word === "time" ||
        (this.touches() && last !== "(" && !this.isAtStatement && !JOINERS.has(last))
      ) return;
      const isCommand = word === "" || word === "$" || word === "${" || word === Word.FirstPiece ||
        COMMANDS.has(word);
      if (!assigns) frame.command = isCommand ? "named" : "over";
    } else if (
      frame.command !== "over" && (!this.touches() || REDIRECTIONS.has(word)) &&
      !REDIRECTIONS.has(last)
    ) {
      if (this.touches() && this.kindAt(-1) === Kind.Number) return;
      if (frame.command === "named") this.addHere("(");
      else this.add(",");
      frame.command = "arguments";
    }
  }

  /** Reads a keyword or a separator, and says whether the current token is one. */
  #readStructure(): boolean {
    const { word } = this, frame = this.#frame;
    if (frame.opener === "case" && frame.isInHeader && frame.command === "over" && word !== "in") {
      return false;
    }
    if (frame.opener === "patterns" && frame.isInHeader && word !== "esac") {
      return this.#readPattern();
    }
    if (
      this.isName() && frame.command === "none" && this.wordAt(1) === "(" &&
        this.wordAt(2) === ")" || word === "function"
    ) {
      this.#readDefinition();
    } else if (word === ";" || word === "&" || CASE_ENDS.has(word)) {
      this.#endArguments();
      if (word === "&") this.keep();
      if (word === ";" && !frame.isInHeader && !this.isAtStatement) this.put(";");
      else this.#endCommand();
      if (CASE_ENDS.has(word)) frame.isInHeader = frame.opener === "patterns";
    } else if (JOINERS.has(word)) {
      this.#endArguments();
      this.keep();
    } else if (HEADED.has(word)) {
      frame.command = "over";
      Object.assign(this.#open(word, true), {
        isInHeader: true,
        command: word === "if" || word === "while" || word === "until" ? "none" : "over",
      });
      this.keep();
    } else if (word === "then" || word === "do" || (word === "in" && frame.opener === "case")) {
      this.#endArguments();
      if (word === "in") frame.opener = "patterns";
      else frame.isInHeader = false;
      this.put("{");
    } else if (word === "elif" || word === "else") {
      this.#endArguments();
      this.add("}");
      this.keep();
      if (word === "else") this.add("{");
      frame.isInHeader = word === "elif";
    } else if (
      word === "{" ||
      (word === "(" && frame.command === "none" && this.last !== "=" && this.last !== "+=")
    ) {
      if (word === "(" && this.last !== ")") this.addHere(SUBSHELL);
      frame.command = "over";
      this.#open(word === "(" ? SUBSHELL : word, true);
      this.put("{");
    } else if (BLOCK_ENDS.has(word) || (word === ")" && frame.opener === SUBSHELL)) {
      this.#endArguments();
      if (!OPENERS.has(frame.opener) && frame.opener !== Word.FirstPiece) this.#close();
      this.put("}");
    } else return false;
    return true;
  }

  #readPattern(): boolean {
    const { word } = this, frame = this.#frame;
    // A word that nothing follows is a search's `...`, which stands for whole cases.
    const isAlone = this.wordAt(1) === "esac" || this.startsLine(1);
    if (this.isAtStatement && !isAlone) this.addHere(PATTERN);
    frame.command = word === ")" ? "none" : "over";
    if (word === ")") {
      frame.isInHeader = false;
      this.put(Word.LabelEnd);
    } else if (word === "|") this.keep();
    return word === "(" || word === ")" || word === "|";
  }

  /** Both `f()` and `function f` become `function f()`. */
  #readDefinition(): void {
    if (this.word !== "function") this.addHere("function");
    else {
      this.keep();
      if (!this.advance()) return;
    }
    this.keep();
    const hasParentheses = this.wordAt(1) === "(" && this.wordAt(2) === ")";
    for (const word of "()") hasParentheses && this.advance() ? this.keep() : this.add(word);
    if (this.wordAt(1) !== "{" && this.wordAt(1) !== "(") return;
    this.advance();
    this.#readStructure();
  }
}

const OPENERS = new Map(
  splitWords("${:} $(:) $((:)) $[:] ((:)) (:) <(:) >(:) `:` [:] [[:]]").map((pair) =>
    pair.split(":") as [string, string]
  ),
);
const HOLE_CLOSERS = new Map([
  [OPEN_BRACE, CLOSE_BRACE],
  [OPEN_PAREN, CLOSE_PAREN],
  [OPEN_SQUARE, CLOSE_SQUARE],
  [BACKQUOTE, BACKQUOTE],
]);
const SYNONYMS = new Map([["`", "$("], ["$[", "$(("]]);
const SUBSTITUTIONS = wordSet("$( ` <( >(");
const BLOCK_ENDS = wordSet("} fi done esac");

const grammar: Grammar = {
  lines: "shaped",
  shape: (source) => new ShellShaper(source).shape(),
  binary: ["== != <= >=", "+ -", "* / %"],
  connectives: "&& || | |&",
  assignments: "= += -= *= /=",
  prefix: "! time $( $(( (( <( >( [[",
  postfix: "++ --",
  values:
    `$0 $1 $2 $3 $4 $5 $6 $7 $8 $9 $@ $* $# $? $$ $! $- ${DECLARERS} return exit break continue`,
  primitives: "",
  predeclared: "true false : echo exec cd pwd shift wait",
  controls: `if while until for select case ${SUBSHELL}`,
  clauses: "elif else",
  jumps: "",
  labels: PATTERN,
  functions: "function",
  types: "",
  quoteStyles: true,
};

const sourced: ImportRule = (reader, token) =>
  reader.is(token + 1, "=") ? 0 : reader.lineEnd(token);

export const SHELL: Definition = { syntax, grammar, imports: { source: sourced, ".": sourced } };
