/**
 * Compares the matches of `find` with ast-grep's, by where they start, and fails if recall or
 * precision is under 98%. Each is the mean over the patterns, so that no common one hides the rest.
 *
 *     deno run -A bench/find/agreement.ts [--examples N] [LANGUAGE...]
 */

import { parseArgs } from "@std/cli/parse-args";
import { relative } from "@std/path";
import { createHash } from "node:crypto";
import { find } from "../../mod.ts";
import { cached } from "../fetch.ts";
import { astGrepPattern } from "../peers.ts";
import { type Trial, TRIALS } from "./patterns.ts";

const REQUIRED = 0.98;

interface Score {
  theirs: number;
  ours: number;
  shared: number;
}

/** The text of each match by its place. Matches with one start are numbered. */
function byPlace(matches: { place: string; text: string }[]): Map<string, string> {
  const groups = Map.groupBy(matches, ({ place }) => place);
  return new Map(
    [...groups].flatMap(([place, all]) => all.map(({ text }, at) => [`${place} #${at}`, text])),
  );
}

async function score(
  { language, include }: Trial,
  folder: string,
  pattern: string,
  examples: number,
): Promise<Score> {
  const [program, ...args] = await astGrepPattern(pattern, language, folder);
  const key = createHash("sha256").update([program, ...args].join(" ")).digest("hex").slice(0, 12);
  const answers = await cached(`ast-grep-${key}`, async (cache) => {
    await Deno.writeFile(
      `${cache}/matches`,
      (await new Deno.Command(program, { args }).output()).stdout,
    );
  });
  const theirs = byPlace(
    Deno.readTextFileSync(`${answers}/matches`).split("\n").filter(Boolean).map((line) => {
      const { file, range: { start }, text } = JSON.parse(line);
      return { place: `${relative(folder, file)}:${start.line + 1}:${start.column + 1}`, text };
    }),
  );
  const { matches } = await find(pattern, [folder], { include: [include] });
  const ours = byPlace(
    matches.map(({ path, start, text }) => ({
      place: `${relative(folder, path)}:${start.line}:${start.column}`,
      text,
    })),
  );
  const shared = new Set(ours.keys()).intersection(theirs).size;
  if (examples > 0 && shared < Math.max(ours.size, theirs.size) || shared === 0) {
    console.log(
      `  ${JSON.stringify(pattern)}: ${shared} shared, ${theirs.size} theirs, ${ours.size} ours`,
    );
    for (
      const [side, one, other] of [["ast-grep", theirs, ours], ["pmatch", ours, theirs]] as const
    ) {
      for (
        const [place, text] of [...one].filter(([place]) => !other.has(place)).slice(0, examples)
      ) {
        console.log(`    only ${side}: ${place}  ${text.replace(/\s+/g, " ").slice(0, 100)}`);
      }
    }
  }
  return { theirs: theirs.size, ours: ours.size, shared };
}

function row(name: string, scores: Score[]): [recall: number, precision: number] {
  const sum = (of: (score: Score) => number): number =>
    scores.reduce((sum, score) => sum + of(score), 0);
  const recall = sum(({ shared, theirs }) => shared / theirs || 0) / scores.length;
  const precision = sum(({ shared, ours }) => shared / ours || 0) / scores.length;
  const counts = [
    sum(({ theirs }) => theirs),
    sum(({ ours }) => ours),
    sum(({ shared }) => shared),
  ];
  const shares = [recall, precision].map((share) => `${(100 * share).toFixed(1)}%`);
  console.log(
    `| ${
      [
        name,
        scores.length,
        ...counts.map((count) => count.toLocaleString("en")),
        ...shares,
      ].join(" | ")
    } |`,
  );
  return [recall, precision];
}

const flags = parseArgs(Deno.args, { string: ["_"], default: { examples: 0 } }), all: Score[] = [];
console.log(
  "| Language | Patterns | ast-grep | pmatch | Both | Recall | Precision |\n|---|--:|--:|--:|--:|--:|--:|",
);
for (
  const trial of TRIALS.filter(({ language }) => flags._.length === 0 || flags._.includes(language))
) {
  const folder = await trial.folder(), scores: Score[] = [];
  for (const pattern of trial.patterns) {
    scores.push(await score(trial, folder, pattern, flags.examples));
  }
  row(trial.language, scores);
  all.push(...scores);
}
if (row("All", all).some((share) => share < REQUIRED)) Deno.exitCode = 1;
