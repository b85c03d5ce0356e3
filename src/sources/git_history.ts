/** Reads revisions and the index, through git's plumbing. It changes nothing in the repository. */

import { PmatchError, quote } from "../errors.ts";
import { LINE_FEED, toText } from "../utf8.ts";
import { askGit, feedGit, type GitResult, runGit } from "./git.ts";
import { absolute, isWithin, real } from "./paths.ts";

/** A file that differs between two states. */
export interface Difference {
  location: string;
  /** The name of its content in the earlier state, if it was a regular file there. */
  blob: string | undefined;
}

const RAW_ENTRY = /:(\d+) \d+ (\w+) \w+ \w+\0([^\0]*)\0/g;
const RAW_FLAGS = ["-z", "--raw", "--no-renames", "--no-abbrev", "--ignore-submodules"];

/** The repository that holds some paths. */
export class GitHistory {
  /** The top of its work tree. */
  readonly top: string;
  /** Where git is run. Undefined is here, with the variables that a hook is given. */
  readonly #folder: string | undefined;

  constructor(paths: readonly string[]) {
    const first = real(paths[0]);
    const folder = Deno.statSync(first).isDirectory ? first : absolute("..", first);
    const there = runGit(["rev-parse", "--show-toplevel"], folder);
    if (there === undefined) {
      throw new PmatchError(
        "input",
        "Cannot run git, which --since and --staged need; install it, and allow Deno to run it",
      );
    }
    const topHere = askGit(["rev-parse", "--show-toplevel"])?.replace(/\n$/, "");
    const top = there.status === 0 ? toText(there.stdout).replace(/\n$/, "") : topHere;
    const outside = paths.find((path) => !top || !isWithin(real(path), real(top)));
    if (outside !== undefined) {
      const refusal = /dubious ownership/.test(there.stderr);
      throw new PmatchError(
        "input",
        refusal
          ? `Git does not trust the owner of ${quote(outside)}; add it to git's safe.directory`
          : `${quote(outside)} is not in ${there.status === 0 ? "the same" : "a"} git ` +
            "repository; run this in a clone, or use --baseline in place of --since and --staged",
      );
    }
    this.top = real(top!);
    this.#folder = top === topHere ? undefined : folder;
  }

  /**
   * The commit at which the current work left `revision`, so that what others added to it since
   * plays no part. Without a revision: the last commit, or the empty tree before the first.
   */
  baseOf(revision: string | undefined): string {
    const commit = this.#ask(
      "rev-parse",
      "--verify",
      "--end-of-options",
      `${revision ?? "HEAD"}^{commit}`,
    );
    if (revision === undefined) {
      return commit ?? this.#demand("hash-object", "-t", "tree", "--stdin").trim();
    }
    if (commit !== undefined) return this.#ask("merge-base", commit, "HEAD") ?? commit;
    throw new PmatchError(
      "not-found",
      this.#ask("rev-parse", "--is-shallow-repository") === "true"
        ? `This shallow clone lacks the revision ${quote(revision)}; ` +
          'fetch it, or run "git fetch --unshallow" (in GitHub Actions, set fetch-depth: 0)'
        : `Git knows no revision ${quote(revision)}; check its name, or fetch it`,
    );
  }

  /** The tracked files that may differ between `base` and the work tree, or the index. */
  differences(base: string, staged: boolean): Difference[] {
    return this.#differences("diff-index", ...RAW_FLAGS, ...staged ? ["--cached"] : [], base, "--");
  }

  /** The files that may differ between the index and the work tree. */
  unstaged(): Difference[] {
    return this.#differences("diff-files", ...RAW_FLAGS);
  }

  /** The locations of the files in the index, or of those that are neither there nor ignored. */
  list(which: "tracked" | "untracked"): string[] {
    const flags = which === "tracked" ? [] : ["--others", "--exclude-standard"];
    return this.#demand("ls-files", "-z", "--full-name", ...flags, "--", ":/").split("\0")
      .filter(Boolean).map((path) => absolute(path, this.top));
  }

  /** The contents of blobs, in order. */
  async read(blobs: readonly string[]): Promise<Uint8Array[]> {
    if (blobs.length === 0) return [];
    const input = `${blobs.join("\n")}\n`;
    const output = checked(await feedGit(["cat-file", "--batch"], input, this.#folder));
    let at = 0;
    return blobs.map((blob) => {
      const end = output.indexOf(LINE_FEED, at);
      const size = Number(toText(output, at, end).split(" ")[2]);
      if (Number.isNaN(size)) {
        throw new PmatchError("not-found", `Git lacks the object ${blob}; fetch the full history`);
      }
      at = end + size + 2;
      return output.slice(end + 1, at - 1);
    });
  }

  #differences(...args: string[]): Difference[] {
    return Array.from(this.#demand(...args).matchAll(RAW_ENTRY), ([, mode, blob, path]) => ({
      location: absolute(path, this.top),
      blob: mode.startsWith("100") && /[^0]/.test(blob) ? blob : undefined,
    }));
  }

  #ask(...args: string[]): string | undefined {
    return askGit(args, this.#folder)?.trim();
  }

  #demand(...args: string[]): string {
    return toText(checked(runGit(args, this.#folder)));
  }
}

function checked(result: GitResult | undefined): Uint8Array {
  if (result?.status === 0) return result.stdout;
  const cause = result?.stderr.trim().split("\n")[0] ?? "it did not start";
  throw new PmatchError("input", `Git failed: ${cause}; check the repository with "git status"`);
}
