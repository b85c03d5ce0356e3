/** Turns code into examples: the suspects that it has, and those of slips planted in it. */

import { basename } from "@std/path";
import { censusOf, withoutInventions } from "../../../src/slips/copies/census.ts";
import { liesInClone } from "../../../src/slips/copies/clone.ts";
import { type Code, fileAt, ownerAt, Role } from "../../../src/slips/copies/code.ts";
import type { Inquiry } from "../../../src/slips/copies/inquiry.ts";
import {
  inquireAcrossFiles,
  inquireWithinFiles,
  type Lead,
  leadOf,
  SIGNS,
} from "../../../src/slips/copies/leads.ts";
import { OperandPairs } from "../../../src/slips/copies/operand_pairs.ts";
import type { Pairing } from "../../../src/slips/copies/pairing.ts";
import { PhrasePairs } from "../../../src/slips/copies/phrase_pairs.ts";
import { readCode } from "../../../src/slips/copies/read_job.ts";
import { chain, seedsOf } from "../../../src/slips/copies/seeds.ts";
import type { Suspect } from "../../../src/slips/copies/suspects.ts";
import { Swap } from "../../../src/slips/copies/swap.ts";
import { type Group, WEIGHTS } from "../../../src/slips/copies/weights.ts";
import type { SourceFile } from "../../../src/sources/load.ts";
import type { Random } from "../random.ts";

/** One way to suspect a word. */
export interface Example extends Lead {
  /** As in `verdicts.txt`: its file's name, the word, and the expected word. */
  name: string;
  isPlanted: boolean;
  setting: number;
  /** In the order of `WEIGHTS`. */
  signs: Float32Array;
}

/** A faithful copy changes at most so many other names, if it lies in the original's function. */
const MOST_CHANGES = 2;
/** Once in so many times, a slip may be in the earlier piece, an edited copy, a type or a literal. */
const SELDOM = 5;

export function examplesIn(files: SourceFile[], random?: Random): Example[] {
  const { both } = readCode(files, () => {}),
    censuses = both.map(censusOf),
    examples: Example[] = [];
  for (const code of both) {
    const collect = (planted?: Map<number, number>): void => {
      const visit = (inquiry: Inquiry): void => {
        const { token, found, suspect: { swap } } = inquiry;
        if (planted !== undefined && planted.get(token) !== swap.keyAfter(found)) return;
        if (inquiry.lookAround()) examples.push(exampleOf(inquiry, planted !== undefined));
      };
      inquireWithinFiles(code, visit);
      if (code === both[0]) {
        inquireAcrossFiles(code, { files: code.files, chains: chainsOf(code) }, visit);
      }
    };
    collect();
    if (random !== undefined) collect(plantIn(code, random));
  }
  return withoutInventions(examples, censuses);
}

function chainsOf(code: Code): Int32Array[] {
  return seedsOf(code).map((keys) => chain(keys));
}

function exampleOf(inquiry: Inquiry, isPlanted: boolean): Example {
  const { code: { lexicon, words }, found, expectedAt, suspect, setting } = inquiry;
  const lead = leadOf(inquiry, 0);
  const expected = expectedAt < 0 ? suspect.swap.apply(found) : lexicon.text(words[expectedAt]);
  return {
    ...lead,
    name: `${basename(lead.copy.path)} ${lexicon.text(found)} ${expected}`,
    isPlanted,
    setting,
    signs: Float32Array.from(
      Object.entries(SIGNS).flatMap(([group, read]) => {
        const signs: Record<string, number> = read(inquiry);
        return Object.keys(WEIGHTS[group as Group]).map((sign) => signs[sign]);
      }),
    ),
  };
}

/**
 * Puts the original's word back at two places in each file: in a clone, and in another faithful
 * copy. Returns the key of the word that each place had.
 */
function plantIn(code: Code, random: Random): Map<number, number> {
  const { words, roles, lexicon } = code;
  const chosen = new Map<string, { seen: number; token: number; word: number }>();
  const isSeldom = (): boolean => random.below(SELDOM) === 0;
  const visit = (pairing: Pairing): boolean => {
    const { earlier, later } = pairing, index = random.below(later.length || 1);
    const [original, copy] = (isSeldom() ? [later, earlier] : [earlier, later]).map(({ items }) =>
      items
    );
    const token = copy[index], word = words[original[index]], own = words[token];
    if (later.length === 0 || word === own || roles[token] & Role.Declared) return true;
    if (roles[token] & (Role.Type | Role.Literal) && !isSeldom()) return true;
    if (lexicon.partsOf(word).length === 0 || lexicon.partsOf(own).length === 0) return true;
    const place = { pairing, original, copy, index };
    words[token] = word;
    const isInClone = liesInClone(code, place, own);
    words[token] = own;
    if (!isInClone && !((pairing.edits === 0 || isSeldom()) && isFaithful(code, place))) {
      return true;
    }
    const key = `${isInClone} ${fileAt(code, token).path}`, seen = (chosen.get(key)?.seen ?? 0) + 1;
    chosen.set(key, { token, word, ...random.below(seen) > 0 && chosen.get(key), seen });
    return true;
  };
  const finders = [new PhrasePairs(code, visit), new OperandPairs(code, visit)];
  for (const file of code.files) for (const finder of finders) finder.inFile(file);
  new PhrasePairs(code, visit).acrossFiles(code.files, chainsOf(code));
  const planted = new Map(
    [...chosen.values()].map(({ token }) => [token, lexicon.key(words[token])]),
  );
  for (const { token, word } of chosen.values()) words[token] = word;
  return planted;
}

/** Whether a copy makes the swap of one place wherever it can, twice or more, and little else. */
function isFaithful(
  code: Code,
  { pairing, original, copy, index }: Omit<Suspect, "witness" | "swap">,
): boolean {
  const { words, lexicon } = code, others = new Set<number>();
  const swap = new Swap(lexicon, words[original[index]], words[copy[index]]);
  let [made, kept] = [0, 0];
  for (let at = 0; at < pairing.later.length; at++) {
    const a = words[original[at]], b = words[copy[at]], key = swap.keyAfter(a);
    if (key === lexicon.key(b)) made++;
    else if (key >= 0) return false;
    else if (a === b) kept++;
    else others.add(a);
  }
  const isApart = ownerAt(code, copy[index]) !== ownerAt(code, original[index]);
  return made > 1 && others.size <= (isApart ? 0 : Math.min(MOST_CHANGES, kept));
}
