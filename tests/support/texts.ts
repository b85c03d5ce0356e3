import * as fc from "fast-check";

/** Lower-case symbols are parameters. `v` and `u` never have a complement. */
export const PLAIN = { isParameter: (symbol) => /^[a-z]/.test(symbol), pairs: [] };
export const PAIRED = { ...PLAIN, pairs: [["x", "w"], ["y", "z"]] };

export const worlds = fc.constantFrom(PLAIN, PAIRED);
export const profiles = fc.constantFrom("fast", "small");

/** Texts over a few symbols, often with long, nearly periodic repeats. */
export function texts(maxLength = 30) {
  return fc.subarray([..."xwyzvuABC"], { minLength: 1 }).chain((symbols) => {
    const run = (most) => fc.array(fc.constantFrom(...symbols), { maxLength: most, size: "max" });
    const periodic = fc.tuple(run(5), fc.array(fc.tuple(fc.nat(14), run(2)), { maxLength: 4 }))
      .map(([unit, stretches]) =>
        stretches.flatMap(([times, noise]) => [...Array(times).fill(unit).flat(), ...noise])
      );
    return fc.oneof(run(maxLength), periodic);
  });
}

/** Several texts, some empty, and some copies of others. */
export function corpora(maxLength = 30) {
  return fc.tuple(
    fc.array(texts(maxLength), { minLength: 1, maxLength: 4 }),
    fc.array(fc.nat(), {
      maxLength: 3,
    }),
  ).map(([documents, copies]) => [
    ...documents,
    ...copies.map((pick) => documents[pick % documents.length].slice(pick % 3)),
  ]);
}

/** A stretch of one of the documents, now and then with one symbol changed. */
export function patternFrom(documents, random, longest = 12) {
  const text = documents[random(documents.length)];
  const start = random(text.length);
  const pattern = text.slice(start, start + 1 + random(longest));
  if (pattern.length === 0 || random(3) === 0) {
    pattern[random(pattern.length)] = "xwyzvAB"[random(7)];
  }
  return pattern;
}
