import { PmatchError, quote } from "../errors.ts";
import { jsonSection, pack, type Parts } from "../format/pack.ts";
import { checkLimit } from "../limits.ts";
import type { Corpus } from "../pbwt/index_build.ts";
import { resolveProfile } from "../pbwt/zero_nodes.ts";
import { DialectChooser } from "../sources/dialects.ts";
import { Strings } from "../succinct/strings.ts";
import { Alphabet, type Reading } from "../tokens/alphabet.ts";
import { checkTokensEarly } from "../tokens/early_limits.ts";
import { Encoder } from "../tokens/encoder.ts";
import { fingerprintOf } from "../tokens/fingerprint.ts";
import { namesIn, wholeRun } from "../tokens/fragment.ts";
import { Interner } from "../tokens/interner.ts";
import { resolveRules } from "../tokens/rules.ts";
import { buildVocabulary } from "../tokens/vocabulary_build.ts";
import { buildAutomaton } from "./automaton_build.ts";
import type { DictionarySettings, SnippetRecord } from "./compiled.ts";
import type { DictionaryEntry, DictionaryOptions } from "./options.ts";

/** A reading of a snippet, and the number of its record. */
type Numbered = Reading & { number: number };

/** Serialises a dictionary. */
export function compileDictionary(
  entries: readonly DictionaryEntry[],
  options: DictionaryOptions,
): Uint8Array {
  const rules = resolveRules(options), alphabet = new Alphabet(rules);
  const profile = resolveProfile(options.profile);
  const settings: DictionarySettings = { rules, profile, snippets: 0, families: {}, languages: {} };
  const chooser = new DialectChooser(alphabet), records: string[] = [], readings: Numbered[] = [];
  checkTokensEarly(
    rules,
    "dictionaryTokens",
    entries.map(({ snippet }) => snippet),
    "The dictionary",
  );
  let tokens = 0;
  for (const { name, snippet, language } of entries) {
    const dialect = language === undefined
      ? chooser.forName(name)
      : alphabet.dialectNamed(language);
    const dialects = dialect === undefined ? alphabet.dialects : [dialect];
    const shapes = new Set<string>();
    for (const reading of alphabet.readings(snippet, dialects)) {
      const { family, tokens: { length } } = reading;
      const fingerprint = fingerprintOf(wholeRun(reading), alphabet);
      if (shapes.size === shapes.add(family + fingerprint).size) continue;
      const record: SnippetRecord = [
        name,
        length,
        fingerprint,
        ...new Set(namesIn(reading, alphabet)),
      ];
      readings.push({ ...reading, number: records.push(JSON.stringify(record)) - 1 });
      checkLimit("dictionaryTokens", tokens += length, "The dictionary");
    }
    if (shapes.size === 0) {
      throw new PmatchError(
        "input",
        `The snippet ${quote(name)} is empty; give it a token or drop it`,
      );
    }
    for (const { name, revision } of dialects) settings.languages[name] = revision;
    settings.snippets++;
  }
  if (settings.snippets === 0) {
    throw new PmatchError("input", "No snippets to compile; give at least one");
  }

  const families: Parts = {};
  for (const [family, members] of Map.groupBy(readings, ({ family }) => family)) {
    const { corpus, vocabulary } = encodeAll(members, alphabet);
    const { parts, states } = buildAutomaton(corpus, members.map(({ number }) => number), profile);
    families[family] = { ...parts, vocabulary };
    settings.families[family] = states;
  }
  return pack("dictionary", {
    settings: jsonSection(settings),
    names: Strings.build(records),
    families,
  });
}

function encodeAll(readings: Reading[], alphabet: Alphabet): { corpus: Corpus; vocabulary: Parts } {
  const starts = [0], encoder = new Encoder(alphabet), interner = new Interner();
  for (const { tokens } of readings) starts.push(starts.at(-1)! + tokens.length + 1);
  const text = new Int32Array(starts.at(-1)!);
  for (const [index, reading] of readings.entries()) {
    encoder.encode(reading, interner, text, starts[index]);
  }
  return {
    vocabulary: buildVocabulary(interner, text),
    corpus: { text, starts, statics: interner.size },
  };
}
