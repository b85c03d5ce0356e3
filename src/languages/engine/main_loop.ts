/**
 * The engine. It reads names, numbers, operators, brackets and comments itself, and hands the rest
 * to the language's rules. All nesting is on an explicit stack, and every byte is read a bounded
 * number of times.
 */

import { Kind } from "../token_list.ts";
import {
  BACKSLASH,
  blanksEnd,
  characterEnd,
  DOT,
  hasAt,
  isDigit,
  LF,
  lineEnd,
  nameEnd,
  peek,
  SLASH,
} from "./characters.ts";
import type { Lexer } from "./lexer.ts";
import { numberEnd } from "./spans.ts";
import { closeHole, resumeText } from "./strings.ts";
import { After, NO_MATCH, Open } from "./syntax.ts";
import { Action } from "./tables.ts";

// The compiler folds a module's own constants, but loads imported ones at each use.
const { Fixed: FIXED, Name: NAME, Member: MEMBER } = Kind;
const { Operator: AFTER_OPERATOR, Value: AFTER_VALUE, Access: AFTER_ACCESS } = After;
const {
  Letter: LETTER,
  Digit: DIGIT,
  Blank: BLANK,
  LineFeed: LINE_FEED,
  Opener: OPENER,
  Closer: CLOSER,
  BraceOpener: BRACE_OPENER,
  BraceCloser: BRACE_CLOSER,
  Symbol: SYMBOL,
  Quoting: QUOTING,
  Rare: RARE,
} = Action;

/** Lexes from `at`, and returns the end of the text or, if starved, where to resume. */
export function lexFrom(lexer: Lexer, at: number): number {
  const { text } = lexer;
  if (!lexer.begun && hasAt(text, 0, "#!") && !hasAt(text, blanksEnd(text, 2), "[")) {
    at = lineEnd(text, 0);
  }
  lexer.begun = true;
  lexer.starved = false;
  at = lexer.tables.syntax.first?.(lexer, at) ?? at;
  while (at < text.length && !lexer.starved) {
    if (lexer.atLineStart) at = lexer.tables.lineStart!(lexer, at);
    else if (lexer.open <= Open.TypeArguments) at = code(lexer, at);
    else if (lexer.open === Open.Text) at = resumeText(lexer, at);
    else at = lexer.tables.syntax.markup!(lexer, at);
  }
  if (lexer.finished) lexer.endLogicalLine();
  return at;
}

/**
 * Lexes code up to the next construct that may change the mode. Nearly all time is spent here, so
 * the cases are in order of frequency, and the common tokens are found without a call and share
 * one `push`, which the compiler then inlines.
 */
function code(lexer: Lexer, at: number): number {
  const { text, tables, tokens } = lexer;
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
      if (actions[byte] >= QUOTING) return unusualWord(lexer, start, at);
      if (!keywords.has(text, start, at)) {
        kind = lexer.after === AFTER_ACCESS ? MEMBER : NAME;
        after = AFTER_VALUE;
      } else if (tables.keyword !== undefined) {
        tables.keyword(lexer, start, at);
        continue;
      }
    } else if (action === SYMBOL && at < end && seconds[text[at]] === 0) {
      after = afters[byte];
    } else if (action === LINE_FEED) {
      if (tables.lineStart !== undefined) return endLine(lexer, at);
      lexer.lineFirst = tokens.length;
      while (at < end && actions[text[at]] === BLANK) at++;
      continue;
    } else if (action === OPENER) {
      lexer.push(lexer.after === After.Control ? Open.Condition : Open.Bracket);
    } else if (action === CLOSER) {
      const { open } = lexer;
      if (open === Open.Bracket || open === Open.Condition) lexer.pop();
      else if (open === Open.Nothing) lexer.lastStray = tokens.length;
      else if (open === Open.Hole && endsHole(lexer, byte)) return closeHole(lexer, start);
      after = open === Open.Condition ? After.Condition : AFTER_VALUE;
    } else if (action === BRACE_OPENER) {
      lexer.push(Open.Brace);
      if (lexer.after !== After.Condition) after = After.Separator;
    } else if (action === DIGIT) {
      return number(lexer, start);
    } else if (action === BRACE_CLOSER) {
      return closeBrace(lexer, start);
    } else if (byte === LF) {
      // It has a rule, as in Ruby, and is too common to leave the loop for.
      at = tables.rules[byte]!(lexer, start);
      if (lexer.starved || lexer.open > Open.TypeArguments) return at;
      continue;
    } else {
      return action === RARE ? rare(lexer, start) : symbol(lexer, start);
    }
    tokens.push(kind, start, at);
    lexer.after = after;
  }
  return at;
}

