/** The languages that can be lexed, and how a name, a path or a first line picks one. */

import { PmatchError } from "../errors.ts";
import { C, CPP } from "./c.ts";
import { CSHARP } from "./csharp.ts";
import type { Language } from "./engine/language.ts";
import { GO } from "./go.ts";
import { JAVA } from "./java.ts";
import { JAVASCRIPT, TSX, TYPESCRIPT } from "./javascript.ts";
import { KOTLIN } from "./kotlin.ts";
import { PYTHON } from "./python.ts";
import { RUST } from "./rust.ts";

/** Every language. Adding one takes a file beside this one, and its name here. */
export const LANGUAGES: readonly Language[] = [
  JAVASCRIPT,
  TYPESCRIPT,
  TSX,
  PYTHON,
  JAVA,
  C,
  CPP,
  CSHARP,
  GO,
  RUST,
  KOTLIN,
];

/**
 * The language with this name or alias, in any case. Throws an `"input"` error if there is none.
 */
export function languageNamed(name: string): Language {
  const wanted = name.toLowerCase();
  const found = LANGUAGES.find((each) => each.name === wanted || each.aliases.includes(wanted));
  if (found !== undefined) return found;
  const names = LANGUAGES.map((each) => each.name).join(", ");
  throw new PmatchError("input", `Unknown language ${JSON.stringify(name)}: use one of ${names}`);
}

/**
 * The language that a path's extension stands for, in any case. `extensions` maps further ones, in
 * lower case and with the dot, to language names. It wins, and its longest match counts, so that it
 * can hold `".js.in"`.
 */
export function languageOfPath(
  path: string,
  extensions?: Record<string, string>,
): Language | undefined {
  const name = path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1)
    .toLowerCase();
  let extension = "";
  for (let dot = name.indexOf("."); dot >= 0; dot = name.indexOf(".", dot + 1)) {
    extension = name.slice(dot);
    if (extensions?.[extension] !== undefined) return languageNamed(extensions[extension]);
  }
  return LANGUAGES.find((each) => each.extensions.includes(extension));
}

const LONGEST_SHEBANG = 256;

/** The language of the interpreter that a text's `#!` line names, directly or through `env`. */
export function languageOfShebang(text: Uint8Array): Language | undefined {
  const [line] = new TextDecoder().decode(text.subarray(0, LONGEST_SHEBANG)).split(/[\r\n]/);
  if (!line.startsWith("#!")) return undefined;
  for (const word of line.slice(2).trim().split(/\s+/)) {
    const program = word.slice(word.lastIndexOf("/") + 1).replace(/[\d.]+$/, "");
    if (program === "env" || word.startsWith("-") || word.includes("=")) continue;
    return LANGUAGES.find((each) => each.interpreters.includes(program));
  }
  return undefined;
}
