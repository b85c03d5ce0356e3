/** Bytes by name, and scans over UTF-8 that every language shares. */

export const TAB = 0x09;
export const LF = 0x0a;
export const FORM_FEED = 0x0c;
export const SPACE = 0x20;
export const BANG = 0x21;
export const QUOTE = 0x22;
export const HASH = 0x23;
export const DOLLAR = 0x24;
export const APOSTROPHE = 0x27;
export const OPEN_PAREN = 0x28;
export const CLOSE_PAREN = 0x29;
export const STAR = 0x2a;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const DOT = 0x2e;
export const SLASH = 0x2f;
export const COLON = 0x3a;
export const LESS = 0x3c;
export const EQUALS = 0x3d;
export const GREATER = 0x3e;
export const AT = 0x40;
export const OPEN_SQUARE = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_SQUARE = 0x5d;
export const UNDERSCORE = 0x5f;
export const BACKQUOTE = 0x60;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;
/** This byte and all above it belong to characters outside ASCII. */
export const FIRST_WIDE = 0x80;

const LOWER_CASE_BIT = 0x20;
const CONTINUATION_MASK = 0xc0;
const PAYLOAD_BITS = 6;
const CODE_POINTS = 0x110000;

/** The byte at `at`, or 0 past the end. Reading out of bounds would slow the caller for good. */
export function peek(text: Uint8Array, at: number): number {
  return at < text.length ? text[at] : 0;
}

export function isLowerCase(byte: number): boolean {
  return byte >= 0x61 && byte <= 0x7a;
}

export function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39;
}

/**
 * Whether `byte` is an ASCII letter from `first` to `last`, given in lower case, in either case.
 */
export function isLetter(byte: number, first: string, last: string = first): boolean {
  const lower = byte | LOWER_CASE_BIT;
  return lower >= first.charCodeAt(0) && lower <= last.charCodeAt(0);
}

/** Whether the ASCII string `word` stands at `at`. */
export function hasAt(text: Uint8Array, at: number, word: string): boolean {
  if (at + word.length > text.length) return false;
  for (let i = 0; i < word.length; i++) if (text[at + i] !== word.charCodeAt(i)) return false;
  return true;
}

/** Where the run of `byte` that starts at `at` ends. */
export function runEnd(text: Uint8Array, at: number, byte: number): number {
  while (at < text.length && text[at] === byte) at++;
  return at;
}

/** The position of the next line feed, or the end of the text. */
export function lineEnd(text: Uint8Array, at: number): number {
  while (at < text.length && text[at] !== 0x0a) at++;
  return at;
}

/** Where the character that starts at `at` ends. */
export function characterEnd(text: Uint8Array, at: number): number {
  do at++; while ((peek(text, at) & CONTINUATION_MASK) === FIRST_WIDE);
  return at;
}

/** Where the white space at `at` ends, without leaving the line. */
export function blanksEnd(text: Uint8Array, at: number): number {
  for (;;) {
    const byte = peek(text, at);
    if (isBlank(byte)) at++;
    else if (byte >= FIRST_WIDE && wideClass(text, at) === Wide.Blank) at = characterEnd(text, at);
    else return at;
  }
}

/** Whether `byte` is ASCII white space other than a line feed. */
export function isBlank(byte: number): boolean {
  return byte === SPACE || (byte >= TAB && byte <= 0x0d && byte !== LF);
}

/** What a character outside ASCII can be. */
export const Wide = { Letter: 1, Blank: 2, Symbol: 3 } as const;

let wide: { classes: Uint8Array; letter: RegExp; blank: RegExp } | undefined;

/**
 * Classifies the character outside ASCII at `at`. Letters are what any of the languages allows in a
 * name: Unicode's identifier characters, Java's currency signs, and format characters.
 */
