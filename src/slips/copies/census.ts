/** Tells whether a name that a file lacks exists at all. */

import { hashBytes, toBytes } from "../../utf8.ts";
import type { Code } from "./code.ts";
import type { Lead } from "./leads.ts";

/** The words of some files: a hash of each, inverted if several of the files have it. */
export function censusOf({ words, phrases, files, lexicon }: Code): Int32Array {
  const census = lexicon.hashes.slice(), firsts = new Int32Array(census.length).fill(-1);
  for (const { from, to } of files) {
    for (let start = phrases[from], end = phrases[to], at = start; at < end; at++) {
      const word = words[at];
      if (word < 0 || firsts[word] >= start) continue;
      if (firsts[word] >= 0 && census[word] >= 0) census[word] = ~census[word];
      firsts[word] = at;
    }
  }
  return census;
}

/**
 * Drops the leads that expect a name that no file has, if the found one is declared or used
 * elsewhere. Where neither is, both may come from a library.
 */
export function withoutInventions<T extends Lead>(
  leads: readonly T[],
  censuses: readonly Int32Array[],
): T[] {
  const files = new Map<number, number>();
  for (const { unseen } of leads) {
    if (unseen !== undefined) {
      files.set(hashOf(unseen.found), 0).set(hashOf(unseen.expected), 0);
    }
  }
  for (const census of files.size > 0 ? censuses : []) {
    for (const entry of census) {
      const hash = entry < 0 ? ~entry : entry, count = files.get(hash);
      if (count !== undefined) files.set(hash, count + (entry < 0 ? 2 : 1));
    }
  }
  return leads.filter(({ unseen }) =>
    unseen === undefined || files.get(hashOf(unseen.expected))! > 0 ||
    (!unseen.isDeclared && files.get(hashOf(unseen.found))! < 2)
  );
}

function hashOf(name: string): number {
  const bytes = toBytes(name);
  return hashBytes(bytes, 0, bytes.length);
}
