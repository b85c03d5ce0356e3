/** From files to a report: sketches, seeds, pairs, groups, and their order. */

import type { FileDuplication } from "../clones/clone_report.ts";
import { withPassages } from "../findings/passages.ts";
import { type Role, rolesAmong } from "../findings/roles.ts";
import { diskScope, type Scope, type ScopeOptions } from "../segment/scope.ts";
import type { ChangeOptions, WorkOptions } from "../sources/options.ts";
import { noFiles } from "../sources/walk.ts";
import { byPath, countLineFeeds } from "../utf8.ts";
import type { Alignment } from "./align/align.ts";
import { sizeOf } from "./align/code.ts";
import { compare } from "./compare.ts";
import { bytesOf, describe, fingerprintOf, passageOf, rounded } from "./describe.ts";
import { isInlineTest } from "./inline_tests.ts";
import { Judge, resolveSettings, type Settings } from "./judge.ts";
import { readFiles, readScope } from "./read.ts";
import { type Group, groupPairs, type Member } from "./search/groups.ts";
import { findPairs, type Search } from "./search/pairs.ts";
import { SeedIndex } from "./search/seed_index.ts";
import { Units } from "./search/units.ts";
import type { SimilarGroup, SimilarOptions, SimilarReport } from "./similar_report.ts";
import { noBoilerplate } from "./sketch/boilerplate.ts";
import { type Sketch, type SketchOptions, withTree } from "./sketch/sketch.ts";
import { CODE } from "./sketch/sketch_source.ts";
import type { Sketched } from "./sketch_job.ts";
import { Span } from "./span.ts";

/** A copy that is only like another copy is this likely to merge with the first. */
const DISTANT_SAVINGS = 0.4;

export type FileOptions = SimilarOptions & ChangeOptions & ScopeOptions & WorkOptions;

/** The groups in the files under `paths`, or those that some work added to them. */
export async function similarInFiles(
  paths: readonly string[],
  options: FileOptions,
): Promise<SimilarReport> {
  const settings = resolveSettings(options);
  if (options.since === undefined && !options.staged) {
    const report = await similarInScope(diskScope(paths, options), options);
    if (report.files.length === 0) throw noFiles(paths, report.skipped);
    return report;
  }
  const [{ findWork }, { AddedCode }] = await Promise.all([
    import("../sources/git_work.ts"),
    import("./added_code.ts"),
  ]);
  const work = await findWork(paths, CODE, { ...options, language: undefined } as FileOptions);
  const familyOf = (language: string): string => CODE.dialectNamed(language).family;
  const family = options.language && familyOf(options.language);
  const files = work.files.filter(({ language }) => !family || familyOf(language) === family);
  const { sketches, skipped } = await readFiles(files, sketchOptions(settings), options);
  // Before the first commit of code, there is rightly nothing to read.
  if (sketches.length === 0 && !options.staged) throw noFiles(paths, work.skipped.concat(skipped));
  const before = await readFiles(work.before, { marks: "nothing", seeds: false }, {
    threads: options.threads,
  });
  const after = sketches.filter(({ path }) => work.changed.has(path)).map(withTree);
  return reportOf(
    { sketches, skipped: skipped.concat(work.skipped).sort(byPath) },
    settings,
    new AddedCode(before.sketches, after, settings.minTokens),
  );
}

export async function similarInScope(
  scope: Scope,
  options: SimilarOptions & WorkOptions,
): Promise<SimilarReport> {
  const settings = resolveSettings(options);
  return reportOf(await readScope(scope, sketchOptions(settings), options), settings);
}

function sketchOptions({ all }: Settings): SketchOptions {
  return { marks: all ? "nothing" : "boilerplate" };
}

/** The groups among some sketches, which are in order of path. They come in no order. */
export function groupsAmong(
  sketches: Sketch[],
  settings: Settings,
  focus?: Search["focus"],
): Group[] {
  const index = new SeedIndex(sketches), judge = new Judge(settings);
  const search = { index, judge, units: new Units(index, judge), focus };
  return groupPairs(findPairs(search), search);
}

