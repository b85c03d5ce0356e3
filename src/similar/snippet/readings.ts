/** The tokens that a lexer would give for a snippet's copies, which an index holds as written. */

import { Kind, type Tokenized, TokenList } from "../../languages/token_list.ts";
import { Is } from "../../outline/view/symbols.ts";
import { concatenate, firstWhere } from "../../succinct/arrays.ts";
import { Flag } from "../align/code.ts";
import type { Span } from "../span.ts";

/** Tokens `[from, to)` spell a query. */
interface Reading {
  query: Span;
  from: number;
  to: number;
}

/**
 * Each query as it is written. In JavaScript a second reading follows in the same list of tokens,
 * with a semicolon after each statement that has none, and none where there is one.
 */
export function readingsOf(
  snippet: Tokenized,
  queries: Span[],
): { snippet: Tokenized; readings: Reading[] } {
  const { starts, ends, kinds, length } = snippet.tokens, { sketch } = queries[0];
  const readings = queries.map((query): Reading => {
    const from = sketch.tree.offset(query.first), end = sketch.ends[query.to - 1];
    return { query, from, to: firstWhere(from + 1, length, (at) => starts[at] >= end) };
  });
  if (sketch.family !== "javascript") return { snippet, readings };

  const text = concatenate([snippet.text, [Is.Semicolon]]), tokens = new TokenList(2 * length);
  const statementEnds = new Set(
    sketch.ends.filter((_, at) => (sketch.code.flags[at] & Flag.EndsStatement) > 0),
  );
  for (let at = 0; at < length; at++) tokens.push(kinds[at], starts[at], ends[at]);
  for (const { query, from, to } of [...readings]) {
    const first = tokens.length;
    for (let at = from; at < to; at++) {
      tokens.push(kinds[at], starts[at], ends[at]);
      if (at + 1 === to || !statementEnds.has(ends[at])) continue;
      if (kinds[at + 1] === Kind.Fixed && text[starts[at + 1]] === Is.Semicolon) at++;
      else tokens.push(Kind.Fixed, text.length - 1, text.length);
    }
    readings.push({ query, from: first, to: tokens.length });
  }
  return { snippet: { text, tokens }, readings };
}
