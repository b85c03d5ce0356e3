/** The matches of a pattern as whole source lines, and what else `find` has to say. */

import type { Answer } from "../patterns/find_in_scope.ts";
import { type Found, matchesIn } from "../patterns/found.ts";
import type { FileMatches } from "../patterns/searcher.ts";
import { asSaved, inText, placesIn, withoutPlaces } from "../tokens/fragment.ts";
import { toText } from "../utf8.ts";
import { counted, grouped } from "./figures.ts";
import {
  placeText,
  printable,
  printableCode,
  renamingText,
  Style,
  styled,
  type TextOptions,
} from "./text.ts";

const MATCH_STYLE = "1;31";
/** The most characters of a line on either side of a match, and of one binding. */
const [LONGEST_MARGIN, LONGEST_BINDING] = [400, 60];

/** How matches look: the lines around each, and whether to underline them for want of colour. */
export interface FoundTextOptions extends TextOptions {
  before: number;
  after: number;
  underline: boolean;
}

/** As grep does, but the first line of each match has its column, and then its bindings. */
export function* foundText(
  files: Iterable<FileMatches>,
  options: FoundTextOptions,
): Generator<string> {
  const { before, after } = options;
  let separator = "";
  for (const file of files) {
    const lines = toText(withoutPlaces(file.text)).replace(/\n$/, "").split("\n"),
      path = printable(file.path);
    // The headings of a notebook's cells are on no line of the saved file.
    const numberOf = (line: number): string => {
      const saved = asSaved(file.text, { line, column: 1 });
      return saved.cell === undefined && placesIn(file.text) ? "" : `${saved.line}`;
    };
    // The last line that is printed, the last that is due after a match, and the width of places.
    let shown = 0, due = 0, width = 0;
    const lead = (place: string): string =>
      styled(place, Style.Place, options) + " ".repeat(Math.max(1, width - place.length));
    const context = function* (last: number): Generator<string> {
      for (; shown < Math.min(last, lines.length); shown++) {
        yield `${
          `${lead(`${path}-${numberOf(shown + 1)}-`)}${clipped(lines[shown], "end")}`.trimEnd()
        }\n`;
      }
    };
    for (const match of matchesIn(file)) {
      const start = inText(match.start),
        end = inText(match.end),
        first = Math.max(1, start.line - before);
      yield* context(Math.min(due, start.line - 1));
      if (shown === 0 || first > shown + 1) yield separator;
      if (before + after > 0) separator = "--\n";
      const head = placeText(match, {});
      width = head.length + 1;
      shown = Math.max(shown, first - 1);
      yield* context(start.line - 1);
      for (let line = start.line; line <= end.line; line++) {
        const text = lines[line - 1] ?? "", isFirst = line === start.line;
        const from = isFirst ? start.column - 1 : text.search(/\S|$/);
        const to = line === end.line ? end.column - 1 : text.length;
        const [left, middle] = [
          clipped(text.slice(0, from), "start"),
          printableCode(text.slice(from, to)),
        ];
        yield lead(isFirst ? head : `${path}:${numberOf(line)}:`) + left +
          styled(middle, MATCH_STYLE, options) +
          `${clipped(text.slice(Math.max(from, to)), "end")}${
            isFirst ? bindingsText(match, options) : ""
          }\n`;
        if (options.underline && start.line === end.line) {
          yield `${" ".repeat(width)}${left.replace(/[^\t]/g, " ")}${"^".repeat(middle.length)}\n`;
        }
      }
      shown = Math.max(shown, end.line);
      due = Math.max(due, end.line + after);
    }
    yield* context(due);
  }
}

/** Part of a line, cut at its `side` if it is as long as those of minified code. */
function clipped(text: string, side: "start" | "end"): string {
  if (text.length <= LONGEST_MARGIN) return printableCode(text);
  const kept = side === "end"
    ? `${text.slice(0, LONGEST_MARGIN)}…`
    : `…${text.slice(-LONGEST_MARGIN)}`;
  return printableCode(kept.toWellFormed());
}

/** The bindings that differ from the pattern, after two spaces, if there are any. */
export function bindingsText({ bindings }: Found, options: TextOptions): string {
  const pairs = Object.entries(bindings).filter(([name, code]) => code !== name && code !== "")
    .map(([name, code]): [string, string] => {
      const flat = code.slice(0, 8 * LONGEST_BINDING).replace(/\s*\n\s*/g, " ");
      return [
        name,
        flat.length > LONGEST_BINDING
          ? `${flat.slice(0, LONGEST_BINDING - 1).toWellFormed()}…`
          : flat,
      ];
    });
  return pairs.length === 0 ? "" : `  ${renamingText(pairs, options)}`;
}

/** One line on how the names of a pattern by example were read, if it has any. */
export function namesText({ kept, parameters }: Answer): string | undefined {
  if (kept === undefined || kept.length + parameters.length === 0) return undefined;
  const list = (names: string[]): string => printable(names.join(", ")) || "nothing";
  return `Kept ${list(kept)}; renamed ${list(parameters)}. Change that with --rename or --keep.`;
}

/** One line on why nothing matched. */
export function noMatchText({ absent, plan }: Answer): string {
  const hint = 'For code that is only like it, try "pmatch similar --to FILE".';
  const [word] = absent;
  if (word !== undefined) return `No match: ${printable(JSON.stringify(word))} occurs nowhere.`;
  const run = plan.unindexed === 0 ? plan.entries.find(({ count }) => count === 0) : undefined;
  return run === undefined
    ? `No match. ${hint}`
    : `No match: ${printable(JSON.stringify(run.text))} occurs nowhere. ${hint}`;
}

/** How the files to match were chosen. */
export function planText({ plan, found }: Answer): string {
  const { entries, chosen, unindexed, outlined, indexed, hasNames } = plan;
  const lines = entries.toSorted((a, b) => Number(b.used) - Number(a.used) || a.count - b.count)
    .map(({ kind, text, count, used }) => {
      const rarity = counted(count, kind === "name" ? "file" : "place").padStart(18);
      return `  ${used ? "used  " : "unused"} ${kind.padEnd(4)} ${rarity}  ${
        printable(text.replace(/\s+/g, " "))
      }`;
    });
  if (!hasNames) lines.push('  The database has no index of names yet; "pmatch build" adds it.');
  const read = indexed
    ? `The index chose ${counted(chosen, "file")}, and ${
      grouped(unindexed)
    } more were new or changed.`
    : `With no index, ${counted(unindexed, "file")} had to be skimmed for the pattern's words.`;
  return [
    "Plan:",
    ...lines,
    `  ${read} Outlined ${grouped(outlined)}, with matches in ${grouped(found.length)}.`,
  ].join("\n");
}
