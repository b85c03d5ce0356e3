/** `similar` in shards: each task writes the pairs of its files as a **part**, and one joins them. */

import { attempt, PmatchError, quote } from "../../errors.ts";
import { jsonSection, pack } from "../../format/pack.ts";
import { replaceFile } from "../../format/replace_file.ts";
import type { Scope } from "../../segment/scope.ts";
import { concatenate } from "../../succinct/arrays.ts";
import { VERSION } from "../../version.ts";
import { sourcesOf } from "../corpus/read.ts";
import { resolveSettings, type Settings } from "../judge.ts";
import { reportOfPairs } from "../pipeline.ts";
import { PairFinder } from "../search/pairs.ts";
import type { SimilarOptions, SimilarReport } from "../similar_report.ts";
import { openPart, openWorkshop, type Shard } from "./workshop.ts";

const MOST_NAMED = 5;

/** What a part was made from. */
interface Label extends Shard {
  version: string;
  settings: Settings;
  code: string;
}

interface Part extends Label {
  path: string;
  pairs: Float64Array;
}

/** Writes one share's part in `folder`. Returns its path, and how many files the share has. */
export async function writePart(
  scope: Scope,
  { folder, shard }: { folder: string; shard: Shard },
  options: SimilarOptions,
): Promise<{ path: string; files: number }> {
  const settings = resolveSettings(options), { index, count } = shard;
  const { search, code } = await openWorkshop(`${folder}/work`, sourcesOf(scope), {
    settings,
    shard,
  });
  const finder = new PairFinder(search), lists: Uint8Array[] = [];
  let files = 0;
  for (let sheaf = index; sheaf < search.corpus.sheaves.length; sheaf += count) {
    lists.push(new Uint8Array(finder.pairSheaf(sheaf).buffer));
    files += search.corpus.sheaves[sheaf].entries.length;
  }
  const label: Label = { index, count, version: VERSION, settings, code };
  const path = `${folder}/${index}-of-${count}.part`;
  replaceFile(path, pack("part", { label: jsonSection(label), pairs: concatenate(lists) }));
  return { path, files };
}

/** The report that one machine gives for a scope, from the parts in `folder`. */
export async function joinParts(
  scope: Scope,
  folder: string,
  options: SimilarOptions,
): Promise<SimilarReport> {
  const settings = resolveSettings(options), parts = partsIn(folder);
  checkAlike(parts, settings);
  checkComplete(parts, folder);
  const { search, code, files } = await openWorkshop(`${folder}/work`, sourcesOf(scope), {
    settings,
    shard: parts[0],
  });
  const stale = parts.find((part) => part.code !== code);
  if (stale !== undefined) {
    throw refusal(
      `Part ${quote(stale.path)} was made from other code, or other paths`,
      "run its task again, in this folder and with these arguments",
    );
  }
  for (const file of files) file.checkIntact();
  return reportOfPairs(search, parts.map(({ pairs }) => pairs), scope.skipped);
}

function partsIn(folder: string): Part[] {
  const names = attempt(`read the parts in ${quote(folder)}`, () => [...Deno.readDirSync(folder)])
    .map(({ name }) => name).filter((name) => name.endsWith(".part")).sort();
  if (names.length === 0) {
    throw refusal(`There are no parts in ${quote(folder)}`, "make them with --shard and --parts");
  }
  return names.map((name) => {
    const path = `${folder}/${name}`, container = openPart(path), { sections } = container;
    container.checkIntact();
    return { ...sections.json<Label>("label"), path, pairs: sections.float64("pairs") };
  });
}

function checkAlike(parts: Part[], settings: Settings): void {
  const flagsOf = ({ minSimilarity, minTokens, all }: Settings): string =>
    `--min-similarity ${minSimilarity} --min-tokens ${minTokens}${all ? " --all" : ""}`;
  for (const { path, count, version, settings: own } of parts) {
    const [made, wanted] = version === VERSION
      ? [flagsOf(own), flagsOf(settings)]
      : [`pmatch ${version}`, VERSION];
    if (made !== wanted) {
      throw refusal(
        `Part ${quote(path)} was made with ${made}, not ${wanted}`,
        "use the same for every task and for the join",
      );
    }
    if (count !== parts[0].count) {
      throw refusal(
        `Part ${quote(path)} is one of ${count}, but ${quote(parts[0].path)} is one of ${
          parts[0].count
        }`,
        "delete the parts of the other run",
      );
    }
  }
}

function checkComplete(parts: Part[], folder: string): void {
  const byIndex = Map.groupBy(parts, ({ index }) => index), { count } = parts[0];
  for (const [index, [one, other]] of byIndex) {
    if (other === undefined) continue;
    throw refusal(
      `Parts ${quote(one.path)} and ${quote(other.path)} both hold share ${index}/${count}`,
      "delete one",
    );
  }
  const missing: string[] = [], more = count - parts.length - MOST_NAMED;
  for (let index = 0; index < count && missing.length < MOST_NAMED; index++) {
    if (!byIndex.has(index)) missing.push(`${index}/${count}`);
  }
  if (missing.length === 0) return;
  throw refusal(
    `There is no part in ${quote(folder)} for --shard ${missing.join(", ")}` +
      (more > 0 ? ` and ${more} more` : ""),
    missing.length === 1 ? "run that task" : "run those tasks",
  );
}

function refusal(cause: string, remedy: string): PmatchError {
  return new PmatchError("input", `${cause}; ${remedy}`);
}
