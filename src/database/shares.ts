/**
 * Divides files among the tasks of a sharded build, which never talk to each other. A file belongs
 * to the share that its path hashes to. Only large files are moved from there, to even the shares.
 *
 * @module
 */

import { crc32 } from "../format/crc32.ts";
import { type SourceFile, totalSize } from "../sources/load.ts";
import { isWithin } from "../sources/paths.ts";
import { compareText, hashBytes, toBytes } from "../utf8.ts";
import type { Share } from "./manifest.ts";
import type { Shard } from "./options.ts";
import type { Plan } from "./roots.ts";

/** A smaller file never changes its share, whatever else is added or removed. */
const LARGE_FILE_BYTES = 2 ** 20;
/** A large file moves if it would take its share past this many times the mean. */
const MOST_LOAD = 1.1;

/**
 * A listing with only one share of its `total` files, if there is a `shard`. That depends on paths
 * only from the roots on, so each task may have the files, and its database, anywhere.
 */
export function shareOf<Listing extends { files: SourceFile[] }>(
  listing: Listing,
  { scanned }: Plan,
  shard: Shard | undefined,
): Listing & { total: number; share?: Share } {
  const { files } = listing, total = files.length;
  if (shard === undefined) return { ...listing, total };
  const { index, count } = shard;
  const outermostFirst = scanned.map(({ location }) => location).sort((a, b) =>
    a.length - b.length
  );
  const loads = new Float64Array(count), own = new Set<SourceFile>();
  const large: { file: SourceFile; key: string; home: number }[] = [];
  const give = (file: SourceFile, share: number): void => {
    loads[share] += file.size;
    if (share === index) own.add(file);
  };
  for (const file of files) {
    const { location } = file, root = outermostFirst.find((root) => isWithin(location, root))!;
    const key = location.slice(root === location ? location.lastIndexOf("/") : root.length);
    const bytes = toBytes(key), home = hashBytes(bytes, 0, bytes.length) % count;
    if (file.size < LARGE_FILE_BYTES) give(file, home);
    else large.push({ file, key, home });
  }
  const most = MOST_LOAD * totalSize(files) / count, moves: [string, number][] = [];
  large.sort((a, b) => b.file.size - a.file.size || compareText(a.key, b.key));
  for (const { file, key, home } of large) {
    const share = loads[home] + file.size <= most
      ? home
      : loads.reduce((least, load, share) => load < loads[least] ? share : least, home);
    if (share !== home) moves.push([key, share]);
    give(file, share);
  }
  const layout = crc32(toBytes(moves.sort().join()));
  const share = { index, count, layout };
  return { ...listing, files: files.filter((file) => own.has(file)), total, share };
}
