import { isMemberAt, ownerAt, Role } from "./code.ts";
import { Case, type Inquiry } from "./inquiry.ts";
import { count } from "./signs.ts";
import type { Signs } from "./weights.ts";

/** A word is still in use if it occurs within so many tokens of the suspect. */
const NEARBY = 40;

/** How the rest of the file uses the found word and the expected one. */
export function signsOfUse(inquiry: Inquiry): Signs<"use"> {
  const { code, token, olds, news, copy, original, isVariable, isApart, expectedAt } = inquiry;
  const { words, roles, phrases } = code, isName = !inquiry.is(Role.Literal);
  const [localOlds, localNews] = [inquiry.local(olds), inquiry.local(news)];
  const isOldLocal = isVariable && inquiry.declarationAmong(olds) !== undefined;
  const isNewLocal = isVariable && inquiry.declarationAmong(news) !== undefined;
  const isElsewhere = (at: number): boolean =>
    (at < copy.from || at >= copy.to) && (at < original.from || at >= original.to);
  const [otherOlds, otherNews] = [localOlds, localNews].map((all) =>
    all.filter(isElsewhere).length
  );
  // Other functions say nothing of this one's variables.
  const [allOlds, allNews] = isOldLocal && !isApart ? [localOlds, localNews] : [olds, news];
  const isLone = isName && isApart && localOlds.length === 1;
  const isField = (): boolean =>
    inquiry.file.near(code.lexicon.key(inquiry.found), token).some((at) =>
      words[at] === inquiry.found && ((roles[at] & Role.Member) !== 0 || ownerAt(code, at) < 0)
    );
  // The step to the word that it must suit: its owner, or else its member.
  const step = isMemberAt(code, token) ? -2 : isMemberAt(code, token + 2) ? 2 : 0;
  const suits = (at: number): boolean => words[at + step] === words[token + step];
  return {
    unseen: +(isName && expectedAt < 0),
    otherKind: +(isName && expectedAt >= 0 && news.length === 0),
    unusual: +(isName && news.length === 0 && !inquiry.suspect.swap.isUsual),
    unsuited: +(step !== 0 && news.length > 0 && !news.some(suits)),
    outOfScope: +(isOldLocal && localNews.length === 0),
    onlyNewLocal: +(isNewLocal && !isOldLocal),
    fieldForLocal: +(isNewLocal && !isOldLocal && isField()),
    unused: +(isVariable && localNews.length === 1 && localNews[0] < phrases[inquiry.phrase] &&
      (roles[localNews[0]] & (Role.Assigned | Role.Declared)) !== 0),
    lone: +isLone,
    loneVariable: +(isLone && isVariable && inquiry.case === Case.Lower),
    foreign: +(isName && olds.length === 1),
    balanced: +(!isApart && otherOlds === otherNews),
    fileBalanced: +(!inquiry.isInOtherFile && allOlds.length - allNews.length === 2),
    favoured: Math.max(0, count(otherOlds) - (isApart ? 0 : count(otherNews))),
    common: Math.log2(Math.max(1, allOlds.length / 4)),
    stillUsed: +olds.some((at) => Math.abs(at - token) < NEARBY && isElsewhere(at)),
  };
}
