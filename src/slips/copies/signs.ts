/**
 * The signs that speak for or against a suspect. Each is 0 where it is absent. A count is taken by
 * its logarithm. `weights.ts` says what each means, and what it is worth.
 *
 * @module
 */

import { Is } from "../../outline/view/symbols.ts";
import { depthOf, phraseAt, Role, startsBody } from "./code.ts";
import { Case, type Inquiry } from "./inquiry.ts";
import { restOf } from "./tally.ts";
import { Votes } from "./votes.ts";
import type { Signs } from "./weights.ts";

/** A pair of this many tokens is no chance likeness, if nothing but names differ. */
const LONG_TOKENS = 40;
/** The most tokens between two pieces that follow each other. */
const ADJACENT = 12;

function count(times: number, most: number = Infinity): number {
  return Math.log2(1 + Math.min(times, most));
}

/** How the copy treats its original's words. */
export function signsOfPair({ code, suspect, tally, found }: Inquiry): Signs<"pair"> {
  const { swap, pairing } = suspect, { made } = tally;
  const { same, changes, literals, muddled } = restOf(code, suspect, tally);
  const isPure =
    tally.keptAgain + tally.diverted + tally.keptRelated + tally.crossed + muddled === 0;
  const isVerbatim = isPure && pairing.edits + literals === 0 && pairing.tokens >= LONG_TOKENS;
  return {
    start: 1,
    renamedTwice: +(tally.exact >= 2),
    related: count(tally.related, 7),
    onlyLiterals: +(made === tally.literal),
    keptAgain: tally.keptAgain,
    keptRelated: count(tally.keptRelated),
    crossed: count(tally.crossed + tally.diverted),
    muddled: count(muddled),
    pure: +isPure,
    oneTheme: +(changes === 0),
    literals: count(literals),
    likeness: (same + made) / (same + made + changes + literals / 2 + 1),
    edits: count(pairing.edits),
    size: Math.log2(Math.min(pairing.tokens, 256) / 8),
    verbatim: +isVerbatim,
    counterparts: +swap.isUsual,
    digits: +swap.isOfDigits,
    extension: +swap.isExtension,
    kin: +(code.lexicon.partsOf(found).length > swap.old.length),
  };
}

/** What the suspect is, and where it stands. */
export function signsOfPlace(inquiry: Inquiry): Signs<"place"> {
  const { code, suspect, tally, token, found, phrase, facing, expectedAt } = inquiry;
  const { words, roles, phrases, shapes } = code,
    { copy, original, index, pairing: { isInline } } = suspect;
  const start = phrases[phrase], offset = token - start, expected = words[expectedAt];
  const swaps = tally.swaps.map((at) => copy[at]),
    isAlone = !swaps.some((at) => phraseAt(code, at) === phrase);
  const facingWords = isInline
    ? []
    : Array.from(words.subarray(phrases[facing], phrases[facing + 1]));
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
      at - phrases[other] === offset && (shapes[other] === shapes[phrase] || offset < 3);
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
    newNeighbour: +tally.others.some((at) => Math.abs(copy[at] - token) <= 2 && changesOnce(at)),
    ragged: +anyPhrase(first, last, (at) => depthOf(code, at) < depthOf(code, first)),
  };
}

/** How the rest of the file uses the found word and the expected one. */
export function signsOfUse(inquiry: Inquiry): Signs<"use"> {
  const { code, token, olds, news, copy, original, isVariable, isApart, expectedAt } = inquiry;
  const { words, owners } = code, isName = !inquiry.is(Role.Literal);
  const [localOlds, localNews] = [inquiry.local(olds), inquiry.local(news)];
  const isOldLocal = inquiry.declarationAmong(olds) !== undefined;
  const isNewLocal = isVariable && inquiry.declarationAmong(news) !== undefined;
  const [otherOlds, otherNews] = [localOlds, localNews].map((places) =>
    places.filter((at) => [copy, original].every(({ from, to }) => at < from || at >= to)).length
  );
  const isLone = isName && isApart && localOlds.length === 1;
  const isField = (): boolean =>
    inquiry.file.near(code.lexicon.key(inquiry.found), token).some((at) =>
      words[at] === inquiry.found &&
      ((code.roles[at] & Role.Member) !== 0 || owners[phraseAt(code, at)] < 0)
    );
  return {
    unseen: +(isName && expectedAt < 0),
    otherKind: +(isName && expectedAt >= 0 && news.length === 0),
    otherOwner: +(inquiry.is(Role.Member) && news.length > 0 &&
      !news.some((at) => words[at - 2] === words[token - 2])),
    outOfScope: +(isVariable && isOldLocal && localNews.length === 0),
    onlyNewLocal: +(isNewLocal && !isOldLocal),
    fieldForLocal: +(isNewLocal && !isOldLocal && isField()),
    unused: +(isNewLocal && localNews.length === 1),
    lone: +isLone,
    loneVariable: +(isLone && isVariable && inquiry.case === Case.Lower),
    loneMember: +(isLone && inquiry.is(Role.Member) && inquiry.tally.exact >= 2),
    foreignTwice: +(isName && olds.length === 1 && inquiry.tally.exact >= 2),
    foreign: +(isName && olds.length === 1),
    balanced: +(!isApart && otherOlds === otherNews),
    fileBalanced: +(!inquiry.isInOtherFile && olds.length - news.length === 2),
    favoured: Math.max(0, count(otherOlds) - (isApart ? 0 : count(otherNews))),
    common: Math.log2(Math.max(1, olds.length / 4)),
  };
}

/** What the other copies of the same code do. */
export function signsOfVotes({ code, suspect, file, phrase }: Inquiry): Signs<"votes"> {
  const { changed, kept, free, right, alike, originals, varied } = new Votes(code, suspect, file);
  const voters = changed + kept + free,
    isInPhrase = phraseAt(code, suspect.copy[suspect.witness]) === phrase;
  return {
    changed: count(changed, 7),
    series: +(isInPhrase && changed >= 2 && changed >= 0.75 * voters && originals + alike === 0),
    kept: (kept + alike) / (voters + alike + 1),
    free: free / (voters + 1),
    right: count(right, 3),
    alike: +(alike > 0),
    varied: count(varied),
  };
}
