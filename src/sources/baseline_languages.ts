/**
 * Lets a baseline pass over the languages that were not yet read when it was written, so that an
 * upgrade alone fails no gate.
 *
 * @module
 */

/** All that version 1.0.0 read. Its baselines do not say so. */
export const FIRST_LANGUAGES: readonly string[] =
  "javascript typescript tsx python java c cpp csharp go rust kotlin".split(" ");

/** An option of the released commands, for their gates. */
export interface Reads {
  /** Whether to read a language. Files in another are passed over, as of an unknown one. */
  reads?: (language: string) => boolean;
}

/** The language of each of a finding's own places, and of each that it was copied from. */
export interface Languages {
  own: string[];
  sources?: string[];
}

const known = new WeakMap<object, () => Languages>();

/** Says how to get a finding's languages, which only a baseline asks for. */
export function withLanguages<T extends object>(finding: T, languages: () => Languages): T {
  known.set(finding, languages);
  return finding;
}

export function languagesOf(finding: object): Languages | undefined {
  return known.get(finding)?.();
}
