import type { Tokenized } from "../languages/token_list.ts";
import { firstWhere } from "../succinct/arrays.ts";
import { sameBytes, toBytes, toText } from "../utf8.ts";

const HYPHEN = 0x2d;
const [LOWER_E, UPPER_D, UNDERSCORE] = toBytes("eD_");

interface Marker {
  bytes: Uint8Array;
  hyphen: number;
  opens: boolean;
  /** Whether it is the string of an annotation, and not part of a comment. */
  annotates: boolean;
}

/** pmatch's own markers, jscpd's and CPD's. Each has one hyphen, after an `e` or a `D`. */
const MARKERS: Marker[] = Object.entries({
  "pmatch:ignore-start": true,
  "pmatch:ignore-end": false,
  "jscpd:ignore-start": true,
  "jscpd:ignore-end": false,
  "CPD-OFF": true,
  "CPD-ON": false,
  '"CPD-START"': true,
  '"CPD-END"': false,
}).map(([word, opens]) => ({
  bytes: toBytes(word),
  hyphen: word.indexOf("-"),
  opens,
  annotates: word.startsWith('"'),
}));

/** What precedes the string of PMD's annotation, in Java or Kotlin. */
const ANNOTATION = /@(?:[\w.]+\.)?Suppress(?:Warnings)?\s*\([^();]*$/;
const ANNOTATION_BYTES = 256;

/** The tokens between ignore comments. A start with no end reaches the end of the text. */
export function ignoredRanges({ text, tokens }: Tokenized): [number, number][] {
  const ranges: [number, number][] = [];
  let from = -1;
  for (let at = text.indexOf(HYPHEN, 1); at >= 0; at = text.indexOf(HYPHEN, at + 1)) {
    if (text[at - 1] !== LOWER_E && text[at - 1] !== UPPER_D) continue;
    const marker = markerAt(text, at);
    if (marker === undefined) continue;
    const { opens } = marker, next = tokenOf({ text, tokens }, at, marker);
    if (next < 0 || opens === from >= 0) continue;
    if (!opens && from < next) ranges.push([from, next]);
    from = opens ? next : -1;
  }
  if (from >= 0 && from < tokens.length) ranges.push([from, tokens.length]);
  return ranges;
}

/** The token at which the marker with its hyphen at `at` takes effect, or -1 if it is just text. */
function tokenOf({ text, tokens }: Tokenized, at: number, marker: Marker): number {
  const { length, starts, ends } = tokens;
  const next = firstWhere(0, length, (token) => ends[token] > at);
  if (!marker.annotates) return next === length || starts[next] > at ? next : -1;
  const quote = at - marker.hyphen;
  if (next === length || starts[next] !== quote) return -1;
  return ANNOTATION.test(toText(text, Math.max(0, quote - ANNOTATION_BYTES), quote)) ? next : -1;
}

/** The marker with its hyphen at `at`, if there is one. */
function markerAt(text: Uint8Array, at: number): Marker | undefined {
  return MARKERS.find(({ bytes, hyphen }) =>
    at >= hyphen && at - hyphen + bytes.length <= text.length &&
    sameBytes(bytes, 0, text, at - hyphen, bytes.length) &&
    !continuesWord(text[at - hyphen + bytes.length])
  );
}

function continuesWord(byte: number | undefined): boolean {
  return byte !== undefined && (byte === UNDERSCORE || /[a-z0-9]/i.test(String.fromCharCode(byte)));
}
