import { isGenerated } from "../../findings/generated.ts";
import type { Skip } from "../../sources/options.ts";
import { Alphabet, type Document } from "../../tokens/alphabet.ts";
import { resolveRules } from "../../tokens/rules.ts";
import { type SketchData, sketchOf, type SketchOptions } from "./sketch.ts";

/** The lexers, whatever rules a database has. */
export const CODE: Alphabet = new Alphabet(resolveRules({}));

/** Sketches a document, or adds it to `skipped` if a program wrote it. */
export function sketchUnlessGenerated(
  document: Document,
  options: SketchOptions & { keepsGenerated: boolean },
  skipped: Skip[],
): SketchData | undefined {
  const { path, text, dialect } = document;
  if (options.keepsGenerated || !isGenerated(text, dialect, CODE)) {
    return sketchOf(document, options);
  }
  skipped.push({ path, reason: "generated" });
}
