/**
 * What each sign adds to a suspect's **score**: where both pieces lie in one function, and where
 * they do not. `bench/slips/fit/main.ts` fits the weights, and writes them here.
 *
 * @module
 */

export const WEIGHTS = {
  pair: {
    start: [-5.9, -7.8],
    /** The copy renamed this very word twice or more, or made the swap in other names. */
    renamedTwice: [1.6, 2.2],
    related: [0.2, 0.3],
    /** It renamed only a member that is spelled like this variable. */
    namesake: [0.9, 0.7],
    /** It kept the word again. Or else it mixed neither the two sides nor any other names. */
    keptAgain: [-1.3, -1.5],
    pure: [2.6, 2.5],
    /** The swap explains every name that changed. Or else so many names, literals or signs did. */
    oneTheme: [0.5, 1.3],
    changes: [-0.3, -0.3],
    literals: [-0.6, -0.1],
    edits: [-2.8, -1.4],
    /** It is long, and nothing but names changed: this very word twice or more. */
    verbatim: [1.2, 0.7],
    cloned: [0.6, 1],
    /** How far apart the pieces lie. */
    distance: [-0.1, -0.1],
    /** The swap is such as `x` to `y`, `start` to `end`, `1` to `2`, or `size` to `sizeHint`. */
    counterparts: [1.2, 0.9],
    range: [-0.5, -0.6],
    digits: [-0.8, -0.8],
    extension: [-2, -1.9],
    /** The two words share their other parts. */
    kin: [0.5, 0.5],
  },
  use: {
    /** The file lacks the expected word, or has it as another kind of thing, and no counterpart. */
    unseen: [-1.9, -2],
    otherKind: [-1.6, -1.7],
    unusual: [-0.4, -0.2],
    /** It never has the suspect's owner, or its member. */
    unsuited: [-0.7, -0.8],
    /** The function declares the found word and lacks the expected one, or the other way round. */
    outOfScope: [-3.3, -3.3],
    onlyNewLocal: [1.3, 1.6],
    /** In that case, the found word is a field, which may just share a variable's name. */
    fieldForLocal: [-1, -1.1],
    /** The expected word gets a value and is never used. */
    unused: [1.4, 0.7],
    /** The function, or the whole file, has no other use of the found word. */
    lone: [0.4, 0.5],
    loneVariable: [2.3, 2.8],
    foreign: [2.6, 3],
    /** Once it is mended, the function or the file uses both words equally often. */
    balanced: [0.8, 0.8],
    fileBalanced: [2.1, 2.1],
    /** The found word has other uses in the function, many in the file, or one close by. */
    favoured: [-0.1, -0.2],
    common: [-0.5, -0.5],
    stillUsed: [-0.4, -0.6],
  },
  word: {
    member: [0.6, 0.1],
    assigned: [1.5, 0.6],
    /** Copies often call the same thing, most of all if no other name has the swap. */
    called: [-0.4, -0.4],
    calledAlone: [-0.4, -0.5],
    type: [-2.3, -2.9],
    constant: [-0.1, 0.9],
    string: [-3, -2.6],
    number: [-0.7, -0.7],
    topLevel: [-0.6, -0.3],
    /** It is in an assertion, as tests mix names on purpose, or after a message. */
    asserted: [-0.8, -0.5],
    printed: [0.3, 0.1],
    /** It is the start of a range in a sum, as in `end - start`. */
    origin: [-0.1, -0.2],
    /** The only swap is in what the statement sets: to the suspect itself, or in the same word. */
    alias: [0.9, 0.8],
    updated: [-0.5, -0.5],
    /** Other words of its statement changed, or one beside it did for reasons of its own. */
    lineChanges: [-0.6, -0.3],
    newNeighbour: [-0.5, -0.6],
  },
  place: {
    /** The copy touches its original, or comes before it. */
    adjacent: [0.8, -0.1],
    earlier: [-1.9, -1.6],
    /** The suspect comes before every swap, though people forget the last use sooner. */
    leading: [-0.8, -1.1],
    /** Its statement has no swap. */
    alone: [0.5, 0.9],
    /** The copy has just given the expected word a value. */
    defined: [2.3, 0.6],
    /** It repeats its original's very condition. */
    retested: [2.7, 0.7],
    /** Two branches assign different things to one variable. */
    branches: [-2, -2],
    /** All the swaps are in callees, in labels, or in other functions. */
    byCallee: [-0.9, -0.5],
    byCase: [-0.9, -0.8],
    unwitnessed: [-1.6, -1.9],
    /** The swaps are in lines like the suspect's, so this is just where one run of lines ends. */
    parallel: [-2, -1.2],
    runGoesOn: [-0.7, -0.7],
    /** Both words are used on purpose: in neighbouring lines, or in the original's statement. */
    bothInTurn: [-2.6, -2.7],
    bothAtOnce: [-2.4, -2.5],
    /** The evidence starts inside a block and leaves it. */
    ragged: [-1, -0.3],
  },
  votes: {
    /** Other copies changed this place, and none followed another rule. */
    changed: [0.2, 0.5],
    unanimous: [1.5, 1.6],
    /** Nearly all lines of a series did. Each of them sets something to its namesake. */
    series: [1.3, 1.5],
    seriesOfAliases: [-0.9, -0.9],
    /** The shares of them that kept it, and that follow no rule. */
    kept: [-3.6, -3.1],
    free: [-0.8, -1.2],
    /** Copies with the same swap have the expected word: in other functions, or in this one. */
    right: [1.3, 1],
    twin: [-0.5, 0],
    /** They have the found word, or something else. */
    alike: [-1.8, -2.2],
    varied: [-1.5, -0.9],
  },
} as const;

/** The most that each group adds, so that the later ones need not be read for a hopeless suspect. */
export const MOST = { pair: Infinity, use: Infinity, word: 2.5, place: 3, votes: 4.5 } as const;

export type Group = keyof typeof WEIGHTS;
export type Signs<G extends Group> = Record<keyof typeof WEIGHTS[G], number>;

export function weigh<G extends Group>(group: G, signs: Signs<G>, isApart: boolean): number {
  const weights = WEIGHTS[group] as Record<keyof Signs<G>, readonly number[]>;
  let score = 0;
  for (const sign in signs) score += signs[sign] * weights[sign][Number(isApart)];
  return Math.min(score, MOST[group]);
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
