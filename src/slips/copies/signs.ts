/**
 * The signs that speak for or against a suspect. Each is 0 where it is absent. `weights.ts` says
 * what each means, and what it is worth. `place_signs.ts` and `use_signs.ts` have more.
 *
 * @module
 */

import { isTargetAt, phraseAt } from "./code.ts";
import type { Inquiry } from "./inquiry.ts";
import { restOf } from "./tally.ts";
import { Votes } from "./votes.ts";
import type { Signs } from "./weights.ts";

/** A pair of this many tokens is no chance likeness, if nothing but names differ. */
const LONG_TOKENS = 40;
/** Distances count in so many tokens, up to so many. */
const [STEP_TOKENS, MOST_STEPS] = [30, 63];

/** A count as a sign: by its logarithm. */
export function count(times: number, most: number = Infinity): number {
  return Math.log2(1 + Math.min(times, most));
}

/** How the copy treats its original's words. */
export function signsOfPair(inquiry: Inquiry): Signs<"pair"> {
  const { code, suspect, tally, found, gap } = inquiry, { swap, pairing } = suspect;
  const { changes, literals, muddled } = restOf(code, suspect, tally);
  const isPure =
    tally.keptAgain + tally.diverted + tally.keptRelated + tally.crossed + muddled === 0;
  const isVerbatim = isPure && pairing.edits + literals === 0 && pairing.tokens >= LONG_TOKENS;
  return {
    start: 1,
    renamedTwice: +(tally.exact >= 2),
    related: count(tally.related, 7),
    namesake: +(inquiry.isWhole && tally.exact === 0 && inquiry.isVariable),
    keptAgain: tally.keptAgain,
    pure: +isPure,
    oneTheme: +(changes === 0),
    changes: count(changes),
    literals: count(literals),
    edits: count(pairing.edits),
    verbatim: +isVerbatim,
    apart: +inquiry.isApart,
    distance: count(Math.max(0, gap) / STEP_TOKENS, MOST_STEPS),
    counterparts: +swap.isUsual,
    range: +swap.isOfRange,
    digits: +swap.isOfDigits,
    extension: +swap.isExtension,
    kin: +(code.lexicon.partsOf(found).length > swap.oldLength),
  };
}

/** What the other copies of the same code do. */
export function signsOfVotes({ code, suspect, file, phrase }: Inquiry): Signs<"votes"> {
  const { changed, kept, free, right, alike, originals, varied, twins } = new Votes(
    code,
    suspect,
    file,
  );
  const voters = changed + kept + free, witness = suspect.copy[suspect.witness];
  const isSeries = phraseAt(code, witness) === phrase && changed >= 2 && changed >= 0.75 * voters &&
    originals + alike === 0;
  return {
    changed: count(changed, 15),
    unanimous: +(changed > 0 && free === 0),
    series: +isSeries,
    seriesOfAliases: +(isSeries && isTargetAt(code, witness)),
    kept: (kept + alike) / (voters + alike + 1),
    free: free / (voters + 1),
    right: count(right, 3),
    twin: +(twins > 0),
    alike: +(alike > 0),
    varied: count(varied),
  };
}
