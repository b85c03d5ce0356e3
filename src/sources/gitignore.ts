import ignore, { type Ignore } from "ignore";
import { toText } from "../tokens/utf8.ts";
import { decode } from "./decode.ts";
import { trackedPaths } from "./git_index.ts";
import { absolute, mayRead, relative } from "./paths.ts";

/** The ignore rules in force in one folder, and what git tracks in spite of them. */
export class IgnoreRules {
  /** The folder that all patterns are rewritten to start from. */
  readonly #top: string;
  readonly #matcher: Ignore | undefined;
  readonly #tracked: () => Set<string>;

  private constructor(top: string, matcher: Ignore | undefined, tracked: () => Set<string>) {
    this.#top = top;
    this.#matcher = matcher;
    this.#tracked = tracked;
  }

  /** The rules that `folder` inherits from the repository around it, if there is one. */
  static above(folder: string): IgnoreRules {
    const ancestors: string[] = [];
    for (let at = folder; !exists(`${at}/.git`);) {
      const parent = absolute("..", at);
      if (parent === at) return IgnoreRules.#none(folder);
      ancestors.unshift(at = parent);
    }
    if (ancestors.length === 0) return IgnoreRules.#none(folder);
    let rules = IgnoreRules.#ofRepository(ancestors[0]);
    for (const ancestor of ancestors) rules = rules.#plus(ancestor, `${ancestor}/.gitignore`);
    // A user who names an ignored folder wants it read.
    return rules.#matches(`${folder}/`) ? IgnoreRules.#none(folder) : rules;
  }

  static #none(top: string): IgnoreRules {
    return new IgnoreRules(top, undefined, () => new Set());
  }

  static #ofRepository(top: string): IgnoreRules {
    // In a submodule or a linked work tree, `.git` is a file that names the real folder.
    const git = absolute(/^gitdir: (.*)/.exec(readText(`${top}/.git`))?.[1] ?? ".git", top);
    const common = absolute(readText(`${git}/commondir`).trim() || ".", git);
    const config = readText(`${common}/config`);
    const hashBytes = /objectformat\s*=\s*sha256/i.test(config) ? 32 : 20;
    let tracked: Set<string> | undefined;
    const readIndex = (): Set<string> => tracked ??= trackedPaths(read(`${git}/index`), hashBytes);
    return new IgnoreRules(top, undefined, readIndex)
      .#plus(top, userExcludesFile(config, top))
      .#plus(top, `${common}/info/exclude`);
  }

  /** The rules inside `folder`, whose entries are `names`. */
  enter(folder: string, names: ReadonlySet<string>): IgnoreRules {
    const rules = names.has(".git") ? IgnoreRules.#ofRepository(folder) : this;
    return names.has(".gitignore") ? rules.#plus(folder, `${folder}/.gitignore`) : rules;
  }

  /** Whether git ignores an absolute path. A folder's ends in a slash. */
  ignores(path: string): boolean {
    return this.#matches(path) && !this.#tracked().has(this.#local(path));
  }

  #matches(path: string): boolean {
    return this.#matcher?.ignores(this.#local(path)) ?? false;
  }

  #local(path: string): string {
    return path.slice(this.#top.endsWith("/") ? this.#top.length : this.#top.length + 1);
  }

  /** Adds the patterns of `file`, which apply from `folder`. Later patterns win, as in git. */
  #plus(folder: string, file: string | undefined): IgnoreRules {
    const lines = readText(file).split("\n").filter((line) => /^(?!#).*\S/.test(line));
    if (lines.length === 0) return this;
    const matcher = ignore({ ignorecase: false, allowRelativePaths: true });
    if (this.#matcher) matcher.add(this.#matcher);
    const prefix = relative(this.#top, folder).replace(/[\\*?[\]]/g, "\\$&");
    matcher.add(folder === this.#top ? lines : lines.map((line) => movedUnder(prefix, line)));
    return new IgnoreRules(this.#top, matcher, this.#tracked);
  }
}

/** Rewrites a pattern from a nested `.gitignore` so that it means the same from the top. */
function movedUnder(prefix: string, line: string): string {
  const negation = line.startsWith("!") ? "!" : "";
  const pattern = line.slice(negation.length);
  const anchored = pattern.trimEnd().slice(0, -1).includes("/");
  return `${negation}/${prefix}/${anchored ? pattern.replace(/^\//, "") : `**/${pattern}`}`;
}

/** The file that `core.excludesFile` names, or git's default for it. */
function userExcludesFile(repositoryConfig: string, top: string): string | undefined {
  const home = environment("HOME") ?? environment("USERPROFILE");
  const settings = environment("XDG_CONFIG_HOME") || (home && `${home}/.config`);
  const configs = [
    repositoryConfig,
    readText(home && `${home}/.gitconfig`),
    readText(settings && `${settings}/git/config`),
  ];
  const named = /^\s*excludesfile\s*=\s*"?(.*?)"?\s*$/im.exec(configs.join("\n"))?.[1];
  if (named === undefined) return settings && `${settings}/git/ignore`;
  return absolute(named.replace(/^~/, home ?? "~"), top);
}

function environment(variable: string): string | undefined {
  const granted = Deno.permissions.querySync({ name: "env", variable }).state === "granted";
  return granted ? Deno.env.get(variable) : undefined;
}

function exists(path: string): boolean {
  try {
    return mayRead(path) && Boolean(Deno.lstatSync(path));
  } catch {
    return false;
  }
}

/** Like git, takes a missing or unreadable settings file as empty. */
function read(path: string | undefined): Uint8Array {
  try {
    if (path && mayRead(path) && Deno.statSync(path).isFile) return Deno.readFileSync(path);
  } catch { /* empty, as above */ }
  return new Uint8Array(0);
}

function readText(path: string | undefined): string {
  return toText(decode(read(path), path ?? "") ?? new Uint8Array(0));
}
