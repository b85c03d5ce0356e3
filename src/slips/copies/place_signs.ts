import { Is } from "../../outline/view/symbols.ts";
import { depthOf, phraseAt, Role, startsBody } from "./code.ts";
import { Case, type Inquiry } from "./inquiry.ts";
import type { Signs } from "./weights.ts";

/** The most tokens between two pieces that follow each other. */
const ADJACENT = 12;
/** Lines are alike enough if they agree in so many first tokens. A neighbour is so many away. */
const [FIRST_TOKENS, BESIDE] = [3, 2];

/** What the suspect is, and where it stands. */
export function signsOfPlace(inquiry: Inquiry): Signs<"place"> {
  const { code, suspect, tally, token, found, phrase, facing, expectedAt } = inquiry;
  const { words, roles, phrases, shapes } = code;
  const { copy, original, index, pairing: { isInline } } = suspect;
  const start = phrases[phrase],
    offset = token - start,
    expected = expectedAt < 0 ? NaN : words[expectedAt];
  const swaps = tally.swaps.map((at) => copy[at]);
  const isAlone = !swaps.some((at) => phraseAt(code, at) === phrase);
  const facingWords = words.subarray(phrases[facing], phrases[isInline ? facing : facing + 1]);
  /** Whether the next phrase, or the last, has the suspect's shape and `word` in its place. */
  const neighbourHas = (step: number, word: number): boolean => {
    const other = phrase + step, at = phrases[other] + offset;
    return shapes[other] === shapes[phrase] && other !== facing &&
      depthOf(code, other) === depthOf(code, phrase) && inquiry.file.holds(at) &&
      words[at] === word;
  };
  const isParallel = (at: number): boolean => {
    const other = phraseAt(code, at);
    return other !== phrase && words[at] === expected && words[at + 1] === words[token + 1] &&
      at - phrases[other] === offset && (shapes[other] === shapes[phrase] || offset < FIRST_TOKENS);
  };
  const changesOnce = (at: number): boolean =>
    words[copy[at]] !== words[original[at]] && (roles[copy[at]] & Role.Literal) === 0 &&
    !tally.others.some((other) => other !== at && words[copy[other]] === words[copy[at]]);
  const [first, last] = [tally.first, tally.last].map((at) => phraseAt(code, copy[at]));
  const anyPhrase = (from: number, to: number, test: (at: number) => boolean): boolean => {
    for (let at = Math.min(from, to) + 1; at <= Math.max(from, to); at++) if (test(at)) return true;
    return false;
  };
  const isUnwitnessed = inquiry.scope !== undefined && inquiry.local(swaps).length === 0;
  const isOutside = (step: number): boolean =>
    phrases[phrase + step] + offset < inquiry.copy.from ||
    phrases[phrase + step] + offset >= inquiry.copy.to;
  return {
    called: +inquiry.is(Role.Called),
    calledAlone: +(inquiry.is(Role.Called) && tally.related === 0),
    type: +inquiry.is(Role.Type),
    constant:
      +(inquiry.case === Case.Upper || (inquiry.isVariable && inquiry.case === Case.Capitalized)),
    string: +inquiry.is(Role.String),
    number: +inquiry.is(Role.Number),
    topLevel:
      +(inquiry.scope === undefined && !inquiry.file.file.isScript && words[start] !== ~Is.Hash),
    adjacent: +(inquiry.gap <= ADJACENT),
    earlier: +(token < original[index] && !inquiry.isInOtherFile),
    leading: +(tally.first === index),
    defined: +swaps.some((at) =>
      at < start && words[at] === expected && (roles[at] & (Role.Assigned | Role.Declared)) !== 0
    ),
    retested: +(words[start] === ~Is.If && !isInline &&
      facingWords.every((word, at) => word === words[start + at])),
    branches:
      +(inquiry.is(Role.Assigned) && tally.made === 1 && !isAlone && !inquiry.isInOtherFile &&
        anyPhrase(facing, phrase, (at) => startsBody(code, at))),
    unwitnessed: +isUnwitnessed,
    parallel: swaps.filter(isParallel).length / swaps.length,
    runGoesOn: +(isAlone &&
      (tally.first === index && neighbourHas(-1, found) ||
        tally.last === index && neighbourHas(1, found))),
    bothInTurn: +(isAlone && expectedAt >= 0 &&
      [-1, 1].some((step) => isOutside(step) && neighbourHas(step, expected))),
    bothAtOnce: +(expectedAt >= 0 && facingWords.includes(expected)),
    newNeighbour: +tally.others.some((at) =>
      Math.abs(copy[at] - token) <= BESIDE && changesOnce(at)
    ),
    ragged: +anyPhrase(first, last, (at) => depthOf(code, at) < depthOf(code, first)),
  };
}
