import { PieceLexer } from "../languages/engine/piece_lexer.ts";
import { languageNamed } from "../languages/registry.ts";
import { type Tokenized, TokenList } from "../languages/token_list.ts";
import { toBytes, withLineFeeds } from "../utf8.ts";
import type { Alphabet, Dialect } from "./alphabet.ts";
import { lexBases, noRecord, recordName, startsRemark } from "./fasta.ts";
import type { Token } from "./own_tokens.ts";

/** A finished part of a text. `opens` is set where a FASTA record starts. */
export interface Stretch extends Tokenized {
  opens?: { record: string; line: number };
}

/**
 * Tokenizes a text that arrives in pieces cut anywhere, as the alphabet would tokenize the whole.
 */
export class PieceReader {
  readonly #alphabet: Alphabet;
  readonly #dialect: Dialect;
  readonly #path: string;
  readonly #lexer: PieceLexer | undefined;
  #started = false;
  /** A CR, or half a character, whose meaning depends on the next piece. */
  #carried = "";
  /**
   * For FASTA: the current line's number, whether it has had a mark, and its text if it is a
   * remark.
   */
  #line = 1;
  #inLine = false;
  #remark = "";
  #inRecord = false;

  constructor(alphabet: Alphabet, dialect: Dialect, path: string) {
    this.#alphabet = alphabet;
    this.#dialect = dialect;
    this.#path = path;
    if (alphabet.rules.alphabet === "code") {
      this.#lexer = new PieceLexer(languageNamed(dialect.name));
    }
  }

  push(piece: string | readonly Token[]): Stretch[] {
    const started = this.#started;
    this.#started ||= piece.length > 0;
    if (typeof piece !== "string") return [this.#alphabet.layOut(piece, started)];
    const text = this.#carried + (started ? piece : piece.replace(/^\uFEFF/, ""));
    this.#carried = /[\r\uD800-\uDBFF]/.test(text.slice(-1)) ? text.slice(-1) : "";
    return this.#read(withLineFeeds(text.slice(0, text.length - this.#carried.length)));
  }

  end(): Stretch[] {
    const { alphabet } = this.#alphabet.rules;
    if (alphabet === "tokens") return [];
    const stretches = this.#read(withLineFeeds(this.#carried) + (alphabet === "fasta" ? "\n" : ""));
    if (alphabet === "fasta" && !this.#inRecord) throw noRecord(this.#path);
    return this.#lexer === undefined ? stretches : [...stretches, this.#lexer.end()];
  }

  #read(piece: string): Stretch[] {
    if (this.#alphabet.rules.alphabet === "fasta") return this.#readRecords(piece);
    const text = toBytes(piece);
    return [
      this.#lexer?.push(text) ?? { text, tokens: this.#alphabet.tokenize(text, this.#dialect) },
    ];
  }

  #readRecords(piece: string): Stretch[] {
    const stretches: Stretch[] = [];
    for (const part of piece.match(/[^\n]*\n|[^\n]+/g) ?? []) {
      const ended = part.endsWith("\n"), tokens = new TokenList();
      const mark = part.search(/[!-\uffff]/);
      if (this.#remark !== "" || (!this.#inLine && startsRemark(part.charCodeAt(mark)))) {
        this.#remark += part;
        if (!ended) break;
        const text = toBytes(this.#remark), record = recordName(text, 0, text.length);
        stretches.push({
          text,
          tokens,
          opens: record === undefined ? undefined : { record, line: this.#line },
        });
        this.#inRecord ||= record !== undefined;
        this.#remark = "";
      } else {
        const text = toBytes(part);
        lexBases(text, tokens, false);
        if (tokens.length > 0 && !this.#inRecord) throw noRecord(this.#path);
        stretches.push({ text, tokens });
      }
      this.#inLine = !ended && (this.#inLine || mark >= 0);
      this.#line += Number(ended);
    }
    return stretches;
  }
}
