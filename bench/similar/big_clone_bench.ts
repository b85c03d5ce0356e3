/**
 * Prints the recall of `similar` on BigCloneBench (Svajlenko and others), whose judges labelled its
 * pairs. The data is not in any package, so you supply it:
 *
 *     deno run -A bench/similar/big_clone_bench.ts CLONE TYPE_3_CSV [--misses]
 *
 * CLONE is a clone of the GitHub repository zhengly1/bigclonebench. TYPE_3_CSV is the file
 * dataset/type-3.csv of CGCL-codes/Toma, whose similarities part VST3 from ST3.
 *
 * It draws 300 pairs of each type whose first id is even and whose methods have 6 lines and 50
 * tokens or more, and runs each alone, without the wrapper class. A pair is found if one group
 * covers 70% of the lines of both methods.
 */

import { basename, join } from "@std/path";
import { findSimilar } from "../../src/similar/find_similar.ts";
import { lex } from "../../src/languages/engine/tokenize.ts";
import { languageNamed } from "../../src/languages/registry.ts";
import { toBytes } from "../../src/utf8.ts";
import { seeded } from "../../tests/support/property.ts";
import { filesUnder } from "../lexers/corpora.ts";

const [PAIRS, LEAST_LINES, LEAST_TOKENS, LEAST_COVERED] = [300, 6, 50, 0.7];
const TARGETS = { T1: "≥ 99", T2: "≥ 99", VST3: "≥ 98", ST3: "≥ 85", MT3: "≥ 15", false: "≤ 1" };

const [clone, similarities, flag] = Deno.args;
const rows = (path: string): string[][] =>
  Deno.readTextFileSync(path).trim().split(/\r?\n/).map((line) => line.split(","));
const paths = new Map(filesUnder(clone).map((path) => [basename(path, ".java"), path]));
const lesser = new Map(
  rows(similarities).flatMap(([a, b, , ...both]) =>
    [`${a},${b}`, `${b},${a}`].map((key) => [key, Math.min(...both.map(Number))] as const)
  ),
);

function typeOf([a, b, , type]: string[]): string | undefined {
  const similarity = lesser.get(`${a},${b}`);
  const strong = similarity === undefined ? undefined : similarity >= 0.9 ? "VST3" : "ST3";
  return ["T1", "T2", strong, "MT3", undefined, "false"][Number(type)];
}

/** A method without its wrapper class, if it is large enough. */
function methodOf(id: string): string | undefined {
  if (!paths.has(id)) return undefined;
  const text = Deno.readTextFileSync(paths.get(id)!).replace(/^[^{]*\{\s*?\n|\s*\}\s*$/g, "");
  const isLarge = text.split("\n").length >= LEAST_LINES &&
    lex(toBytes(text), languageNamed("java")).length >= LEAST_TOKENS;
  return isLarge ? text : undefined;
}

async function isFound(methods: string[], folder: string): Promise<boolean> {
  methods.forEach((text, at) => Deno.writeTextFileSync(join(folder, `${at}.java`), text));
  const { groups } = await findSimilar([folder]);
  return groups.some(({ fragments }) =>
    methods.every((text, at) =>
      fragments.some(({ path, start, end }) =>
        path.endsWith(`${at}.java`) &&
        end.line - start.line + 1 >= LEAST_COVERED * text.split("\n").length
      )
    )
  );
}

const labels = rows(join(clone, "folder_1/clone_labels.txt"));
const byType = Map.groupBy(labels.filter(([a, b]) => b && Number(a) % 2 === 0), typeOf);
const folder = Deno.makeTempDirSync({ prefix: "pmatch-" }), random = seeded(1);
try {
  console.log("| Type | Pairs | Reported, % | Target |\n| --- | --- | --- | --- |");
  for (const [type, target] of Object.entries(TARGETS)) {
    const pool = byType.get(type) ?? [];
    let tried = 0, found = 0;
    while (tried < PAIRS && pool.length > 0) {
      const ids = pool.splice(random(pool.length), 1)[0].slice(0, 2), methods = ids.map(methodOf);
      if (methods.includes(undefined)) continue;
      const isReported = await isFound(methods as string[], folder);
      if (flag === "--misses" && isReported === (type === "false")) console.error(type, ...ids);
      tried++;
      found += Number(isReported);
    }
    console.log(`| ${type} | ${tried} | ${(100 * found / tried).toFixed(1)} | ${target} |`);
  }
} finally {
  Deno.removeSync(folder, { recursive: true });
}
