import { lex } from "../../src/languages/engine/tokenize.ts";
import { languageNamed } from "../../src/languages/registry.ts";
import { TokenList } from "../../src/languages/token_list.ts";
import { normalize } from "../../src/utf8.ts";
import { sample } from "../lexers/corpora.ts";
import { megabytes, type Row } from "../table.ts";

const LANGUAGES = "java php ruby swift scala dart lua shell sql".split(" ");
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

/** Each lexer beside Java's. The time for a byte also depends on how much of a corpus is comments. */
export async function* lexers(): AsyncGenerator<Row> {
  const [java, ...others] = await lexerSpeeds(LANGUAGES);
  const rateOf = ({ bytes, seconds }: Speed): string => `${megabytes(bytes / seconds)}/s`;
  for (const [index, speed] of others.entries()) {
    const ratio = (unit: "bytes" | "tokens"): number =>
      speed.seconds / speed[unit] / (java.seconds / java[unit]);
    yield {
      work: `Lexing ${LANGUAGES[index + 1]}`,
      ours: rateOf(speed),
      peer: ["Java", rateOf(java)],
      targets: [
        { of: "times its time a byte", value: ratio("bytes"), most: 2 },
        { of: "a token", value: ratio("tokens") },
      ],
    };
  }
}
