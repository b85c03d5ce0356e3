/** Tells whether a name that a file lacks exists at all. */

import { hashBytes, toBytes } from "../../utf8.ts";
import type { Code } from "./code.ts";
import type { Lead } from "./leads.ts";

/** The words of some files: a hash of each, inverted if several of the files have it. */
export function censusOf({ words, phrases, files, lexicon }: Code): Int32Array {
  const SEVERAL = -1, holders = new Int32Array(lexicon.size);
  for (const [index, { from, to }] of files.entries()) {
    for (let at = phrases[from]; at < phrases[to]; at++) {
      const word = words[at];
      if (word >= 0 && holders[word] !== index + 1) {
        holders[word] = holders[word] === 0 ? index + 1 : SEVERAL;
      }
    }
  }
  return holders.map((holder, word) => {
    const hash = hashOf(lexicon.spelling(word));
    return holder === SEVERAL ? ~hash : hash;
  });
}

/**
 * Drops the leads that expect a name that no file has, if the found one is declared or used
 * elsewhere. Where neither is, both may come from a library.
 */
export function withoutInventions(leads: readonly Lead[], censuses: readonly Int32Array[]): Lead[] {
  const files = new Map<number, number>(),
    hashOfName = (name: string): number => hashOf(toBytes(name));
  for (const { unseen } of leads) {
    if (unseen !== undefined) {
      files.set(hashOfName(unseen.found), 0).set(hashOfName(unseen.expected), 0);
    }
  }
  for (const census of files.size > 0 ? censuses : []) {
    for (const entry of census) {
      const hash = entry < 0 ? ~entry : entry, count = files.get(hash);
      if (count !== undefined) files.set(hash, count + (entry < 0 ? 2 : 1));
    }
  }
  return leads.filter(({ unseen }) =>
    unseen === undefined || files.get(hashOfName(unseen.expected))! > 0 ||
    (!unseen.isDeclared && files.get(hashOfName(unseen.found))! < 2)
  );
}

function hashOf(word: Uint8Array): number {
  return hashBytes(word, 0, word.length);
}
