import { toBytes } from "../utf8.ts";
import { ANY_NAME, gitPatternSource } from "./wildcards.ts";

/** Bytes outside ASCII stand for characters from here on, which have no case and are not blank. */
const PRIVATE_USE = 0xe000;

interface Pattern {
  source: string;
  /** Whether it matches the whole path, and not only the last name. */
  anchored: boolean;
  foldersOnly: boolean;
}

type Test = (path: string, name: string) => boolean;

/** The patterns in force in a folder, strongest first, each with where a path from its own starts. */
export class Layers {
  readonly #layers: readonly { patterns: IgnorePatterns; start: number }[];

  constructor(layers: readonly { patterns: IgnorePatterns; start: number }[] = []) {
    this.#layers = layers;
  }

  /** With the lines of an ignore file, which apply from `folder`. */
  plus(folder: string, text: string, ignoreCase: boolean = false): Layers {
    const patterns = new IgnorePatterns(text, ignoreCase), start = startBelow(folder);
    return patterns.isEmpty ? this : new Layers([{ patterns, start }, ...this.#layers]);
  }

  matches(path: string, isFolder: boolean): boolean {
    for (const { patterns, start } of this.#layers) {
      const verdict = start < path.length ? patterns.verdict(path.slice(start), isFolder) : false;
      if (verdict !== undefined) return verdict;
    }
    return false;
  }
}

/** Where a path from `folder` starts in an absolute one. */
export function startBelow(folder: string): number {
  return folder.endsWith("/") ? folder.length : folder.length + 1;
}

/** The patterns of one ignore file. */
class IgnorePatterns {
  /** Neighbouring lines that all ignore or all keep, last first, since the last match decides. */
  readonly #runs: { ignores: boolean; file: Test; folder: Test }[];

  constructor(text: string, ignoreCase: boolean) {
    const runs: { ignores: boolean; patterns: Pattern[] }[] = [];
    for (const written of bytewise(text).split("\n")) {
      const line = written.replace(/(\\.)| +$/g, "$1"), ignores = line[0] !== "!";
      const pattern = line.slice(ignores ? 0 : 1).replace(/\/$/, "");
      if (pattern === "" || line[0] === "#") continue;
      if (runs.at(-1)?.ignores !== ignores) runs.push({ ignores, patterns: [] });
      runs.at(-1)!.patterns.push({
        source: gitPatternSource(pattern.replace(/^\//, "")),
        anchored: pattern.includes("/"),
        foldersOnly: line.endsWith("/"),
      });
    }
    this.#runs = runs.reverse().map(({ ignores, patterns }) => ({
      ignores,
      file: testOf(patterns.filter(({ foldersOnly }) => !foldersOnly), ignoreCase),
      folder: testOf(patterns, ignoreCase),
    }));
  }

  get isEmpty(): boolean {
    return this.#runs.length === 0;
  }

  /** Whether it ignores or keeps a path from its folder. Undefined if no pattern matches. */
  verdict(path: string, isFolder: boolean): boolean | undefined {
    const bytes = bytewise(path), name = bytes.slice(bytes.lastIndexOf("/") + 1);
    for (const run of this.#runs) {
      if (isFolder ? run.folder(bytes, name) : run.file(bytes, name)) return run.ignores;
    }
  }
}

/** One expression for each kind of pattern, so that a file costs three tests however many there are. */
function testOf(patterns: Pattern[], ignoreCase: boolean): Test {
  const paths: string[] = [], names: string[] = [], endings: string[] = [];
  for (const { source, anchored } of patterns) {
    if (anchored) paths.push(source);
    else if (source.startsWith(ANY_NAME)) endings.push(source.slice(ANY_NAME.length));
    else names.push(source);
  }
  const anyOf = (start: string, sources: string[]): RegExp | undefined =>
    sources.length === 0
      ? undefined
      : new RegExp(`${start}(?:${sources.join("|")})$`, ignoreCase ? "i" : "");
  const byPath = anyOf("^", paths), byName = anyOf("^", names), byEnding = anyOf("", endings);
  return (path, name) => Boolean(byEnding?.test(name) || byName?.test(name) || byPath?.test(path));
}

/** Gives each byte a character of its own, since git's `?` and `[...]` match one byte. */
function bytewise(text: string): string {
  if (!/[\x80-\uffff]/.test(text)) return text;
  return text.replace(
    /\P{ASCII}/gu,
    (wide) => String.fromCharCode(...Array.from(toBytes(wide), (byte) => PRIVATE_USE + byte)),
  );
}
