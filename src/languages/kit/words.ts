/** Words, comments and operators, where the engine's own reading of them does not serve. */

import { toBytes } from "../../utf8.ts";
import { LF, peek, splitWords, STAR, WordSet } from "../engine/characters.ts";
import type { Lexer } from "../engine/lexer.ts";
import { blockCommentEnd } from "../engine/spans.ts";
import { quotedNameEnd } from "../engine/strings.ts";
import { type ByteTables, NO_MATCH, type Rule } from "../engine/syntax.ts";
import { Action } from "../engine/tables.ts";

const LOWER_CASE = 0x20, SLOTS = 1024;

/** A set of words, given in lower case, that are found in any case. */
export class CaselessWords extends WordSet {
  /** Open addressing, over the words' bytes with the bit of lower case set. */
  readonly #slots: (Uint8Array | undefined)[] = new Array(SLOTS).fill(undefined);

  constructor(words: string) {
    super(words);
    for (const word of splitWords(words).map(toBytes)) {
      let slot = slotOf(word, 0, word.length);
      while (this.#slots[slot] !== undefined) slot = (slot + 1) % SLOTS;
      this.#slots[slot] = word.map((byte) => byte | LOWER_CASE);
    }
  }

  override has(text: Uint8Array, start: number, end: number): boolean {
    const length = end - start;
    if (length === 0) return false;
    for (let slot = slotOf(text, start, end);; slot = (slot + 1) % SLOTS) {
      const word = this.#slots[slot];
      if (word === undefined) return false;
      if (word.length !== length) continue;
      let same = 0;
      while (same < length && (text[start + same] | LOWER_CASE) === word[same]) same++;
      if (same === length) return true;
    }
  }
}

function slotOf(text: Uint8Array, start: number, end: number): number {
  const first = text[start] | LOWER_CASE, last = text[end - 1] | LOWER_CASE;
  return (first * 131 + last * 19 + (end - start) * 53) & (SLOTS - 1);
}

/** Gives each of some characters one of `Action`. */
export function assign({ actions }: ByteTables<Lexer>, characters: string, action: number): void {
  for (let at = 0; at < characters.length; at++) actions[characters.charCodeAt(at)] = action;
}

/**
 * Has `rule` tried at each of `firsts`, if one of `seconds` follows. Unlike a syntax's `rules`, it
 * costs nothing where the symbol stands alone.
 */
export function pairRule(
  tables: ByteTables<Lexer>,
  firsts: string,
  seconds: string,
  rule: Rule<Lexer>,
): void {
  for (let at = 0; at < firsts.length; at++) {
    const byte = firsts.charCodeAt(at);
    tables.rules[byte] = rule;
    if (tables.actions[byte] === Action.Opener) tables.actions[byte] = Action.Symbol;
  }
  for (let at = 0; at < seconds.length; at++) tables.seconds[seconds.charCodeAt(at)] = 1;
}

/** Skips a comment that ends with its line. Most are long enough to repay the call. */
export function lineComment({ text }: Lexer, at: number): number {
  const end = text.indexOf(LF, at);
  return end < 0 ? text.length : end;
}

/** Skips a comment that starts with `/*`, if one does. */
export function blockComment(lexer: Lexer, at: number): number {
  if (peek(lexer.text, at + 1) !== STAR) return NO_MATCH;
  const end = blockCommentEnd(lexer.text, at + 2, false);
  return lexer.isCutOff(end) ? lexer.starve(at) : end;
}

/** Lexes a name in backquotes. */
export function quotedName(lexer: Lexer, at: number): number {
  const end = quotedNameEnd(lexer.text, at);
  return end > at ? lexer.name(at, end) : NO_MATCH;
}

/** 1 for each of some ASCII characters, by byte. */
export function byteSet(characters: string): Uint8Array {
  const set = new Uint8Array(256);
  for (let at = 0; at < characters.length; at++) set[characters.charCodeAt(at)] = 1;
  return set;
}
