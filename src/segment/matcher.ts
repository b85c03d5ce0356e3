import { damaged } from "../errors.ts";
import type { Tokenized } from "../languages/token_list.ts";
import type { Alphabet } from "../tokens/alphabet.ts";
import { Encoder } from "../tokens/encoder.ts";
import {
  describe,
  located,
  type Match,
  namesIn,
  parameterNames,
  renamingOf,
  wholeRun,
} from "../tokens/fragment.ts";
import { Interner } from "../tokens/interner.ts";
import { excerptAt, type Place } from "./places.ts";

/**
 * Turns the places that the index gives for a pattern into matches, checking each against the text.
 */
export class Matcher {
  /** The pattern's parameters, one for each occurrence. */
  readonly names: string[];
  readonly #alphabet: Alphabet;
  readonly #encoder: Encoder;
  readonly #symbols = new Interner();
  readonly #encoded: Int32Array;

  constructor(pattern: Tokenized, alphabet: Alphabet) {
    this.names = namesIn(pattern, alphabet);
    this.#alphabet = alphabet;
    this.#encoder = new Encoder(alphabet);
    this.#encoded = this.#encoder.encode(pattern, this.#symbols);
  }

  /** Whether some tokens, as many as the pattern has, match it. */
  accepts(tokens: Tokenized): boolean {
    return this.#encoder.encode(tokens, this.#symbols).every((symbol, at) =>
      symbol === this.#encoded[at]
    );
  }

  matchAt(place: Place): Match {
    const excerpt = excerptAt(place, this.#encoded.length);
    if (!this.accepts(excerpt)) throw damaged("the stored text contradicts a match");
    const fragment = describe(wholeRun(excerpt), place, excerpt.start, this.#alphabet);
    const renaming = renamingOf(this.names, parameterNames(fragment, this.#alphabet));
    return Object.assign(located(place.segment.script(place.document), fragment), { renaming });
  }
}
