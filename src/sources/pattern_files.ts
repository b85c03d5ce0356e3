/** `.pmatchignore` and `.gitattributes`, whose patterns apply below their folders, tracked or not. */

import { exists, readText } from "./git_layout.ts";
import { Layers } from "./ignore_patterns.ts";
import { absolute } from "./paths.ts";

const [IGNORE_FILE, ATTRIBUTES_FILE] = [".pmatchignore", ".gitattributes"];

/** A pattern, which may be in quotes, and its attributes. */
const ATTRIBUTES_LINE = /^[ \t]*(?:"((?:[^"\\\n]|\\.)+)"|([^\s#!]\S*))[ \t]+(.*)/gm;

/** What the files of the folders down to some folder say about the paths in it. */
export class PatternFiles {
  readonly #ignored: Layers;
  /** Undefined if attributes do not count. */
  readonly #marked: Record<"generated" | "vendored", Layers> | undefined;

  private constructor(ignored: Layers, marked?: Record<"generated" | "vendored", Layers>) {
    this.#ignored = ignored;
    this.#marked = marked;
  }

  /**
   * Those that a folder inherits. Attributes count if they are wanted, unless they mark whatever the
   * folder may hold: then a user who names it wants it read.
   */
  static above(folder: string, wantsAttributes: boolean): PatternFiles {
    const none = new Layers(), marked = { generated: none, vendored: none };
    const inherited = (at: string): PatternFiles => {
      const parent = absolute("..", at);
      return parent === at
        ? new PatternFiles(none, wantsAttributes ? marked : undefined)
        : inherited(parent).enter(parent);
    };
    const rules = inherited(folder);
    const isAllMarked = wantsAttributes && rules.enter(folder).markOf(absolute("\0", folder));
    return isAllMarked ? new PatternFiles(rules.#ignored) : rules;
  }

  /** Those inside `folder`. `holds` tells whether that has an entry, where a listing can. */
  enter(
    folder: string,
    holds = (name: string): boolean => exists(absolute(name, folder)),
  ): PatternFiles {
    let ignored = this.#ignored, marked = this.#marked;
    if (holds(IGNORE_FILE)) ignored = ignored.plus(folder, readText(absolute(IGNORE_FILE, folder)));
    if (marked && holds(".git")) marked = { generated: new Layers(), vendored: new Layers() };
    if (marked && holds(ATTRIBUTES_FILE)) {
      const text = readText(absolute(ATTRIBUTES_FILE, folder));
      marked = {
        generated: marked.generated.plus(folder, linesFor("generated", text)),
        vendored: marked.vendored.plus(folder, linesFor("vendored", text)),
      };
    }
    return ignored === this.#ignored && marked === this.#marked
      ? this
      : new PatternFiles(ignored, marked);
  }

  ignores(location: string, isFolder: boolean): boolean {
    return this.#ignored.matches(location, isFolder);
  }

  /** Which of Linguist's attributes a file has, if any. */
  markOf(location: string): "generated" | "vendored" | undefined {
    if (this.#marked?.generated.matches(location, false)) return "generated";
    return this.#marked?.vendored.matches(location, false) ? "vendored" : undefined;
  }
}

/** Returns a function that gives the mark of each file below `root`, with no walk. */
export function marksBelow(root: string): (location: string) => string | undefined {
  const known = new Map<string, PatternFiles>();
  const rulesIn = (folder: string): PatternFiles => {
    if (known.has(folder)) return known.get(folder)!;
    const parent = absolute("..", folder), isFirst = folder === root || parent === folder;
    const inherited = isFirst ? PatternFiles.above(folder, true) : rulesIn(parent);
    return known.set(folder, inherited.enter(folder)).get(folder)!;
  };
  return (location) => rulesIn(location.slice(0, location.lastIndexOf("/") || 1)).markOf(location);
}

/** The lines of an ignore file that match just the files which have an attribute. */
function linesFor(mark: string, attributes: string): string {
  const setting = new RegExp(`^([-!]?)linguist-${mark}(?:=(.*))?$`);
  return attributes.matchAll(ATTRIBUTES_LINE).flatMap(([, quoted, bare, words]) => {
    const found = words.split(/\s+/).map((word) => setting.exec(word)).findLast(Boolean);
    if (!found) return [];
    return [`${found[1] !== "" || found[2] === "false" ? "!" : ""}${quoted ?? bare}`];
  }).toArray().join("\n");
}
