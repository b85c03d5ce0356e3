/**
 * What each sign adds to a suspect's **score**: where both pieces lie in one function, and where
 * they do not. The weights are those of a logistic regression, rounded and adjusted. `docs/slips.md` says what it
 * was fitted to.
 *
 * @module
 */

const WEIGHTS = {
  pair: {
    start: [-5.1, -6.5],
    /** The copy renamed this very word twice or more, or made the swap in other names. */
    renamedTwice: [1.4, 1.7],
    related: [0.4, 0.4],
    onlyLiterals: [-2, -2],
    /** It kept the word again, or kept other names that have the old side. */
    keptAgain: [-2.7, -2.9],
    keptRelated: [-0.3, -0.2],
    /** The two sides are mixed in some other way. */
    crossed: [-0.4, -0.4],
    /** Other names were not renamed one-to-one. */
    muddled: [-0.8, -0.4],
    /** None of those four happened. */
    pure: [1.1, 0.3],
    /** The swap explains every name that changed. */
    oneTheme: [0.3, 0.3],
    /** Literals changed. */
    literals: [-0.4, 0.1],
    /** The share of words that were kept or swapped. */
    likeness: [2.7, 2.7],
    edits: [-1.9, -1.1],
    size: [0, 0.2],
    /** It is long, and nothing but names changed. */
    verbatim: [1.4, 2.3],
    /** The swap is such as `min` to `max`, `1` to `2`, or `size` to `sizeHint`. */
    counterparts: [0.7, 0.4],
    digits: [-1.4, -1.5],
    extension: [-1.5, -0.6],
    /** The two words share their other parts. */
    kin: [0.3, 0.2],
  },
  place: {
    /** Copies often call the same thing, most of all if no other name has the swap. */
    called: [-1.1, -1.8],
    calledAlone: [-0.3, -0.3],
    type: [-1.2, -1.3],
    constant: [0, -1],
    string: [-3.2, -3.5],
    number: [-1.2, -1.2],
    topLevel: [-0.9, -0.9],
    /** The copy touches its original, or comes before it. */
    adjacent: [0.3, -0.4],
    earlier: [-0.9, -0.2],
    /** The suspect comes before every swap, though people forget the last use sooner. */
    leading: [-0.4, -0.5],
    /** The copy has just given the expected word a value. */
    defined: [0.9, 0.2],
    /** It repeats its original's very condition. */
    retested: [0.8, 0.5],
    /** Two branches assign different things to one variable. */
    branches: [-1.4, -1],
    /** All the swaps are in other functions. */
    unwitnessed: [-0.9, -1.2],
    /** The swaps are in lines like the suspect's, so this is just where one run of lines ends. */
    parallel: [-2.4, -1.6],
    runGoesOn: [-2.2, -2.1],
    /** Both words are used on purpose: in neighbouring lines, or in the original's statement. */
    bothInTurn: [-1.9, -1.6],
    bothAtOnce: [-2, -2.2],
    /** A word beside the suspect changed for reasons of its own. */
    newNeighbour: [-0.7, 0],
    /** The evidence starts inside a block and leaves it. */
    ragged: [-1.1, -0.3],
  },
  use: {
    /** The file lacks the expected word, has it as another kind of thing, or on another object. */
    unseen: [-1.1, -1.1],
    otherKind: [-1.7, -1.6],
    otherOwner: [-0.3, -1.4],
    /** The function declares the found word and lacks the expected one, or the other way round. */
    outOfScope: [-2, -2.1],
    onlyNewLocal: [0.6, 2],
    /** In that case, the found word is a field, which may just share a variable's name. */
    fieldForLocal: [-1.5, -2],
    /** The expected word is declared and never used. */
    unused: [1.9, 1.9],
    /** The function, or the whole file, has no other use of the found word. */
    lone: [1.1, 1.5],
    loneVariable: [1.1, 1.5],
    loneMember: [-0.5, -0.7],
    foreign: [1.1, 1.5],
    foreignTwice: [0.3, 0.4],
    /** Once it is mended, the function or the file uses both words equally often. */
    balanced: [0.9, 0.9],
    fileBalanced: [1.9, 2.2],
    /** The found word has other uses in the function, or many in the file. */
    favoured: [-0.1, -0.1],
    common: [-0.2, -0.2],
  },
  votes: {
    /** Other copies changed this place. In a series, nearly all lines did. */
    changed: [0.6, 0.6],
    series: [1.2, 0.8],
    /** The shares of them that kept it, and that follow no rule. */
    kept: [-3.6, -3.3],
    free: [-1.6, -2.3],
    /** Copies with the same swap have the expected word, the found one, or something else. */
    right: [0.6, 1.1],
    alike: [-1.2, -1.5],
    varied: [-1.1, -1.2],
  },
} as const;

/** The most that the signs of those two groups add. */
export const MOST_OF_PLACE = 1.7;
export const MOST_OF_VOTES = 3.5;

/** Pieces that lie far apart differ on purpose more often, so only this share of a score above 0 counts. */
export const SHARE_WHEN_FAR = 0.4;

type Group = keyof typeof WEIGHTS;
export type Signs<G extends Group> = Record<keyof typeof WEIGHTS[G], number>;

export function weigh<G extends Group>(group: G, signs: Signs<G>, isApart: boolean): number {
  const weights = WEIGHTS[group] as Record<keyof Signs<G>, readonly number[]>;
  let score = 0;
  for (const sign in signs) score += signs[sign] * weights[sign][Number(isApart)];
  return score;
}

/** A score as a number between 0 and 1, rounded down to two digits. A score of 0 gives 0.5. */
export function confidenceOf(score: number): number {
  return Math.floor(100 / (1 + 2 ** (-score)) + 1e-9) / 100;
}

/** The least score with a confidence. Suspects below 0.01 are never findings. */
export function leastScore(confidence: number): number {
  const bar = Math.max(0.01, Math.ceil(100 * confidence - 1e-9) / 100);
  return Math.log2(bar / (1 - bar));
}
