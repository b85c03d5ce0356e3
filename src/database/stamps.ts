import type { Container } from "../format/container.ts";
import { jsonSection, pack } from "../format/pack.ts";
import type { SourceFile } from "../sources/load.ts";

/** File times can be this coarse, so a file that changed so recently could change again unseen. */
const CLOCK_STEP_MILLISECONDS = 2000;
const FIELDS = 4;

/** How a file looked when it was last read. Only documents that came from files have one. */
export interface Stamp extends Pick<SourceFile, "size" | "modified" | "changed" | "inode"> {
  /** The dialect that it was indexed as, or the reason that its content was skipped. */
  outcome: string;
}

/** A stamp that vouches for nothing: the file must be compared with its stored text. */
export function unsure(outcome: string): Stamp {
  return { size: -1, modified: 0, changed: 0, inode: 0, outcome };
}

/** The stamp of a file that was listed at the time `listed`, and read afterwards. */
export function stampOf(file: SourceFile, outcome: string, listed: number): Stamp {
  const { size, modified, changed, inode } = file;
  const settled = changed < listed - CLOCK_STEP_MILLISECONDS;
  return settled ? { size, modified, changed, inode, outcome } : unsure(outcome);
}

/** Whether two looks at a file are the same. */
export function sameLook(a: Omit<Stamp, "outcome">, b: Omit<Stamp, "outcome">): boolean {
  return a.size === b.size && a.modified === b.modified && a.changed === b.changed &&
    a.inode === b.inode;
}

export function parseStamps(container: Container | undefined): Map<string, Stamp> {
  const stamps = new Map<string, Stamp>();
  if (container === undefined) return stamps;
  container.checkIntact();
  const { sections } = container;
  const paths = sections.json<string[]>("paths"), looks = sections.float64("looks");
  const names = sections.json<string[]>("outcomes.names"), outcomes = sections.bytes("outcomes");
  for (let index = 0, at = 0; index < paths.length; index++) {
    stamps.set(paths[index], {
      size: looks[at++],
      modified: looks[at++],
      changed: looks[at++],
      inode: looks[at++],
      outcome: names[outcomes[index]],
    });
  }
  return stamps;
}

export function packStamps(stamps: ReadonlyMap<string, Stamp>): Uint8Array {
  const all = [...stamps.values()], looks = new Float64Array(all.length * FIELDS);
  const names = [...new Set(all.map(({ outcome }) => outcome))];
  let at = 0;
  for (const { size, modified, changed, inode } of all) {
    looks[at++] = size;
    looks[at++] = modified;
    looks[at++] = changed;
    looks[at++] = inode;
  }
  return pack("stamps", {
    paths: jsonSection([...stamps.keys()]),
    looks,
    outcomes: Uint8Array.from(all, ({ outcome }) => names.indexOf(outcome)),
    "outcomes.names": jsonSection(names),
  });
}
