/**
 * Brute force, sharing no code with `src/`. A text is an array of strings. A `world` says which of
 * them are parameters (`isParameter`) and which are complements (`pairs`).
 */

export function complementIn(world, symbol) {
  const pair = world.pairs?.find((pair) => pair.includes(symbol));
  return pair?.find((other) => other !== symbol);
}

/** The renaming that turns `pattern` into the tokens of `text` at `offset`, or undefined. */
export function renamingAt(world, pattern, text, offset) {
  if (offset + pattern.length > text.length) return undefined;
  const forward = new Map(), backward = new Map();
  for (let i = 0; i < pattern.length; i++) {
    const a = pattern[i], b = text[offset + i];
    if (!world.isParameter(a) || !world.isParameter(b)) {
      if (a !== b) return undefined;
    } else if ((forward.get(a) ?? b) !== b || (backward.get(b) ?? a) !== a) return undefined;
    else {
      forward.set(a, b);
      backward.set(b, a);
    }
  }
  for (const [a, b] of world.pairs?.length ? forward : []) {
    const [pairOfA, pairOfB] = [complementIn(world, a), complementIn(world, b)];
    if (forward.has(pairOfA) && forward.get(pairOfA) !== pairOfB) return undefined;
    if (backward.has(pairOfB) && backward.get(pairOfB) !== pairOfA) return undefined;
  }
  return forward;
}

/** Every offset of `text` where `pattern` matches. */
export function offsetsOf(world, pattern, text) {
  const offsets = [];
  for (let offset = 0; offset + pattern.length <= text.length; offset++) {
    if (renamingAt(world, pattern, text, offset)) offsets.push(offset);
  }
  return offsets;
}

/** The paper's `prev` or `compl`: numbers for parameters, and static symbols as they are. */
export function prevEncoding(world, text) {
  return text.map((symbol, at) => {
    if (!world.isParameter(symbol)) return symbol;
    const complement = complementIn(world, symbol);
    for (let before = at - 1; before >= 0; before--) {
      if (text[before] === symbol) return at - before;
      if (text[before] === complement) return before - at;
    }
    return 0;
  });
}

/** The suffix array of documents that each end in a terminator of their own, above every symbol. */
export function suffixArray(world, documents) {
  const encodings = documents.flatMap((text, index) =>
    Array.from({ length: text.length + 1 }, (_, start) => [
      ...prevEncoding(world, text.slice(start)),
      `\uffff${String(index).padStart(9)}`,
    ])
  );
  return encodings.map((_, position) => position).sort((i, j) => {
    const at = encodings[i].findIndex((symbol, at) => symbol !== encodings[j][at]);
    const a = encodings[i][at], b = encodings[j][at];
    if (typeof a !== typeof b) return typeof a === "number" ? -1 : 1;
    return a < b ? -1 : a > b ? 1 : 0;
  });
}
