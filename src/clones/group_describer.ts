import { withLanguages } from "../sources/baseline_languages.ts";
import { marksOf, type Passage, withPassages } from "../findings/passages.ts";
import { type Alphabet, Role } from "../tokens/alphabet.ts";
import { fingerprintOf } from "../tokens/fingerprint.ts";
import {
  describe,
  type Fragment,
  located,
  type Match,
  renamingOf,
  type Run,
} from "../tokens/fragment.ts";
import { toText } from "../utf8.ts";
import type { CloneGroup } from "./clone_report.ts";
import type { Corpus } from "./corpus.ts";
import { lazyMatch } from "./lazy_match.ts";
import type { Groups } from "./position_sets.ts";

/** In a group with more tokens than this in all, a fragment's text is cut only if it is read. */
const EAGER_TOKENS = 1 << 15;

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
    const corpus = this.#corpus;
    withLanguages(described, () => ({
      own: this.#groups.list(group).map((start) =>
        corpus.documents[corpus.documentAt(start)].language
      ),
    }));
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
    const starts = this.#groups.list(group), isHuge = starts.length * length > EAGER_TOKENS;
    // Matching fragments repeat their names alike, so one occurrence of each name is enough.
    const named = firstOccurrences(corpus.run(starts[0], length), alphabet);
    const originals = [...named.keys()], offsets = [...named.values()];
    return starts.map((position) => {
      const run = corpus.run(position, length), hit = corpus.hit(position);
      const start = corpus.place(position, "starts");
      const cut = (): Fragment => describe(run, hit, start, alphabet);
      const names = offsets.map((offset) => nameAt(run, run.from + offset, alphabet));
      const renaming = renamingOf(originals, names);
      const { places } = corpus.documents[corpus.documentAt(position)];
      if (!isHuge) return Object.assign(located(places, cut()), { renaming });
      const end = corpus.place(position + length - 1, "ends");
      return lazyMatch(hit, located(places, { start, end, tokens: length, renaming }), cut);
    });
  }
}

/** Each name of a run, with how many tokens precede its first occurrence. */
function firstOccurrences(run: Run, alphabet: Alphabet): Map<string, number> {
  const offsets = new Map<string, number>();
  for (let token = run.from; token < run.to; token++) {
    if (alphabet.roles[run.tokens.kinds[token]] !== Role.Parameter) continue;
    const name = nameAt(run, token, alphabet);
    if (!offsets.has(name)) offsets.set(name, token - run.from);
  }
  return offsets;
}

function nameAt({ text, tokens }: Run, token: number, alphabet: Alphabet): string {
  const start = tokens.starts[token], end = tokens.ends[token];
  // For a few bytes, a loop is much quicker than a decoder.
  let name = "", at = start;
  while (at < end && text[at] < 0x80) name += String.fromCharCode(text[at++]);
  return alphabet.spellName(at === end ? name : toText(text, start, end));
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
