import { PmatchError } from "../../errors.ts";
import { firstWhere } from "../../succinct/arrays.ts";
import type { Sketch } from "../sketch/sketch.ts";
import { arrayOf, type Entry, type Sheaf, sketchIn, tokensOf } from "./sheaf.ts";

/** Files lie this far apart, so that no chain runs from one into the next. */
const GAP = 256;
const MOST_PLACES = 2 ** 30;

/**
 * The files of some sheaves, numbered in order of path. A **place** is a token of the files laid
 * end to end. Nothing here depends on how the files were divided among the sheaves.
 */
export class Corpus {
  readonly sheaves: readonly Sheaf[];
  readonly entries: Entry[] = [];
  /** The first place of each file. */
  readonly bases: number[] = [];
  /** The first file of each sheaf, and the end. */
  readonly firstFiles: number[] = [0];
  readonly #holders: Sheaf[] = [];
  readonly #sketches = new Map<number, Sketch>();
  readonly #files = new Map<Sketch, number>();

  constructor(sheaves: readonly Sheaf[]) {
    let base = 0;
    for (const sheaf of this.sheaves = sheaves) {
      for (const entry of sheaf.entries) {
        this.entries.push(entry);
        this.#holders.push(sheaf);
        this.bases.push(base);
        base += tokensOf(entry) + GAP;
      }
      this.firstFiles.push(this.entries.length);
    }
    if (base > MOST_PLACES) {
      throw new PmatchError(
        "limit",
        `The files have about ${base} tokens, over the limit of ${MOST_PLACES} for similar; ` +
          "look at fewer at a time",
      );
    }
  }

  /** A file's sketch. It is the same object each time, until `forget`. */
  sketch(file: number): Sketch {
    let sketch = this.#sketches.get(file);
    if (sketch !== undefined) return sketch;
    this.#sketches.set(file, sketch = sketchIn(this.#holders[file], this.entries[file]));
    this.#files.set(sketch, file);
    return sketch;
  }

  /** One of a file's arrays, without the rest of its sketch. */
  array(file: number, name: "seeds" | "units"): Int32Array {
    return arrayOf(this.#holders[file], this.entries[file], name);
  }

  fileOf(sketch: Sketch): number {
    return this.#files.get(sketch)!;
  }

  baseOf(sketch: Sketch): number {
    return this.bases[this.fileOf(sketch)];
  }

  sketchAt(place: number): Sketch {
    const { bases } = this;
    return this.sketch(firstWhere(0, bases.length, (file) => bases[file] > place) - 1);
  }

  /** Lets go of the sketches so far, which must not be used again. */
  forget(): void {
    this.#sketches.clear();
    this.#files.clear();
  }
}
