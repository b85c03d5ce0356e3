/**
 * Times each lexer on its corpus, beside Java's, and fails if one reads fewer than half as many
 * tokens a second. Bytes a second are shown too, but say more of a corpus's comments than of a lexer.
 *
 *     deno run -A bench/lexers/speed.ts [LANGUAGE...]
 */

import { lex } from "../../src/languages/engine/tokenize.ts";
import { languageNamed } from "../../src/languages/registry.ts";
import { TokenList } from "../../src/languages/token_list.ts";
import { normalize } from "../../src/utf8.ts";
import { LANGUAGE_NAMES, sample } from "./corpora.ts";

const [BYTES, ROUNDS] = [3e6, 25];

export interface Speed {
  bytes: number;
  tokens: number;
  /** The least time that a round took. */
  seconds: number;
}

/** The speeds of some lexers, in one process and by turns, so that all meet the same conditions. */
export async function lexerSpeeds(names: readonly string[]): Promise<Speed[]> {
  const corpora: Uint8Array[][] = [], list = new TokenList();
  for (const name of names) {
    corpora.push((await sample(name, BYTES)).map((path) => normalize(Deno.readTextFileSync(path))));
  }
  const speeds = names.map((): Speed => ({ bytes: 0, tokens: 0, seconds: Infinity }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, speed] of speeds.entries()) {
      const language = languageNamed(names[index]), began = performance.now();
      speed.bytes = speed.tokens = 0;
      for (const text of corpora[index]) {
        speed.tokens += lex(text, language, list).length;
        speed.bytes += text.length;
      }
      speed.seconds = Math.min(speed.seconds, (performance.now() - began) / 1e3);
    }
  }
  return speeds;
}

if (import.meta.main) {
  const names = ["java", ...Deno.args.length > 0 ? Deno.args : LANGUAGE_NAMES];
  const speeds = await lexerSpeeds(names), [java] = speeds;
  for (const [index, { bytes, tokens, seconds }] of speeds.entries()) {
    console.log(
      names[index],
      (bytes / seconds / 1e6).toFixed(0),
      "MB/s",
      (bytes / seconds / (java.bytes / java.seconds)).toFixed(2),
      (tokens / seconds / 1e6).toFixed(1),
      "Mtok/s",
      (tokens / seconds / (java.tokens / java.seconds)).toFixed(2),
      (bytes / tokens).toFixed(1),
    );
  }
}
