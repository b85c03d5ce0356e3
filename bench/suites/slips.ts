import { join } from "@std/path";
import { findUnfixed } from "../../mod.ts";
import { languageOfPath } from "../../src/languages/registry.ts";
import { filesUnder, sample } from "../lexers/corpora.ts";
import { expect, median, pmatch, type Sample } from "../measure.ts";
import type { Setup } from "../setup.ts";
import { fixesAmong, lookFor } from "../slips/planted_fixes.ts";
import { plantSlips } from "../slips/planted_slips.ts";
import { Random } from "../slips/random.ts";
import { type Row, timeRatio } from "../table.ts";

const LANGUAGES = "java c cpp csharp go rust kotlin python javascript typescript".split(" ");
/** Slips are planted in these too, but fixes are not. */
const SHAPED = "php ruby swift scala lua".split(" ");
const [SAMPLE_BYTES, PLANTINGS] = [5e6, 2];
const [FIXES, TIMED_FIXES] = [40, 9];
const LINES_A_FINDING = 30_000;

/** The time of `slips` beside `clones`, and of `--patch` beside `search`. */
export async function* slips(setup: Setup): AsyncGenerator<Row> {
  const { folder, scratch } = setup;
  const [clones, ours] = await setup.time([
    pmatch("clones", folder, "--out", "clones.txt"),
    pmatch("slips", folder, "--format=json"),
  ]);
  const paths = [...filesUnder(folder)].filter((path) => languageOfPath(path)).sort();
  const lines = paths.reduce(
    (sum, path) => sum + Deno.readTextFileSync(path).split("\n").length - 1,
    0,
  );
  const findings = ours.output!.split("\n").length - 1;
  yield {
    work: `\`slips\`, ${findings} findings`,
    ours,
    peer: ["`clones`", clones],
    targets: [
      timeRatio(ours, clones, "times its time", 2),
      { of: "findings in 30,000 lines", value: findings * LINES_A_FINDING / lines, most: 1 },
    ],
  };

  await setup.main();
  const trials: Sample[][] = [];
  for (const { patch, path } of fixesAmong(paths, scratch, new Random(1))) {
    if (trials.length === TIMED_FIXES) break;
    // A hunk that is too small to look for would take no time.
    if ((await findUnfixed(patch, [path])).hunks.used === 0) continue;
    Deno.writeTextFileSync(join(scratch, "fix.diff"), patch);
    const ask = pmatch(
      "slips",
      "--patch",
      "fix.diff",
      "--db",
      "fast",
      "--format=json",
      "--min-confidence=0",
    );
    const search = pmatch("search", "--db", "fast", setup.snippet);
    const [, stored] = trials[trials.length] = await setup.time([search, [...ask, "--stored"], [
      ...ask,
      folder,
    ]]);
    // The corpus itself has the old code.
    expect(stored.output!.includes(path.slice(folder.length)), `--patch missed ${path}`);
  }
  const [search, ...modes] = [0, 1, 2].map((job) => ({
    seconds: trials.map((trial) => median(trial[job])),
  }));
  for (
    const [mode, work] of ["`slips --patch --stored`", "`slips --patch` with a database"].entries()
  ) {
    yield {
      work: `${work}, ${TIMED_FIXES} fixes`,
      ours: modes[mode],
      peer: ["`search`", search],
      targets: [timeRatio(modes[mode], search, "times its time", 3)],
    };
  }
}

/** How many planted slips are found, and how many planted copies of fixed code. It times nothing. */
export async function* slipsRecall({ scratch }: Setup): AsyncGenerator<Row> {
  for (const language of [...LANGUAGES, ...SHAPED]) {
    const paths = await sample(language, SAMPLE_BYTES), random = new Random(1);
    let [planted, missed] = [0, 0];
    for (let round = 0; round < PLANTINGS; round++) {
      const result = await plantSlips(paths, join(scratch, language), random);
      planted += result.planted.length;
      missed += result.missed.length;
    }
    yield {
      work: `\`slips\`, planted in ${language}`,
      ours: `${planted - missed} of ${planted}`,
      targets: [{ of: "missed", value: missed / planted, most: 0.3 }],
    };
  }
  let [fixes, found, wrong] = [0, 0, 0];
  for (const language of LANGUAGES) {
    const random = new Random(1), paths = await sample(language, SAMPLE_BYTES);
    for (const fix of fixesAmong(paths, scratch, random).take(FIXES)) {
      const { isFound, isFalse } = await lookFor(fix, join(scratch, "fixes"), random);
      [fixes, found, wrong] = [fixes + 1, found + Number(isFound), wrong + Number(isFalse)];
    }
  }
  yield {
    work: "`slips --patch`, planted in ten languages",
    ours: `${found} of ${fixes}`,
    targets: [
      { of: "missed", value: 1 - found / fixes, most: 0.05 },
      { of: "fixed copies reported", value: wrong, most: 0 },
    ],
  };
}
