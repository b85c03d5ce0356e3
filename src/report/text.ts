/**
 * Text for people. Searches load this module, so it imports nothing at run time.
 *
 * @module
 */

import type { Fragment, Match, Position } from "../tokens/fragment.ts";

type Code = Pick<Fragment, "start" | "text" | "parameters">;

/** How text reports look. */
export interface TextOptions {
  /** Whether to use terminal colours. */
  color?: boolean;
}

/** Terminal styles, as SGR parameters. */
export const Style = { Place: "35", Strong: "1", Faint: "2" } as const;
const NAME_STYLES = ["1;36", "1;33", "1;32", "1;34", "1;31", "1;35"];

/** Control characters, line separators, and marks that reorder text. */
// deno-lint-ignore no-control-regex
const UNSAFE = /[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;
const UNSAFE_IN_CODE = new RegExp(`[${UNSAFE.source}--[\\t\\n]]`, "gv");
const INDENT = "    ";
/** The most spaces that stand for what precedes a fragment on its first line. */
const LONGEST_LEAD = 24;

/** Makes a path or other text from a user safe for one line of a terminal, by escaping. */
export function printable(text: string): string {
  return text.replace(UNSAFE, escaped);
}

function escaped(character: string): string {
  if (character === "\n") return "\\n";
  if (character === "\t") return "\\t";
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** As `printable`, but keeps tabs and line feeds. */
export function printableCode(text: string): string {
  return text.replace(UNSAFE_IN_CODE, escaped);
}

/** Gives `text` a terminal style, if colour is on. */
export function styled(text: string, style: string, { color }: TextOptions): string {
  return color ? `\x1b[${style}m${text}\x1b[0m` : text;
}

/** A match: its place, its code and its renaming. Ends in a line feed. */
export function matchText(match: Match & { pattern?: string }, options: TextOptions = {}): string {
  const { pattern, renaming } = match;
  const label = pattern === undefined
    ? ""
    : ` ${styled(printable(pattern), Style.Strong, options)}:`;
  const head = placeText(match, options) + label;
  const pairs = renamingText(Object.entries(renaming), options);
  const note = pairs === "" ? "" : `  ${pairs}`;
  const lines = codeLines(match, options);
  if (lines.length === 1) return `${head} ${lines[0]}${note}\n`;
  return `${head}${note}\n${indented(lines)}`;
}

/** `path:line:column:`, and the FASTA record and strand, or the cell, if there are any. */
export function placeText(
  { path, record, strand, start }: Pick<Fragment, "path" | "record" | "strand" | "start">,
  options: TextOptions,
): string {
  const place = styled(`${printable(path)}:${start.line}:${start.column}:`, Style.Place, options);
  if (start.cell !== undefined) return `${place} ${cellText(start)}:`;
  if (record === undefined) return place;
  return `${place} ${printable(record)}${strand === undefined ? "" : ` (${strand})`}:`;
}

/** Where a position in a notebook lies for its reader. */
export function cellText({ cell, cellLine }: Position): string | undefined {
  return cell === undefined ? undefined : `cell ${cell}, line ${cellLine}`;
}

/** Some code as it has to be written at a position. A notebook holds it in a JSON string. */
export function asWritten({ cell }: Position, code: string): string {
  return cell === undefined ? code : JSON.stringify(code).slice(1, -1);
}

/** `[a → x, b → y]`, or nothing if there are no pairs. */
export function renamingText(pairs: readonly [string, string][], options: TextOptions): string {
  if (pairs.length === 0) return "";
  const list = pairs.map(([from, to]) => `${from} → ${to}`).join(", ");
  return styled(`[${printable(list)}]`, Style.Faint, options);
}

/** The lines of a fragment, moved to the left margin, with one colour for each name. */
export function codeLines(fragment: Code, options: TextOptions): string[] {
  const code = options.color ? highlighted(fragment) : printableCode(fragment.text);
  const lines = code.split("\n");
  // Some fragments start or end with a token that covers no text.
  while (lines.length > 1 && lines.at(-1)!.trim() === "") lines.pop();
  const { column } = fragment.start.script ?? fragment.start;
  let margin = column - 1;
  for (let line = 1; line < lines.length; line++) {
    const indent = lines[line].search(/\S/);
    if (indent >= 0) margin = Math.min(margin, indent);
  }
  const lead = " ".repeat(Math.min(column - 1 - margin, LONGEST_LEAD));
  return lines.map((line, index) => index === 0 ? lead + line : line.slice(margin));
}

/** Indents lines, and ends each with a line feed. */
export function indented(lines: readonly string[]): string {
  let text = "";
  for (const line of lines) text += line === "" ? "\n" : `${INDENT}${line}\n`;
  return text;
}

function highlighted({ text, parameters }: Code): string {
  const styles = new Map<string, string>();
  let code = "", at = 0;
  for (const [start, end] of parameters) {
    const name = text.slice(start, end);
    if (!styles.has(name)) styles.set(name, NAME_STYLES[styles.size % NAME_STYLES.length]);
    // A renamed literal can span lines, and a style must not.
    const parts = printableCode(name).split("\n");
    code += printableCode(text.slice(at, start)) +
      parts.map((part) => styled(part, styles.get(name)!, { color: true })).join("\n");
    at = end;
  }
  return code + printableCode(text.slice(at));
}
