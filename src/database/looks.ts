import type { SourceFile } from "../sources/load.ts";
import { mayRead } from "../sources/paths.ts";

const FIELDS = 4;

/** What the file system says of a file, without reading it. */
export type Look = Pick<SourceFile, "size" | "modified" | "changed" | "inode">;

/** Whether two looks at a file are the same. */
export function sameLook(a: Look, b: Look): boolean {
  return a.size === b.size && a.modified === b.modified && a.changed === b.changed &&
    a.inode === b.inode;
}

/** Looks as one array of numbers. */
export function packLooks(looks: readonly Look[]): Float64Array {
  const packed = new Float64Array(looks.length * FIELDS);
  let at = 0;
  for (const { size, modified, changed, inode } of looks) {
    packed[at++] = size;
    packed[at++] = modified;
    packed[at++] = changed;
    packed[at++] = inode;
  }
  return packed;
}

/** As `sameLook`, with one of those that `packLooks` was given. */
export function isLookAt(packed: Float64Array, index: number, look: Look): boolean {
  const at = index * FIELDS;
  return packed[at] === look.size && packed[at + 1] === look.modified &&
    packed[at + 2] === look.changed && packed[at + 3] === look.inode;
}

/** One look of those that `packLooks` was given. */
export function lookIn(packed: Float64Array, index: number): Look {
  const at = index * FIELDS;
  return {
    size: packed[at],
    modified: packed[at + 1],
    changed: packed[at + 2],
    inode: packed[at + 3],
  };
}

let mayReadAll: boolean | undefined;

/** How a file looks now, or undefined if that cannot be told. It never prompts. */
export function lookAt(location: string): Look | "gone" | undefined {
  mayReadAll ??= Deno.permissions.querySync({ name: "read" }).state === "granted";
  if (!mayReadAll && !mayRead(location)) return undefined;
  try {
    const { size, mtime, ctime, ino } = Deno.statSync(location);
    const modified = mtime?.getTime() ?? NaN;
    return { size, modified, changed: ctime?.getTime() ?? modified, inode: ino ?? 0 };
  } catch (error) {
    const { NotFound, NotADirectory } = Deno.errors;
    return error instanceof NotFound || error instanceof NotADirectory ? "gone" : undefined;
  }
}
