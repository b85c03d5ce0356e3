import { hashBytes, toText } from "../../utf8.ts";
import {
  BACKSLASH,
  blanksEnd,
  CLOSE_BRACE,
  CLOSE_PAREN,
  DOLLAR,
  hasAt,
  isLetter,
  LF,
  splitWords,
} from "../engine/characters.ts";
import { type Shaped, ShapedKind, Word } from "../engine/shaped.ts";
import { Kind, type Tokenized, TokenList } from "../token_list.ts";

/** The kind of a token that is left out in the end. */
const NOTHING = 255;
const LOWER_CASE = 0x20;
const OPENS_STATEMENTS = wordSet(`{ ( ; ${Word.LabelEnd} ${Word.FirstPiece} ${Word.MiddlePiece}`);

/** The spellings of fixed tokens in lower case, by their hashes. */
const spellings = new Map<number, string>();

export function wordSet(list: string): ReadonlySet<string> {
  return new Set(splitWords(list));
}

/**
 * Goes through a lexer's tokens once, and writes their shape. A language extends it with `read`,
 * which writes the current token with `keep` or `put`, or drops it by doing neither.
 */
export abstract class Shaper {
  /** The current token, and its kind. */
  protected at = -1;
  protected kind: number = Kind.Fixed;
  /** Its spelling if it is fixed, its `Word` if it is a piece of a string, and otherwise empty. */
  protected word = "";
  /** The same of the last token that was written. The text starts as if after a semicolon. */
  protected last = ";";
  protected text: Uint8Array;
  protected readonly tokens: TokenList;
  readonly #source: Uint8Array;
  readonly #out: TokenList;
  readonly #words: string[] = [];
  readonly #holeMarks: string;
  #isInBareHole = false;

  /** `holeMarks` are the characters that a piece of a string ends in, if a hole follows. */
  constructor({ text, tokens }: Tokenized, holeMarks: string = "") {
    this.text = this.#source = text;
    this.tokens = tokens;
    this.#out = new TokenList(tokens.length + (tokens.length >> 1));
    this.#holeMarks = holeMarks;
  }

  protected abstract read(): void;

  /** Closes what only the end of the text closes. */
  protected finish(): void {}

  shape(): Shaped {
    while (this.advance()) this.read();
    this.finish();
    const tokens = this.#out, words = this.#words, { length, kinds, starts, ends } = tokens;
    tokens.length = 0;
    for (let at = 0; at < length; at++) {
      if (kinds[at] === NOTHING) continue;
      words[tokens.length] = words[at];
      tokens.push(kinds[at], starts[at], ends[at]);
    }
    return { text: this.text, tokens, words };
  }

  /** Moves to the next token, and says whether there is one. */
  protected advance(): boolean {
    if (this.at + 1 >= this.tokens.length) return false;
    this.kind = this.tokens.kinds[++this.at];
    this.word = this.kind === Kind.String ? this.#pieceWord() : this.wordAt(0);
    return true;
  }

