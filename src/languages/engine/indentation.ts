/**
 * Python's block structure. Each logical line ends with a Newline token, and starts with an Indent
 * or with a Dedent for each block that it leaves. No Dedent follows the last line.
 */

import { Kind, TokenList } from "../token_list.ts";
import {
  APOSTROPHE,
  BACKSLASH,
  blanksEnd,
  COLON,
  COMMA,
  FORM_FEED,
  HASH,
  LF,
  lineEnd,
  nameEnd,
  peek,
  QUOTE,
  SPACE,
  TAB,
  wordEnd,
  WordSet,
} from "./characters.ts";
import type { Lexer } from "./lexer.ts";
import { After, Open } from "./syntax.ts";

const TAB_STOP = 8;
const USUAL_STEP = 4;
/** The most blocks that a first line with no margin is tried inside, beyond those that show. */
const MOST_HIDDEN_BLOCKS = 6;
/** Keywords that cannot stand inside brackets. */
const STATEMENTS = new WordSet(`def class return import while try except finally with pass raise del
  global nonlocal elif assert break continue`);
const CLAUSES = new WordSet("else elif except finally");
const JUMPS = new WordSet("return raise break continue");
const HEADERS = new WordSet("if elif for while try except");

/** Skips a `#` comment. */
export function hashComment(lexer: Lexer, at: number): number {
  return lineEnd(lexer.text, at);
}

/** Skips a line's indentation, and emits the tokens that it stands for. */
export function indentation(lexer: Lexer, start: number): number {
  const { text } = lexer;
  const at = blanksEnd(text, start);
  const byte = peek(text, at);
  const end = byte === HASH ? lineEnd(text, at) : byte === BACKSLASH ? blanksEnd(text, at + 1) : at;
  if (peek(text, end) === LF) return end + 1;
  if (end === text.length && byte !== BACKSLASH) return end;

  lexer.atLineStart = false;
  if (lexer.open !== Open.Nothing) {
    if (!startsStatement(lexer, at)) return at;
    while (lexer.open !== Open.Nothing) lexer.pop();
    lexer.holes.length = 0;
    lexer.endLogicalLine();
  }
  moveTo(columnOf(text, start, at), lexer.columns, lexer.tokens, at);
  lexer.lineFirst = lexer.tokens.length;
  lexer.after = After.Operator;
  return at;
}

/** Whether the line at `at` cannot be inside brackets, so that they were left unclosed. */
function startsStatement({ text, after, tables }: Lexer, at: number): boolean {
  const end = wordEnd(text, at, false);
  if (STATEMENTS.has(text, at, end)) return true;
  if (end === at || after !== After.Value || tables.keywords.has(text, at, end)) return false;
  return peek(text, end) !== QUOTE && peek(text, end) !== APOSTROPHE;
}

function columnOf(text: Uint8Array, lineStart: number, end: number): number {
  let column = 0;
  for (let at = lineStart; at < end; at++) {
    if (text[at] === SPACE) column++;
    else if (text[at] === TAB) column += TAB_STOP - column % TAB_STOP;
    else if (text[at] === FORM_FEED) column = 0;
  }
  return column;
}

/** Opens or closes blocks for a line at `column`. One between two levels joins the outer. */
function moveTo(column: number, columns: number[], tokens: TokenList, at: number): void {
  if (column > (columns.at(-1) ?? 0)) {
    columns.push(column);
    tokens.push(Kind.Indent, at, at);
  }
  while (column < (columns.at(-1) ?? 0)) {
    columns.pop();
    tokens.push(Kind.Dedent, at, at);
  }
}

/** A logical line of a snippet: its tokens `[first, end)` and its indentation. */
interface Line {
  first: number;
  end: number;
  column: number;
  hasTab: boolean;
}

/** Gives a snippet the Newline, Indent and Dedent tokens that it may have had in its file. */
export function refitIndentation(lexer: Lexer): TokenList[] {
  const { tokens } = lexer;
  if (tokens.length === 0) return [tokens];
  if (tokens.kinds[0] !== Kind.Indent && tokens.kinds.indexOf(Kind.Newline) === tokens.length - 1) {
    tokens.length--;
    return [tokens];
  }

  const lines = linesOf(lexer);
  const step = stepOf(lexer, lines);
  const [first, ...rest] = lines;
  const columns = rest.length === 0 ? [first.column] : firstColumns(lexer, lines, step);
  return columns.map((column) => withLayout(tokens, [{ ...first, column }, ...rest], step));
}

