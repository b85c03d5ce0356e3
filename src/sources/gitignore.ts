import { exists, readText } from "./git_layout.ts";
import { redirectedRepository, type Repository, repositoryAt } from "./git_repository.ts";
import { Layers, startBelow } from "./ignore_patterns.ts";
import { foldersAbove, isWithin } from "./paths.ts";

/** The ignore rules in force in one folder, and what git tracks in spite of them. */
export class IgnoreRules {
  readonly #repository: Repository | undefined;
  /** Inside an ignored folder nothing can be kept, so there are none. */
  readonly #layers: Layers | "all";

  private constructor(repository?: Repository, layers: Layers | "all" = new Layers()) {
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
    return this.#layers === "all" || this.#layers.matches(path, isFolder);
  }

  /** Adds the patterns of `file`, which apply from `folder`. */
  #plus(folder: string, file: string): IgnoreRules {
    if (this.#layers === "all") return this;
    const layers = this.#layers.plus(folder, readText(file), this.#repository?.ignoreCase);
    return new IgnoreRules(this.#repository, layers);
  }
}
