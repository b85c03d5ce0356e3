import type { CloneReport, FileDuplication } from "./clone_report.ts";
import type { Corpus } from "./corpus.ts";
import { Coverage } from "./covered_positions.ts";
import type { Groups } from "./position_sets.ts";

/** How much of each file, and of all, lies in the `reported` groups. */
export function summarize(
  corpus: Corpus,
  groups: Groups,
  reported: Int32Array,
): Pick<CloneReport, "summary" | "files"> {
  const files: FileDuplication[] = [];
  const fileOf = corpus.documents.map(({ path, record, tokens, lines }) => {
    if (files.at(-1)?.path !== path) {
      files.push({ path, tokens: 0, duplicatedTokens: 0, lines: 0, duplicatedLines: 0 });
    }
    const file = files.at(-1)!;
    file.tokens += tokens;
    // Each language of a file has all of its lines.
    file.lines = lines + (record === undefined ? 0 : file.lines);
    return file;
  });
  const covered = new Coverage(corpus.bounds.at(-1)!);
  for (const group of reported) covered.addGroup(groups, group);
  let previous = -1, counted = 0;
  for (const [from, to] of covered.stretches()) {
    const document = corpus.documentAt(from), file = fileOf[document];
    const [first, last] = corpus.lineSpan(from, to - from);
    file.duplicatedTokens += to - from;
    file.duplicatedLines += last - Math.max(first - 1, document === previous ? counted : 0);
    [previous, counted] = [document, last];
  }
  const total = (field: Exclude<keyof FileDuplication, "path">): number =>
    files.reduce((sum, file) => sum + file[field], 0);
  const summary = {
    files: files.length,
    tokens: total("tokens"),
    duplicatedTokens: total("duplicatedTokens"),
    lines: total("lines"),
    duplicatedLines: total("duplicatedLines"),
  };
  return { summary, files };
}
