/** A **sheaf** holds the sketches of some files in one block of memory that threads can share. */

import type { Skip } from "../../sources/options.ts";
import type { Sketch, SketchData } from "../sketch/sketch.ts";
import { Tree } from "../sketch/tree.ts";

/** A sketch, and its units as `unitsOf` gives them. */
export type Filed = SketchData & { units: Int32Array };

/** What is known of a file without its arrays. */
export interface Entry
  extends Pick<SketchData, "path" | "family" | "size" | "lines" | "boilerplate"> {
  /** For each of `ARRAYS`: its first byte, and its length. */
  bounds: number[];
}

/**
 * Layout: every file's seeds, then every file's units, and so on, so that a pass over one kind of
 * array touches no page of another. The widest items come first, which aligns them all.
 */
export interface Sheaf {
  /** In order of path. */
  entries: Entry[];
  skipped: Skip[];
  bytes: Uint8Array;
}

const ARRAYS = {
  seeds: Int32Array,
  units: Int32Array,
  nodes: Int32Array,
  starts: Int32Array,
  ends: Int32Array,
  symbols: Int32Array,
  shapes: Uint16Array,
  flags: Uint8Array,
  text: Uint8Array,
} as const;
type Arrays = { [Name in keyof typeof ARRAYS]: (Filed & Filed["code"])[Name] };
const NAMES = Object.keys(ARRAYS) as (keyof Arrays)[];

export function buildSheaf(
  sketches: readonly Filed[],
  skipped: Skip[],
  allocate: (bytes: number) => Uint8Array,
): Sheaf {
  const arrays = sketches.map((sketch): Arrays => ({ ...sketch, ...sketch.code }));
  const entries = sketches.map(({ path, family, size, lines, boilerplate }): Entry => (
    { path, family, size, lines, boilerplate, bounds: [] }
  ));
  let end = 0;
  for (const name of NAMES) {
    for (const [at, { [name]: array }] of arrays.entries()) {
      entries[at].bounds.push(end, array.length);
      end += array.byteLength;
    }
  }
  const sheaf = { entries, skipped, bytes: allocate(end) };
  for (const [at, entry] of entries.entries()) {
    for (const name of NAMES) arrayOf(sheaf, entry, name).set(arrays[at][name]);
  }
  return sheaf;
}

/** One array of a file, as a view. */
export function arrayOf<Name extends keyof Arrays>(
  { bytes }: Sheaf,
  { bounds }: Entry,
  name: Name,
): Arrays[Name] {
  const at = 2 * NAMES.indexOf(name), buffer = bytes.buffer as ArrayBuffer;
  return new ARRAYS[name](buffer, bytes.byteOffset + bounds[at], bounds[at + 1]) as Arrays[Name];
}

export function tokensOf({ bounds }: Entry): number {
  return bounds[2 * NAMES.indexOf("starts") + 1];
}

/** A file's sketch, as views. */
export function sketchIn(sheaf: Sheaf, entry: Entry): Sketch {
  const { path, family, size, lines, boilerplate } = entry;
  const of = <Name extends keyof Arrays>(name: Name): Arrays[Name] => arrayOf(sheaf, entry, name);
  const nodes = of("nodes");
  return {
    path,
    family,
    text: of("text"),
    code: { symbols: of("symbols"), shapes: of("shapes"), flags: of("flags") },
    starts: of("starts"),
    ends: of("ends"),
    nodes,
    seeds: of("seeds"),
    size,
    lines,
    boilerplate,
    tree: new Tree(nodes),
  };
}