/** The tokens of `lines`, with the layout that their columns give. */
function withLayout(tokens: TokenList, lines: Line[], step: number): TokenList {
  const columns = outerColumns(lines, step);
  const result = new TokenList(tokens.length);
  for (const { first, end, column } of lines) {
    if (result.length > 0) {
      const lastEnd = result.ends[result.length - 1];
      result.push(Kind.Newline, lastEnd, lastEnd);
      moveTo(column, columns, result, tokens.starts[first]);
    }
    for (let i = first; i < end; i++) {
      if (tokens.kinds[i] < Kind.Newline) {
        result.push(tokens.kinds[i], tokens.starts[i], tokens.ends[i]);
      }
    }
  }
  return result;
}

/** The logical lines. Those that must have been inside earlier brackets are joined. */
function linesOf(lexer: Lexer): Line[] {
  const { text, tokens, lastStray } = lexer;
  const lines: Line[] = [];
  let first = 0;
  for (let end = 0; end < tokens.length; end++) {
    if (tokens.kinds[end] !== Kind.Newline || end < lastStray) continue;
    while (tokens.kinds[first] >= Kind.Newline) first++;
    const at = tokens.starts[first];
    const start = text.lastIndexOf(LF, at) + 1;
    // The margin of a line inside brackets says nothing of its block.
    const column = lines.length === 0 && lastStray >= 0 ? 0 : columnOf(text, start, at);
    lines.push({ first, end, column, hasTab: text[start] === TAB });
    first = end;
  }
  const isList = lines.slice(0, -1).every((line) => endsWith(lexer, line, COMMA));
  return isList ? [{ ...lines[0], end: tokens.length }] : lines;
}

function endsWith({ text, tokens }: Lexer, line: Line, symbol: number): boolean {
  return tokens.kinds[line.end - 1] === Kind.Fixed && text[tokens.starts[line.end - 1]] === symbol;
}

function startsWith({ text, tokens }: Lexer, line: Line, words: WordSet): boolean {
  const start = tokens.starts[line.first];
  return words.has(text, start, nameEnd(text, start, false));
}

/** How many columns a block is indented by. The first line is trusted last. */
function stepOf(lexer: Lexer, lines: Line[]): number {
  for (let i = 2; i < lines.length; i++) {
    if (lines[i].column > lines[i - 1].column) return lines[i].column - lines[i - 1].column;
  }
  if (lines.some((line) => line.hasTab)) return TAB_STOP;
  if (lines.length > 2 && endsWith(lexer, lines[0], COLON)) {
    const [{ column: outer }, { column: inner }] = lines;
    const back = lines.find((line, index) => index > 1 && line.column < inner);
    if (back?.column === outer) return inner - outer;
  }
  return lines.every(({ column }) => column % USUAL_STEP === 0) ? USUAL_STEP : USUAL_STEP / 2;
}

/**
 * The columns that the first line may have had, the likeliest first. There are several only where
 * the snippet shows that the line has lost its margin, and so may have ended any number of blocks.
 */
function firstColumns(lexer: Lexer, lines: Line[], step: number): number[] {
  const [first, second] = lines, likeliest = firstColumn(lexer, lines, step);
  const lostMargin = first.column === 0 && (likeliest > 0 || lexer.lastStray >= 0);
  if (!lostMargin || (endsWith(lexer, first, COLON) && second.column > 0)) return [likeliest];
  const deeper = Array.from({ length: MOST_HIDDEN_BLOCKS + 1 }, (_, i) => second.column + i * step);
  return [likeliest, ...deeper.filter((column) => column > likeliest)];
}

/**
 * The column of the first line, which may have been cut anywhere, as the second line implies it.
 */
function firstColumn(lexer: Lexer, lines: Line[], step: number): number {
  const [first, second] = lines;
  if (endsWith(lexer, first, COLON) && second.column > first.column) {
    // A later line between the two shows the least that the header was indented by.
    const back = lines.find((line, index) => index > 1 && line.column < second.column);
    return Math.max(first.column, second.column - step, back?.column ?? 0);
  }
  if (first.column > second.column) return first.column;
  const leavesBlock = (first.column === 0 && startsWith(lexer, first, JUMPS)) ||
    (startsWith(lexer, second, CLAUSES) && !startsWith(lexer, first, HEADERS));
  return leavesBlock ? second.column + step : second.column;
}

/**
 * The blocks that are open at the first line: those that later lines return to, and steps between.
 */
function outerColumns(lines: Line[], step: number): number[] {
  let lowest = lines[0].column;
  const columns = [lowest];
  for (const { column } of lines) {
    if (column >= lowest) continue;
    if ((lowest - column) % step === 0) {
      while ((lowest -= step) > column) columns.push(lowest);
    }
    columns.push(lowest = column);
  }
  return columns.reverse();
}
