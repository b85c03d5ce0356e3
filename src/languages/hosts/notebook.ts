/**
 * Jupyter notebooks. Their code lies in JSON strings, so it is first written out as a **script**:
 * each code cell under a heading, and at the end the places where its characters were saved. That is
 * the text that is lexed and stored, so every copy of it knows its way back.
 *
 * @module
 */

import { toBytes, toText, withLineFeeds } from "../../utf8.ts";
import type { Block, Host } from "../engine/language.ts";
import { type CellPlaces, PLACES_MARK } from "../token_list.ts";
import { magicsIn } from "./magics.ts";
import { sourceOf } from "./markup.ts";

const HEADING = /^# %% (\S+) cell \d+\n/gm;
const LINE = /(?<=^|\n|\r(?!\n))[^\r\n]*/g;
/** Where a cell's code lies, in format 4 and in format 3. */
const SOURCE_PATH = /^(?:worksheets\/0\/)?cells\/(\d+)\/(?:source|input)(?:\/\d+)?$/;
/** Python writes these among outputs, though JSON has none. */
const NOT_A_NUMBER = /-?\b(?:NaN|Infinity)\b/g;
const LONGEST_PATH = 6;
const MARK = String.fromCharCode(PLACES_MARK);

/** What is needed of a notebook. Nothing in it can be relied on. */
interface Saved {
  cells?: Cell[];
  worksheets?: { cells?: Cell[] }[];
  metadata?: Partial<
    Record<"kernelspec" | "language_info", { language?: unknown; name?: unknown }>
  >;
}

interface Cell {
  cell_type?: unknown;
  language?: unknown;
}

/** Some code, and the index in the JSON of each of its characters and of its end. */
interface Code {
  text: string;
  indices: Int32Array;
}

type Range = [from: number, to: number];

export const NOTEBOOK: Host = {
  blocksIn(text): Block[] {
    const end = text.at(-1) === PLACES_MARK ? text.lastIndexOf(PLACES_MARK, -2) : text.length;
    const headings = [...sourceOf(text).matchAll(HEADING)];
    return headings.map(({ 0: heading, 1: language, index }, at) => (
      { start: index + heading.length, end: headings[at + 1]?.index ?? end, language }
    ));
  },

  extract(text): Uint8Array | undefined {
    if (text.at(-1) === PLACES_MARK) return text;
    const json = toText(text), saved = parsed(json) ?? parsed(json.replace(NOT_A_NUMBER, "0"));
    const cells = saved?.cells ?? saved?.worksheets?.[0]?.cells;
    if (!Array.isArray(cells)) return json.trim() === "" ? text : undefined;
    const language = kernelOf(saved!, cells), locate = locator(json), places: CellPlaces[] = [];
    let script = "";
    for (const [cell, ranges] of sourcesIn(json)) {
      if (cells[cell]?.cell_type !== "code") continue;
      const { text, indices } = withoutMagics(decoded(json, ranges), language);
      const code = text.trimEnd(), own: CellPlaces = [cell + 1];
      if (code === "") continue;
      for (const { 0: line, index } of code.matchAll(LINE)) {
        own.push(triplesOf(indices, [index, index + line.length], locate));
      }
      // A NUL would make the script binary.
      script += `# %% ${language} cell ${cell + 1}\n${withLineFeeds(code).replaceAll("\0", " ")}\n`;
      places.push(own);
    }
    return toBytes(script + MARK + JSON.stringify(places) + MARK);
  },

  /** A line of a diff is code if it is a string by itself, as deep as Jupyter or Colab saves a source. */
  codeOfLine(line): string {
    const text = parsed<unknown>(/^(?: {4}| {8})(".*"),?$/.exec(line)?.[1] ?? "");
    return typeof text === "string" ? text.replace(/[\r\n]/g, "") : "";
  },
};

