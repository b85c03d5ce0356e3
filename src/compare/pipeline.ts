import { PmatchError, quote } from "../errors.ts";
import { excerptOf } from "../similar/excerpt.ts";
import type { Sketch } from "../similar/sketch/sketch.ts";
import { CODE } from "../similar/sketch/sketch_source.ts";
import type { SourceOptions, WorkOptions } from "../sources/options.ts";
import { findFiles } from "../sources/walk.ts";
import { toText } from "../utf8.ts";
import type { CompareReport, SharedPassage, SubmissionPair } from "./compare_report.ts";
import { findEntries } from "./entries.ts";
import { outlineOf } from "../outline/outline_build.ts";
import { codeOf } from "../similar/align/code.ts";
import { documentsIn, type SourceFile } from "../sources/load.ts";
import type { Language } from "../languages/engine/language.ts";

const WINDOW = 12;

function read(files: SourceFile[]) {
  return Array.from(documentsIn(files, CODE, []), ([{ path, language }, [document]]) => {
    const outline = outlineOf(document, document.dialect as Language), { shapes } = codeOf(outline);
    const windows = Array.from(
      shapes.subarray(WINDOW - 1),
      (_, at) => shapes.subarray(at, at + WINDOW).join(),
    );
    const { text, starts, ends } = outline.view;
    return { path, language, text, starts, ends, windows };
  });
}

/** Compares the entries of a folder by the windows of tokens that they share. */
export function compareFolder(
  folder: string,
  base: string[],
  options: SourceOptions & WorkOptions,
): CompareReport {
  const entries = findEntries(folder, options).map(({ name, files }) => ({
    name,
    files: read(files),
  }));
  if (entries.length < 2) {
    throw new PmatchError("input", `${quote(folder)} has under two submissions; check the path`);
  }
  const given = new Set(read(findFiles(base, CODE).files).flatMap(({ windows }) => windows));
  const sizes = entries.map(({ files }) => files.flatMap(({ windows }) => windows).length);
  const pairs: SubmissionPair[] = [];
  entries.forEach((a, i) =>
    entries.slice(i + 1).forEach((b, j) => {
      const matches: SharedPassage[] = [];
      let shared = 0;
      for (const x of a.files) {
        for (const y of b.files) {
          const places = new Map(y.windows.map((window, at) => [window, at]));
          for (let at = 0; at < x.windows.length; at++) {
            const there = places.get(x.windows[at]);
            if (there === undefined || given.has(x.windows[at])) continue;
            let run = 1;
            while (
              at + run < x.windows.length && x.windows[at + run] === y.windows[there + run]
            ) run++;
            const tokens = run + WINDOW - 1;
            const place = (file: typeof x, from: number): SharedPassage["a"] => {
              const { start, end } = excerptOf(
                file as unknown as Sketch,
                file.starts[from],
                file.ends[from + tokens - 1],
              );
              return { path: file.path, start, end };
            };
            matches.push({ a: place(x, at), b: place(y, there), tokens });
            shared += run;
            at += tokens - 1;
          }
        }
      }
      if (shared === 0) return;
      const [shareOfA, shareOfB] = [i, i + 1 + j].map((at) => Math.min(1, shared / sizes[at]));
      pairs.push({
        a: a.name,
        b: b.name,
        score: (shareOfA + shareOfB) / 2,
        shareOfA,
        shareOfB,
        matches,
      });
    })
  );
  const submissions = entries.map(({ name, files }, at) => ({
    name,
    tokens: sizes[at],
    files: files.map(({ path, language, text }) => ({ path, language, text: toText(text) })),
  }));
  return { submissions, pairs: pairs.sort((x, y) => y.score - x.score), leftOut: [], skipped: [] };
}
