import { firstWhere } from "../succinct/arrays.ts";
import type { Tokenized } from "../tokens/token_list.ts";
import { sameBytes, toBytes } from "../tokens/utf8.ts";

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

/** The tokens between ignore comments. A start with no end reaches the end of the text. */
export function ignoredRanges({ text, tokens }: Tokenized): [number, number][] {
  const ranges: [number, number][] = [];
  let from = -1;
  for (let at = 1; at < text.length; at++) {
    if (text[at] !== HYPHEN || (text[at - 1] !== LOWER_E && text[at - 1] !== UPPER_D)) continue;
    const opens = markerAt(text, at);
    if (opens === undefined) continue;
    const next = firstWhere(0, tokens.length, (token) => tokens.ends[token] > at);
    const inComment = next === tokens.length || tokens.starts[next] > at;
    if (!inComment || opens === from >= 0) continue;
    if (!opens && from < next) ranges.push([from, next]);
    from = opens ? next : -1;
  }
  if (from >= 0 && from < tokens.length) ranges.push([from, tokens.length]);
  return ranges;
}

/** Whether the marker with its hyphen at `at` opens or closes, if there is one. */
function markerAt(text: Uint8Array, at: number): boolean | undefined {
  return MARKERS.find(({ bytes, hyphen }) =>
    sameBytes(bytes, 0, text, at - hyphen, bytes.length) &&
    !continuesWord(text[at - hyphen + bytes.length])
  )?.opens;
}

function continuesWord(byte: number | undefined): boolean {
  return byte !== undefined && (byte === UNDERSCORE || /[a-z0-9]/i.test(String.fromCharCode(byte)));
}
