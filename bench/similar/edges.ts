/**
 * Checks a report of `similar --format json`, from the folder where it was made:
 *
 *     deno run -A bench/similar/edges.ts REPORT...
 *
 * Each fragment must start where a statement or a function of tree-sitter's does, and end where one
 * does. No group may repeat another, by having two fragments that overlap that one's. It prints each
 * fault, and fails if there is any. An edge in code that the grammar cannot parse is only counted.
 */

import type { SimilarFragment, SimilarGroup } from "../../mod.ts";
import { lex } from "../../src/languages/engine/tokenize.ts";
import { languageNamed, languageOfPath } from "../../src/languages/registry.ts";
import { firstWhere } from "../../src/succinct/arrays.ts";
import { columnsOf, normalize, toText } from "../../src/utf8.ts";
import { referenceFor } from "../outline/reference.ts";

type Place = SimilarFragment & { group: number };

const readers = new Map<string, Awaited<ReturnType<typeof referenceFor>>>();

async function checkEdges(
  path: string,
  places: Place[],
  counts: { edges: number; unparsed: number; wrong: number },
): Promise<void> {
  const language = languageNamed(languageOfPath(path)!.name), { name } = language;
  if (!readers.has(name)) readers.set(name, await referenceFor(name));
  const bytes = normalize(Deno.readTextFileSync(path)), text = toText(bytes);
  const { statements, functions, opaque, broken } = readers.get(name)!(text);
  const units = new Int32Array(bytes.length + 1), lines = [0];
  bytes.forEach((byte, at) => units[at + 1] = units[at] + columnsOf(byte));
  for (const { index } of text.matchAll(/\n/g)) lines.push(index + 1);
  // Edges are compared by the tokens before them, so that comments and semicolons play no part.
  const { starts, ends, length } = lex(bytes, language);
  const solid = Array.from({ length }, (_, at) => [units[starts[at]], units[ends[at]]])
    .filter((range) => !/^[\s;]*$/.test(text.slice(...range)));
  const rankAt = (unit: number): number =>
    firstWhere(0, solid.length, (rank) => solid[rank][0] >= unit);
  for (const [side, edge] of (["start", "end"] as const).entries()) {
    const known = new Set([...statements, ...functions].map((range) => rankAt(+range[side])));
    for (const { [edge]: { line, column } } of places) {
      const unit = lines[line - 1] + column - 1, rank = rankAt(unit);
      counts.edges++;
      if (known.has(rank) || rank === (edge === "start" ? 0 : solid.length)) continue;
      const isUnparsed = opaque.some(([from, to]) => from <= unit && unit <= to) ||
        broken.some((range) => rankAt(+range[side]) === rank);
      counts[isUnparsed ? "unparsed" : "wrong"]++;
      const shown = text.slice(lines[line - 1], lines[line]).trim();
      if (!isUnparsed) console.log(`${path}:${line}:${column}: ${edge}s in a statement: ${shown}`);
    }
  }
}

/** How many pairs of groups repeat each other. */
function repeatsIn(files: Iterable<Place[]>): number {
  const overlaps = new Map<string, [Set<Place>, Set<Place>]>();
  const isBefore = ({ start }: Place, { end }: Place): boolean =>
    (start.line - end.line || start.column - end.column) < 0;
  for (const places of files) {
    for (const [at, one] of places.entries()) {
      for (const other of places.slice(at + 1)) {
        if (!isBefore(one, other) || !isBefore(other, one)) continue;
        const key = `${one.group} and ${other.group}`;
        const [ours, theirs] = overlaps.get(key) ?? [new Set(), new Set()];
        overlaps.set(key, [ours.add(one), theirs.add(other)]);
      }
    }
  }
  const repeats = [...overlaps].filter(([, [ours, theirs]]) =>
    Math.min(ours.size, theirs.size) > 1 || [...ours][0].group === [...theirs][0].group
  );
  for (const [key] of repeats) console.log(`Groups ${key} repeat each other`);
  return repeats.length;
}

for (const report of Deno.args) {
  const groups = Deno.readTextFileSync(report).split("\n").filter(Boolean)
    .map((line): SimilarGroup => JSON.parse(line));
  const files = Map.groupBy(
    groups.flatMap(({ fragments }, at) => fragments.map((each) => ({ ...each, group: at + 1 }))),
    ({ path }) => path,
  );
  const counts = { groups: groups.length, edges: 0, unparsed: 0, wrong: 0 };
  for (const [path, places] of files) await checkEdges(path, places, counts);
  const repeats = repeatsIn(files.values());
  console.log(report, JSON.stringify({ ...counts, repeats }));
  if (counts.wrong + repeats > 0) Deno.exitCode = 1;
}
