/** What the page and the code that writes it must agree on. */

export const FINDINGS_A_BLOCK = 50;

/** In a painted line, the character with such a code gives its colour to what follows. */
export const Colour = { Plain: 1, Keyword: 2, String: 3, Number: 4, Comment: 5 };

/** Why some code is marked. Each renaming has a number of its own, from `FirstName` on. */
export const Mark = { Edit: 0, Slip: 1, FirstName: 2 };
