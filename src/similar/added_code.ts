/** Tells the code that some work added from the code that it kept, moved, renamed or reformatted. */

import { CREDITS } from "./align/align.ts";
import type { Comparison } from "./compare.ts";
import type { Pair } from "./judge.ts";
import type { Focus } from "./search/search.ts";
import { runHashes } from "./sketch/seeds.ts";
import type { Sketch } from "./sketch/sketch.ts";
import type { Span } from "./span.ts";

const RUN_TOKENS = 10;
/**
 * Old code is looked for longest first, as so many runs in a row. Short pieces count only within
 * one file, since they are found anywhere.
 */
const ROUNDS = [
  [512, "same file"],
  [64, "same file"],
  [64, "any file"],
  [16, "same file"],
  [16, "any file"],
  [1, "same file"],
] as const;
const MOST_TRIED = 16;
/** A copy is new if this share of it was added, or so much of a function as a copy must have. */
const NEW_SHARE = 0.6;

interface Version {
  /** As `keyOf` gives it. */
  key: string;
  hashes: Int32Array;
  /** 1 for each run that is accounted for. */
  used: Uint8Array;
}

/** The focus of a search on some work. Each old token accounts for one new token at most. */
export class AddedCode implements Focus {
  /** For the key of each changed file, 1 for each token that was added. */
  readonly #added = new Map<string, Uint8Array>();
  readonly #minTokens: number;

  constructor(before: readonly Sketch[], after: readonly Sketch[], minTokens: number) {
    this.#minTokens = minTokens;
    const old = before.map(versionOf), fresh = after.map(versionOf);
    const tilers = {
      "any file": new Map([["", new Tiler(old)]]),
      "same file": new Map(old.map((version) => [version.key, new Tiler([version])])),
    };
    for (const [least, where] of ROUNDS) {
      for (const version of fresh) {
        tilers[where].get(where === "any file" ? "" : version.key)?.tile(version, least);
      }
    }
    for (const [file, sketch] of after.entries()) {
      const added = new Uint8Array(sketch.starts.length).fill(1);
      fresh[file].used.forEach((used, at) => used && added.fill(0, at, at + RUN_TOKENS));
      this.#added.set(keyOf(sketch), added);
    }
  }

  touches({ sketch, from, to }: Span): boolean {
    return this.#added.get(keyOf(sketch))?.subarray(from, to).includes(1) ?? false;
  }

  added({ a, b, tally, alignments }: Pair & Comparison): boolean {
    return ([[a, "left"], [b, "right"]] as const).some(([span, side]) => {
      const added = this.#added.get(keyOf(span.sketch));
      if (added === undefined) return false;
      let credit = 0;
      for (const alignment of alignments) {
        alignment[side].forEach((at, pair) => credit += added[at] * CREDITS[alignment.fits[pair]]);
      }
      return credit >= NEW_SHARE * tally.credit ||
        (credit >= this.#minTokens && !span.isDeclarations);
    });
  }
}

/** One file can have a sketch for each of several families. */
function keyOf({ path, family }: Sketch): string {
  return `${family}/${path}`;
}

function versionOf(sketch: Sketch): Version {
  const { code } = sketch;
  const hashes = runHashes(code, RUN_TOKENS, 0, code.shapes.length).slice();
  return { key: keyOf(sketch), hashes, used: new Uint8Array(hashes.length) };
}

/** Covers new versions with stretches of some old ones, greedily. */
class Tiler {
  readonly #old: readonly Version[];
  /** For each hash, the version and the run of each place, last first. Used ones are dropped. */
  #places: Map<number, number[]> | undefined;

  constructor(old: readonly Version[]) {
    this.#old = old;
  }

  tile({ hashes, used }: Version, least: number): void {
    for (let at = 0; at + least <= hashes.length; at++) {
      if (used[at] === 1) continue;
      const places = (this.#places ??= this.#index()).get(hashes[at]);
      if (places === undefined) continue;
      while (this.#old[places[places.length - 2]]?.used[places[places.length - 1]] === 1) {
        places.length -= 2;
      }
      let longest = 0, best = 0;
      for (let entry = places.length - 2; entry >= Math.max(0, places.length - 2 * MOST_TRIED);) {
        const old = this.#old[places[entry]];
        let run = places[entry + 1], length = 0;
        while (
          used[at + length] === 0 && old.used[run] === 0 &&
          hashes[at + length] === old.hashes[run++]
        ) length++;
        if (length > longest) [longest, best] = [length, entry];
        entry -= 2;
      }
      if (longest >= least) {
        used.fill(1, at, at + longest);
        this.#old[places[best]].used.fill(1, places[best + 1], places[best + 1] + longest);
      }
      at += Math.max(0, longest - 1);
    }
  }

  #index(): Map<number, number[]> {
    const places = new Map<number, number[]>();
    for (let version = this.#old.length - 1; version >= 0; version--) {
      const { hashes, used } = this.#old[version];
      for (let run = hashes.length - 1; run >= 0; run--) {
        if (used[run] === 1 || places.get(hashes[run])?.push(version, run)) continue;
        places.set(hashes[run], [version, run]);
      }
    }
    return places;
  }
}