function parsed<T = Saved>(json: string): T | undefined {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** The kernel's language, without a version as in `python3` or `C++17`. */
function kernelOf({ metadata }: Saved, cells: Cell[]): string {
  const { kernelspec, language_info: info } = metadata ?? {};
  const name = [
    kernelspec?.language,
    info?.name,
    kernelspec?.name,
    cells.find(hasLanguage)?.language,
  ]
    .find((name) => typeof name === "string" && name !== "") as string | undefined;
  if (name === undefined || /python|pyspark|conda|pyodide/i.test(name)) return "python";
  return name.toLowerCase().replace(/[\d.]*(?:[\s-][^]*)?$/, "") || "unknown";
}

function hasLanguage(cell: Cell | null): boolean {
  return cell?.language !== undefined;
}

/** The strings of each cell's source, by its index. Its strings are closed. */
function sourcesIn(json: string): Map<number, Range[]> {
  const sources = new Map<number, Range[]>(), path: (string | number)[] = [], signs = /["[\]{},]/g;
  let isKey = false;
  for (let found; (found = signs.exec(json));) {
    const { 0: sign, index: start } = found, last = path.length - 1;
    if (sign === "[" || sign === "{") {
      isKey = sign === "{";
      path.push(isKey ? "" : 0);
    } else if (sign === "]" || sign === "}") path.pop();
    else if (sign === ",") {
      isKey = typeof path[last] === "string";
      if (!isKey) (path[last] as number)++;
    } else {
      const end = signs.lastIndex = stringEnd(json, start);
      if (isKey) path[last] = json.slice(start + 1, end - 1);
      else if (path.length <= LONGEST_PATH && path.slice(-2).some(isSourceKey)) {
        const cell = Number(SOURCE_PATH.exec(path.join("/"))?.[1]),
          range: Range = [start + 1, end - 1];
        if (!sources.get(cell)?.push(range)) sources.set(cell, [range]);
      }
      isKey = false;
    }
  }
  return sources;
}

function stringEnd(json: string, start: number): number {
  for (let at = start;;) {
    let before = at = json.indexOf('"', at + 1);
    while (json[before - 1] === "\\") before--;
    if ((at - before) % 2 === 0) return at + 1;
  }
}

function isSourceKey(key: string | number): boolean {
  return key === "source" || key === "input";
}

function decoded(json: string, ranges: Range[]): Code {
  const text = JSON.parse(`"${ranges.map((range) => json.slice(...range)).join("")}"`);
  const indices = new Int32Array(text.length + 1);
  let length = 0;
  for (const [from, to] of ranges) {
    for (let at = from; at < to; at += json[at] !== "\\" ? 1 : json[at + 1] === "u" ? 6 : 2) {
      indices[length++] = at;
    }
    indices[length] = to;
  }
  return { text, indices };
}

/** The lines of a magic stay, empty, so that the others keep their numbers. */
function withoutMagics({ text, indices }: Code, language: string): Code {
  let kept = "", done = 0;
  const keep = (from: number, to: number): void => {
    indices.copyWithin(kept.length, from, to + 1);
    kept += text.slice(from, to);
  };
  for (const [from, to] of magicsIn(text, language)) {
    keep(done, from);
    for (const { 0: ends, index } of text.slice(from, done = to).matchAll(/[\r\n]+/g)) {
      keep(from + index, from + index + ends.length);
    }
  }
  keep(done, text.length);
  return { text: kept, indices };
}

/** Returns a function that gives the line and column of each of some rising indices. */
function locator(json: string): (index: number) => [line: number, column: number] {
  let line = 1, lineStart = 0, next = json.indexOf("\n");
  return (index) => {
    for (; next >= 0 && next < index; line++) next = json.indexOf("\n", lineStart = next + 1);
    return [line, index - lineStart + 1];
  };
}

/** The triples of `CellPlaces` for a line and its end. */
function triplesOf(
  indices: Int32Array,
  [from, to]: Range,
  locate: (index: number) => number[],
): number[] {
  const triples = [1, ...locate(indices[from])];
  for (let at = from + 1; at <= to; at++) {
    if (indices[at] !== indices[at - 1] + 1) triples.push(at - from + 1, ...locate(indices[at]));
  }
  return triples;
}
