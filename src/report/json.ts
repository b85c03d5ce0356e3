/**
 * JSON lines. Searches load this module, so it imports nothing at run time.
 *
 * @module
 */

import type { Fragment, Match } from "../tokens/fragment.ts";

/** What JSON leaves bare, though a terminal or a line splitter would act on it. */
const UNSAFE = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

/** A match as one line of JSON. Ends in a line feed. */
export function matchJson(match: Match & { pattern?: string; fingerprint?: string }): string {
  const { pattern, fingerprint } = match;
  return jsonLine({ ...matchFields(match), pattern, fingerprint });
}

/** The fields that JSON reports give a fragment. */
export function fragmentFields(fragment: Fragment): Omit<Fragment, "parameters"> {
  const { path, record, start, end, offset, tokens, text } = fragment;
  return { path, record, start, end, offset, tokens, text };
}

/** The fields that JSON reports give a match. */
export function matchFields(match: Match): Omit<Match, "parameters"> {
  const { path, record, strand, start, end, offset, tokens, text, renaming } = match;
  return { path, record, strand, start, end, offset, tokens, text, renaming };
}

/** Any value as one line of JSON. Ends in a line feed. */
export function jsonLine(value: unknown): string {
  return `${safeJson(value)}\n`;
}

/** JSON that holds no control character. */
export function safeJson(value: unknown): string {
  return JSON.stringify(value).replace(
    UNSAFE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
