/** What every file with a match must hold, which is what rules the other files out. */

import { Kind, type Tokenized, TokenList } from "../languages/token_list.ts";
import { Is, symbolOf, symbolSet } from "../outline/view/symbols.ts";
import { Trait } from "../outline/view/traits.ts";
import type { View } from "../outline/view/view.ts";
import { precedesWrapping } from "../outline/view/wrapping.ts";
import { sameBytes, toBytes } from "../utf8.ts";
import type { Pattern, Step } from "./pattern.ts";

export interface Clues {
  /** The spellings of kept names. */
  names: Uint8Array[];
  /** Runs of a lexer's tokens that no formatting divides. */
  runs: Tokenized[];
  /** Bytes that the text must hold, the longest first: names, keywords and literals. */
  words: Uint8Array[];
}

/** The shortest word worth looking for. */
const SHORTEST_WORD = 2;
const CLOSERS = symbolSet(") ] } >");

export function cluesOf({ view, steps, kept }: Pick<Pattern, "view" | "steps" | "kept">): Clues {
  const runs: Tokenized[] = [], words = new Set<string>();
  let tokens: TokenList | undefined;
  for (const [index, step] of steps.entries()) {
    const { at } = step;
    if (step.kind === "token") { for (const word of wordsOf(view, at)) words.add(word); }
    if (step.kind !== "token" || !isAsLexed(view, at)) {
      tokens = undefined;
      continue;
    }
    if (tokens === undefined || mayPart(view, steps[index - 1], step)) {
      runs.push({ text: view.text, tokens: tokens = new TokenList() });
    }
    tokens.push(view.kinds[at], view.starts[at], view.ends[at]);
  }
  return {
    names: view.grammar.caseless === "all" ? [] : kept.map(toBytes),
    runs: runs.filter(({ tokens: { kinds, length } }) =>
      length > 1 || kinds[0] > Kind.Member || kinds[0] === Kind.Fixed
    ),
    words: Array.from(words, toBytes).filter(({ length }) => length >= SHORTEST_WORD)
      .sort((a, b) => b.length - a.length),
  };
}

/** A run's **anchor** is its longest token, which is the one that is looked for. */
export function anchorOf({ tokens: { length, starts, ends } }: Tokenized): number {
  let anchor = 0;
  for (let at = 1; at < length; at++) {
    if (ends[at] - starts[at] > ends[anchor] - starts[anchor]) anchor = at;
  }
  return anchor;
}

/** The first token from `from` on that is the anchor of a run's tokens as they are spelled, or -1. */
export function findRun({ text, tokens }: Tokenized, run: Tokenized, from: number): number {
  const { starts, ends } = tokens, own = run.tokens, anchor = anchorOf(run);
  const size = own.ends[anchor] - own.starts[anchor], first = run.text[own.starts[anchor]];
  for (
    let at = Math.max(from, anchor), end = tokens.length - own.length + anchor;
    at <= end;
    at++
  ) {
    if (ends[at] - starts[at] !== size || text[starts[at]] !== first) continue;
    let same = 0;
    for (let token = at - anchor; same < own.length; same++, token++) {
      const length = own.ends[same] - own.starts[same];
      if (ends[token] - starts[token] !== length) break;
      if (!sameBytes(text, starts[token], run.text, own.starts[same], length)) break;
    }
    if (same === own.length) return at;
  }
  return -1;
}

/** What stands in any spelling of a token. */
function wordsOf(view: View, at: number): string[] {
  const spelling = view.spelling(at);
  if (view.grammar.shape !== undefined && isRestated(view, at)) return [];
  if (view.kinds[at] !== Kind.String || !view.grammar.quoteStyles) return [spelling];
  return spelling.replace(/^[a-z]{0,2}["'`]/i, "").split(/["'`\\]/);
}

/** In a language with a shape, whether a match may spell a token otherwise, or not have it. */
function isRestated(view: View, at: number): boolean {
  const { caseless } = view.grammar, spelling = view.spelling(at);
  if (view.isName(at)) return caseless === "all";
  if (view.kinds[at] !== Kind.Fixed) return false;
  if (!view.isWord(at)) return !view.has(at, Trait.Access);
  // The shell's `function` may be left out.
  return caseless !== undefined || view.has(at, Trait.Function) ||
    view.symbols[at] !== symbolOf(spelling);
}

/** Whether a token of a match is sure to be one token of the lexer, with the same spelling. */
function isAsLexed(view: View, at: number): boolean {
  const length = view.ends[at] - view.starts[at];
  if (view.kinds[at] === Kind.String) {
    return !view.grammar.quoteStyles && (!view.grammar.shape || view.has(at, Trait.Value));
  }
  if (view.grammar.shape !== undefined) {
    // A shape may join the parts of a name such as Ruby's `[]=`.
    return !isRestated(view, at) && !(view.isName(at) && /[^\w?!]$/.test(view.spelling(at)));
  }
  const isJoined = length > 1 && view.text[view.starts[at]] === Is.Greater;
  // The parentheses around a lambda's one parameter may be left out.
  const opener = Math.min(at, view.partners[at]);
  const isOptional = view.is(opener, Is.OpenParen) && (view.has(view.after(opener), Trait.Arrow) ||
    !view.has(opener - 1, Trait.Value | Trait.Closer | Trait.Control) ||
    view.is(opener - 1, Is.Async));
  const isUnpaired = view.is(at, Is.CloseParen) && opener === at;
  return length > 0 && !isJoined &&
    !(view.grammar.arrow !== undefined && (isOptional || isUnpaired));
}

/** Whether a match may have tokens between two steps that the view drops. */
function mayPart(view: View, before: Step, { at, boundary }: Step): boolean {
  if (before.at !== at - 1 || boundary) return true;
  if (view.grammar.shape !== undefined) {
    return !view.has(at, Trait.Access) && !view.has(at - 1, Trait.Access);
  }
  if (view.is(at, Is.CloseParen) && view.is(at - 1, Is.OpenParen)) return false;
  if (CLOSERS.has(view.symbols[at]) || view.has(at, Trait.Closer)) return true;
  if (!view.grammar.wrapsInParentheses) return false;
  const [follows, precedes] = [
    view.has(at, Trait.Access | Trait.Opener),
    view.has(at - 1, Trait.Access),
  ];
  return precedesWrapping(view, at - 1) || view.has(at - 1, Trait.Markup) ||
    view.has(at, Trait.Markup) ||
    !(follows || precedes || view.is(at - 1, Is.OpenParen));
}
