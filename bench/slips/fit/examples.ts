/** Turns code into examples: the suspects that it has, and those of slips planted in it. */

import { basename } from "@std/path";
import { censusOf, withoutInventions } from "../../../src/slips/copies/census.ts";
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
import { Swap } from "../../../src/slips/copies/swap.ts";
import { type Group, WEIGHTS } from "../../../src/slips/copies/weights.ts";
import type { SourceFile } from "../../../src/sources/load.ts";
import type { Random } from "../random.ts";

/** One way to suspect a word. */
export interface Example extends Lead {
  /** As in `verdicts.txt`: its file's name, the word, and the expected word. */
  name: string;
  isPlanted: boolean;
  isApart: boolean;
  /** In the order of `WEIGHTS`. */
  signs: Float32Array;
}

/** A copy to plant in changes at most so many other names, if it lies in the original's function. */
const MOST_CHANGES = 2;
/** Otherwise it changes none, or it has so many tokens and renames the word three times. */
const LONG_TOKENS = 50;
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
        examples.push(exampleOf(inquiry, planted !== undefined));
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
  const { code: { lexicon, words }, found, expectedAt, suspect, isApart } = inquiry;
  const lead = leadOf(inquiry, 0);
  const expected = expectedAt < 0 ? suspect.swap.apply(found) : lexicon.text(words[expectedAt]);
  return {
    ...lead,
    name: `${basename(lead.copy.path)} ${lexicon.text(found)} ${expected}`,
    isPlanted,
    isApart,
    signs: Float32Array.from(
      Object.entries(SIGNS).flatMap(([group, read]) => {
        const signs: Record<string, number> = read(inquiry);
        return Object.keys(WEIGHTS[group as Group]).map((sign) => signs[sign]);
      }),
    ),
  };
}

/**
 * Puts the original's word back at one place of one faithful copy in each file, and returns the key
 * of the word that each place had.
 */
function plantIn(code: Code, random: Random): Map<number, number> {
  const { words, roles, lexicon } = code;
  const chosen = new Map<string, { seen: number; token: number; word: number }>();
  const visit = ({ earlier, later, edits, tokens }: Pairing): boolean => {
    const isSeldom = (): boolean => random.below(SELDOM) === 0;
    const [original, copy] = isSeldom() ? [later, earlier] : [earlier, later];
    const index = random.below(copy.length || 1);
    const token = copy.items[index], word = words[original.items[index]];
    if (copy.length === 0 || word === words[token] || roles[token] & Role.Declared) return true;
    if ((edits > 0 || roles[token] & (Role.Type | Role.Literal)) && !isSeldom()) return true;
    if (lexicon.partsOf(word).length === 0 || lexicon.partsOf(words[token]).length === 0) {
      return true;
    }
    const swap = new Swap(lexicon, word, words[token]), others = new Set<number>();
    let [made, exact, kept] = [0, 0, 0];
    for (let at = 0; at < copy.length; at++) {
      const a = words[original.items[at]], b = words[copy.items[at]], key = swap.keyAfter(a);
      if (a === word) exact++;
      if (key === lexicon.key(b)) made++;
      else if (key >= 0) return true;
      else if (a === b) kept++;
      else others.add(a);
    }
    const isApart = ownerAt(code, token) !== ownerAt(code, original.items[index]);
    const isCopy = isApart
      ? (tokens >= LONG_TOKENS ? exact > 2 : others.size === 0 && made > 1)
      : others.size <= Math.min(MOST_CHANGES, kept) && made > 1;
    if (!isCopy) return true;
    const { path } = fileAt(code, token), seen = (chosen.get(path)?.seen ?? 0) + 1;
    chosen.set(path, { token, word, ...random.below(seen) > 0 && chosen.get(path), seen });
    return true;
  };
  const finders = [new PhrasePairs(code, visit), new OperandPairs(code, visit)];
  for (const file of code.files) for (const finder of finders) finder.inFile(file);
  new PhrasePairs(code, visit).acrossFiles(code.files, chainsOf(code));
  const planted = new Map<number, number>();
  for (const { token, word } of chosen.values()) {
    planted.set(token, lexicon.key(words[token]));
    words[token] = word;
  }
  return planted;
}