  /** The spelling of the token so far from the current one if it is fixed, or else nothing. */
  protected wordAt(offset: number): string {
    if (this.kindAt(offset) !== Kind.Fixed) return "";
    const start = this.tokens.starts[this.at + offset], end = this.tokens.ends[this.at + offset];
    const hash = hashBytes(this.#source, start, end);
    let word = spellings.get(hash);
    if (word === undefined) {
      spellings.set(hash, word = toText(this.#source, start, end).toLowerCase());
    }
    return word;
  }

  /** Beyond either end of the text, it is `Kind.Newline`. */
  protected kindAt(offset: number): number {
    const at = this.at + offset;
    return at >= 0 && at < this.tokens.length ? this.tokens.kinds[at] : Kind.Newline;
  }

  protected isName(offset: number = 0): boolean {
    return this.kindAt(offset) === Kind.Name || this.kindAt(offset) === Kind.Member;
  }

  /** Whether a token is a word that is not reserved, and no member. */
  protected isNamed(name: string, offset: number = 0): boolean {
    const { starts, ends } = this.tokens, at = this.at + offset;
    return this.kindAt(offset) === Kind.Name && ends[at] - starts[at] === name.length &&
      hasAt(this.text, starts[at], name);
  }

  protected firstByte(offset: number = 0): number {
    return this.text[this.tokens.starts[this.at + offset]];
  }

  /** Whether nothing stands between a token and the one before. */
  protected touches(offset: number = 0): boolean {
    const { length, starts, ends } = this.tokens, at = this.at + offset;
    return at > 0 && at < length && starts[at] === ends[at - 1];
  }

  /** Whether a line ends before a token, and no backslash joins the next. The text's end does. */
  protected startsLine(offset: number = 0): boolean {
    const { text, tokens: { length, starts, ends } } = this, at = this.at + offset;
    if (at <= 0 || at >= length) return true;
    for (let byte = ends[at - 1], isComment = false; byte < starts[at]; byte++) {
      if (text[byte] === LF) return true;
      if (text[byte] === BACKSLASH && !isComment) byte = blanksEnd(text, byte + 1);
      else isComment ||= text[byte] > LOWER_CASE;
    }
    return false;
  }

  /** How many tokens have been written, which is also the slot of the next. */
  protected get written(): number {
    return this.#out.length;
  }

  /** Writes the current token as it is. */
  protected keep(): void {
    const start = this.tokens.starts[this.at], end = this.tokens.ends[this.at];
    if (this.kind !== Kind.String) return this.#write(this.kind, this.word, start);
    // `${a}` is `$a`.
    const before = Number(this.#isBracedName(-1)), after = Number(this.#isBracedName(1));
    this.#write(
      ShapedKind.String,
      this.word,
      start + before,
      Math.max(start + before, end - after),
    );
  }

  /** Whether a token is a name that is all of a hole in braces. */
  #isBracedName(offset: number): boolean {
    if (this.word === "" || this.kindAt(offset) !== Kind.Name) return false;
    const { text, tokens: { starts, ends } } = this, at = this.at + offset;
    return this.kindAt(offset - 1) === Kind.String && this.kindAt(offset + 1) === Kind.String &&
      hasAt(text, ends[at - 1] - 2, "${") && text[starts[at + 1]] === CLOSE_BRACE;
  }

  /** Writes `word` in place of the current token, and of so many dropped ones before it. */
  protected put(word: string, dropped: number = 0): void {
    this.#write(ShapedKind.Word, word, this.tokens.starts[this.at - dropped]);
  }

  /** As `put`, for a name. An operator becomes a member, which has none of its traits. */
  protected putName(dropped: number = 0): void {
    this.#write(
      this.kindAt(-dropped) === Kind.Fixed ? Kind.Member : Kind.Name,
      "",
      this.tokens.starts[this.at - dropped],
    );
  }

  /** Writes a word that covers no text, where the last token ends. */
  protected add(word: string): void {
    this.fill(this.reserve(), this.last = word);
  }

  /** As `add`, where the current token starts. */
  protected addHere(word: string): void {
    const start = this.tokens.starts[this.at];
    this.#write(ShapedKind.Word, word, start, start);
  }

  /** Leaves a slot for a word that may turn out to be needed. */
  protected reserve(): number {
    const out = this.#out, end = out.length === 0 ? 0 : out.ends[out.length - 1];
    out.push(NOTHING, end, end);
    return this.#words.push("") - 1;
  }

  /** Makes a slot, or a token that was written, stand for `word`. */
  protected fill(slot: number, word: string): void {
    this.#out.kinds[slot] = ShapedKind.Word;
    this.#words[slot] = word;
  }

  protected erase(slot: number): void {
    this.#out.kinds[slot] = NOTHING;
  }

  /** Makes the last token that was written reach to the end of the current one. */
  protected extend(): void {
    this.#out.ends[this.#out.length - 1] = this.tokens.ends[this.at];
  }

  protected get isAtStatement(): boolean {
    return OPENS_STATEMENTS.has(this.last);
  }

  protected endStatement(): void {
    if (!this.isAtStatement) this.add(";");
  }

  /** Puts the current token in lower case, in a copy of the text. */
  protected fold(): void {
    for (let at = this.tokens.starts[this.at]; at < this.tokens.ends[this.at]; at++) {
      const byte = this.text[at];
      if ((byte & LOWER_CASE) !== 0 || !isLetter(byte, "a", "z")) continue;
      if (this.text === this.#source) this.text = this.#source.slice();
      this.text[at] = byte | LOWER_CASE;
    }
  }

  /** Whether a hole follows the current string. `resumes` says that one precedes it. */
  protected pauses(_resumes: boolean): boolean {
    return this.#holeMarks.includes(String.fromCharCode(this.lastByte));
  }

  /** Whether the current string starts with the end of a hole. */
  protected resumes(): boolean {
    return this.firstByte() === CLOSE_BRACE || this.firstByte() === CLOSE_PAREN;
  }

  protected get lastByte(): number {
    return this.text[this.tokens.ends[this.at] - 1];
  }

  #pieceWord(): string {
    const resumes = (this.#isInBareHole && this.touches()) || this.resumes();
    const pauses = this.pauses(resumes), { lastByte } = this;
    this.#isInBareHole = pauses &&
      (lastByte === DOLLAR || !this.#holeMarks.includes(String.fromCharCode(lastByte)));
    if (resumes) return pauses ? Word.MiddlePiece : Word.LastPiece;
    return pauses ? Word.FirstPiece : "";
  }

  #write(kind: number, word: string, start: number, end = this.tokens.ends[this.at]): void {
    this.#out.push(kind, start, end);
    this.#words.push(this.last = word);
  }
}
