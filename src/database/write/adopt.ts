import { PmatchError, quote } from "../../errors.ts";
import { withPaths } from "../../segment/segment_build.ts";
import { checkSameRules } from "../../tokens/rules.ts";
import type { Snapshot } from "../snapshot.ts";
import { readStamps, unsure } from "../stamps.ts";
import { tiered } from "./merge_policy.ts";
import type { Transaction } from "./transaction.ts";

/** Adopted segments are sorted again only when this many of one size have gathered. */
const ADOPTED_CROWD = 32;

/**
 * Copies another database's segments. Its files replace those with the same path after `rename`.
 */
export function adopt(
  transaction: Transaction,
  other: { snapshot: Snapshot; name: string; rename: (path: string) => string },
): void {
  const { snapshot, name, rename } = other;
  checkSameRules(
    transaction.base.manifest.rules,
    snapshot.manifest.rules,
    `Database ${quote(name)}`,
  );
  snapshot.checkIntact();
  const origins = new Map<string, string>();
  for (const { path } of snapshot.documents()) {
    const renamed = rename(path), origin = origins.get(renamed) ?? path;
    if (origin !== path) {
      throw new PmatchError(
        "input",
        `Cannot merge ${quote(name)}: ${quote(origin)} and ${quote(path)} lead to the same file; ` +
          "delete one, or keep the paths as they are",
      );
    }
    origins.set(renamed, path);
  }
  for (const path of origins.keys()) transaction.remove(path);
  for (const [index, { segment }] of snapshot.segments.entries()) {
    const deletions = snapshot.manifest.segments[index].deletions?.name;
    const bytes = snapshot.files.find((file) => file.name === deletions)?.bytes;
    transaction.add(withPaths(segment, rename), bytes?.slice());
  }
  for (const [path, { outcome }] of readStamps(snapshot).stamps) {
    if (origins.get(rename(path)) === path) transaction.stamps.set(rename(path), unsure(outcome));
  }
  transaction.policy = tiered(ADOPTED_CROWD);
}
