import { damaged } from "../errors.ts";
import { type Tokenized, TokenList } from "../languages/token_list.ts";
import { FRESH, STATIC } from "../pbwt/encoding.ts";
import { concatenate } from "../succinct/arrays.ts";
import { CountingSet } from "../succinct/counting_set.ts";
import type { Document } from "../tokens/alphabet.ts";
import { fingerprintOf } from "../tokens/fingerprint.ts";
import {
  advance,
  describe,
  type Hit,
  parameterNames,
  type Position,
  renamingOf,
} from "../tokens/fragment.ts";
import { compareText } from "../utf8.ts";
import type { CompiledDictionary, Family } from "./compiled.ts";
import type { ScanMatch } from "./options.ts";

/** Runs the automaton over one document, keeping no more of it than a match can span. */
export class ScanWindow {
  readonly #dictionary: CompiledDictionary;
  readonly #family: Family | undefined;
  /** The last occurrence so far of each parameter or pair. */
  readonly #latest = new CountingSet();
  #state: number;
  /** The tokens that are kept, where they lie, and the position of their text's start. */
  #held: Tokenized = { text: new Uint8Array(0), tokens: new TokenList() };
  #first: Hit;
  #start: Position;

  constructor(
    dictionary: CompiledDictionary,
    { path, record, line, dialect }: Omit<Document, keyof Tokenized>,
  ) {
    this.#dictionary = dictionary;
    this.#family = dictionary.family(dialect.family);
    this.#state = this.#family?.automaton.root ?? 0;
    this.#first = { path, record, offset: 0 };
    this.#start = { line, column: 1 };
  }

  /** Reads the next stretch, and returns the matches that end in it, in order of their starts. */
  feed(stretch: Tokenized): ScanMatch[] {
    if (this.#family === undefined || stretch.text.length + stretch.tokens.length === 0) return [];
    const { automaton, vocabulary } = this.#family;
    const from = this.#append(stretch, automaton.longest - 1);
    if (stretch.tokens.length === 0) return [];
    const encoded = this.#dictionary.encoder.encode(this.#held, vocabulary), latest = this.#latest;
    const ends: [snippet: number, end: number][] = [];
    let state = this.#state;
    latest.reset(encoded.length);
    for (let token = 0; token < encoded.length; token++) {
      let symbol = encoded[token];
      if (symbol < STATIC) {
        // The move-to-front rank is the number of parameters whose last occurrence is no earlier.
        const last = token - Math.abs(symbol);
        const rank = symbol === 0 || token - last >= automaton.longest
          ? FRESH
          : latest.size - latest.rank(last);
        if (symbol !== 0) latest.delete(last);
        latest.add(token);
        symbol = rank > automaton.mostZeros ? FRESH : symbol < 0 ? -rank : rank;
      }
      if (token < from) continue;
      const next = automaton.next(state, symbol);
      state = next >> 1;
      if ((next & 1) === 1) {
        for (const snippet of automaton.snippetsAt(state)) ends.push([snippet, token + 1]);
      }
    }
    this.#state = state;
    return this.#describe(ends);
  }

  /** Drops all but the last `kept` tokens, adds the stretch, and returns where that starts. */
  #append(stretch: Tokenized, kept: number): number {
    const { text, tokens: old } = this.#held, dropped = Math.max(0, old.length - kept);
    const cut = dropped < old.length ? old.starts[dropped] : text.length;
    this.#first = { ...this.#first, offset: this.#first.offset + dropped };
    this.#start = advance(this.#start, text, 0, cut);
    if (dropped === old.length) {
      this.#held = stretch;
      return 0;
    }
    const tokens = new TokenList(old.length - dropped + stretch.tokens.length);
    const copy = (
      { length, kinds, starts, ends }: TokenList,
      from: number,
      shift: number,
    ): void => {
      for (let at = from; at < length; at++) {
        tokens.push(kinds[at], starts[at] + shift, ends[at] + shift);
      }
    };
    copy(old, dropped, -cut);
    copy(stretch.tokens, 0, text.length - cut);
    this.#held = { text: concatenate([text.subarray(cut), stretch.text]), tokens };
    return old.length - dropped;
  }

  #describe(ends: [snippet: number, end: number][]): ScanMatch[] {
    const { alphabet } = this.#dictionary, { text, tokens } = this.#held;
    const found = ends.map(([snippet, to]) => {
      const record = this.#dictionary.record(snippet);
      return { record, from: to - record[1], to };
    }).sort((a, b) => a.from - b.from || a.to - b.to || compareText(a.record[0], b.record[0]));
    const { path, record: name, offset } = this.#first;
    let at = 0, start = this.#start;
    return found.map(({ record, from, to }) => {
      const [pattern, , fingerprint] = record;
      const run = { text, tokens, from, to };
      if (
        !(Number.isInteger(from) && from >= 0 && from < to) ||
        fingerprintOf(run, alphabet) !== fingerprint
      ) {
        throw damaged("the dictionary gives a match that the text contradicts");
      }
      start = advance(start, text, at, at = tokens.starts[from]);
      const match = describe(
        run,
        { path, record: name, offset: offset + from },
        start,
        alphabet,
      ) as ScanMatch;
      match.renaming = renamingOf(record.slice(3) as string[], [
        ...new Set(parameterNames(match, alphabet)),
      ]);
      match.pattern = pattern;
      match.fingerprint = fingerprint;
      return match;
    });
  }
}
