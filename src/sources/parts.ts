import { partsOf } from "../languages/registry.ts";
import type { Alphabet } from "../tokens/alphabet.ts";
import { loadFile, type SourceFile } from "./load.ts";
import type { Skip } from "./options.ts";

/**
 * Files that are each in one known language. A notebook or Markdown has to be read to tell: it comes
 * once for each family that it holds, with its text, or is added to `skipped`.
 */
export function inOneLanguage(
  files: readonly SourceFile[],
  alphabet: Alphabet,
  skipped: Skip[],
): SourceFile[] {
  const isMixed = new Map<string, boolean | undefined>(), parts: SourceFile[] = [];
  for (const file of files) {
    const { path, language } = file;
    if (!isMixed.has(language)) isMixed.set(language, alphabet.known(language)?.isMixed);
    if (!isMixed.get(language)) {
      parts.push(file);
      continue;
    }
    const content = loadFile(file, alphabet);
    if (typeof content === "string") skipped.push({ path, reason: content });
    else {
      for (const { name } of partsOf(content, language)) {
        parts.push({ ...file, language: name, content, size: content.length });
      }
    }
  }
  return parts;
}
