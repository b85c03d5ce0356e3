/** Scans a whole text a stretch at a time, so that memory follows neither its tokens nor its matches. */

import { type Tokenized, TokenList } from "../languages/token_list.ts";
import type { Alphabet, Dialect, Document } from "../tokens/alphabet.ts";
import { lexBases, splitRecords, stretchEnd } from "../tokens/fasta.ts";
import { located } from "../tokens/fragment.ts";
import type { Token } from "../tokens/own_tokens.ts";
import { characterStart, LINE_FEED } from "../utf8.ts";
import type { CompiledDictionary } from "./compiled.ts";
import type { ScanMatch } from "./options.ts";
import { byPlace, ScanWindow } from "./window.ts";

const STRETCH_TOKENS = 1 << 13;

/** A file's decoded text, or a user's own tokens. */
export interface ScannedText {
  path: string;
  dialect: Dialect;
  content: Uint8Array | readonly Token[];
  bothStrands: boolean;
}

/** Every match in a text, in order, some at a time. A list passed as `tokens` is reused. */
export function* scanText(
  dictionary: CompiledDictionary,
  text: ScannedText,
  tokens?: TokenList,
): Generator<ScanMatch[]> {
  const { path, dialect, content } = text;
  if (dialect.isMixed && content instanceof Uint8Array) {
    const { text: script, dialects } = dictionary.alphabet.unwrap(path, content, dialect);
    for (const part of dialects) {
      yield* scanText(dictionary, { ...text, dialect: part, content: script }, tokens);
    }
    return;
  }
  const longest = dictionary.family(dialect.family)?.automaton.longest ?? 0;
  // The window reads its last `longest` tokens again with each stretch.
  const size = Math.max(STRETCH_TOKENS, 8 * longest);
  for (const [document, stretches] of stretchesOf(dictionary.alphabet, text, size, tokens)) {
    const window = new ScanWindow(dictionary, document, text.bothStrands);
    let held: ScanMatch[] = [], read = 0;
    for (const stretch of stretches) {
      // A match that ends in this stretch may start before one that is already found.
      const waiting = held.findIndex(({ offset }) => offset > read - longest);
      if (held.length > 0) yield held.splice(0, waiting < 0 ? held.length : waiting);
      const found = window.feed(stretch);
      if (content instanceof Uint8Array) { for (const match of found) located(content, match); }
      held = held.length === 0 ? found : held.concat(found).sort(byPlace);
      read += stretch.tokens.length;
    }
    yield held;
  }
}

/** Each document with its stretches. Where a byte is a token, only one stretch is lexed at a time. */
function* stretchesOf(
  alphabet: Alphabet,
  { path, dialect, content }: ScannedText,
  size: number,
  tokens: TokenList | undefined,
): Generator<[Omit<Document, keyof Tokenized>, Iterable<Tokenized>]> {
  const kind = alphabet.rules.alphabet;
  if (kind === "fasta" && content instanceof Uint8Array) {
    for (const { name: record, line, text } of splitRecords(content, path)) {
      yield [{ path, dialect, line, record }, baseStretches(text, size)];
    }
  } else if (kind === "chars" && content instanceof Uint8Array) {
    yield [{ path, dialect, line: 1 }, characterStretches(content, size, alphabet)];
  } else {
    for (const document of alphabet.documents(path, content, dialect, tokens)) {
      yield [document, tokenStretches(document, size)];
    }
  }
}

function* baseStretches(record: Uint8Array, size: number): Generator<Tokenized> {
  for (let from = 0, to; from < record.length; from = to) {
    const text = record.subarray(from, to = stretchEnd(record, from, size));
    const tokens = new TokenList(text.length);
    lexBases(text, tokens, from === 0 || record[from - 1] === LINE_FEED);
    yield { text, tokens };
  }
}

function* characterStretches(
  whole: Uint8Array,
  size: number,
  alphabet: Alphabet,
): Generator<Tokenized> {
  for (let from = 0, to; from < whole.length; from = to) {
    const text = whole.subarray(from, to = characterStart(whole, from + size));
    yield { text, tokens: alphabet.tokenize(text, alphabet.dialects[0]) };
  }
}

function* tokenStretches({ text, tokens }: Tokenized, size: number): Generator<Tokenized> {
  const { length, starts, ends, kinds } = tokens;
  if (length <= size) return yield { text, tokens };
  for (let from = 0, start = 0; from < length; from += size) {
    const to = Math.min(length, from + size), end = to < length ? starts[to] : text.length;
    const part = new TokenList(to - from);
    for (let at = from; at < to; at++) part.push(kinds[at], starts[at] - start, ends[at] - start);
    yield { text: text.subarray(start, start = end), tokens: part };
  }
}
