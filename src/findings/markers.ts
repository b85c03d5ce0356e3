import type { Tokenized, TokenList } from "../languages/token_list.ts";
import { firstWhere } from "../succinct/arrays.ts";
import type { Alphabet, Dialect } from "../tokens/alphabet.ts";
import { sameBytes, toBytes } from "../utf8.ts";

const HYPHEN = 0x2d;
const [LOWER_E, UPPER_D, UNDERSCORE] = toBytes("eD_");

/** pmatch's own markers, jscpd's and CPD's. Each has one hyphen, after an `e` or a `D`. */
const MARKERS = Object.entries({
  "pmatch:ignore-start": true,
  "pmatch:ignore-end": false,
  "jscpd:ignore-start": true,
  "jscpd:ignore-end": false,
  "CPD-OFF": true,
  "CPD-ON": false,
}).map(([word, opens]) => ({ bytes: toBytes(word), hyphen: word.indexOf("-"), opens }));

const HEAD_BYTES = 4096;
const WARNING = "do not (?:edit|modify)";
const GENERATED = new RegExp(
  `@generated|<auto-?generated|generated[^]{0,200}?${WARNING}|${WARNING}[^]{0,100}?generated`,
  "gi",
);

/** The tokens between ignore comments. A start with no end reaches the end of the text. */
export function ignoredRanges({ text, tokens }: Tokenized): [number, number][] {
  const ranges: [number, number][] = [];
  let from = -1;
  for (let at = text.indexOf(HYPHEN, 1); at >= 0; at = text.indexOf(HYPHEN, at + 1)) {
    if (text[at - 1] !== LOWER_E && text[at - 1] !== UPPER_D) continue;
    const opens = markerAt(text, at);
    if (opens === undefined) continue;
    const next = tokenAfterComment(tokens, at);
    if (next < 0 || opens === from >= 0) continue;
    if (!opens && from < next) ranges.push([from, next]);
    from = opens ? next : -1;
  }
  if (from >= 0 && from < tokens.length) ranges.push([from, tokens.length]);
  return ranges;
}

/** Whether a comment near the top says that a program wrote the text. */
export function isGenerated(text: Uint8Array, dialect: Dialect, alphabet: Alphabet): boolean {
  const head = text.subarray(0, HEAD_BYTES);
  // With one character a byte, an index is also an offset.
  const words = new TextDecoder("latin1").decode(head);
  if (!/generated/i.test(words)) return false;
  const tokens = alphabet.tokenize(head, dialect);
  return words.matchAll(GENERATED).some(({ index }) => tokenAfterComment(tokens, index) >= 0);
}

/** The token that follows byte `at`, or -1 if that byte is part of a token. */
function tokenAfterComment({ length, starts, ends }: TokenList, at: number): number {
  const next = firstWhere(0, length, (token) => ends[token] > at);
  return next === length || starts[next] > at ? next : -1;
}

/** Whether the marker with its hyphen at `at` opens or closes, if there is one. */
function markerAt(text: Uint8Array, at: number): boolean | undefined {
  return MARKERS.find(({ bytes, hyphen }) =>
    at >= hyphen && at - hyphen + bytes.length <= text.length &&
    sameBytes(bytes, 0, text, at - hyphen, bytes.length) &&
    !continuesWord(text[at - hyphen + bytes.length])
  )?.opens;
}

function continuesWord(byte: number | undefined): boolean {
  return byte !== undefined && (byte === UNDERSCORE || /[a-z0-9]/i.test(String.fromCharCode(byte)));
}
