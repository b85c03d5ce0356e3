/** Whether some databases are all the shares of one build. */

import { quote } from "../errors.ts";
import { absolute } from "../sources/paths.ts";
import type { Handle } from "./handle.ts";

const NAMED_SHARES = 8;

/** Why the shares among some databases, if any, are not whole builds, with the remedy. */
export function faultInShares(handles: readonly Handle[]): string | undefined {
  const builds: Handle[][] = [];
  for (const share of handles.filter(({ snapshot }) => snapshot.manifest.share !== undefined)) {
    if (!builds.find(([first]) => !differenceOf(first, share))?.push(share)) builds.push([share]);
  }
  const faulty = builds.filter(faultInBuild);
  if (faulty.length <= 1) return faulty[0] && faultInBuild(faulty[0]);
  const [[a], [b]] = faulty;
  return `${quote(a.storage.name)} and ${quote(b.storage.name)} were made with different ` +
    `${differenceOf(a, b)}; build every share with the same flags, from the same files`;
}

function faultInBuild(shares: readonly Handle[]): string | undefined {
  const names: string[] = [], { count } = shares[0].snapshot.manifest.share!;
  for (const { storage, snapshot } of shares) {
    const name = quote(storage.name), { index } = snapshot.manifest.share!;
    if (index in names) {
      return `share ${index}/${count} is repeated, in ${names[index]} and ${name}; give it once`;
    }
    names[index] = name;
  }
  const missing = Array.from({ length: count }, (_, index) => index).filter((at) => !(at in names));
  if (missing.length === 0) return undefined;
  const list = missing.slice(0, NAMED_SHARES).map((index) => `${index}/${count}`).join(", ") +
    (missing.length > NAMED_SHARES ? ` and ${missing.length - NAMED_SHARES} more` : "");
  return missing.length === 1
    ? `share ${list} is missing or unfinished; build it, and give every share`
    : `shares ${list} are missing or unfinished; build them, and give every share`;
}

/** What keeps two shares from being of one build, if anything does. */
export function differenceOf(a: Handle, b: Handle): string | undefined {
  const [ours, theirs] = [a, b].map(settingsOf);
  const differs = (name: string): boolean =>
    JSON.stringify(ours[name]) !== JSON.stringify(theirs[name]);
  // Shares that were built apart and then gathered agree only in the paths that they store.
  if (differs("paths") && differs("locations")) return "paths";
  const name = Object.keys({ ...ours, ...theirs })
    .find((name) => name !== "paths" && name !== "locations" && differs(name));
  if (name === undefined) return undefined;
  if (name === "layout") return "large files";
  const shown = (value: unknown): string => JSON.stringify(value) ?? "none";
  return `settings (${name}: ${shown(ours[name])} and ${shown(theirs[name])})`;
}

function settingsOf({ snapshot: { manifest }, base }: Handle): Record<string, unknown> {
  const { rules, profile, sample, roots, share } = manifest;
  return {
    paths: roots.map(({ path }) => path),
    locations: roots.map(({ path }) => absolute(path, base)).sort(),
    shares: share!.count,
    ...rules,
    profile,
    sample,
    "options for files": [
      ...new Set(roots.map(({ path: _, ...options }) => JSON.stringify(options))),
    ].sort().map((options) => JSON.parse(options)),
    layout: share!.layout,
  };
}
