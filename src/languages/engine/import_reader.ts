import { Kind, type Tokenized } from "../token_list.ts";
import { isLowerCase, LF } from "./characters.ts";

/** Bounds the search for a statement's end, so that broken code stays linear. */
const MOST_TOKENS = 2000;

/** Reads one kind of statement at `token`. Returns where it ends, or 0 if it is no import. */
export type ImportRule = (reader: ImportReader, token: number) => number;

/** Reads the tokens of a text by their spellings, for the rules that find imports. */
export class ImportReader {
  readonly document: Tokenized;

  constructor(document: Tokenized) {
    this.document = document;
  }

  is(token: number, word: string): boolean {
    const { text, tokens: { length, starts, ends } } = this.document;
    if (token >= length || ends[token] - starts[token] !== word.length) return false;
    for (let i = 0; i < word.length; i++) {
      if (text[starts[token] + i] !== word.charCodeAt(i)) return false;
    }
    return true;
  }

  isString(token: number): boolean {
    const { length, kinds } = this.document.tokens;
    return token < length && kinds[token] === Kind.String;
  }

  /** Whether `token` is the first on its line. So is the end of the text. */
  startsLine(token: number): boolean {
    const { text, tokens: { length, starts, ends, kinds } } = this.document;
    if (token === 0 || token >= length) return token <= length;
    if (kinds[token - 1] >= Kind.Newline) return true;
    for (let at = starts[token] - 1; at >= ends[token - 1]; at--) {
      if (text[at] === LF) return true;
    }
    return false;
  }

  /** The first token after the line that `token` is on. */
  lineEnd(token: number): number {
    do token++; while (!this.startsLine(token));
    return token;
  }

  /** The token after names and the punctuation of paths and lists, up to a semicolon, or 0. */
  pathList(token: number): number {
    const end = this.skip(token + 1, [".", "::", ",", "*", "{", "}", "=", "<", ">"], true);
    return this.is(end, ";") ? end + 1 : 0;
  }

  /** The token after the next `word`, or 0. */
  past(token: number, word: string): number {
    for (const end = token + MOST_TOKENS; token < end; token++) {
      if (this.is(token, word)) return token + 1;
    }
    return 0;
  }

  /** The first token from `token` on that is no name, none of `words` and, if asked, no keyword. */
  skip(token: number, words: readonly string[], keywords: boolean = false): number {
    const { text, tokens: { length, starts, kinds } } = this.document;
    for (const end = Math.min(length, token + MOST_TOKENS); token < end; token++) {
      const kind = kinds[token];
      if (kind === Kind.Name || kind === Kind.Member) continue;
      if (keywords && kind === Kind.Fixed && isLowerCase(text[starts[token]])) continue;
      if (!words.some((word) => this.is(token, word))) break;
    }
    return token;
  }
}
