import { rolesAmong } from "../../findings/roles.ts";
import type { Scope } from "../../segment/scope.ts";
import { splitBySize, totalSize } from "../../sources/load.ts";
import type { WorkOptions } from "../../sources/options.ts";
import { progressOf, runJobs } from "../../sources/workers.ts";
import { byPath } from "../../utf8.ts";
import { resolveSettings } from "../judge.ts";
import type { SimilarOptions, SimilarPlaces } from "../similar_report.ts";
import { JOB_BYTES, outliningThreads } from "../sketch/sketch_source.ts";
import { candidatesFor } from "./candidates.ts";
import { Snippet } from "./snippet.ts";
import { searchDocument, type Searched, snippetJobRunner } from "./snippet_job.ts";

/** The places in a scope that are like some code, leaving out the file with the path `own`. */
export async function placesLike(
  { text, language, own }: { text: Uint8Array; language: string; own?: string },
  scope: Scope,
  options: SimilarOptions & WorkOptions,
): Promise<SimilarPlaces> {
  const question = { text, language, settings: resolveSettings(options) };
  const snippet = new Snippet(question);
  const files = scope.unindexed.filter((file) =>
    file.path !== own && snippet.readsLanguage(file.language)
  );
  const stored: Searched = { found: [], skipped: [] }, parts = [stored];
  const isWanted = (path: string): boolean => (scope.resolve(path)?.path ?? own) !== own;
  for (const { live: { segment }, document } of candidatesFor(snippet, scope, isWanted)) {
    const { path, file } = scope.resolve(segment.documents.path(document))!;
    const how = { into: stored, all: question.settings.all, named: false };
    if (file !== undefined) files.push(file);
    else searchDocument(snippet, { ...segment.document(document), path }, how);
  }
  const bytes = totalSize(files);
  await runJobs(
    { run: snippetJobRunner(snippet), worker: new URL("./snippet_job.ts", import.meta.url) },
    splitBySize(files, Math.ceil(bytes / JOB_BYTES) || 1).map((files) => ({ files, question })),
    {
      threads: outliningThreads(bytes, options.threads),
      advance: progressOf(bytes, options.onProgress),
      receive: (part) => parts.push(part),
    },
  );
  const fragments = parts.flatMap(({ found }) => found).sort((a, b) =>
    b.fragment.similarity - a.fragment.similarity || b.keptWords - a.keptWords ||
    byPath(a.fragment, b.fragment) || a.fragment.offset - b.fragment.offset
  ).map(({ fragment }) => fragment);
  const roleOf = rolesAmong(["./", ...fragments.map(({ path }) => path)]);
  for (const fragment of fragments) {
    const role = roleOf(fragment.path);
    if (role !== undefined) fragment.role = role;
  }
  const skipped = scope.skipped.concat(parts.flatMap(({ skipped }) => skipped)).sort(byPath);
  return { fragments, skipped };
}
