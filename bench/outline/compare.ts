/**
 * Compares the outline's statements and functions with tree-sitter's on the lexers' corpora, and
 * fails if either agrees less than 99% of the time, or 98% in a language with a shape. One agrees if both sides give
 * it the same first and last token. One that only a single side has counts against.
 *
 *     deno run -A bench/outline/compare.ts [--megabytes 3] [--examples N] [--folder F] [LANGUAGE...]
 */

import { parseArgs } from "@std/cli/parse-args";
import type { Language } from "../../src/languages/engine/language.ts";
import { lex } from "../../src/languages/engine/tokenize.ts";
import { languageNamed, LANGUAGES } from "../../src/languages/registry.ts";
import { outlineOf } from "../../src/outline/outline_build.ts";
import { firstWhere } from "../../src/succinct/arrays.ts";
import { columnsOf, normalize, toText } from "../../src/utf8.ts";
import { sample } from "../lexers/corpora.ts";
import { type Range, type Reference, referenceFor } from "./reference.ts";

const PARTS = ["statements", "functions"] as const;

interface Tally {
  agreed: number;
  uncompared: number;
  differences: string[];
}

/** Grammars differ too much on the statements of a language with a shape. */
function partsOf({ grammar }: Language): readonly typeof PARTS[number][] {
  return grammar.shape === undefined ? PARTS : ["functions"];
}

function compareFile(
  path: string,
  language: Language,
  read: (text: string) => Reference,
  tallies: Record<typeof PARTS[number], Tally>,
): void {
  const bytes = normalize(Deno.readTextFileSync(path)), text = toText(bytes), expected = read(text);
  const { view, blocks, functions } = outlineOf(
    { text: bytes, tokens: lex(bytes, language) },
    language,
  );
  const units = new Int32Array(bytes.length + 1);
  bytes.forEach((byte, at) => units[at + 1] = units[at] + columnsOf(byte));
  // Ranges are compared by the tokens that cover text, so that semicolons and layout play no part.
  const solid = Array.from({ length: view.length }, (_, at) => at)
    .filter((at) => view.ends[at] > view.starts[at]);
  const rankAt = (unit: number): number =>
    firstWhere(0, solid.length, (rank) => units[view.starts[solid[rank]]] >= unit);
  const keyed = (ranges: Range[]): Map<string, Range> =>
    new Map(
      ranges.filter(([start, end]) => rankAt(start) < rankAt(end))
        .map((range) => [`${rankAt(range[0])} ${rankAt(range[1])}`, range]),
    );
  const rangeOf = (
    { from, to }: { from: number; to: number },
  ): Range => [units[view.starts[from]], units[view.ends[to - 1]], "pmatch"];
  const ours = {
    statements: blocks.flatMap(({ statements }) => statements)
      .filter(({ kind }) => kind !== "label" && kind !== "directive").map(rangeOf),
    functions: functions.map(rangeOf),
  };
  const isUnknown = ([start, end]: Range): boolean =>
    expected.opaque.some(([from, to, type]) =>
      start < to && (type === "ERROR" ? end > from : start >= from)
    ) ||
    expected.broken.some(([from, to]) => start === from || end === to);
  for (const part of partsOf(language)) {
    const [mine, theirs] = [keyed(ours[part]), keyed(expected[part])], tally = tallies[part];
    // What the grammar recovers from the rest of an unparsed range is no better known.
    const unknownEnds = new Set(
      [...mine].filter(([key, range]) => !theirs.has(key) && isUnknown(range)).map(([key]) =>
        key.split(" ")[1]
      ),
    );
    for (const [key, range] of new Map([...mine, ...theirs])) {
      if (mine.has(key) && theirs.has(key)) tally.agreed++;
      else if (mine.has(key) ? isUnknown(range) : unknownEnds.has(key.split(" ")[1])) {
        tally.uncompared++;
      } else {
        const [start, end, side] = range, line = text.slice(0, start).split("\n").length;
        const code = text.slice(start, end).replace(/\s+/g, " ").replace(
          /^(.{70}).{9,}(.{30})$/,
          "$1 … $2",
        );
        tally.differences.push(`only ${side}: ${code}  (${path.split("/").at(-1)}:${line})`);
      }
    }
  }
}

const flags = parseArgs(Deno.args, { string: ["_"], default: { megabytes: 3, examples: 0 } });
console.log("| Language | Statements | Agreement | Functions | Agreement | Not compared |");
console.log("|---|--:|--:|--:|--:|--:|");
for (const language of flags._.length > 0 ? flags._.map(languageNamed) : LANGUAGES) {
  const read = await referenceFor(language.name);
  const fresh = (): Tally => ({ agreed: 0, uncompared: 0, differences: [] });
  const tallies = { statements: fresh(), functions: fresh() };
  for (const path of await sample(language.name, flags.megabytes * 1e6, flags.folder)) {
    compareFile(path, language, read, tallies);
  }
  const cells = PARTS.flatMap((part) => {
    if (!partsOf(language).includes(part)) return ["", ""];
    const { agreed, differences } = tallies[part], total = agreed + differences.length;
    if (!(agreed / total >= (language.grammar.shape ? 0.98 : 0.99))) Deno.exitCode = 1;
    return [total.toLocaleString("en"), `${(100 * agreed / total).toFixed(2)}%`];
  });
  const uncompared = tallies.statements.uncompared + tallies.functions.uncompared;
  console.log(`| ${[language.name, ...cells, uncompared.toLocaleString("en")].join(" | ")} |`);
  for (const { differences } of flags.examples > 0 ? Object.values(tallies) : []) {
    const stride = Math.ceil(differences.length / flags.examples);
    for (let at = 0; at < differences.length; at += stride) console.log(`    ${differences[at]}`);
  }
}