export function wideClass(text: Uint8Array, at: number): number {
  const end = characterEnd(text, at);
  const width = end - at;
  if (width < 2 || width > 4) return Wide.Symbol;
  let point = text[at] & (0x7f >> width);
  while (++at < end) point = (point << PAYLOAD_BITS) | (text[at] & ~CONTINUATION_MASK);
  if (point >= CODE_POINTS) return Wide.Symbol;

  // Made on first use: even as a literal, a Unicode property costs time when the module loads.
  wide ??= {
    classes: new Uint8Array(CODE_POINTS),
    letter: new RegExp("[\\p{ID_Continue}\\p{L}\\p{Sc}\\p{Cf}]", "u"),
    blank: /[\s\u0085]/,
  };
  if (wide.classes[point] === 0) {
    const character = String.fromCodePoint(point);
    if (wide.blank.test(character)) wide.classes[point] = Wide.Blank;
    else wide.classes[point] = wide.letter.test(character) ? Wide.Letter : Wide.Symbol;
  }
  return wide.classes[point];
}

/**
 * Where the name characters at `at` end: letters, digits and `_`, and if `extended` is set, `$` and
 * escapes such as `\u00e9`. Returns `at` if there are none.
 */
export function nameEnd(text: Uint8Array, at: number, extended: boolean): number {
  for (;;) {
    const byte = peek(text, at);
    if (byte >= FIRST_WIDE) {
      if (wideClass(text, at) !== Wide.Letter) return at;
      at = characterEnd(text, at);
    } else if (isLetter(byte, "a", "z") || isDigit(byte) || byte === UNDERSCORE) {
      at++;
    } else if (byte === DOLLAR && extended) {
      at++;
    } else if (byte === BACKSLASH && extended && isLetter(peek(text, at + 1), "u")) {
      at += 2;
      if (peek(text, at) !== OPEN_BRACE) continue;
      let close = at + 1;
      while (isHexDigit(peek(text, close))) close++;
      if (peek(text, close) === CLOSE_BRACE) at = close + 1;
    } else {
      return at;
    }
  }
}

/** As {@link nameEnd}, but a digit starts no name. */
export function wordEnd(text: Uint8Array, at: number, extended: boolean): number {
  return isDigit(peek(text, at)) ? at : nameEnd(text, at, extended);
}

export function isHexDigit(byte: number): boolean {
  return isDigit(byte) || isLetter(byte, "a", "f");
}

const SLOTS = 512;

/** A fixed set of ASCII words that is searched by byte range, so that no string is made. */
export class WordSet {
  readonly source: string;
  #words: string[] = [];
  /** Open addressing: one more than a word's index, or 0. Filled by the first search. */
  #slots: Uint8Array | undefined;

  /** Takes up to 255 words, separated by white space. */
  constructor(words: string) {
    this.source = words;
  }

  has(text: Uint8Array, start: number, end: number): boolean {
    return this.indexOf(text, start, end) >= 0;
  }

  /** The position in `source` of the word `[start, end)`, counted in words, or -1. */
  indexOf(text: Uint8Array, start: number, end: number): number {
    if (start === end) return -1;
    const slots = this.#slots ?? this.#fill();
    const length = end - start;
    for (let slot = hash(text[start], text[end - 1], length); slots[slot] !== 0;) {
      const word = this.#words[slots[slot] - 1];
      if (word.length === length) {
        let same = 0;
        while (same < length && text[start + same] === word.charCodeAt(same)) same++;
        if (same === length) return slots[slot] - 1;
      }
      slot = (slot + 1) & (SLOTS - 1);
    }
    return -1;
  }

  #fill(): Uint8Array {
    const words = this.#words = splitWords(this.source);
    const slots = this.#slots = new Uint8Array(SLOTS);
    for (let index = 0; index < words.length; index++) {
      const word = words[index];
      let slot = hash(word.charCodeAt(0), word.charCodeAt(word.length - 1), word.length);
      while (slots[slot] !== 0) slot = (slot + 1) & (SLOTS - 1);
      slots[slot] = index + 1;
    }
    return slots;
  }
}

function hash(first: number, last: number, length: number): number {
  return (first * 131 + last * 19 + (length & 0xff) * 53) & (SLOTS - 1);
}

/** The words of a list that is separated by spaces and line feeds. */
export function splitWords(list: string): string[] {
  return list.replaceAll("\n", " ").split(" ").filter((word) => word !== "");
}
