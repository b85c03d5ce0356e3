/**
 * Guesses the encoding of text that is not valid Unicode. Each candidate says how likely it is to
 * write the bytes outside ASCII, from the zones where its everyday characters lie.
 *
 * @module
 */

import { characterLength } from "../utf8.ts";

/** Stands for UTF-8 in which a few bytes are Windows-1252. */
export const MOSTLY_UTF8 = "utf-8";

const SAMPLED_CHARACTERS = 1000;
/** A guess is sure if it is this many times as likely as the next, and has few odd characters. */
const SURE_ODDS = 100;
const SURE_ODD_SHARE = 0.2;
/** The chance of a character that the encoding has but text seldom does, and of one it lacks. */
const [RARE, INVALID] = [1e-6, 1e-12];
/** The chance of a letter, and of another ASCII character, where a second byte could be. */
const [LETTER, NO_LETTER] = [0.03, 0.002];

/** Codes from `first` to `last`, and the chance of each. */
type Zone = [first: number, last: number, chance: number];

interface Candidate {
  name: string;
  /** How likely it is before any byte is seen. */
  prior: number;
  /** The chance of the character at `at`, and how many bytes it has. */
  read(bytes: Uint8Array, at: number): [chance: number, length: number];
}

const isLetter = (byte: number): boolean => (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;

function chanceIn(zones: Zone[], code: number): number {
  return zones.find(([first, last]) => code >= first && code <= last)?.[2] ?? RARE;
}

/** An encoding of one byte a character. `run` is the chance that two in a row are not ASCII. */
function narrow(name: string, prior: number, run: number, zones: Zone[]): Candidate {
  return {
    name,
    prior,
    read(bytes, at) {
      const before = bytes[at - 1], next = bytes[at + 1];
      const context = before >= 0x80 ? run : isLetter(before) ? 1 - run : 0.4;
      // An ASCII byte that others take as a second byte has to be paid for here too.
      const after = next >= 0x80 || !(next >= 0x40) ? 1 : isLetter(next) ? LETTER : NO_LETTER;
      return [chanceIn(zones, bytes[at]) * context * after, 1];
    },
  };
}

/** An encoding of two bytes a character, with its most `frequent` ones. */
function wide(name: string, zones: Zone[], frequent: string): Candidate {
  let decoder: TextDecoder | undefined;
  return {
    name,
    prior: 1,
    read(bytes, at) {
      const context = bytes[at - 2] >= 0x80 || !isLetter(bytes[at - 1]) ? 1 : 0.1;
      if (name === "shift_jis" && bytes[at] > 0xa0 && bytes[at] < 0xe0) return [2e-4 * context, 1];
      const character = (decoder ??= new TextDecoder(name)).decode(bytes.subarray(at, at + 2));
      if (character.includes("\uFFFD")) return [INVALID, 1];
      if (frequent.includes(character)) return [0.3 / frequent.length * context, 2];
      // GBK and EUC-KR were extended with rare characters that have a low second byte.
      const extended = bytes[at + 1] <= 0xa0 && (name === "gbk" || name === "euc-kr");
      return [(extended ? RARE : chanceIn(zones, bytes[at] << 8 | bytes[at + 1])) * context, 2];
    },
  };
}

const WESTERN = narrow("windows-1252", 10, 0.05, [
  [0x80, 0x80, 5e-3], // the euro
  [0x85, 0x85, 5e-3], // the ellipsis
  [0x91, 0x97, 0.01], // quotes and dashes
  [0xa3, 0xa3, 1e-3], // the pound
  [0xa5, 0xa6, RARE], // These three are letters in Central Europe.
  [0xb3, 0xb3, RARE],
  [0xb9, 0xb9, RARE],
  [0x80, 0x9f, 1e-4],
  [0xa0, 0xbf, 3e-3],
  [0xc0, 0xde, 4e-3],
  [0xdf, 0xff, 0.025],
]);

const UTF8_ZONES: Zone[] = [[0xc2, 0xc3, 0.01], [0xc4, 0xd7, 5e-4], [0xe2, 0xe2, 2e-3]];
const KANJI = "日本人年時数定分行出入値設名用文字表示処理機能合場作成取得変更、。";
const CANDIDATES: Candidate[] = [
  WESTERN,
  {
    name: MOSTLY_UTF8,
    prior: 0.5,
    read(bytes, at) {
      const length = utf8Length(bytes, at);
      if (length === 0) return [0.1 * WESTERN.read(bytes, at)[0], 1];
      return [Math.max(chanceIn(UTF8_ZONES, bytes[at]), length > 2 ? 2e-4 : 0), length];
    },
  },
  narrow("windows-1251", 0.1, 0.95, [[0xc0, 0xdf, 2e-3], [0xe0, 0xff, 0.028], [0x80, 0xbf, 5e-4]]),
  wide(
    "shift_jis",
    [[0x8140, 0x817e, 1e-3], [0x829f, 0x8396, 3e-3], [0x889f, 0x9872, 1e-4]],
    KANJI,
  ),
  wide("euc-jp", [[0xa1a1, 0xa1df, 1e-3], [0xa4a1, 0xa5f6, 3e-3], [0xb0a1, 0xcfd3, 1e-4]], KANJI),
  wide(
    "gbk",
    [[0xa1a1, 0xa1bf, 1e-3], [0xa3a1, 0xa3bf, 1e-3], [0xb0a1, 0xd7f9, 1.6e-4]],
    "的一是不了在有个这中为到以要时用数据文件行回返值名定类方法取设置结果如能对表，。",
  ),
  wide(
    "big5",
    [[0xa140, 0xa17e, 1e-3], [0xa440, 0xc67e, 1.1e-4]],
    "的一是不了在有個這中為到以要時用數資料文件行回傳值名定類方法取設功結果如能對表，。",
  ),
  wide(
    "euc-kr",
    [[0xa1a1, 0xa1bf, 2e-4], [0xb0a1, 0xc8fe, 2e-4]],
    "이다는의에을를하가지로한고서기수사자리정시스니합값일용으인대해터트",
  ),
];

/** The likeliest encoding of `bytes`, which are not valid UTF-8. */
export function guessEncoding(bytes: Uint8Array): { encoding: string; sure: boolean } {
  let end = 0;
  for (let seen = 0; end < bytes.length && seen < 2 * SAMPLED_CHARACTERS;) {
    seen += bytes[end++] >> 7;
  }
  const [best, next] = CANDIDATES.map((candidate) => weigh(candidate, bytes, end))
    .sort((a, b) => b.weight - a.weight);
  // Greek, Hebrew and Arabic in one byte a character look just like Cyrillic.
  const sure = best.weight - next.weight >= Math.log(SURE_ODDS) &&
    best.oddShare <= SURE_ODD_SHARE && best.name !== "windows-1251";
  return { encoding: best.name, sure };
}

/** The logarithm of a candidate's chance for the characters before `end`. */
function weigh(
  { name, prior, read }: Candidate,
  bytes: Uint8Array,
  end: number,
): { name: string; weight: number; oddShare: number } {
  let weight = Math.log(prior), characters = 0, odd = 0;
  for (let at = 0; at < end;) {
    if (bytes[at] < 0x80) {
      at++;
      continue;
    }
    const [chance, length] = read(bytes, at);
    weight += Math.log(chance);
    characters++;
    if (chance <= RARE) odd++;
    at += length;
  }
  return { name, weight, oddShare: odd / characters };
}

/** How many bytes the UTF-8 character at `at` has, outside ASCII, or 0 if there is none. */
export function utf8Length(bytes: Uint8Array, at: number): number {
  if (bytes[at] < 0xc2 || bytes[at] > 0xf4) return 0;
  const length = characterLength(bytes[at]);
  for (let next = 1; next < length; next++) if (bytes[at + next] >> 6 !== 2) return 0;
  return length;
}
