/** Weighs every suspect of some code, and keeps those that score enough. */

import { compareText } from "../../utf8.ts";
import { type Code, fileAt, phraseAt, type Range, Role } from "./code.ts";
import { type FileWords, fileWordsOf } from "./file_words.ts";
import { Inquiry } from "./inquiry.ts";
import { OperandPairs } from "./operand_pairs.ts";
import type { Visit } from "./pairing.ts";
import { PhrasePairs } from "./phrase_pairs.ts";
import { signsOfPlace } from "./place_signs.ts";
import { signsOfPair, signsOfUse, signsOfVotes } from "./signs.ts";
import { type Suspect, SuspectFinder } from "./suspects.ts";
import { MOST_OF_PLACE, MOST_OF_VOTES, SHARE_WHEN_FAR, weigh } from "./weights.ts";

/** A finding shows so many of the nearest swaps. */
const MOST_MARKS = 3;

/** A piece of code, by tokens that count from the start of its file. */
export interface LeadSide extends Range {
  path: string;
  /** How many tokens the file has. */
  tokens: number;
  marks: number[];
}

/** A slip before it is described, as plain data. Its tokens count from the start of its file. */
export interface Lead {
  score: number;
  token: number;
  phrase: Range;
  /** A token with the expected word or, if the file has none, two words that show the swap. */
  expected: number | [before: string, after: string];
  /** In that case, for a name: it as it is and as it should be, and whether the file declares it. */
  unseen?: { found: string; expected: string; isDeclared: boolean };
  copy: LeadSide;
  original: LeadSide;
}

export function leadsWithinFiles(code: Code, least: number): Lead[] {
  return leadsOf(code, least, (visit) => {
    const finders = [new PhrasePairs(code, visit), new OperandPairs(code, visit)];
    for (const file of code.files) for (const finder of finders) finder.inFile(file);
  });
}

export function leadsAcrossFiles(code: Code, least: number): Lead[] {
  return leadsOf(code, least, (visit) => new PhrasePairs(code, visit).acrossFiles());
}

/** The best lead for each token, by path. */
export function bestLeads(leads: Lead[]): Lead[] {
  leads.sort((a, b) =>
    compareText(a.copy.path, b.copy.path) || a.token - b.token || b.score - a.score
  );
  return leads.filter(({ token, copy }, at) =>
    token !== leads[at - 1]?.token || copy.path !== leads[at - 1].copy.path
  );
}

function leadsOf(code: Code, least: number, pair: (visit: Visit) => void): Lead[] {
  const wordsAt = fileWordsOf(code), leads: Lead[] = [];
  const finder = new SuspectFinder(code, (suspect) => {
    const inquiry = inquire(code, suspect, wordsAt);
    if (inquiry === undefined) return;
    const score = scoreOf(inquiry, least);
    if (score >= least) leads.push(leadOf(inquiry, score));
  });
  pair((pairing) => finder.look(pairing));
  return leads;
}

/** The facts about a suspect, unless they clear it at once. */
function inquire(
  code: Code,
  suspect: Suspect,
  wordsAt: (token: number) => FileWords,
): Inquiry | undefined {
  const inquiry = new Inquiry(code, suspect);
  return inquiry.isPlausible && inquiry.lookAround(wordsAt(inquiry.token)) ? inquiry : undefined;
}

/** The dearer signs are not read where they could not lift a score to `least`. */
function scoreOf(inquiry: Inquiry, least: number): number {
  const { isApart } = inquiry;
  let score = weigh("pair", signsOfPair(inquiry), isApart) +
    weigh("use", signsOfUse(inquiry), isApart);
  if (score + MOST_OF_PLACE + MOST_OF_VOTES < least) return score;
  score += Math.min(MOST_OF_PLACE, weigh("place", signsOfPlace(inquiry), isApart));
  if (score + MOST_OF_VOTES < least) return score;
  score += Math.min(MOST_OF_VOTES, weigh("votes", signsOfVotes(inquiry), isApart));
  return score > 0 && !inquiry.isNear ? score * SHARE_WHEN_FAR : score;
}

function leadOf(inquiry: Inquiry, score: number): Lead {
  const { code, suspect, tally, token, found, phrase, expectedAt } = inquiry;
  const { phrases, lexicon, roles } = code, { index, swap, pairing } = suspect;
  const shown = tally.swaps.toSorted((a, b) => Math.abs(a - index) - Math.abs(b - index))
    .slice(0, MOST_MARKS).concat(index).sort((a, b) => a - b);
  const sideOf = (places: Int32Array, operand: number): LeadSide => {
    const file = fileAt(code, places[index]), start = phrases[file.from];
    const [first, last] = [shown[0], shown.at(-1)!].map((at) => phraseAt(code, places[at]));
    const [from, to] = pairing.isInline
      ? [operand, operand + pairing.tokens]
      : [phrases[first], phrases[last + 1]];
    const marks = shown.map((at) => places[at] - start);
    return {
      path: file.path,
      tokens: phrases[file.to] - start,
      from: from - start,
      to: to - start,
      marks,
    };
  };
  const start = phrases[inquiry.file.file.from], lead = pairing.earlier.items[0] - pairing.model;
  return {
    score,
    token: token - start,
    phrase: { from: phrases[phrase] - start, to: phrases[phrase + 1] - start },
    expected: expectedAt >= 0
      ? expectedAt - start
      : [lexicon.text(swap.before), lexicon.text(swap.after)],
    unseen: expectedAt >= 0 || inquiry.is(Role.Literal) ? undefined : {
      found: lexicon.text(found),
      expected: swap.apply(lexicon.spelling(found)),
      isDeclared: inquiry.file.near(lexicon.key(found), token).some((at) =>
        (roles[at] & Role.Declared) !== 0
      ),
    },
    copy: sideOf(suspect.copy, suspect.copy[0] - lead),
    original: sideOf(suspect.original, suspect.original[0] - lead),
  };
}
