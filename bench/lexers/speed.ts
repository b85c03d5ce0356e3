/**
 * Times each lexer on its corpus, beside Java's. Bytes a second also depend on how much of a corpus
 * is comments, so tokens a second are given too.
 *
 *     deno run -A bench/lexers/speed.ts [LANGUAGE...]
 */

import { lex } from "../../src/languages/engine/tokenize.ts";
import { languageNamed } from "../../src/languages/registry.ts";
import { TokenList } from "../../src/languages/token_list.ts";
import { normalize } from "../../src/utf8.ts";
import { LANGUAGE_NAMES, sample } from "./corpora.ts";

const [BYTES, ROUNDS] = [3e6, 25];

interface Speed {
  bytes: number;
  tokens: number;
  /** The least time that a round took. */
  seconds: number;
}

/** The speeds of some lexers, in one process and by turns, so that all meet the same conditions. */
async function lexerSpeeds(names: readonly string[]): Promise<Speed[]> {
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

const names = ["java", ...Deno.args.length > 0 ? Deno.args : LANGUAGE_NAMES];
const speeds = await lexerSpeeds(names), [java] = speeds;
console.log(
  "| Language | MB/s | Of Java's | Million tokens/s | Of Java's |\n|---|--:|--:|--:|--:|",
);
for (const [index, speed] of speeds.entries()) {
  const cells = (["bytes", "tokens"] as const).flatMap((unit) => {
    const rate = speed[unit] / speed.seconds, share = rate / (java[unit] / java.seconds);
    return [(rate / 1e6).toFixed(0), share.toFixed(2)];
  });
  console.log(`| ${[names[index], ...cells].join(" | ")} |`);
}
