/**
 * GitHub Flavored Markdown, for a job summary or a comment. Users' text stands only in code spans
 * and fences, where it can make no link, mention or tag.
 *
 * @module
 */

import { inText } from "../tokens/fragment.ts";
import { counted, percentText } from "./figures.ts";
import {
  type Finding,
  type Location,
  mendedText,
  type Passage,
  type Report,
  type Repository,
  RULES,
} from "./model.ts";
import { cellText, codeLines, printable, printableCode } from "./text.ts";

/** GitHub refuses a comment of over 65,536 characters. */
const COMMENT_LENGTH = 65_000;
const Most = {
  /** Findings with their code. Each later one is a line. */
  Detailed: 20,
  Places: 8,
  PlacesInALine: 2,
  Lines: 16,
  Characters: 160,
} as const;

export interface MarkdownOptions {
  repository?: Repository;
  /** Write every finding, even if no comment could hold them. */
  isWhole?: boolean;
}

export function* markdown(report: Report, options: MarkdownOptions = {}): Generator<string> {
  const { rule, summary, sizes, findings } = report;
  // The comment lets a job find its earlier report, to replace it.
  const head = `<!-- pmatch ${rule} -->\n\n## ${RULES[rule].title}\n\n` +
    `${summary.replaceAll("\n", "\n\n")}\n`;
  yield head;
  let length = head.length, number = 0;
  for (const finding of findings) {
    const text = ++number <= Most.Detailed
      ? `\n### ${number}. ${titleOf(finding, report)}\n\n${details(finding, options)}`
      : `${number === Most.Detailed + 1 ? "\n### More\n\n" : ""}${number}. ` +
        `${titleOf(finding, report)}: ${
          placesOf(finding, Most.PlacesInALine, options).join(", ")
        }\n`;
    if ((length += text.length) > COMMENT_LENGTH && !options.isWhole) {
      yield `\n${counted(sizes.length - number + 1, "more finding")} would not fit in a comment. ` +
        "The other formats list all.\n";
      return;
    }
    yield text;
  }
}

function titleOf({ title, score, role }: Finding, { isEdited, rule }: Report): string {
  const measure = score !== undefined &&
    (isEdited && rule !== "unfixed"
      ? `${percentText(score)} alike`
      : `confidence ${score.toFixed(2)}`);
  const remarks = [measure, role].filter(Boolean);
  return title(span) + (remarks.length === 0 ? "" : ` (${remarks.join(", ")})`);
}

function details(finding: Finding, options: MarkdownOptions): string {
  const places = placesOf(finding, Most.Places, options).map((place) => `- ${place}\n`).join("");
  const { passages, replacement } = finding;
  if (replacement !== undefined) {
    return `${places}\n${fence(changedLines(passages.at(-1)!, mendedText(finding)), "diff")}`;
  }
  const edits = (passages[1]?.edits ?? []).flatMap(({ before, after }) => [
    ...signed("-", before && linesOf(before)),
    ...signed("+", after && linesOf(after)),
  ]);
  const [label, code] = edits.length > 0
    ? ["How the second differs, apart from names", fence(edits, "diff")]
    : [
      "The code",
      fence(linesOf(passages[0]), languageOf(finding.at)),
    ];
  return `${places}\n<details><summary>${label}</summary>\n\n${code}\n</details>\n`;
}

function placesOf(finding: Finding, most: number, { repository }: MarkdownOptions): string[] {
  const { at, related, total, replacement } = finding;
  const places = [at, ...related.slice(0, most - 1)].map(
    (place: Location & Partial<Passage>, index) => {
      const name = place.name ?? place.within ?? place.record ?? cellText(place.start);
      const lead = index > 0 && replacement !== undefined ? "copied from " : "";
      return lead + link(place, repository) +
        (name === undefined ? "" : `${place.name === undefined ? " in" : ""} ${span(name)}`);
    },
  );
  return total < places.length ? places : [...places, `and ${total + 1 - places.length} more`];
}

function link({ path, start, end }: Location, repository?: Repository): string {
  const isOneLine = start.line === end.line, inside = repository?.url && repository.pathOf(path);
  const label = span(`${path}:${start.line}${isOneLine ? "" : `-${end.line}`}`);
  if (!inside) return label;
  const address = inside.toWellFormed().split("/").map(encodeURIComponent).join("/");
  return `[${label}](<${repository.url}/${address}#L${start.line}${
    isOneLine ? "" : `-L${end.line}`
  }>)`;
}

/** The lines of a passage and of its new text, without those that both start or end with. */
function changedLines({ text: before, start }: Passage, after: string): string[] {
  const lead = (/\n\t/.test(before + after) ? "\t" : " ").repeat(inText(start).column - 1);
  const [old, mended] = [before, after].map((text) => text === "" ? [] : (lead + text).split("\n"));
  while (old.length > 0 && old[0] === mended[0]) [old, mended].forEach((lines) => lines.shift());
  while (old.length > 0 && old.at(-1) === mended.at(-1)) {
    [old, mended].forEach((lines) => lines.pop());
  }
  const margin = [...old, ...mended].map((line) => line.search(/\S/)).filter((indent) =>
    indent >= 0
  )
    .reduce((least, indent) => Math.min(least, indent), Infinity);
  const shown = (lines: string[]): string[] =>
    lines.map((line) => printableCode(line.slice(margin)));
  return [...signed("-", shown(old)), ...signed("+", shown(mended))];
}

function signed(sign: string, lines: string[] = []): string[] {
  return lines.map((line) => `${sign} ${line}`.trimEnd());
}

function linesOf({ start, text }: Pick<Passage, "start" | "text">): string[] {
  return codeLines({ start, text, parameters: [] }, {});
}

/** GitHub and GitLab know a language by its extension. */
function languageOf({ path }: Location): string {
  return /\.(\w{1,4})$/.exec(path)?.[1].toLowerCase().replace(/^math$/, "") ?? "";
}

function span(text: string): string {
  const shown = printable(text) || " ", ticks = ticksAround(shown, 1);
  return /^[` ].|.[` ]$|^`$/.test(shown) ? `${ticks} ${shown} ${ticks}` : ticks + shown + ticks;
}

function fence(lines: string[], language: string): string {
  const shown = lines.slice(0, Most.Lines)
    .map((line) => line.length > Most.Characters ? `${line.slice(0, Most.Characters)}…` : line);
  if (lines.length > shown.length) {
    shown.push(`… ${counted(lines.length - shown.length, "more line")}`);
  }
  const code = shown.join("\n").toWellFormed(), ticks = ticksAround(code, 3);
  return `${ticks}${language}\n${code}\n${ticks}\n`;
}

/** More backticks than the text has in a row. */
function ticksAround(text: string, least: number): string {
  const runs: string[] = text.match(/`+/g) ?? [];
  return "`".repeat(runs.reduce((most, { length }) => Math.max(most, length + 1), least));
}