/** Whether a bracket directly in a hole closes it, as in Swift. */
function endsHole({ tables }: Lexer, bracket: number): boolean {
  return bracket === tables.syntax.holeCloser;
}

function endLine(lexer: Lexer, next: number): number {
  if (lexer.open === Open.Nothing) lexer.endLogicalLine();
  lexer.atLineStart = true;
  return next;
}

/** Lexes a word that goes on outside ASCII at `at`, or that may be the prefix of a literal. */
function unusualWord(lexer: Lexer, start: number, at: number): number {
  const { syntax, actions } = lexer.tables;
  if (actions[peek(lexer.text, at)] === RARE) {
    return lexer.word(start, nameEnd(lexer.text, at, syntax.extendedNames));
  }
  const next = syntax.prefixed?.(lexer, start, at) ?? NO_MATCH;
  return next === NO_MATCH ? lexer.word(start, at) : next;
}

function number(lexer: Lexer, start: number): number {
  const { numbers } = lexer.tables.syntax;
  const isIndex = lexer.after === After.Access && numbers.point === "trailing";
  const end = isIndex ? nameEnd(lexer.text, start, false) : numberEnd(lexer.text, start, numbers);
  return lexer.value(Kind.Number, start, end);
}

/** Lexes a comment, whatever a rule takes, a number that starts with a point, or an operator. */
function symbol(lexer: Lexer, at: number): number {
  const { text, tables } = lexer;
  const byte = text[at];
  let next = byte === SLASH ? lexer.comment(at) : NO_MATCH;
  if (next === NO_MATCH) next = tables.rules[byte]?.(lexer, at) ?? NO_MATCH;
  if (next !== NO_MATCH) return next;
  if (byte === DOT && isDigit(peek(text, at + 1)) && tables.syntax.numbers.point !== "trailing") {
    return number(lexer, at);
  }
  const candidates = tables.operators[byte];
  if (candidates !== undefined) {
    for (let i = 0; i < candidates.length; i++) {
      const { text: operator, after } = candidates[i];
      if (hasAt(text, at, operator)) return lexer.fixed(at, at + operator.length, after);
    }
  }
  return lexer.fixed(at, at + 1);
}

/** A `}` also closes whatever was left open since its `{`. */
function closeBrace(lexer: Lexer, at: number): number {
  while (lexer.open === Open.Bracket || lexer.open === Open.Condition) lexer.pop();
  if (lexer.open === Open.Hole) return closeHole(lexer, at);
  if (lexer.open === Open.Nothing) lexer.lastStray = lexer.tokens.length;
  else if (lexer.open <= Open.TypeArguments) lexer.pop();
  return lexer.fixed(at, at + 1, After.Unsure);
}

/** Lexes a line continuation, a name or space outside ASCII, or a character with no meaning. */
function rare(lexer: Lexer, at: number): number {
  const { text } = lexer;
  if (text[at] === BACKSLASH) {
    const next = blanksEnd(text, at + 1);
    if (peek(text, next) === LF) return next + 1;
  }
  const end = nameEnd(text, at, lexer.tables.syntax.extendedNames);
  if (end > at) return lexer.name(at, end);
  const next = blanksEnd(text, at);
  return next > at ? next : lexer.fixed(at, characterEnd(text, at));
}
