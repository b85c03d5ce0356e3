import type { Root } from "../database/manifest.ts";
import type { BuildSummary, OpenOptions } from "../database/options.ts";
import { planRoots } from "../database/roots.ts";
import { buildFiles } from "../database/write/build.ts";
import { PmatchError } from "../errors.ts";
import { writeDrafted } from "./draft.ts";
import { LiveDatabase } from "./live_database.ts";
import { messageOf } from "./thread.ts";

/** After so many drafts that other writers overtook, one is made under the lock. */
const MOST_DRAFTS = 5;
const RETRY_MILLISECONDS = 5000;

/** The options of a build that come from settings. */
type Settings = Omit<Root, "path">;

interface Options extends OpenOptions {
  threads?: number;
  /** Today's. They are another object only if they may have changed. */
  settings(): Settings;
  note(line: string): void;
}

/** What a batch of changes did, and what the database then held. */
export type Built = BuildSummary & { documents: number; tokens: number };

/**
 * Repeats a database's builds whenever its files change, for ever. It outlasts a failed batch, but
 * not the database.
 */
export async function* keepBuilt(
  path: string,
  options: Options,
): AsyncGenerator<Built> {
  using live = new LiveDatabase(path, options.note);
  const settingsNow = (): Settings | string => {
    try {
      return options.settings();
    } catch (error) {
      return messageOf(error);
    }
  };
  let seen = settingsNow(), applied = seen, retry = Infinity, failure = "";
  for (;; await live.news(() => Date.now() > retry || settingsNow() !== seen)) {
    const before = seen;
    seen = settingsNow();
    // Until settings can be read again, those that the database remembers stay in force.
    if (typeof seen === "string" && seen !== before) options.note(`${seen}. Still watching.`);
    try {
      const settings = typeof seen === "string" || seen === applied ? {} : seen;
      const built = await catchUp(live, settings, options);
      [applied, retry, failure] = [seen, Infinity, ""];
      if (built !== undefined) yield built;
    } catch (error) {
      const passes = error instanceof PmatchError &&
        ["locked", "io", "limit", "input"].includes(error.code);
      if (!passes) throw error;
      if (error.message !== failure) options.note(`${error.message}. Still watching.`);
      // The other failures last until a file changes.
      retry = ["locked", "io"].includes(error.code) ? Date.now() + RETRY_MILLISECONDS : Infinity;
      failure = error.message;
    }
  }
}

async function catchUp(
  live: LiveDatabase,
  settings: Settings,
  options: Options,
): Promise<Built | undefined> {
  for (let drafts = 0;; drafts++) {
    const handle = live.open(),
      { manifest: { roots, memory }, alphabet, segments } = handle.snapshot;
    if (roots.length === 0) {
      throw new PmatchError("not-found", 'No path is left to watch; give one to "build --watch"');
    }
    const listing = live.list(planRoots(roots, handle.base, [], settings), alphabet);
    // A build with no file to keep, add or drop is an error, but here one may yet come.
    if (listing.files.length + segments.length === 0) return undefined;
    const work = { ...settings, threads: options.threads },
      list = () => ({ ...listing, skipped: [...listing.skipped] });
    // A draft holds its new segments in memory, which a bound on that forbids.
    const summary = drafts < MOST_DRAFTS && memory === undefined
      ? await writeDrafted(handle, (draft) => buildFiles(draft, handle, [], work, list), options)
      : await handle.write((transaction) => buildFiles(transaction, handle, [], work));
    if (summary === undefined) continue;
    if (summary.added + summary.changed + summary.removed === 0) return undefined;
    handle.refresh();
    const total = (key: "documentCount" | "tokenCount"): number =>
      handle.snapshot.segments.reduce((sum, live) => sum + live[key], 0);
    return { ...summary, documents: total("documentCount"), tokens: total("tokenCount") };
  }
}
