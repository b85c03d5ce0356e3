import { damaged } from "../errors.ts";
import type { Container } from "../format/container.ts";
import { sectionSizes } from "../format/sizes.ts";
import type { Profile } from "../pbwt/zero_nodes.ts";
import { DialectChooser } from "../sources/dialects.ts";
import { Strings } from "../succinct/strings.ts";
import { Alphabet } from "../tokens/alphabet.ts";
import { Encoder } from "../tokens/encoder.ts";
import type { Rules } from "../tokens/rules.ts";
import { Vocabulary } from "../tokens/vocabulary.ts";
import { Automaton } from "./automaton.ts";
import type { DictionaryInfo } from "./options.ts";

const RECENT_RECORDS = 4096;

/** The `settings` section of a dictionary. */
export interface DictionarySettings {
  rules: Rules;
  profile: Profile;
  snippets: number;
  /** The states of each family's automaton. */
  families: Record<string, number>;
  languages: Record<string, number>;
}

/** What a report needs of one reading of a snippet. Each is stored as JSON. */
export type SnippetRecord = [name: string, tokens: number, fingerprint: string, ...names: string[]];

/** One family's part of a dictionary. */
export interface Family {
  automaton: Automaton;
  vocabulary: Vocabulary;
}

/** A dictionary's file, as views. */
export class CompiledDictionary {
  readonly container: Container;
  readonly alphabet: Alphabet;
  readonly encoder: Encoder;
  readonly #settings: DictionarySettings;
  #records: Strings | undefined;
  /** A cache of records, since a few snippets tend to make most of the matches. */
  readonly #recent: Record<number, [number, SnippetRecord]> = {};
  readonly #families = new Map<string, Family>();

  constructor(container: Container) {
    this.container = container;
    this.#settings = container.sections.json("settings");
    this.alphabet = new Alphabet(this.#settings.rules);
    this.encoder = new Encoder(this.alphabet);
  }

  /** Undefined if no snippet is of that family. */
  family(name: string): Family | undefined {
    if (Object.hasOwn(this.#settings.families, name) && !this.#families.has(name)) {
      const sections = this.container.sections.within("families").within(name);
      const vocabulary = new Vocabulary(sections.within("vocabulary"));
      this.#families.set(name, { automaton: new Automaton(sections), vocabulary });
    }
    return this.#families.get(name);
  }

  /**
   * How to read content: as `language`, as its name says, or as the one language of the snippets.
   */
  languageFor(path: string, language?: string): string | undefined {
    const names = Object.keys(this.#settings.languages);
    const obvious = Object.keys(this.#settings.families).length === 1 ? names[0] : undefined;
    return language ?? new DialectChooser(this.alphabet).forName(path)?.name ?? obvious;
  }

  record(number: number): SnippetRecord {
    const slot = number % RECENT_RECORDS;
    if (this.#recent[slot]?.[0] !== number) this.#recent[slot] = [number, this.#parse(number)];
    return this.#recent[slot][1];
  }

  #parse(number: number): SnippetRecord {
    this.#records ??= new Strings(this.container.sections.within("names"));
    try {
      const record = JSON.parse(this.#records.text(number));
      if (Array.isArray(record)) return record as SnippetRecord;
    } catch { /* reported below */ }
    throw damaged("a snippet's name cannot be read");
  }

  describe(mapped: boolean): DictionaryInfo {
    const { rules, profile, snippets, families, languages } = structuredClone(this.#settings);
    const states = Object.values(families).reduce((sum, count) => sum + count, 0);
    const groupOf = (name: string): string => name.split(".")[name.startsWith("families.") ? 2 : 0];
    const sizes = Object.entries(sectionSizes([this.container], groupOf));
    return {
      format: this.container.version,
      ...rules,
      profile,
      mapped,
      snippets,
      states,
      languages,
      bytes: this.container.bytes.length,
      sections: Object.fromEntries(
        sizes.map(([name, bytes]) => [name, { bytes, bitsPerState: 8 * bytes / states }]),
      ),
    };
  }
}
