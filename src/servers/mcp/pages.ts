/** Answers for a model: a line on the whole, some findings, and how to get the next. */

import { grouped } from "../../report/figures.ts";

/** The most characters of a page and of a line, and the most lines of a finding. */
const [PAGE_LENGTH, LINE_LENGTH, FINDING_LINES] = [12_000, 240, 40];

/** Which findings are asked for. */
export interface Paging {
  offset: number;
  limit: number;
}

/** Some findings as text, from the one numbered `first` on. */
export interface Findings {
  summary: string;
  first: number;
  texts: string[];
  total: number;
  /** Whether the search stopped at `total`. */
  isCut?: boolean;
}

export function pageOf({ summary, first, texts, total, isCut }: Findings, paging: Paging): string {
  const { offset, limit } = paging, parts = [clipped(summary)];
  let end = offset, length = 0;
  for (const text of texts.slice(offset - first, offset - first + limit)) {
    const finding = clipped(text);
    if ((length += finding.length) > PAGE_LENGTH && end > offset) break;
    parts.push(finding);
    end++;
  }
  const shown = `Showing ${offset + 1}-${end} of ${grouped(total)}${isCut ? "+" : ""}.`;
  if (offset >= total && offset > 0) parts.push(`There are none from offset ${offset} on.`);
  else if (end < total) parts.push(`${shown} For more, call again with offset ${end}.`);
  else if (offset > 0) parts.push(`${shown} That is all.`);
  return parts.join("\n");
}

/** The first `most` lines of a text, none of them long. */
export function clipped(text: string, most: number = FINDING_LINES): string {
  const lines = text.trimEnd().split("\n"), left = lines.length - most;
  if (left > 1) lines.splice(most, left, `    … ${grouped(left)} more lines`);
  return lines.map((line) =>
    line.length > LINE_LENGTH ? `${line.slice(0, LINE_LENGTH).toWellFormed()}…` : line
  ).join("\n");
}
