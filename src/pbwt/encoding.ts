/**
 * The two encodings that everything else works on. Positions and rows count from 0, and ranges are
 * half-open.
 *
 * An **encoded text** (the paper's `prev`, or `compl` with pairs) has one integer a token:
 *
 * - `STATIC + id` for a static symbol;
 * - 0 for a parameter's first occurrence in its document;
 * - `+d` when the parameter last occurred `d` tokens before, `-d` when its complement did.
 *
 * A **pBWT value** describes a token by what follows it:
 *
 * - `STATIC + id` for a static symbol;
 * - `+k` when it next occurs at the k-th zero of the suffix after it, `-k` when its complement does;
 * - `FRESH` when neither occurs again in the document.
 *
 * Both sort as plain integers.
 *
 * @module
 */

/** Added to a static symbol's id. Greater than every distance. */
export const STATIC = 1 << 30;

/** The pBWT value of a parameter that does not occur again. Greater than every `k`. */
export const FRESH = STATIC - 1;

/** Stands for a static symbol that the vocabulary lacks, and so matches nothing. */
export const ABSENT = 0x7fffffff;

/** What `symbol` becomes when only `depth` tokens precede it: a longer distance is cut to zero. */
export function clip(symbol: number, depth: number): number {
  return symbol >= STATIC || (symbol <= depth && symbol >= -depth) ? symbol : 0;
}

/**
 * Turns distances around: for each token, the signed distance to the next occurrence of it or its
 * complement, or 0 if there is none. `links` must start as zeros.
 */
export function linkForward(text: Int32Array, links: Int32Array): Int32Array {
  for (let position = 0; position < text.length; position++) {
    const symbol = text[position];
    if (symbol < STATIC && symbol !== 0) links[position - Math.abs(symbol)] = symbol;
  }
  return links;
}

/**
 * Describes where two suffixes part: twice the symbols they share, plus one if both then have a
 * parameter. Over a run of rows the least boundary is that of its two ends.
 */
export function boundaryOf(shared: number, bothParameters: boolean): number {
  return 2 * shared + (bothParameters ? 1 : 0);
}

/** The boundary of two rows whose order is not yet known. */
export const UNSORTED = -1;
