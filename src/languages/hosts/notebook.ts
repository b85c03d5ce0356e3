/**
 * Jupyter notebooks. Their code lies in JSON strings, so it is first written out as a **script**:
 * each code cell under a heading, and at the end the places where its characters were saved. That is
 * the text that is lexed and stored, so every copy of it knows its way back.
 *
 * @module
 */

import { toBytes, toText } from "../../utf8.ts";
import type { Block, Host } from "../engine/language.ts";
import { type CellPlaces, PLACES_MARK } from "../token_list.ts";
import { magicsIn } from "./magics.ts";
import { sourceOf } from "./markup.ts";

const HEADING = /^# %% (\S+) cell \d+\n/gm;
/** Where a cell's code lies, in format 4 and in format 3. */
const SOURCE_PATH = /^(?:worksheets\/0\/)?cells\/(\d+)\/(?:source|input)(?:\/\d+)?$/;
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
  indices: number[];
}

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
    const json = toText(text), saved = parsed(json);
    const cells = saved?.cells ?? saved?.worksheets?.[0]?.cells;
    if (!Array.isArray(cells)) return json.trim() === "" ? text : undefined;
    const language = kernelOf(saved!, cells), locate = locator(json), places: CellPlaces[] = [];
    let script = "";
    for (const [cell, code] of sourcesIn(json, (cell) => cells[cell]?.cell_type === "code")) {
      const lines = linesOf(code, language);
      if (lines.length === 0) continue;
      script += `# %% ${language} cell ${cell + 1}\n${
        lines.map(({ text }) => `${text}\n`).join("")
      }`;
      places.push([cell + 1, ...lines.map(({ indices }) => anchorsOf(indices, locate))]);
    }
    return toBytes(script + MARK + JSON.stringify(places) + MARK);
  },

  /** A line of a diff is code if it is a string by itself, as Jupyter saves the lines of a cell. */
  codeOfLine(line): string {
    const text = parsed<unknown>(/^ {3,5}(".*"),?$/.exec(line)?.[1] ?? "");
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

/** The code of each wanted cell, by its index. `json` is valid. */
function sourcesIn(json: string, isWanted: (cell: number) => boolean): Map<number, Code> {
  const sources = new Map<number, Code>(), path: (string | number)[] = [], signs = /["[\]{},]/g;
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
      else if (path.length <= LONGEST_PATH) {
        const cell = Number(SOURCE_PATH.exec(path.join("/"))?.[1]);
        if (!isWanted(cell)) continue;
        if (!sources.has(cell)) sources.set(cell, { text: "", indices: [] });
        append(sources.get(cell)!, json, start + 1, end - 1);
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

/** Adds the inside `[from, to)` of a JSON string. */
function append(code: Code, json: string, from: number, to: number): void {
  code.indices.length = code.text.length;
  code.text += JSON.parse(json.slice(from - 1, to + 1));
  for (let at = from; at <= to; at += json[at] !== "\\" ? 1 : json[at + 1] === "u" ? 6 : 2) {
    code.indices.push(at);
  }
}

/** A cell's lines without its magics, up to the last that has code. */
function linesOf({ text, indices }: Code, language: string): Code[] {
  const dropped = new Uint8Array(text.length + 1), lines: Code[] = [{ text: "", indices: [] }];
  for (const [from, to] of magicsIn(text, language)) dropped.fill(1, from, to);
  for (let at = 0; at <= text.length; at++) {
    const character = text[at] ?? "\n", line = lines.at(-1)!;
    const endsLine = character === "\n" || character === "\r";
    if ((dropped[at] === 1 && !endsLine) || (character === "\n" && text[at - 1] === "\r")) continue;
    line.indices.push(indices[at]);
    if (endsLine) lines.push({ text: "", indices: [] });
    // A NUL would make the script binary.
    else line.text += character === "\0" ? " " : character;
  }
  return lines.slice(0, lines.findLastIndex(({ text }) => text.trim() !== "") + 1);
}

/** Returns a function that gives the line and column of each of some rising indices. */
function locator(json: string): (index: number) => [line: number, column: number] {
  let line = 1, lineStart = 0, next = json.indexOf("\n");
  return (index) => {
    for (; next >= 0 && next < index; line++) next = json.indexOf("\n", lineStart = next + 1);
    return [line, index - lineStart + 1];
  };
}

function anchorsOf(indices: number[], locate: (index: number) => number[]): number[] {
  return indices.flatMap((index, at) =>
    index === indices[at - 1] + 1 ? [] : [at + 1, ...locate(index)]
  );
}
