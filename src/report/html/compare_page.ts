/** The page for submissions. Each pair is a finding, whose passages take turns: `a`, `b`, `a`, `b`. */

import type { CompareReport, SharedPassage, SubmissionPair } from "../../compare/compare_report.ts";
import { hostName, languageNamed } from "../../languages/registry.ts";
import { inText } from "../../tokens/fragment.ts";
import { toBytes } from "../../utf8.ts";
import { counted, grouped, percentText } from "../figures.ts";
import { type Finding, indexIn, type Passage, type Report } from "../model.ts";
import { html } from "./page.ts";

/** The pairs whose code is shown, unless a limit is given. The charts count all. */
const LISTED_PAIRS = 2000;
/** Matches this near each other on both sides are shown as one, with what lies between as edits. */
const NEAR_LINES = 6;
const START = { line: 1, column: 1 };

export function comparePage(
  report: CompareReport,
  limit: number = LISTED_PAIRS,
): Generator<string> {
  const { submissions, pairs } = report, listed = pairs.slice(0, limit);
  const files = new Map(submissions.flatMap(({ files }) => files).map((file) => [file.path, file]));
  const sizes = new Map(submissions.map(({ name, tokens }) => [name, tokens]));
  const textOf = (path: string): string => files.get(path)!.text;
  return html({
    rule: "pair",
    summary: `${counted(pairs.length, "pair")} with code in common, among ` +
      `${counted(submissions.length, "submission")}.` +
      (listed.length < pairs.length ? ` The highest ${grouped(listed.length)} are listed.` : ""),
    isEdited: true,
    files: [],
    cohort: cohortOf(report),
    sizes: listed.map(({ a, shareOfA }) => Math.round(sizes.get(a)! * shareOfA)),
    findings: listed.values().map((pair) => findingOf(pair, textOf)),
  }, {
    versions: (path) => [toBytes(textOf(path))],
    languageOf: (path) => languageNamed(hostName(files.get(path)!.language)),
  });
}

function findingOf(pair: SubmissionPair, textOf: (path: string) => string): Finding {
  const { a, b, score, shareOfA, shareOfB, matches } = pair, texts = new Map<string, string>();
  const passages = joined(matches).flatMap((match, at) =>
    [match.a, match.b].map((place): Passage => {
      const { path, start, end } = place;
      if (!texts.has(path)) texts.set(path, textOf(path));
      const file = { text: texts.get(path)!, start: START };
      return {
        ...place,
        text: file.text.slice(indexIn(file, start), indexIn(file, end)),
        original: 2 * at,
      };
    })
  );
  return {
    fingerprint: `${a}/${b}`,
    title: (quote) => `${quote(a)} ↔ ${quote(b)}`,
    message: (quote) =>
      `${percentText(shareOfA)} of ${quote(a)} is found in ${quote(b)}, and ` +
      `${percentText(shareOfB)} the other way. Code that many share counts for little`,
    at: passages[0],
    related: [],
    total: 1,
    passages,
    score,
    between: [a, b],
  };
}

/** The matches with near ones joined, the largest first. They come in the order of `a`. */
function joined(matches: readonly SharedPassage[]): SharedPassage[] {
  const follows = (last: SharedPassage["a"], next: SharedPassage["a"]): boolean => {
    const [from, to, start, end] = [last.start, last.end, next.start, next.end].map(inText);
    return next.path === last.path && start.line >= from.line &&
      start.line - to.line <= NEAR_LINES &&
      (end.line - to.line || end.column - to.column) > 0;
  };
  const chains: SharedPassage[] = [];
  for (const { a, b, tokens } of matches) {
    const chain = chains.slice(-2 * NEAR_LINES).find((chain) =>
      follows(chain.a, a) && follows(chain.b, b)
    );
    if (chain === undefined) chains.push({ a: { ...a }, b: { ...b }, tokens });
    else [chain.a.end, chain.b.end, chain.tokens] = [a.end, b.end, chain.tokens + tokens];
  }
  return chains.sort((x, y) => y.tokens - x.tokens);
}

function cohortOf({ submissions, pairs, leftOut }: CompareReport): Report["cohort"] {
  const { length } = submissions, highest = new Map<string, number>();
  for (const { a, b, score } of pairs) {
    for (const name of [a, b]) if (!highest.has(name)) highest.set(name, score);
  }
  return {
    submissions: length,
    leftOut,
    pairs: histogramOf(pairs.values().map(({ score }) => score), length * (length - 1) / 2),
    highest: histogramOf(highest.values(), length),
  };
}

/** Of `total` scores, those that are not given are 0. */
function histogramOf(scores: Iterable<number>, total: number): number[] {
  const counts = [total, ...Array(100).fill(0)];
  for (const score of scores) {
    counts[0]--;
    counts[parseInt(percentText(score))]++;
  }
  return counts;
}
