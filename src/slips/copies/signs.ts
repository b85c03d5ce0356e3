/**
 * The signs that speak for or against a suspect. Each is 0 where it is absent. A count is taken by
 * its logarithm. `weights.ts` says what each means, and what it is worth. `place_signs.ts` has more.
 *
 * @module
 */

import { phraseAt, Role } from "./code.ts";
import { Case, type Inquiry } from "./inquiry.ts";
import { restOf } from "./tally.ts";
import { Votes } from "./votes.ts";
import type { Signs } from "./weights.ts";

/** A pair of this many tokens is no chance likeness, if nothing but names differ. */
const LONG_TOKENS = 40;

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
