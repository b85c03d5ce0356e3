import { type Code, Role } from "./code.ts";
import { REACH, type Suspect } from "./suspects.ts";

/** A clone has so many tokens. Semicolons and the braces of bodies do not count. */
const LEAST_TOKENS = 30;

/**
 * Whether a word lies in a **clone**: a long stretch of the copy that renames the original one to
 * one and changes nothing else, and that gives this word the name `expected` at least twice.
 */
export function liesInClone(
  { words, roles }: Code,
  { pairing, original, copy, index }: Omit<Suspect, "witness" | "swap">,
  expected: number,
): boolean {
  if (pairing.tokens < LEAST_TOKENS) return false;
  // A member and a variable of one spelling are different names.
  const nameAt = (token: number, word: number = words[token]): number =>
    2 * word + (roles[token] & Role.Member);
  const [found, wanted] = [nameAt(copy[index]), nameAt(copy[index], expected)];
  const images = new Map([[found, wanted]]), sources = new Map([[wanted, found]]);
  let renamed = 0;
  const reaches = (last: number, at: number): boolean => {
    if (at < 0 || at >= pairing.earlier.length || Math.abs(at - index) > REACH) return false;
    const shift = copy[last] - original[last], step = at - last;
    if (copy[at] - original[at] !== shift) return false;
    for (let token = original[last] + step; token !== original[at]; token += step) {
      if (words[token] !== words[token + shift]) return false;
    }
    const a = nameAt(original[at]), b = nameAt(copy[at]);
    if ((roles[copy[at]] & Role.Literal) !== 0) return a === b;
    if ((images.get(a) ?? b) !== b || (sources.get(b) ?? a) !== a) return false;
    images.set(a, b);
    sources.set(b, a);
    if (a >> 1 === found >> 1 && b >> 1 === expected) renamed++;
    return true;
  };
  for (let first = index, last = index, goesBack = true, goesOn = true; goesBack || goesOn;) {
    goesBack &&= reaches(first, first - 1);
    goesOn &&= reaches(last, last + 1);
    if (goesBack) first--;
    if (goesOn) last++;
    if (renamed >= 2 && copy[last] - copy[first] >= LEAST_TOKENS) return true;
  }
  return false;
}
