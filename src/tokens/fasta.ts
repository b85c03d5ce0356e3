import { checkChoice, PmatchError, quote } from "../errors.ts";
import { Kind, type Tokenized, TokenList } from "../languages/token_list.ts";
import { characterLength, characterStart, LINE_FEED, toText } from "../utf8.ts";

const HEADER = 0x3e; // >
const COMMENT = 0x3b; // ;
const SPACE = 0x20;

/** How the other common formats of sequences start. */
const OTHER_FORMATS: [name: string, start: RegExp][] = [
  ["SAM", /^@(HD|SQ)\t/],
  ["FASTQ", /^@/],
  ["Stockholm", /^# ?STOCKHOLM/i],
  ["Clustal", /^CLUSTAL/],
  ["NEXUS", /^#NEXUS/i],
  ["GenBank", /^LOCUS\s/],
  ["EMBL", /^ID {3}/],
];
const SIGNATURE_BYTES = 16;

/** The complementary bases, as `foldBases` spells them. */
export const BASE_PAIRS: readonly (readonly [string, string])[] = [["A", "U"], ["C", "G"]];

/** One record of a FASTA file. The records' texts, joined, are the whole file. */
export interface FastaRecord {
  /** The first word of the header. */
  name: string;
  /** The line of the file that `text` starts on. */
  line: number;
  text: Uint8Array;
}

/** Whether a path has a FASTA extension, perhaps followed by `.gz`. */
export function isFastaPath(path: string): boolean {
  return /\.(fa|fas|fasta|fna|ffn|frn|fsa|mfa)(\.gz)?$/i.test(path);
}

/** Whether a line whose first mark is `byte` holds no sequence. */
export function startsRemark(byte: number): boolean {
  return byte === HEADER || byte === COMMENT;
}

/** The record name in a line, or undefined if the line is no header. */
export function recordName(text: Uint8Array, start: number, end: number): string | undefined {
  start = firstMark(text, start, end);
  return text[start] === HEADER ? toText(text, start + 1, end).trim().split(/\s/)[0] : undefined;
}

/** Whether any line is a header. A snippet may be bare sequence. */
export function hasHeader(text: Uint8Array): boolean {
  for (let start = 0, end; start < text.length; start = end + 1) {
    if (recordName(text, start, end = lineEnd(text, start)) !== undefined) return true;
  }
  return false;
}

/** Whether a text has nothing but white space and comment lines. */
export function isBlank(text: Uint8Array): boolean {
  return firstLine(text) === undefined;
}

/** Refuses sequences in another format, whose names and scores would be taken for bases. */
export function checkFormat(text: Uint8Array, path?: string): void {
  const line = firstLine(text) ?? "";
  const format = OTHER_FORMATS.find(([, start]) => start.test(line))?.[0];
  if (format === undefined) return;
  throw new PmatchError(
    "input",
    `Cannot read ${
      path === undefined ? "the snippet" : quote(path)
    }: it is ${format}, not FASTA; ` + "convert it to FASTA first",
  );
}

/** The start of the first line that is neither blank nor a comment. */
function firstLine(text: Uint8Array): string | undefined {
  for (let at = 0; (at = firstMark(text, at, text.length)) < text.length; at = lineEnd(text, at)) {
    if (text[at] !== COMMENT) return toText(text, at, at + SIGNATURE_BYTES);
  }
}

/** Cuts a file at its headers. Refuses one with no record, or with sequence before the first. */
export function splitRecords(text: Uint8Array, path: string): FastaRecord[] {
  const heads: { name: string; line: number; start: number }[] = [];
  for (let start = 0, line = 1; start < text.length; line++) {
    const end = lineEnd(text, start);
    const name = recordName(text, start, end);
    if (name !== undefined) {
      heads.push(heads.length === 0 ? { name, line: 1, start: 0 } : { name, line, start });
    } else if (heads.length === 0) {
      const mark = firstMark(text, start, end);
      if (mark < end && text[mark] !== COMMENT) break;
    }
    start = end + 1;
  }
  if (heads.length === 0) {
    checkFormat(text, path);
    throw noRecord(path);
  }
  return heads.map(({ name, line, start }, index) => ({
    name,
    line,
    text: text.subarray(start, heads[index + 1]?.start),
  }));
}

/** The error for a FASTA file that does not start with a record. */
export function noRecord(path: string): PmatchError {
  return new PmatchError(
    "input",
    `Cannot read ${quote(path)}: no FASTA record at its start; begin it with a ">name" line`,
  );
}

/** Adds one token a letter. Headers, comment lines and white space yield none. */
export function lexBases(text: Uint8Array, tokens: TokenList, atLineStart: boolean = true): void {
  for (let at = 0; at < text.length;) {
    const byte = text[at];
    if (atLineStart && startsRemark(byte)) {
      at = lineEnd(text, at);
      continue;
    }
    atLineStart = byte === LINE_FEED || (atLineStart && byte <= SPACE);
    const end = at + characterLength(byte);
    if (byte > SPACE) tokens.push(isBase(foldBase(byte)) ? Kind.Name : Kind.Fixed, at, end);
    at = end;
  }
}

/**
 * Passes over at most so many of the tokens that `lexBases` makes, and what follows the last. `from`
 * is 0, or where a token starts.
 */
export function skipBases(
  text: Uint8Array,
  from: number,
  most: number,
): { bases: number; end: number } {
  let bases = 0, at = from;
  for (let atLineStart = from === 0; at < text.length;) {
    const byte = text[at];
    if (atLineStart && startsRemark(byte)) {
      at = lineEnd(text, at);
      continue;
    }
    atLineStart = byte === LINE_FEED || (atLineStart && byte <= SPACE);
    if (byte > SPACE && bases++ === most) return { bases: most, end: at };
    at += characterLength(byte);
  }
  return { bases, end: text.length };
}

/** Where to end a stretch of about `size` bytes: after a line, or between bases of a long one. */
export function stretchEnd(text: Uint8Array, from: number, size: number): number {
  if (from + size >= text.length) return text.length;
  const lastFeed = text.subarray(from, from + size).lastIndexOf(LINE_FEED);
  if (lastFeed >= 0) return from + lastFeed + 1;
  const mark = firstMark(text, from, text.length);
  if (mark < from + size && !startsRemark(text[mark])) return characterStart(text, from + size);
  return Math.min(lineEnd(text, from) + 1, text.length);
}

/** A copy of `text` in upper case, with U for T. */
export function foldBases(text: Uint8Array): Uint8Array {
  const folded = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) folded[at] = foldBase(text[at]);
  return folded;
}

/** Whether the option `strand` asks for the reverse strand too, which only FASTA has. */
export function wantsBothStrands(strand: string | undefined, alphabet: string): boolean {
  const both = checkChoice("strand", strand ?? "forward", ["forward", "both"]) === "both";
  if (!both || alphabet === "fasta") return both;
  throw new PmatchError(
    "input",
    `The ${alphabet} alphabet has no reverse strand; drop the strand, or use the fasta alphabet`,
  );
}

/** The other strand of some bases, read in its own direction, and spelled as `foldBases` does. */
export function reverseStrand(
  { text, tokens: { length, starts, ends, kinds } }: Tokenized,
): Tokenized {
  const reversed = new Uint8Array(text.length), tokens = new TokenList(length);
  const table = complements ??= Uint8Array.from(
    { length: 256 },
    (_, byte) => complementOf(String.fromCharCode(foldBase(byte))).charCodeAt(0),
  );
  let end = 0;
  for (let token = length - 1; token >= 0; token--) {
    const start = end;
    for (let at = starts[token]; at < ends[token]; at++) reversed[end++] = table[text[at]];
    tokens.push(kinds[token], start, end);
  }
  return { text: reversed.subarray(0, end), tokens };
}

/** Bases with their complements, and then IUPAC's letters for several. Others are their own. */
const COMPLEMENTS = "AUCGRYKMBVDH";

/** The complement of a letter as `foldBases` spells it. */
export function complementOf(letter: string): string {
  const at = COMPLEMENTS.indexOf(letter);
  return at < 0 || letter.length !== 1 ? letter : COMPLEMENTS[at ^ 1];
}

let complements: Uint8Array | undefined;

const [A, C, G, T, U, LOWER_A, LOWER_Z] = Array.from("ACGTUaz", (letter) => letter.charCodeAt(0));

function foldBase(byte: number): number {
  const upper = byte >= LOWER_A && byte <= LOWER_Z ? byte - LOWER_A + A : byte;
  return upper === T ? U : upper;
}

function isBase(folded: number): boolean {
  return folded === A || folded === C || folded === G || folded === U;
}

/** Where the first byte of `[start, end)` that is not blank lies, or `end`. */
function firstMark(text: Uint8Array, start: number, end: number): number {
  while (start < end && text[start] <= SPACE) start++;
  return start;
}

function lineEnd(text: Uint8Array, start: number): number {
  const end = text.indexOf(LINE_FEED, start);
  return end < 0 ? text.length : end;
}
