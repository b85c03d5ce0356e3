import { damaged } from "../errors.ts";
import { type Tokenized, TokenList } from "../languages/token_list.ts";
import { FRESH, STATIC } from "../pbwt/encoding.ts";
import { concatenate } from "../succinct/arrays.ts";
import { CountingSet } from "../succinct/counting_set.ts";
import type { Document } from "../tokens/alphabet.ts";
import { complementOf, reverseStrand } from "../tokens/fasta.ts";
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

type End = [snippet: number, end: number];

/** The order of one document's matches. */
export function byPlace(a: ScanMatch, b: ScanMatch): number {
  return a.offset - b.offset || a.tokens - b.tokens || compareText(a.pattern, b.pattern) ||
    compareText(a.strand ?? "", b.strand ?? "");
}

/** Runs the automaton over one document, keeping no more of it than a match can span. */
export class ScanWindow {
  readonly #dictionary: CompiledDictionary;
  readonly #family: Family | undefined;
  readonly #bothStrands: boolean;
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
    bothStrands: boolean = false,
  ) {
    this.#bothStrands = bothStrands;
    this.#dictionary = dictionary;
    this.#family = dictionary.family(dialect.family);
    this.#state = this.#family?.automaton.root ?? 0;
    this.#first = { path, record, offset: 0 };
    this.#start = { line, column: 1 };
  }

  /** Reads the next stretch, and returns the matches that end in it, in order of their starts. */
  feed(stretch: Tokenized): ScanMatch[] {
    if (this.#family === undefined || stretch.text.length + stretch.tokens.length === 0) return [];
    const { automaton } = this.#family, from = this.#append(stretch, automaton.longest - 1);
    if (stretch.tokens.length === 0) return [];
    const { ends, state } = this.#run(this.#held, from, this.#state);
    this.#state = state;
    if (!this.#bothStrands) return this.#describe(ends);
    // The reverse strand runs the other way, so all that is held is read anew.
    const reverse = reverseStrand(this.#held), { length } = reverse.tokens;
    const reverseEnds = this.#run(reverse, 0, automaton.root).ends
      .filter(([snippet, end]) => end - this.#dictionary.record(snippet)[1] < length - from);
    return this.#describe(ends).concat(this.#describe(reverseEnds, reverse)).sort(byPlace);
  }

  /** Runs the automaton over a text from the token `from` on, and lists the snippets that end. */
  #run(text: Tokenized, from: number, state: number): { ends: End[]; state: number } {
    const { automaton, vocabulary } = this.#family!;
    const encoded = this.#dictionary.encoder.encode(text, vocabulary), latest = this.#latest;
    const ends: End[] = [];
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
    return { ends, state };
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

  /** The matches that end in what is held, or in its `reverse` strand. */
  #describe(ends: End[], reverse?: Tokenized): ScanMatch[] {
    const { alphabet } = this.#dictionary, { text, tokens } = this.#held;
    const found = ends.map(([snippet, end]) => {
      const record = this.#dictionary.record(snippet),
        from = reverse ? tokens.length - end : end - record[1];
      return { record, from, to: from + record[1], end };
    }).sort((a, b) => a.from - b.from || a.to - b.to || compareText(a.record[0], b.record[0]));
    const { path, record: name, offset } = this.#first;
    let at = 0, start = this.#start;
    return found.map(({ record, from, to, end }) => {
      const [pattern, , fingerprint] = record;
      const run = { text, tokens, from, to };
      const read = reverse ? { ...reverse, from: end - record[1], to: end } : run;
      if (
        !(Number.isInteger(from) && from >= 0 && from < to && to <= tokens.length) ||
        fingerprintOf(read, alphabet) !== fingerprint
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
      const names = parameterNames(match, alphabet);
      match.renaming = renamingOf(record.slice(3) as string[], [
        ...new Set(reverse ? names.reverse().map(complementOf) : names),
      ]);
      if (this.#bothStrands) match.strand = reverse ? "-" : "+";
      match.pattern = pattern;
      match.fingerprint = fingerprint;
      return match;
    });
  }
}
