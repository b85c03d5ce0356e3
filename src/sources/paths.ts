/**
 * Paths with forward slashes, on every system. Searches use these functions in place of
 * `@std/path`, whose npm build takes longer to load than Deno takes to start.
 *
 * @module
 */

const WINDOWS = Deno.build.os === "windows";

/** The normalised absolute form of `path`, which is taken from the folder `base` if relative. */
export function absolute(path: string, base?: string): string {
  const slashed = WINDOWS ? path.replaceAll("\\", "/") : path;
  const root = (WINDOWS ? /^([a-z]:\/|\/\/?)/i : /^\//).exec(slashed)?.[0];
  if (root === undefined) return absolute(`${base ?? Deno.cwd()}/${slashed}`);
  const names: string[] = [];
  for (const name of slashed.slice(root.length).split("/")) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return root + names.join("/");
}

/** The way from the folder `from` to `to`, both absolute and normalised. */
export function relative(from: string, to: string): string {
  if (to.startsWith(`${from}/`)) return to.slice(from.length + 1);
  const up = from.split("/").filter(Boolean), down = to.split("/").filter(Boolean);
  if (WINDOWS && up[0] !== down[0]) return to;
  let shared = 0;
  while (shared < up.length && up[shared] === down[shared]) shared++;
  return [...up.slice(shared).fill(".."), ...down.slice(shared)].join("/") || ".";
}

/** Whether `path` is `folder` or lies below it. Both are absolute and normalised. */
export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

/** The folders above an absolute, normalised path, from the root down. */
export function foldersAbove(path: string): string[] {
  const parent = absolute("..", path);
  return parent === path ? [] : [...foldersAbove(parent), parent];
}

/** As `absolute`, with links resolved in as much of the path as exists and may be read. */
export function real(path: string): string {
  const full = absolute(path);
  if (!mayRead(full)) return full;
  try {
    return absolute(Deno.realPathSync(full));
  } catch {
    const parent = absolute("..", full);
    return parent === full ? full : absolute(relative(parent, full), real(parent));
  }
}

/** Whether Deno may read `path` without asking. */
export function mayRead(path: string | URL): boolean {
  return Deno.permissions.querySync({ name: "read", path }).state === "granted";
}
