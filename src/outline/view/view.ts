import { blanksEnd, isLetter, isLowerCase, peek } from "../../languages/engine/characters.ts";
import type { Grammar } from "../../languages/engine/grammar.ts";
import type { Language } from "../../languages/engine/language.ts";
import { Kind } from "../../languages/token_list.ts";
import { grown } from "../../succinct/arrays.ts";
import { sameBytes, toText } from "../../utf8.ts";
import { Is, unquoted } from "./symbols.ts";
import { Trait } from "./traits.ts";

/** What stood between a token and the one before. */
export const Break = {
  None: 0,
  /** A line end, in a language where that can end a statement. */
  Line: 1,
  /** A semicolon, or the end of a logical line of Python. */
  Hard: 2,
} as const;

/**
 * The tokens of a text without its formatting, with brackets paired. Two texts that a formatter
 * could make of each other have the same kinds and symbols:
 *
 * - Semicolons that end statements are gone, and so are trailing commas, docstrings, and the
 *   parentheses around a wrapped expression. A string's symbol ignores its quotes.
 * - A lambda's parameter is always in parentheses, and a Python block always between an indent and
 *   a dedent. The tokens that this adds cover no text.
 * - `>>` and `>=` are one token where they are operators.
 * - A language with a shape has the tokens of that, so its blocks are all in braces.
 *
 * A **group** is a pair of brackets, of type arguments' angles, or of the ends of a JSX element,
 * an interpolated string or a preprocessor line. Groups nest properly. Each array can be read at
 * `length` too, where it has no symbol and no traits.
 */
export class View {
  readonly text: Uint8Array;
  readonly language: Language;
  readonly grammar: Grammar;
  length = 0;
  /** Byte offsets in `text`. */
  starts: Int32Array;
  ends: Int32Array;
  /** One of `Kind`. */
  kinds: Uint8Array;
  symbols: Int32Array;
  /** Bits of `Trait`. */
  traits: Int32Array;
  /** The other end of a group, or else the token itself. */
  partners: Int32Array;
  /** One of `Break`. */
  breaks: Uint8Array;
  /** Parentheses that were dropped, by the token after them: their first token, and last byte. */
  readonly wrappings = new Map<number, { from: number; end: number }[]>();

  constructor(text: Uint8Array, language: Language, capacity: number) {
    this.text = text;
    this.language = language;
    this.grammar = language.grammar;
    // One buffer, since making a typed array takes as long as filling a small one.
    const buffer = new ArrayBuffer(22 * ++capacity);
    this.starts = new Int32Array(buffer, 0, capacity);
    this.ends = new Int32Array(buffer, 4 * capacity, capacity);
    this.symbols = new Int32Array(buffer, 8 * capacity, capacity);
    this.traits = new Int32Array(buffer, 12 * capacity, capacity);
    this.partners = new Int32Array(buffer, 16 * capacity, capacity);
    this.kinds = new Uint8Array(buffer, 20 * capacity, capacity);
    this.breaks = new Uint8Array(buffer, 21 * capacity, capacity);
  }

  /** The token after `at` or, if it opens a group, after that. */
  after(at: number): number {
    const partner = this.partners[at];
    return (partner > at ? partner : at) + 1;
  }

  /** Whether a token has any of `traits`. No token stands before the first. */
  has(at: number, traits: number): boolean {
    return at >= 0 && (this.traits[at] & traits) !== 0;
  }

  is(at: number, symbol: number): boolean {
    return at >= 0 && this.symbols[at] === symbol;
  }

  isName(at: number): boolean {
    return at >= 0 && (this.kinds[at] === Kind.Name || this.kinds[at] === Kind.Member);
  }

  /** Whether a token is a keyword, or a name. */
  isWord(at: number): boolean {
    if (at < 0 || at >= this.length || this.kinds[at] > Kind.Member) return false;
    return this.kinds[at] !== Kind.Fixed ||
      (this.ends[at] > this.starts[at] && isLetter(this.text[this.ends[at] - 1], "a", "z"));
  }

