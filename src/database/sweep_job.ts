/** Looks at many files and their folders. A worker loads this alone, so it imports next to nothing. */

import { serveJobs } from "../sources/workers.ts";
import { isLookAt, lookAt } from "./looks.ts";

/** Stored paths with their looks, and the folder that they start from. */
export interface SweepJob {
  base: string;
  paths: readonly string[];
  looks: Float64Array;
}

/** What a sweep saw. */
export interface Sweep {
  /** The paths of the files that look different, or are gone. */
  suspects: string[];
  /** When each folder on the way to a file last changed, by its path with a final slash. */
  folders: Map<string, number>;
}

export function sweep({ base, paths, looks }: SweepJob): Sweep {
  const suspects: string[] = [], folders = new Map<string, number>();
  for (const [index, path] of paths.entries()) {
    const look = lookAt(`${base}/${path}`);
    if (look === "gone" || (look && !isLookAt(looks, index, look))) suspects.push(path);
    for (let way = above(path); !folders.has(way); way = above(way)) {
      const folder = lookAt(`${base}/${way}`);
      folders.set(way, typeof folder === "object" ? folder.changed : 0);
    }
  }
  return { suspects, folders };
}

function above(path: string): string {
  return path.length < 2 ? "" : path.slice(0, path.lastIndexOf("/", path.length - 2) + 1);
}

if (import.meta.main) serveJobs(sweep);
