import { exists, readText } from "./git_layout.ts";
import { redirectedRepository, type Repository, repositoryAt } from "./git_repository.ts";
import { IgnorePatterns } from "./ignore_patterns.ts";
import { foldersAbove, isWithin } from "./paths.ts";

/** The patterns of one file, and where a path from their folder starts in an absolute one. */
interface Layer {
  patterns: IgnorePatterns;
  start: number;
}

/** The ignore rules in force in one folder, and what git tracks in spite of them. */
export class IgnoreRules {
  readonly #repository: Repository | undefined;
  /** Strongest first. Inside an ignored folder nothing can be kept, so there are none. */
  readonly #layers: readonly Layer[] | "all";

  private constructor(repository?: Repository, layers: readonly Layer[] | "all" = []) {
    this.#repository = repository;
    this.#layers = layers;
  }

  /**
   * Returns a function that gives the rules that a folder inherits from the repository around it
   * or, with none, from `base`. It looks into each repository once.
   */
  static finder(base: string): (folder: string) => IgnoreRules {
    const redirected = redirectedRepository(), known = new Map<string, IgnoreRules>();
    if (redirected) known.set(redirected.top, IgnoreRules.#of(redirected));
    return (folder) => {
      const lineage = foldersAbove(folder).concat(folder);
      const top = lineage.findLast((at) => known.has(at) || exists(`${at}/.git`));
      if (top && !known.has(top)) known.set(top, IgnoreRules.#of(repositoryAt(top)));
      let rules = top ? known.get(top)! : new IgnoreRules();
      for (const above of lineage.slice(0, -1).filter((at) => isWithin(at, top ?? base))) {
        rules = rules.enter(above, { hasGit: false, hasIgnoreFile: true });
      }
      // Git lists nothing in such a folder, so a user who names it wants it read.
      return rules.ignores(folder, true) ? new IgnoreRules() : rules;
    };
  }

  static #of(repository: Repository): IgnoreRules {
    return repository.excludeFiles.reduce(
      (rules, file) => rules.#plus(repository.top, file),
      new IgnoreRules(repository),
    );
  }

  /** The rules inside `folder`, which may hold a `.git` and a `.gitignore`. */
  enter(folder: string, holds: { hasGit: boolean; hasIgnoreFile: boolean }): IgnoreRules {
    const isNested = holds.hasGit && folder !== this.#repository?.top;
    const rules = isNested ? IgnoreRules.#of(repositoryAt(folder)) : this;
    if (rules.#matches(folder, true)) return new IgnoreRules(rules.#repository, "all");
    return holds.hasIgnoreFile ? rules.#plus(folder, `${folder}/.gitignore`) : rules;
  }

  /** Whether git ignores an absolute path. */
  ignores(path: string, isFolder: boolean): boolean {
    const repository = this.#repository;
    return this.#matches(path, isFolder) &&
      !repository?.tracks(path.slice(startBelow(repository.top)));
  }

  #matches(path: string, isFolder: boolean): boolean {
    if (this.#layers === "all") return true;
    for (const { patterns, start } of this.#layers) {
      const verdict = start < path.length ? patterns.verdict(path.slice(start), isFolder) : false;
      if (verdict !== undefined) return verdict;
    }
    return false;
  }

  /** Adds the patterns of `file`, which apply from `folder`. */
  #plus(folder: string, file: string): IgnoreRules {
    const patterns = new IgnorePatterns(readText(file), this.#repository?.ignoreCase ?? false);
    if (patterns.isEmpty || this.#layers === "all") return this;
    const layer = { patterns, start: startBelow(folder) };
    return new IgnoreRules(this.#repository, [layer, ...this.#layers]);
  }
}

function startBelow(folder: string): number {
  return folder.endsWith("/") ? folder.length : folder.length + 1;
}
