/** Outlines one side of a hunk, which may start and end anywhere: in a comment, a call or a block. */

import type { Language } from "../../languages/engine/language.ts";
import { lex, lexSnippet } from "../../languages/engine/tokenize.ts";
import { Kind, type TokenList } from "../../languages/token_list.ts";
import { Mark, type Outline } from "../../outline/outline.ts";
import { outlineOf } from "../../outline/outline_build.ts";
import { Is } from "../../outline/view/symbols.ts";
import { Trait } from "../../outline/view/traits.ts";
import { Break } from "../../outline/view/view.ts";
import { firstWhere } from "../../succinct/arrays.ts";
import { toBytes } from "../../utf8.ts";
import type { Frame } from "./frames.ts";

const [OPENERS, CLOSERS] = ["([{", ")]}"];
/** What is written before some lines, for each closer in them that has no opener. */
const OPENINGS = ["f(", "[", "{"];
const BLOCK_QUOTES = /"""|'''/;

/** Some lines of code, in their frame or else between the brackets that they lack. */
export class Excerpt {
  readonly outline: Outline;
  readonly tokens: TokenList;
  /** The tokens of the view that are its own. */
  readonly from: number;
  readonly to: number;
  /** The brackets that it lacks. */
  readonly lacks: string;
  /** The byte at which each line starts, and then the end. */
  readonly #lineStarts: number[];

  constructor(lines: readonly string[], language: Language, frame?: Frame) {
    if (frame === undefined) lines = withoutCutComment(lines, language);
    const code = lines.map((line) => `${line}\n`).join("");
    const { before, after } = missingBrackets(toBytes(code), language);
    const margin = /^[ \t]*/.exec(lines.findLast((line) => /^\s*[)\]}]/.test(line)) ?? "")![0];
    const { head, tail } = frame ?? { head: before && `${margin}${before}\n`, tail: after };
    const text = toBytes(head + code + tail), isCut = language.grammar.lines === "layout" && !frame;
    this.lacks = before + after;
    this.tokens = isCut ? lexSnippet(text, language)[0] : lex(text, language);
    const { view } = this.outline = outlineOf({ text, tokens: this.tokens }, language);
    let end = toBytes(head).length;
    this.#lineStarts = [end, ...lines.map((line) => end += toBytes(line).length + 1)];
    let [from, to] = [this.tokenOfLine(0), this.tokenOfLine(lines.length)];
    // Whether a block starts or ends at an edge, or a list goes on, cannot be known.
    while (from < to && view.starts[from] === view.ends[from]) from++;
    const isOpenEnd = (at: number): boolean =>
      view.starts[at] === view.ends[at] || view.is(at, Is.Comma);
    while (to > from && isOpenEnd(to - 1)) to--;
    [this.from, this.to] = [from, to];
  }

  /** The first token from the start of a line on. */
  tokenOfLine(line: number): number {
    const { starts, length } = this.outline.view, byte = this.#lineStarts[line];
    return firstWhere(0, length, (at) => starts[at] >= byte);
  }
}

/** Whether a statement, or a body's bracket, starts at a token or has ended before it. */
export function isBreak({ view, marks }: Outline, at: number): boolean {
  const isOfBody = (token: number): boolean =>
    token >= 0 && (marks[Math.min(token, view.partners[token])] & Mark.OpensBody) !== 0;
  return (marks[at] & (Mark.StartsStatement | Mark.FollowsStatement)) !== 0 ||
    view.breaks[at] === Break.Hard || isOfBody(at) || isOfBody(at - 1) ||
    view.has(at - 1, Trait.Directive) && view.has(at - 1, Trait.Closer);
}

function missingBrackets(text: Uint8Array, language: Language): { before: string; after: string } {
  const { length, kinds, starts, ends } = lex(text, language), open: number[] = [];
  let before = "";
  for (let at = 0; at < length; at++) {
    if (kinds[at] !== Kind.Fixed || ends[at] - starts[at] !== 1) continue;
    const sign = String.fromCharCode(text[starts[at]]);
    if (OPENERS.includes(sign)) open.push(OPENERS.indexOf(sign));
    else if (CLOSERS.includes(sign) && open.pop() === undefined) {
      before = OPENINGS[CLOSERS.indexOf(sign)] + before;
    }
  }
  return { before, after: open.reverse().map((kind) => CLOSERS[kind]).join("") };
}

/** Empties what belongs to a comment, or a docstring, that began before the first line. */
function withoutCutComment(lines: readonly string[], language: Language): readonly string[] {
  const end = language.grammar.lines === "layout" ? docstringEnd(lines) : commentEnd(lines);
  return lines.map((line, at) =>
    at > end ? line : at < end ? "" : line.replace(/^.*?(?:\*\/|"""|'''|$)/, "")
  );
}

function commentEnd(lines: readonly string[]): number {
  const first = lines.findIndex((line) => /\/\*|\*\//.test(line));
  if (first >= 0 && /^(?:(?!\/[*/])[^"'`])*\*\/|^\s*\*.*\*\/\s*$/.test(lines[first])) return first;
  return lines.every((line) => /^\s*(?:\*(?:\s|$)|$)/.test(line)) ? lines.length - 1 : -1;
}

function docstringEnd(lines: readonly string[]): number {
  const first = lines.findIndex((line) => BLOCK_QUOTES.test(line));
  if (first < 0) return -1;
  const [before, ...after] = lines[first].split(BLOCK_QUOTES);
  if (after.length > 1 || after[0].trim() !== "") return -1;
  const lead = `${lines.slice(0, first).join("\n")}\n${before}`.trim();
  return /(?:[:=(,[]|\breturn)\s*[rRbBfFuU]{0,2}$/.test(lead) ? -1 : first;
}