function reportOf(sketched: Sketched, settings: Settings, focus?: Search["focus"]): SimilarReport {
  const sketches = sketched.sketches.map(withTree), groups = groupsAmong(sketches, settings, focus);
  const roleOfPath = rolesAmong(sketches.map(({ path }) => path));
  const spans = Map.groupBy(groups.flatMap(spansOf), ({ sketch }) => sketch);
  const roles = new Map(spans.keys().map((sketch) => [sketch, roleOfPath(sketch.path)]));
  const roleOf = (span: Span): Role | undefined =>
    roles.get(span.sketch) ?? (isInlineTest(span) ? "test" : undefined);
  const ranked = groups.sort((a, b) => Span.order(a.first, b.first))
    .map((group) => published(group, roleOf))
    .sort((a, b) =>
      Number(a.role !== undefined) - Number(b.role !== undefined) || b.savings - a.savings ||
      b.similarity * b.tokens - a.similarity * a.tokens
    );
  const files = sketches.map((sketch) => duplicationIn(sketch, spans.get(sketch) ?? []));
  const sum = (key: keyof Omit<FileDuplication, "path">): number =>
    files.reduce((total, file) => total + file[key], 0);
  const boilerplate = noBoilerplate();
  for (const kind of Object.keys(boilerplate) as (keyof typeof boilerplate)[]) {
    for (const sketch of sketches) boilerplate[kind] += sketch.boilerplate[kind];
  }
  const summary = {
    files: files.length,
    tokens: sum("tokens"),
    duplicatedTokens: sum("duplicatedTokens"),
    lines: sum("lines"),
    duplicatedLines: sum("duplicatedLines"),
  };
  return { groups: ranked, summary, files, skipped: sketched.skipped, boilerplate };
}

function spansOf({ first, others }: Group): Span[] {
  return [first, ...others.map(({ span }) => span)];
}

function published(group: Group, roleOf: (span: Span) => Role | undefined): SimilarGroup {
  const { first, others } = group, spans = spansOf(group), roles = spans.map(roleOf);
  const role = roles.filter((role) => !role).length < 2 ? roles.find(Boolean) : undefined;
  // Only the product's own copies count for it, and one of those stays.
  const counted = role ? others : others.filter((_, at) => !roles[at + 1]).slice(roles[0] ? 1 : 0);
  const savingsOf = ({ original, tally }: Member): number =>
    tally.savings * (original === first ? 1 : DISTANT_SAVINGS);
  const least = others.reduce((least, { tally }) => Math.min(least, tally.similarity), 1);
  return withPassages({
    similarity: rounded(least),
    tokens: first.size,
    savings: Math.round(counted.reduce((sum, member) => sum + savingsOf(member), 0)),
    ...role && { role },
    get fingerprint(): string {
      return fingerprintOf(spans);
    },
    get fragments() {
      const indices = new Map(spans.map((span, at) => [span, at]));
      return spans.map((span, at) => {
        if (at === 0) return describe(span, roles[at]);
        const { original, tally: { similarity } } = others[at - 1];
        const alignments = (): Alignment[] => compare(original, span).alignments;
        const fragment = describe(span, roles[at], { original, similarity, alignments });
        if (original !== first) fragment.original = indices.get(original);
        return fragment;
      });
    },
  }, () => spans.map(passageOf));
}

function duplicationIn(sketch: Sketch, spans: Span[]): FileDuplication {
  const { path, size: tokens, lines, text, code } = sketch;
  let duplicatedTokens = 0, duplicatedLines = 0, token = 0, byte = 0;
  for (const span of spans.sort(Span.order)) {
    if (span.to <= token) continue;
    const [start, end] = bytesOf(span), from = Math.max(start, byte);
    const sharesLine = token > 0 && countLineFeeds(text, byte, from) === 0;
    duplicatedTokens += sizeOf(code, Math.max(span.from, token), span.to);
    duplicatedLines += countLineFeeds(text, from, end) + Number(!sharesLine);
    [token, byte] = [span.to, end];
  }
  return { path, tokens, duplicatedTokens, lines, duplicatedLines };
}
