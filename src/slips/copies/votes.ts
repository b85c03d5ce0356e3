import { type Code, ownerAt, phraseAt } from "./code.ts";
import type { FileWords } from "./file_words.ts";
import { sameShape } from "./shapes.ts";
import type { Suspect } from "./suspects.ts";
import { Swap } from "./swap.ts";

/** How many phrases away, and how many of them, other copies are looked for. */
const [MOST_PHRASES, MOST_VOTERS] = [1500, 24];
/** A voter has the copy's shape for so many tokens around the suspect, and around its witness. */
const MARGIN = 4;

/** What the other copies of the same code have where the suspect stands. */
export class Votes {
  /** Copies under a third name: that changed it with the rest, kept it, or did something else. */
  changed = 0;
  kept = 0;
  free = 0;
  /** Copies under the same name as the suspect's: that have the expected word, or the found one. */
  right = 0;
  alike = 0;
  /** Those with the expected word that lie in its own function, so that mending it would repeat them. */
  twins = 0;
  /** Other copies with the original's names, and those that have another word there. */
  originals = 0;
  varied = 0;
  readonly #code: Code;
  readonly #suspect: Suspect;
  readonly #voters = new Set<number>();

  constructor(code: Code, suspect: Suspect, words: FileWords) {
    const { file } = words;
    this.#code = code;
    const { pairing, original, copy, index, witness } = this.#suspect = suspect;
    this.#voters.add(original[index]).add(copy[index]);
    const model = pairing.earlier.items;
    for (const start of pairing.siblings?.() ?? []) {
      this.#ask(model[index] + start - pairing.model, model[witness] - model[index]);
    }
    const { phrases, shapes } = code, own = phraseAt(code, copy[index]);
    const offset = copy[index] - phrases[own], toWitness = copy[witness] - copy[index];
    const most = Math.min(MOST_PHRASES, Math.max(own - file.from, file.to - own));
    for (let step = 1, asked = 0; step <= most && asked < MOST_VOTERS; step++) {
      for (let phrase = own - step; phrase <= own + step; phrase += 2 * step) {
        if (shapes[phrase] !== shapes[own] || phrase < file.from || phrase >= file.to) continue;
        asked++;
        const token = phrases[phrase] + offset;
        if (words.holds(token + toWitness)) this.#ask(token, toWitness);
      }
    }
  }

  /** Counts the copy in which `token` faces the suspect, if it is one. */
  #ask(token: number, toWitness: number): void {
    const { words, lexicon } = this.#code, { copy, index, witness, swap } = this.#suspect;
    if (this.#voters.has(token)) return;
    if (!this.#isLike(token, index) || !this.#isLike(token + toWitness, witness)) return;
    this.#voters.add(token);
    const found = words[copy[index]], word = words[token], name = words[token + toWitness];
    if (word < 0 || name < 0) return;
    if (name === swap.before) word === found ? this.originals++ : this.varied++;
    else if (name === swap.after) {
      if (word === found) this.alike++;
      else if (lexicon.key(word) !== swap.keyAfter(found)) this.varied++;
      else if (ownerAt(this.#code, token) === ownerAt(this.#code, copy[index])) this.twins++;
      else this.right++;
    } else {
      const key = new Swap(lexicon, swap.before, name).keyAfter(found);
      if (word === found) key < 0 ? this.originals++ : this.kept++;
      else if (key === lexicon.key(word)) this.changed++;
      else this.free++;
    }
  }

  /** Whether the code around a token has the shape of the copy's at `index`, and its kept words. */
  #isLike(token: number, index: number): boolean {
    const code = this.#code, { words, phrases } = code, { original, copy } = this.#suspect;
    const there = copy[index], phrase = phraseAt(code, there);
    const before = Math.min(MARGIN, there - phrases[phrase]);
    const after = Math.min(MARGIN, phrases[phrase + 1] - there - 1);
    const isInline = this.#suspect.pairing.isInline;
    const lo = isInline ? Math.min(before, there - copy[0]) : before;
    const hi = isInline
      ? Math.min(after, copy[this.#suspect.pairing.earlier.length - 1] - there)
      : after;
    if (!sameShape(code, token - lo, there - lo, lo + hi + 1)) return false;
    let agreed = 0, differed = 0;
    for (let step = -lo; step <= hi; step++) {
      const word = words[there + step];
      if (
        there + step === copy[this.#suspect.index] || word < 0 ||
        word !== words[original[index] + step]
      ) continue;
      if (word === words[token + step]) agreed++;
      else differed++;
    }
    return agreed > differed || differed === 0;
  }
}
