import { firstWhere } from "../../succinct/arrays.ts";
import { type Code, type CodeFile, fileAt } from "./code.ts";

const MOST_KEPT_FILES = 256;
/** How many places of a word are looked at on each side. */
const NEAR_PLACES = 40;

/** Where the words of a file stand. Layout: the places, sorted by a hash of their words' keys. */
export class FileWords {
  readonly file: CodeFile;
  readonly #code: Code;
  /** They are sorted when first asked for. `#starts` says where each hash starts among them. */
  #places: Int32Array | undefined;
  #starts = new Int32Array(0);

  constructor(code: Code, file: CodeFile) {
    this.#code = code;
    this.file = file;
  }

  #sort(): Int32Array {
    const { words, phrases, lexicon } = this.#code;
    const from = phrases[this.file.from], to = phrases[this.file.to];
    const mask = (1 << Math.max(4, 30 - Math.clz32(to - from))) - 1;
    const starts = this.#starts = new Int32Array(mask + 2);
    for (let at = from; at < to; at++) if (words[at] >= 0) starts[lexicon.key(words[at]) & mask]++;
    for (let hash = 1; hash < starts.length; hash++) starts[hash] += starts[hash - 1];
    const places = new Int32Array(starts[mask]);
    for (let at = to - 1; at >= from; at--) {
      if (words[at] >= 0) places[--starts[lexicon.key(words[at]) & mask]] = at;
    }
    return places;
  }

  holds(token: number): boolean {
    const { phrases } = this.#code;
    return token >= phrases[this.file.from] && token < phrases[this.file.to];
  }

  /** The places of the words with a key that are nearest to `token`, in order. */
  near(key: number, token: number): number[] {
    const { words, lexicon } = this.#code,
      places = this.#places ??= this.#sort(),
      found: number[] = [];
    const hash = key & (this.#starts.length - 2),
      lo = this.#starts[hash],
      hi = this.#starts[hash + 1];
    const middle = firstWhere(lo, hi, (index) => places[index] >= token);
    for (let at = middle - 1; at >= lo && found.length < NEAR_PLACES; at--) {
      if (lexicon.key(words[places[at]]) === key) found.push(places[at]);
    }
    const most = found.reverse().length + NEAR_PLACES;
    for (let at = middle; at < hi && found.length < most; at++) {
      if (lexicon.key(words[places[at]]) === key) found.push(places[at]);
    }
    return found;
  }
}

/** Gives the words of the file around a token, and keeps the latest. */
export function fileWordsOf(code: Code): (token: number) => FileWords {
  const kept = new Map<CodeFile, FileWords>();
  let last: FileWords | undefined;
  return (token) => {
    if (last?.holds(token)) return last;
    const file = fileAt(code, token);
    last = kept.get(file) ?? new FileWords(code, file);
    kept.delete(file);
    kept.set(file, last);
    if (kept.size > MOST_KEPT_FILES) kept.delete(kept.keys().next().value!);
    return last;
  };
}
