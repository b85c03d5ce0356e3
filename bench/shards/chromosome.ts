/** A seeded record of a chromosome's length, and a scan of it that shares no code with pmatch. */

import { seeded } from "../../tests/support/property.ts";

export const LINE_BASES = 60;
const [A, C, G, T, LINE_FEED] = new TextEncoder().encode("ACGT\n");
const COMPLEMENTS = Object.assign(new Uint8Array(256), { [A]: T, [T]: A, [C]: G, [G]: C });
/** What A and C may become. T and G follow. */
const RENAMINGS = [[A, C], [A, G], [T, C], [T, G], [C, A], [C, T], [G, A], [G, T]];

export function randomBases(length: number, seed: number): Uint8Array {
  const random = seeded(seed), bases = new Uint8Array(length), letters = [A, C, G, T];
  for (let at = 0; at < length; at++) bases[at] = letters[random(4)];
  return bases;
}

export function reverseComplement(bases: Uint8Array): Uint8Array {
  return bases.map((base) => COMPLEMENTS[base]).reverse();
}

/** The eight renamings that keep pairs together. */
export function renamingsOf(bases: Uint8Array): Uint8Array[] {
  return RENAMINGS.map(([a, c]) => {
    const to = { [A]: a, [T]: COMPLEMENTS[a], [C]: c, [G]: COMPLEMENTS[c] };
    return bases.map((base) => to[base]);
  });
}

export function fastaOf(bases: Uint8Array): Uint8Array {
  const header = new TextEncoder().encode(">chr\n"), lines = Math.ceil(bases.length / LINE_BASES);
  const file = new Uint8Array(header.length + bases.length + lines).fill(LINE_FEED);
  file.set(header);
  for (let line = 0; line < lines; line++) {
    const at = line * LINE_BASES;
    file.set(bases.subarray(at, at + LINE_BASES), header.length + at + line);
  }
  return file;
}

/** Each match of a pattern with all four bases, as `offset strand`, in order. */
export function matchesIn(record: string, pattern: Uint8Array): string[] {
  const found: [number, string][] = [];
  for (const [strand, bases] of [["+", pattern], ["-", reverseComplement(pattern)]] as const) {
    for (const text of renamingsOf(bases).map((each) => new TextDecoder().decode(each))) {
      for (let at = -1; (at = record.indexOf(text, at + 1)) >= 0;) found.push([at, strand]);
    }
  }
  return found.sort(([a], [b]) => a - b).map((match) => match.join(" "));
}
