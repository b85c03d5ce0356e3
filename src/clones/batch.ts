import { clip, STATIC } from "../pbwt/encoding.ts";
import type { Skip } from "../sources/options.ts";
import { grown } from "../succinct/arrays.ts";
import type { Alphabet, Document } from "../tokens/alphabet.ts";
import { Encoder } from "../tokens/encoder.ts";
import type { Position } from "../tokens/fragment.ts";
import { Interner } from "../tokens/interner.ts";
import { LineCounter } from "./line_counter.ts";
import { IntList } from "./lists.ts";
import { isGenerated } from "./markers.ts";
import { reportableRanges } from "./noise.ts";

/** How much source goes into one batch. */
export const BATCH_BYTES: number = 4 * 2 ** 20;
/** An excerpt records the line and column of every so many tokens. */
export const TOKENS_A_LANDMARK = 32;

/** What a report needs to know of a whole document. */
export interface DocumentFacts {
  path: string;
  record?: string;
  family: string;
  tokens: number;
  lines: number;
}

/**
 * The **excerpts** of some documents, which are the stretches that may take part in a clone, with
 * all that it takes to find and describe their fragments. Plain data that can leave a worker.
 */
export interface Batch {
  documents: DocumentFacts[];
  skipped: Skip[];
  /** For each excerpt: its document, its first token there, its length and its first landmark. */
  excerpts: Record<"documents" | "offsets" | "lengths" | "landmarks", Int32Array>;
  /** The excerpts' texts, and their tokens with one unused slot after each excerpt. */
  text: Uint8Array;
  starts: Int32Array;
  ends: Int32Array;
  kinds: Uint8Array;
  /** Pairs of a line and a column. */
  landmarks: Int32Array;
  /** Each excerpt's own encoded text, in the same slots as its tokens. */
  symbols: Int32Array;
  /** Static symbol `id` is spelled by `[spellingEnds[id - 1], spellingEnds[id])` of `spellings`. */
  spellings: Uint8Array;
  spellingEnds: Int32Array;
}

/** Cuts documents into excerpts. It copies what it needs, so a document need not last. */
export class BatchBuilder {
  readonly skipped: Skip[] = [];
  readonly #encoder: Encoder;
  readonly #options: { all: boolean; minTokens: number };
  readonly #skipsGenerated: boolean;
  readonly #interner = new Interner();
  readonly #documents: DocumentFacts[] = [];
  readonly #excerpts = {
    documents: new IntList(),
    offsets: new IntList(),
    lengths: new IntList(),
    landmarks: new IntList(),
  };
  readonly #landmarks = new IntList();
  #encoded = new Int32Array(0);
  #bytes = 0;
  #text: Uint8Array;
  #slots = 0;
  #starts: Int32Array;
  #ends: Int32Array;
  #kinds: Uint8Array;
  #symbols: Int32Array;

  /** `bytes` guesses how much source will be added. */
  constructor(alphabet: Alphabet, options: { all: boolean; minTokens: number }, bytes: number) {
    this.#encoder = new Encoder(alphabet);
    this.#options = options;
    this.#skipsGenerated = !options.all && alphabet.rules.alphabet === "code";
    this.#text = new Uint8Array(bytes);
    this.#kinds = new Uint8Array(bytes >> 2);
    this.#starts = new Int32Array(bytes >> 2);
    this.#ends = new Int32Array(bytes >> 2);
    this.#symbols = new Int32Array(bytes >> 2);
  }

  add(document: Document): void {
    const { path, record, dialect: { family }, text, tokens } = document;
    if (this.#skipsGenerated && isGenerated(document)) {
      this.skipped.push({ path, reason: "generated" });
      return;
    }
    this.#encoded = grown(this.#encoded, tokens.length);
    const encoded = this.#encoder.encode(document, this.#interner, this.#encoded);
    const counter = new LineCounter(text);
    let position: Position = { line: document.line, column: 1 }, at = 0;
    for (const [from, to] of reportableRanges(document, encoded, this.#options)) {
      this.#addExcerpt(document, from, to);
      for (let token = from; token < to; token += TOKENS_A_LANDMARK) {
        position = counter.advance(position, at, at = tokens.starts[token]);
        this.#landmarks.push(position.line);
        this.#landmarks.push(position.column);
      }
    }
    const end = counter.advance(position, at, text.length);
    const lines = end.line - document.line + (end.column > 1 ? 1 : 0);
    this.#documents.push({ path, record, family, tokens: tokens.length, lines });
  }

  #addExcerpt({ text, tokens }: Document, from: number, to: number): void {
    this.#excerpts.documents.push(this.#documents.length);
    this.#excerpts.offsets.push(from);
    this.#excerpts.lengths.push(to - from);
    this.#excerpts.landmarks.push(this.#landmarks.length / 2);
    const first = this.#slots, slots = this.#slots += to - from + 1;
    const starts = this.#starts = grown(this.#starts, slots);
    const ends = this.#ends = grown(this.#ends, slots);
    const symbols = this.#symbols = grown(this.#symbols, slots);
    const encoded = this.#encoded, shift = this.#bytes - tokens.starts[from];
    for (let token = from, slot = first; token < to; token++, slot++) {
      starts[slot] = tokens.starts[token] + shift;
      ends[slot] = tokens.ends[token] + shift;
      symbols[slot] = clip(encoded[token], token - from);
    }
    (this.#kinds = grown(this.#kinds, slots)).set(tokens.kinds.subarray(from, to), first);
    const excerpt = text.subarray(tokens.starts[from], tokens.ends[to - 1]);
    (this.#text = grown(this.#text, this.#bytes + excerpt.length)).set(excerpt, this.#bytes);
    this.#bytes += excerpt.length;
  }

  finish(): Batch {
    const { documents, offsets, lengths, landmarks } = this.#excerpts;
    const symbols = this.#symbols.slice(0, this.#slots);
    return {
      documents: this.#documents,
      skipped: this.skipped,
      excerpts: {
        documents: documents.toArray(),
        offsets: offsets.toArray(),
        lengths: lengths.toArray(),
        landmarks: landmarks.toArray(),
      },
      text: this.#text.slice(0, this.#bytes),
      starts: this.#starts.slice(0, this.#slots),
      ends: this.#ends.slice(0, this.#slots),
      kinds: this.#kinds.slice(0, this.#slots),
      landmarks: this.#landmarks.toArray(),
      symbols,
      ...this.#renumber(symbols),
    };
  }

  /** Numbers the static symbols by first appearance, dropping those that only noise holds. */
  #renumber(symbols: Int32Array): Pick<Batch, "spellings" | "spellingEnds"> {
    const renumbered = new Int32Array(this.#interner.size);
    const ends = new IntList();
    let spellings = new Uint8Array(0), end = 0;
    for (let slot = 0; slot < symbols.length; slot++) {
      if (symbols[slot] < STATIC) continue;
      const id = symbols[slot] - STATIC;
      if (renumbered[id] === 0) {
        const spelling = this.#interner.spelling(id);
        (spellings = grown(spellings, end + spelling.length)).set(spelling, end);
        renumbered[id] = STATIC + ends.length;
        ends.push(end += spelling.length);
      }
      symbols[slot] = renumbered[id];
    }
    return { spellings, spellingEnds: ends.toArray() };
  }
}
