import type { CheckedFile } from "../clones/check/check_report.ts";
import type { CloneReport } from "../clones/clone_report.ts";
import type { Fragment, Match } from "../tokens/fragment.ts";
import { checkSummary, clonesSummary, counted, grouped, percentOf, shareText } from "./figures.ts";
import {
  codeLines,
  indented,
  placeText,
  printable,
  renamingText,
  Style,
  styled,
  type TextOptions,
} from "./text.ts";

/** How much of a copy is printed. The other formats hold all of it. */
const [MOST_LINES, MOST_CHARACTERS] = [16, 1600];
const RANKED_FILES = 5;

/** Each group's places and renamings, the start of its code, and then a summary. */
export function* clonesText(report: CloneReport, options: TextOptions = {}): Generator<string> {
  for (const { tokens, fragments } of report.groups) {
    const title = `${grouped(fragments.length)} copies of ${counted(tokens, "token")}`;
    yield `${styled(title, Style.Strong, options)}\n`;
    for (const fragment of fragments) yield matchLine(fragment, options);
    yield `${preview(fragments[0], fragments, options)}\n`;
  }
  const ranked = report.files.filter(({ duplicatedTokens }) => duplicatedTokens > 0)
    .sort((a, b) => b.duplicatedTokens - a.duplicatedTokens);
  if (report.groups.length > RANKED_FILES) {
    yield `${styled("Most duplicated files", Style.Strong, options)}\n`;
    for (const { path, duplicatedTokens, tokens } of ranked.slice(0, RANKED_FILES)) {
      yield `  ${printable(path)}: ${shareText(duplicatedTokens, tokens, "tokens")}\n`;
    }
    yield "\n";
  }
  yield `${clonesSummary(report)}\n`;
}

/** Each copied stretch with its sources, then each file's copied share, and a summary. */
export function* checkText(
  files: readonly CheckedFile[],
  options: TextOptions = {},
): Generator<string> {
  for (const copy of files.flatMap(({ copies }) => copies)) {
    const { tokens, total, sources } = copy;
    const title = `${counted(tokens, "token")}, found in ${counted(total, "place")}`;
    yield `${spanText(copy, options)}, ${styled(title, Style.Strong, options)}\n`;
    for (const source of sources) yield `  from ${matchLine(source, options)}`;
    if (total > sources.length) yield `  and ${grouped(total - sources.length)} more\n`;
    yield `${preview(copy, sources, options)}\n`;
  }
  for (const file of files) yield `${copiedShareText(file)}\n`;
  if (files.some(({ tooShort }) => !tooShort)) yield `${checkSummary(files)}\n`;
}

/** A file's copied share, and what that figure alone would hide. */
export function copiedShareText(file: CheckedFile): string {
  const { path, copiedTokens, tokens, leftOutTokens, tooShort } = file, name = printable(path);
  if (tooShort) {
    return `${name}: too short to check, at ${counted(tokens, "token")}; lower --min-tokens`;
  }
  const share = `${name}: ${shareText(copiedTokens, tokens, "tokens")} copied`;
  if (leftOutTokens === undefined) return share;
  const whole = percentOf(copiedTokens + leftOutTokens, tokens).toFixed(1);
  return `${share}, or ${whole}% with what filters and ignore comments left out`;
}

function spanText(fragment: Fragment, options: TextOptions): string {
  const first = fragment.start.line, last = fragment.end.line;
  const lines = first === last ? `line ${first}` : `lines ${first}-${last}`;
  return `${placeText(fragment, options)} ${lines}`;
}

function matchLine(match: Match, options: TextOptions): string {
  const renaming = renamingText(changedNames(match), options);
  return `${spanText(match, options)}${renaming === "" ? "" : `  ${renaming}`}\n`;
}

function changedNames({ renaming }: Match): [string, string][] {
  const changed: [string, string][] = [];
  for (const name of Object.keys(renaming)) {
    if (renaming[name] !== name) changed.push([name, renaming[name]]);
  }
  return changed;
}

/** The first lines of `original`, with the names that some match changes highlighted. */
function preview(original: Fragment, matches: readonly Match[], options: TextOptions): string {
  const whole = original.text.trimEnd();
  const text = whole.slice(0, MOST_CHARACTERS).split("\n", MOST_LINES).join("\n");
  const changed = new Set(options.color ? matches.flatMap(changedNames).map(([name]) => name) : []);
  const parameters = original.parameters
    .filter(([start, end]) => changed.size > 0 && changed.has(text.slice(start, end)));
  const lines = codeLines({ ...original, text, parameters }, options);
  // A copy often starts with the last brackets of what precedes it.
  lines.splice(0, lines.findIndex((line) => /[^\s;,)\]}]/.test(line)));
  if (text.length < whole.length) {
    lines.push(styled(`… to line ${original.end.line}`, Style.Faint, options));
  }
  return indented(lines);
}
