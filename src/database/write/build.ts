import { checkObject } from "../../arguments.ts";
import { checkWhole, PmatchError } from "../../errors.ts";
import { languageNamed } from "../../languages/registry.ts";
import type { SourceFile } from "../../sources/load.ts";
import { absolute, isWithin } from "../../sources/paths.ts";
import { noFiles } from "../../sources/walk.ts";
import { byPath } from "../../utf8.ts";
import { compareWithStored } from "../freshness.ts";
import { listFiles, type Location, nearest } from "../listing.ts";
import type { Manifest } from "../manifest.ts";
import type { BuildOptions, BuildSummary, Shard } from "../options.ts";
import { planRoots } from "../roots.ts";
import { shareOf } from "../shares.ts";
import { indexFiles } from "./index_files.ts";
import { Budget, FILE_BYTES, SKIP_BYTES } from "./memory.ts";
import { stampOf } from "./stamp_editor.ts";
import type { Transaction } from "./transaction.ts";

const MOST_SHARES = 2 ** 16;

/** Brings the files under `paths` up to date. A watcher brings its own `list` of them. */
export async function buildFiles(
  transaction: Transaction,
  location: Location,
  paths: readonly string[],
  options: BuildOptions,
  list: typeof listFiles = listFiles,
): Promise<BuildSummary> {
  const listed = Date.now(), { base } = location, { stamps, base: snapshot } = transaction;
  const shard = shardOf(snapshot.manifest, options.shard);
  if (options.memory !== undefined) {
    const memory = checkWhole("The memory", options.memory, 0);
    transaction.memory = memory > 0 && memory < Infinity ? memory : undefined;
  }
  const plan = planRoots(transaction.roots, base, paths, options, shard !== undefined);
  const { files, share, total, skipped, missing } = shareOf(
    list(plan, snapshot.alphabet, location, stamps.paths),
    plan,
    shard,
  );
  const budget = new Budget(transaction.memory).holding(skipped.length * SKIP_BYTES);
  budget.holding(total * FILE_BYTES).check("this build");
  const summary: BuildSummary = { added: 0, changed: 0, removed: 0, unchanged: 0, skipped };
  transaction.roots = plan.remembered;
  transaction.share = share;
  transaction.addsNames = true;

  const { outcomes, absent } = stamps.compare(files), kept = new Set<string>();
  const unreadable = new Map(
    skipped.filter(({ reason }) => reason === "unreadable").map((
      { path },
    ) => [absolute(path, base), path]),
  );
  for (const path of absent) {
    const place = absolute(path, base);
    if (!plan.scanned.some((root) => isWithin(place, root.location))) continue;
    const barrier = unreadable.size === 0 ? undefined : nearest(place, unreadable);
    if (barrier === undefined) summary.removed += Number(transaction.remove(path));
    else if (snapshot.documents(path).length > 0) {
      kept.add(unreadable.get(barrier)!);
      summary.unchanged++;
    }
  }

  const pending: SourceFile[] = [], replaced = new Set<string>();
  for (let at = 0; at < files.length; at++) {
    const file = files[at], { path, language } = file;
    // A stamp does not say in which encoding the file was read.
    const outcome = options.encoding === undefined ? outcomes[at] : undefined;
    if (outcome === language) {
      summary.unchanged++;
      continue;
    }
    if (
      outcome === "binary" || (outcome === "minified" && !file.named) ||
      (outcome === "no-code" && languageNamed(language).blocksIn)
    ) {
      skipped.push({ path, reason: outcome });
      continue;
    }
    const verdict = compareWithStored(snapshot, file);
    if (verdict === "different") {
      if (transaction.remove(path)) replaced.add(path);
      pending.push(file);
      continue;
    }
    summary.unchanged++;
    if (verdict === "same") stamps.set(path, stampOf(file, language, listed));
    else {
      skipped.push({ path, reason: verdict });
      kept.add(path);
    }
  }

  const left = budget.holding(files.length * FILE_BYTES);
  const unread = new Map(
    (await indexFiles(transaction, pending, left, options)).map((skip) => [skip.path, skip]),
  );
  for (const file of pending) {
    const skip = unread.get(file.path);
    if (skip === undefined) summary[replaced.has(file.path) ? "changed" : "added"]++;
    else {
      skipped.push(skip);
      if (replaced.has(file.path)) summary.removed++;
    }
    if (skip?.reason === "unreadable") continue;
    stamps.set(file.path, stampOf(file, skip?.reason ?? file.language, listed));
  }
  const elsewhere = total - files.length;
  if (summary.added + summary.changed + summary.removed + summary.unchanged + elsewhere === 0) {
    throw noFiles(plan.scanned.map((root) => root.given ?? root.location), skipped);
  }
  skipped.sort(byPath);
  if (missing.length > 0) summary.missing = missing;
  if (kept.size > 0) summary.kept = [...kept].sort();
  return summary;
}

/** The share that a database holds, which its first build decides. */
function shardOf({ share, segments, roots }: Manifest, wanted?: Shard): Shard | undefined {
  if (wanted === undefined) return share;
  const { index, count } = checkShard(wanted), held = share ?? { index: 0, count: 1 };
  const isNew = share === undefined && segments.length + roots.length === 0;
  if (isNew || (held.index === index && held.count === count)) return { index, count };
  throw new PmatchError(
    "input",
    `The database holds ${share ? `share ${held.index}/${held.count}` : "all its files"}, not ` +
      `share ${index}/${count}; give each share a folder of its own with --db`,
  );
}

function checkShard(shard: Shard): Shard {
  const { index, count } = checkObject("The option shard", shard);
  checkWhole("The share", index, 0);
  if (checkWhole("The number of shares", count, 1) > MOST_SHARES) {
    throw new PmatchError("limit", `${count} shares are too many; use at most ${MOST_SHARES}`);
  }
  if (index < count) return shard;
  throw new PmatchError(
    "input",
    `There is no share ${index}/${count}; shares count from 0/${count} to ${count - 1}/${count}`,
  );
}
