/**
 * Half-renamed copies, in four steps. Files become `Code` (`code_build.ts`). Pieces of one shape are
 * paired (`phrase_pairs.ts`, `operand_pairs.ts`). A word that a pair keeps here and changes there
 * is a suspect (`suspects.ts`). Its signs are weighed (`leads.ts`, `weights.ts`).
 *
 * @module
 */

import { rolesAmong } from "../../findings/roles.ts";
import { diskScope, type Scope } from "../../segment/scope.ts";
import { type SourceFile, splitBySize, totalSize } from "../../sources/load.ts";
import type { ChangeOptions, Skip, SourceOptions, WorkOptions } from "../../sources/options.ts";
import { progressOf, runJobs, threadsFor } from "../../sources/workers.ts";
import { byPath } from "../../utf8.ts";
import { addedTo, byPlace, minConfidenceOf } from "../findings.ts";
import type { SlipOptions, SlipReport } from "../slip_report.ts";
import { storedFile } from "../stored_files.ts";
import { workIn } from "../work.ts";
import { withoutInventions } from "./census.ts";
import { joinCode } from "./code_build.ts";
import { Describer } from "./describe.ts";
import { bestLeads, leadsAcrossFiles } from "./leads.ts";
import { type Batch, readBatch } from "./read_job.ts";
import { leastScore } from "./weights.ts";

const JOB_BYTES = 2 ** 22;

type Options = SlipOptions & WorkOptions;

/** The slips in the files under `paths`, or those that some work added to them. */
export async function slipsUnder(
  paths: readonly string[],
  options: Options & ChangeOptions & SourceOptions,
): Promise<SlipReport> {
  minConfidenceOf(options);
  const work = await workIn(paths, options);
  if (work === undefined) return slipsInScope(diskScope(paths, options), options);
  const { files, skipped, changed, before } = work;
  if (changed.size === 0) return { slips: [], files: files.length, skipped };
  const report = await slipsIn(files, skipped, options);
  const slips = report.slips.filter(({ path }) => changed.has(path));
  if (slips.length === 0 || before.length === 0) return { ...report, slips };
  // The files as they were, with those that the slips were copied from.
  const old = new Set(before.map(({ path }) => path));
  const sources = new Set(slips.map(({ original }) => original.path));
  const others = files.filter(({ path }) =>
    sources.has(path) && !changed.has(path) && !old.has(path)
  );
  // What was a weaker finding before is still no new mistake.
  const minConfidence = minConfidenceOf(options) / 4;
  const earlier = await slipsIn(before.concat(others).sort(byPath), [], { minConfidence });
  return { ...report, slips: addedTo(earlier.slips.filter(({ path }) => old.has(path)), slips) };
}

/** Every file has to be outlined, so a database saves nothing: it only stands in for the disk. */
export function slipsInScope(scope: Scope, options: Options): Promise<SlipReport> {
  const files = [...scope.unindexed];
  for (const live of scope.segments) {
    const { segment } = live;
    // The order of storage, so that each block of text is unpacked once.
    for (const document of [...live.documents()].sort((a, b) => a - b)) {
      const target = scope.resolve(segment.documents.path(document));
      if (target !== undefined) {
        files.push(target.file ?? storedFile(segment, document, target.path));
      }
    }
  }
  return slipsIn(files.sort(byPath), scope.skipped, options);
}

/** The slips in some files, which are in order of path. */
export async function slipsIn(
  files: readonly SourceFile[],
  skipped: readonly Skip[],
  options: Options,
): Promise<SlipReport> {
  const least = leastScore(minConfidenceOf(options)), bytes = totalSize(files);
  const threads = threadsFor(bytes, options.threads), batches: Batch[] = [];
  await runJobs(
    { run: readBatch, worker: new URL("./read_job.ts", import.meta.url) },
    splitBySize(files, Math.max(threads, Math.ceil(bytes / JOB_BYTES))).map((files) => ({
      files,
      least,
    })),
    {
      threads,
      advance: progressOf(bytes, options.onProgress),
      receive: (batch, index) => batches[index] = batch,
    },
  );
  const unread = batches.flatMap((batch) => batch.skipped);
  const near = batches.flatMap(({ leads }) => leads),
    censuses = batches.flatMap(({ censuses }) => censuses);
  const far = leadsAcrossFiles(joinCode(batches.splice(0)), least);
  const leads = bestLeads(withoutInventions(near.concat(far), censuses));
  const describer = new Describer(files, rolesAmong(files.map(({ path }) => path)));
  const found = leads.flatMap((lead) => {
    const slip = describer.describe(lead);
    return slip === undefined ? [] : { slip, score: lead.score };
  });
  return {
    slips: found.sort((a, b) => b.score - a.score || byPlace(a.slip, b.slip)).map(({ slip }) =>
      slip
    ),
    files: files.length - unread.length,
    skipped: skipped.concat(unread).sort(byPath),
  };
}
