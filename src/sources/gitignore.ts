import ignore, { type Ignore } from "ignore";
import { toBytes, toText } from "../utf8.ts";
import { decode } from "./decode.ts";
import { trackedPaths } from "./git_index.ts";
import { absolute, foldersAbove, isWithin, mayRead, relative } from "./paths.ts";

/** Bytes outside ASCII stand for characters from here on, which have no case and are not blank. */
const PRIVATE_USE = 0xe000;

/** What all the rules of one repository share. */
interface Repository {
  /** The folder that all patterns are rewritten to start from. */
  top: string;
  ignoreCase: boolean;
  tracked(): Set<string>;
}

/** The ignore rules in force in one folder, and what git tracks in spite of them. */
export class IgnoreRules {
  readonly #repository: Repository;
  readonly #matcher: Ignore | undefined;

  private constructor(repository: Repository, matcher?: Ignore) {
    this.#repository = repository;
    this.#matcher = matcher;
  }

  /** The rules that `folder` inherits from the repository around it or, with none, from `base`. */
  static above(folder: string, base: string): IgnoreRules {
    const lineage = foldersAbove(folder).concat(folder);
    const top = lineage.findLast((at) => exists(`${at}/.git`));
    const ancestors = lineage.slice(0, -1).filter((at) => isWithin(at, top ?? base));
    if (ancestors.length === 0) return IgnoreRules.#none(folder);
    let rules = top === undefined ? IgnoreRules.#none(base) : IgnoreRules.#ofRepository(top);
    for (const ancestor of ancestors) rules = rules.#plus(ancestor, `${ancestor}/.gitignore`);
    // A user who names an ignored folder wants it read.
    return rules.#matches(`${folder}/`) ? IgnoreRules.#none(folder) : rules;
  }

  static #none(top: string): IgnoreRules {
    return new IgnoreRules({ top, ignoreCase: false, tracked: () => new Set() });
  }

  static #ofRepository(top: string): IgnoreRules {
    // In a submodule or a linked work tree, `.git` is a file that names the real folder.
    const git = absolute(/^gitdir: (.*)/.exec(readText(`${top}/.git`))?.[1] ?? ".git", top);
    const common = absolute(readText(`${git}/commondir`).trim() || ".", git);
    const config = readText(`${common}/config`);
    const hashBytes = /objectformat\s*=\s*sha256/i.test(config) ? 32 : 20;
    const ignoreCase = /^\s*ignorecase\s*=\s*(true|yes|on|1)/im.test(config);
    let paths: Set<string> | undefined;
    const tracked = (): Set<string> => paths ??= trackedPaths(read(`${git}/index`), hashBytes);
    return new IgnoreRules({ top, ignoreCase, tracked })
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
    return this.#matches(path) && !this.#repository.tracked().has(this.#local(path));
  }

  #matches(path: string): boolean {
    return this.#matcher?.ignores(bytewise(this.#local(path))) ?? false;
  }

  #local(path: string): string {
    const { top } = this.#repository;
    return path.slice(top.endsWith("/") ? top.length : top.length + 1);
  }

  /** Adds the patterns of `file`, which apply from `folder`. Later patterns win, as in git. */
  #plus(folder: string, file: string | undefined): IgnoreRules {
    const lines = bytewise(readText(file)).split("\n").filter((line) => /^(?!#).*\S/.test(line));
    if (lines.length === 0) return this;
    const { top, ignoreCase } = this.#repository;
    const matcher = ignore({ ignorecase: ignoreCase, allowRelativePaths: true });
    if (this.#matcher) matcher.add(this.#matcher);
    const prefix = bytewise(relative(top, folder)).replace(/[\\*?[\]]/g, "\\$&");
    matcher.add(folder === top ? lines : lines.map((line) => movedUnder(prefix, line)));
    return new IgnoreRules(this.#repository, matcher);
  }
}

/** Gives each byte a character of its own, since git's `?` and `[...]` match one byte. */
function bytewise(text: string): string {
  return text.replace(
    /\P{ASCII}/gu,
    (wide) => String.fromCharCode(...Array.from(toBytes(wide), (byte) => PRIVATE_USE + byte)),
  );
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
