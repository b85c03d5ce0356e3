/** What decides which files git ignores. Git is asked, and its files are read only without it. */

import { askGit, environment } from "./git.ts";
import { indexedPaths } from "./git_index.ts";
import { gitFolderOf, readBytes, readText } from "./git_layout.ts";
import { absolute, real } from "./paths.ts";

const FIND_TOP = ["rev-parse", "--show-toplevel", "--git-path", "info/exclude"];

/** A work tree. */
export interface Repository {
  top: string;
  ignoreCase: boolean;
  /** The files of patterns that apply from the top, weakest first. */
  excludeFiles: string[];
  /** Whether git tracks a path from the top, or anything below it. */
  tracks(path: string): boolean;
}

/** The repository whose `.git` is in the folder `top`. */
export function repositoryAt(top: string): Repository {
  const asked = fromGit(top);
  return asked?.top === top ? asked : fromFiles(top);
}

/** The repository that `GIT_DIR` or `GIT_WORK_TREE` points at, if either is set. */
export function redirectedRepository(): Repository | undefined {
  return environment("GIT_DIR") || environment("GIT_WORK_TREE") ? fromGit(undefined) : undefined;
}

function fromGit(folder: string | undefined): Repository | undefined {
  const [found, exclude] = askGit(FIND_TOP, folder)?.split("\n") ?? [];
  if (!found || !exclude) return undefined;
  const top = real(found);
  const keys = "^core\\.(excludesfile|ignorecase)$";
  const answer = askGit(["config", "-z", "--get-regexp", keys], folder) ?? "";
  const settings = new Map(
    answer.split("\0").map((entry) => entry.split("\n") as [string, string | undefined]),
  );
  return repositoryOf(
    top,
    settings,
    absolute(exclude, folder),
    () => askGit(["ls-files", "-z", "--full-name", ":/"], folder)?.split("\0") ?? [],
  );
}

/** It follows neither `[include]` nor a split index. */
function fromFiles(top: string): Repository {
  const git = gitFolderOf(top), common = absolute(readText(`${git}/commondir`).trim() || ".", git);
  const global = environment("GIT_CONFIG_GLOBAL");
  const users = global === undefined ? [userFile("config"), fromHome("~/.gitconfig")] : [global];
  const settings = new Map(
    [...users, `${common}/config`].flatMap((path) => [...settingsIn(readText(path))]),
  );
  const hashBytes = settings.get("extensions.objectformat") === "sha256" ? 32 : 20;
  return repositoryOf(
    top,
    settings,
    `${common}/info/exclude`,
    () => indexedPaths(readBytes(`${git}/index`), hashBytes),
  );
}

function repositoryOf(
  top: string,
  settings: Map<string, string | undefined>,
  exclude: string,
  list: () => string[],
): Repository {
  const users = fromHome(settings.get("core.excludesfile")) ?? userFile("ignore");
  let tracked: Set<string> | undefined;
  return {
    top,
    // A key without a value is true.
    ignoreCase: settings.has("core.ignorecase") &&
      /^(true|yes|on|[1-9]\d*)$/i.test(settings.get("core.ignorecase") ?? "true"),
    excludeFiles: users ? [absolute(users, top), exclude] : [exclude],
    tracks: (path) => (tracked ??= withFolders(list())).has(path),
  };
}

/** The paths, and each folder above one. */
function withFolders(paths: string[]): Set<string> {
  const all = new Set(paths);
  for (const path of paths) {
    for (let end = path.lastIndexOf("/"); end > 0; end = path.lastIndexOf("/", end - 1)) {
      if (all.size === all.add(path.slice(0, end)).size) break;
    }
  }
  return all;
}

/** Each `section.key` of a configuration file, with its value. */
function* settingsIn(text: string): Generator<[string, string | undefined]> {
  let section = "";
  for (const line of text.split("\n")) {
    const [, heading, key, value] =
      /^\s*(?:\[(.*?)\]\s*)?(?:([\w-]+)\s*(?:=((?:"(?:\\.|[^"\\])*"|\\.|[^"\\#;])*))?)?/
        .exec(line)!;
    section = heading ?? section;
    if (key) yield [`${section}.${key}`.toLowerCase(), value?.trim().replace(/\\(.)|"/g, "$1")];
  }
}

function fromHome(path: string | undefined): string | undefined {
  return path?.replace(/^~(?=\/)/, () => environment("HOME") ?? environment("USERPROFILE") ?? "~");
}

function userFile(name: string): string {
  return `${environment("XDG_CONFIG_HOME") || fromHome("~/.config")}/git/${name}`;
}