  isCapitalized(at: number): boolean {
    const first = this.text[this.starts[at]];
    return first < 0x80 ? first >= 0x41 && first <= 0x5a : /^\p{Lu}/u.test(this.spelling(at));
  }

  /** Whether a token is a name with no letter in lower case, as a macro's or a constant's is. */
  isUpperCase(at: number): boolean {
    return this.isName(at) && !this.text.subarray(this.starts[at], this.ends[at]).some(isLowerCase);
  }

  spelling(at: number): string {
    return toText(this.text, this.starts[at], this.ends[at]);
  }

  /** Whether a token is the same as one of another view. Unlike their symbols, it never errs. */
  same(at: number, other: View, there: number): boolean {
    const kind = this.kinds[at];
    if (this.symbols[at] !== other.symbols[there] || kind !== other.kinds[there]) return false;
    if (kind === Kind.Fixed) return true;
    const start = this.starts[at], length = this.ends[at] - start;
    const [from, to] = [other.starts[there], other.ends[there]];
    if (length === to - from && sameBytes(this.text, start, other.text, from, length)) return true;
    if (kind <= Kind.Member) return this.sameName(at, other, there);
    return kind === Kind.String &&
      toText(unquoted(this.text, start, start + length)) === toText(unquoted(other.text, from, to));
  }

  /** Whether two names are spelled alike, in the eyes of their language. */
  sameName(at: number, other: View, there: number): boolean {
    const [own, theirs] = [this.spelling(at), other.spelling(there)];
    return own === theirs ||
      (this.grammar.caseless === "all" && own.toLowerCase() === theirs.toLowerCase());
  }

  /** The byte where tokens `[from, to)` end, with every parenthesis that they open. */
  endOf(from: number, to: number): number {
    let end = this.ends[to - 1];
    // The ends of blocks cover no text, and may stand after such a parenthesis.
    do {
      for (const wrapping of this.wrappings.get(to) ?? []) {
        if (wrapping.from > from) end = Math.max(end, wrapping.end);
      }
    } while (--to > from && this.symbols[to] === Is.Dedent);
    return end;
  }

  /** As `endOf`, with the semicolon that follows. */
  statementEnd(from: number, to: number): number {
    const end = this.endOf(from, to), next = blanksEnd(this.text, end);
    return peek(this.text, next) === Is.Semicolon ? next + 1 : end;
  }

  /** Adds a token, and returns its index. For the builder. */
  push(kind: number, symbol: number, traits: number, start: number, end: number): number {
    const at = this.length++;
    if (this.length === this.kinds.length) this.#grow();
    this.kinds[at] = kind;
    this.symbols[at] = symbol;
    this.traits[at] = traits;
    this.starts[at] = start;
    this.ends[at] = end;
    this.partners[at] = at;
    return at;
  }

  /** Makes two tokens the ends of a group. For the builder. */
  pair(opener: number, closer: number, traits: number = 0): void {
    const kept = Trait.HasSemicolon | Trait.Continuer | Trait.List;
    this.partners[opener] = closer;
    this.partners[closer] = opener;
    this.traits[opener] = this.traits[opener] & kept | Trait.Opener | traits;
    this.traits[closer] = Trait.Closer | traits;
  }

  /** Ends the view at `length`. For the builder. */
  cut(length: number): void {
    this.length = length;
    this.kinds[length] = this.symbols[length] = this.traits[length] = 0;
    this.starts[length] = this.ends[length] = this.text.length;
    this.partners[length] = length;
  }

  #grow(): void {
    const capacity = this.length + 1;
    this.starts = grown(this.starts, capacity);
    this.ends = grown(this.ends, capacity);
    this.kinds = grown(this.kinds, capacity);
    this.symbols = grown(this.symbols, capacity);
    this.traits = grown(this.traits, capacity);
    this.partners = grown(this.partners, capacity);
    this.breaks = grown(this.breaks, capacity);
  }
}
