/** Where a checkout keeps its files. Like git, this takes a missing or unreadable one as empty. */

import { toText } from "../utf8.ts";
import { decode } from "./decode.ts";
import { absolute, mayRead, relative } from "./paths.ts";

export const SETTINGS_FILE = "pmatch.json";

/** The way to the settings file in a folder or above it, if there is one that may be read. */
export function nearestSettings(from: string = "."): string | undefined {
  for (let folder = absolute(from), below; folder !== below;) {
    const path = absolute(SETTINGS_FILE, folder);
    if (exists(path)) return relative(absolute("."), path);
    [below, folder] = [folder, absolute("..", folder)];
  }
}

/** The folder with the index of the work tree at `top`. A submodule's `.git` only names it. */
export function gitFolderOf(top: string): string {
  return absolute(/^gitdir: (.*)/.exec(readText(`${top}/.git`))?.[1] ?? ".git", top);
}

/** Whether `git worktree add` made a folder, so that it repeats another checkout. */
export function isLinkedWorktree(folder: string): boolean {
  const git = gitFolderOf(folder);
  return /\.git\/worktrees\/[^/]+$/.test(git) || exists(`${git}/commondir`);
}

export function exists(path: string): boolean {
  try {
    return mayRead(path) && Boolean(Deno.lstatSync(path));
  } catch {
    return false;
  }
}

export function readBytes(path: string | undefined): Uint8Array {
  try {
    if (path && mayRead(path) && Deno.statSync(path).isFile) return Deno.readFileSync(path);
  } catch { /* empty, as above */ }
  return new Uint8Array(0);
}

export function readText(path: string | undefined): string {
  return toText(decode(readBytes(path), path ?? "", "windows-1252") ?? new Uint8Array(0));
}
