/** Reserved words and operators, where the engine's own reading of them does not serve. */

import { WordSet } from "../engine/characters.ts";
import type { Lexer } from "../engine/lexer.ts";
import type { ByteTables, Rule } from "../engine/syntax.ts";
import { Action } from "../engine/tables.ts";

const [UPPER_A, UPPER_Z, LOWER_CASE] = [0x41, 0x5a, 0x20];
const LONGEST_WORD = 24;
const folded = new Uint8Array(LONGEST_WORD);

/** A set of words, given in lower case, that are found in any case. */
export class CaselessWords extends WordSet {
  override has(text: Uint8Array, start: number, end: number): boolean {
    const first = text[start];
    if (first < UPPER_A || first > UPPER_Z) return super.has(text, start, end);
    if (end - start > LONGEST_WORD) return false;
    for (let at = start; at < end; at++) {
      const byte = text[at];
      folded[at - start] = byte >= UPPER_A && byte <= UPPER_Z ? byte | LOWER_CASE : byte;
    }
    return super.has(folded, 0, end - start);
  }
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

/** 1 for each of some ASCII characters, by byte. */
export function byteSet(characters: string): Uint8Array {
  const set = new Uint8Array(256);
  for (let at = 0; at < characters.length; at++) set[characters.charCodeAt(at)] = 1;
  return set;
}
