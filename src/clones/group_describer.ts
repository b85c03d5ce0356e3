import { marksOf, type Passage, withPassages } from "../findings/passages.ts";
import type { Alphabet } from "../tokens/alphabet.ts";
import { fingerprintOf } from "../tokens/fingerprint.ts";
import { describe, type Match, parameterNames, renamingOf } from "../tokens/fragment.ts";
import type { CloneGroup } from "./clone_report.ts";
import type { Corpus } from "./corpus.ts";
import type { Groups } from "./position_sets.ts";

/** Turns groups of positions into groups of matches, whose text is cut only when it is read. */
export class GroupDescriber {
  readonly #corpus: Corpus;
  readonly #groups: Groups;
  readonly #alphabet: Alphabet;
  #latest: { group: number; fragments: Match[] } | undefined;

  constructor(corpus: Corpus, groups: Groups, alphabet: Alphabet) {
    this.#corpus = corpus;
    this.#groups = groups;
    this.#alphabet = alphabet;
  }

  describe(group: number): CloneGroup {
    const described = lazyGroup(this, group, this.#groups.length(group));
    return withPassages(described, () => [this.#passage(group)]);
  }

  #passage(group: number): Passage {
    const corpus = this.#corpus, starts = this.#groups.list(group);
    const marks = marksOf(corpus.run(starts[0], this.#groups.length(group)), this.#alphabet);
    return { marks, places: starts.map((start) => corpus.hit(start)) };
  }

  fingerprint(group: number): string {
    const run = this.#corpus.run(this.#groups.at(group, 0), this.#groups.length(group));
    return fingerprintOf(run, this.#alphabet);
  }

  fragments(group: number): Match[] {
    if (this.#latest?.group !== group) this.#latest = { group, fragments: this.#cut(group) };
    return this.#latest.fragments;
  }

  #cut(group: number): Match[] {
    const corpus = this.#corpus, alphabet = this.#alphabet, length = this.#groups.length(group);
    const fragments = this.#groups.list(group).map((start) =>
      describe(
        corpus.run(start, length),
        corpus.hit(start),
        corpus.place(start, "starts"),
        alphabet,
      )
    );
    // Matching fragments repeat their names alike, so one occurrence of each name is enough.
    const occurrences = new Map(
      parameterNames(fragments[0], alphabet).map((name, index) => [name, index]),
    );
    const originals = [...occurrences.keys()], indices = [...occurrences.values()];
    return fragments.map((fragment) => {
      const parameters = indices.map((index) => fragment.parameters[index]);
      const names = parameterNames({ text: fragment.text, parameters }, alphabet);
      return Object.assign(fragment, { renaming: renamingOf(originals, names) });
    });
  }
}

function lazyGroup(describer: GroupDescriber, group: number, tokens: number): CloneGroup {
  let fingerprint: string | undefined;
  return {
    tokens,
    get fingerprint(): string {
      return fingerprint ??= describer.fingerprint(group);
    },
    get fragments(): Match[] {
      return describer.fragments(group);
    },
  };
}
