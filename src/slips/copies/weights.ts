/**
 * What each sign adds to a suspect's **score**, in each `Setting`.
 * `bench/slips/fit/main.ts` fits the weights, and writes them here.
 *
 * @module
 */

/** Both pieces lie in one function, or they do not, or the suspect lies in a clone (`clone.ts`). */
export const Setting = { Together: 0, Apart: 1, Clone: 2 } as const;

export const WEIGHTS = {
  pair: {
    start: [-5.4, -7.8, -1],
    /** The copy renamed this very word twice or more, or made the swap in other names. */
    renamedTwice: [1.9, 2.1, 1.8],
    related: [0.3, 0.6, -0.1],
    /** It renamed only a member that is spelled like this variable. */
    namesake: [0.8, 0.7, 0.8],
    /** It kept the word again. Or else it mixed neither the two sides nor any other names. */
    keptAgain: [-1.7, -1.8, -2.3],
    pure: [2.2, 2.1, 1],
    /** The swap explains every name that changed. Or else so many names, literals or signs did. */
    oneTheme: [0.4, 1.1, 0.5],
    changes: [-0.2, -0.2, -0.3],
    literals: [-0.4, -0.1, 0.2],
    edits: [-2.3, -1.8, -0.4],
    /** It is long, and nothing but names changed. */
    verbatim: [1.2, 0.8, 0.2],
    /** The pieces lie in different functions, and how far apart. */
    apart: [-0.7, -0.7, -0.9],
    distance: [-0.1, -0.2, -0.1],
    /** The swap is such as `x` to `y`, `start` to `end`, `1` to `2`, or `size` to `sizeHint`. */
    counterparts: [1.1, 1, 0.3],
    range: [-0.3, -0.5, -0.1],
    digits: [-0.9, -0.8, -0.8],
    extension: [-1.7, -1.9, -0.6],
    /** The two words share their other parts. */
    kin: [0.4, 0.6, 0.3],
  },
  use: {
    /** The file lacks the expected word, or has it as another kind of thing, and no counterpart. */
    unseen: [-1.7, -1.9, -1.7],
    otherKind: [-1.4, -1.6, -1.4],
    unusual: [-0.6, -0.6, -0.6],
    /** It never has the suspect's owner, or its member. */
    unsuited: [-0.6, -0.8, -0.8],
    /** The function declares the found word and lacks the expected one, or the other way round. */
    outOfScope: [-3.3, -3.3, -3.4],
    onlyNewLocal: [1.2, 1.2, 1.7],
    /** In that case, the found word is a field, which may just share a variable's name. */
    fieldForLocal: [-1.2, -1.2, -1.3],
    /** The expected word gets a value and is never used. */
    unused: [1.6, 1.5, 1.2],
    /** The function, or the whole file, has no other use of the found word. */
    lone: [0.9, 1, 0.9],
    loneVariable: [2, 2.5, 1.9],
    foreign: [3.1, 3.2, 3.5],
    /** Once it is mended, the function or the file uses both words equally often. */
    balanced: [0.7, 0.7, 0.7],
    fileBalanced: [2, 2.3, 1.7],
    /** The found word has other uses in the function, many in the file, or one close by. */
    favoured: [-0.2, -0.3, 0],
    common: [-0.5, -0.4, -0.3],
    stillUsed: [-0.5, -0.6, -0.7],
  },
  word: {
    member: [0.5, 0.1, -0.4],
    assigned: [1.3, 0.7, 0.2],
    /** Copies often call the same thing, most of all if no other name has the swap. */
    called: [-0.4, -0.5, -0.4],
    calledAlone: [-0.4, -0.3, -0.4],
    type: [-2.1, -2.6, -2.1],
    constant: [0, 0.7, -0.4],
    string: [-2.9, -2.9, -2.9],
    number: [-0.8, -0.8, -0.8],
    topLevel: [-0.6, -0.5, -0.5],
    /** It is in an assertion, as tests mix names on purpose, or after a message. */
    asserted: [-0.7, -0.4, -0.7],
    printed: [0.3, 0.3, -0.4],
    /** The only swap is in what the statement sets: to the suspect itself, or in the same word. */
    alias: [0.8, 0.7, 0.8],
    updated: [-0.4, -0.4, -0.4],
    /** Other words of its statement changed, or one beside it did for reasons of its own. */
    lineChanges: [-0.7, -0.9, 0.4],
    newNeighbour: [-0.4, -0.3, 0],
  },
  place: {
    /** The copy touches its original, or comes before it. */
    adjacent: [0.6, -0.2, -0.7],
    earlier: [-1.7, -1.8, -1.1],
    /** The suspect comes before every swap, though people forget the last use sooner. */
    leading: [-0.7, -1.1, -1],
    /** Its statement has no swap. */
    alone: [0.3, 0.8, -0.1],
    /** The copy has just given the expected word a value. */
    defined: [1.3, 0.4, 0.4],
    /** It repeats its original's very condition. */
    retested: [1.4, 0.2, 1],
    /** Two branches assign different things to one variable. */
    branches: [-1.5, -1.5, -1],
    /** All the swaps are in callees, in labels, or in other functions. */
    byCallee: [-1, -0.8, -1],
    byCase: [-0.6, -0.6, -0.1],
    unwitnessed: [-2.1, -2.1, -2.5],
    /** The swaps are in lines like the suspect's, so this is just where one run of lines ends. */
    parallel: [-1.3, -1, 0.5],
    runGoesOn: [-1.9, -1.9, -2.6],
    /** Both words are used on purpose: in neighbouring lines, or in the original's statement. */
    bothInTurn: [-2.1, -2.2, -1.9],
    bothAtOnce: [-1.7, -1.9, -1.3],
    /** The evidence starts inside a block and leaves it. */
    ragged: [-0.9, -0.7, -0.5],
  },
  votes: {
    /** Other copies changed this place, and none followed another rule. */
    changed: [0.2, 0.7, 0.1],
    unanimous: [1.4, 1.5, 1.5],
    /** Nearly all lines of a series did. Each of them sets something to its namesake. */
    series: [1.3, 1.4, 1.2],
    seriesOfAliases: [-0.5, -0.5, -0.5],
    /** The shares of them that kept it, and that follow no rule. */
    kept: [-3.5, -2.8, -3.8],
    free: [-0.9, -1.2, -1.3],
    /** Copies with the same swap have the expected word: in other functions, or in this one. */
    right: [1.3, 1, 1.1],
    twin: [-0.4, -0.1, 0.2],
    /** They have the found word, or something else. */
    alike: [-1.7, -2, -1.7],
    varied: [-1.4, -0.8, -0.6],
  },
} as const;

/** The most that each group adds, so that the later ones need not be read for a hopeless suspect. */
export const MOST = { pair: Infinity, use: Infinity, word: 2.5, place: 3, votes: 4.5 } as const;

/** Half of all suspects score less by their pair alone. Hardly any would recover, so none is tried. */
export const LEAST_OF_PAIR = -8;

/**
 * Some findings are meant more often than the planted slips suggest, so only a share of their score
 * above 0 counts, and they come late: those copied from another file, clones in different functions,
 * and the start of a range in a sum, as in `end - start`.
 */
export const SHARE = { otherFile: 0.15, farClone: 0.25, origin: 0.25 } as const;

export type Group = keyof typeof WEIGHTS;
export type Signs<G extends Group> = Record<keyof typeof WEIGHTS[G], number>;

export function weigh<G extends Group>(group: G, signs: Signs<G>, setting: number): number {
  const weights = WEIGHTS[group] as Record<keyof Signs<G>, readonly number[]>;
  let score = 0;
  for (const sign in signs) score += signs[sign] * weights[sign][setting];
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
