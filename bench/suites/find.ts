import { join } from "@std/path";
import { Database } from "../../mod.ts";
import { expect, median, pmatch, type Sample } from "../measure.ts";
import { astGrepPattern } from "../peers.ts";
import type { Setup } from "../setup.ts";
import type { Row } from "../table.ts";

/** Questions that people ask of Java, from rare names to none at all. */
export const PATTERNS = [
  "Thread.sleep($MS)",
  "Math.min(Math.max($X, $LO), $HI)",
  "System.arraycopy($A, 0, $B, 0, $N)",
  "$A.toString().equals($B)",
  "try { $$$ } finally { $L.unlock(); }",
  "synchronized (this) { $$$ }",
  "$A.length() == 0",
  "throw new AssertionError($M);",
  "if ($A < $B) { $A = $B; }",
  "$A != $A",
];
const MODES = [
  { work: "`find --stored`", flags: ["--db", "fast", "--stored"], faster: 30 },
  { work: "`find` with a database", flags: ["--db", "fast"], faster: 15 },
  { work: "`find` with none", flags: [], faster: 3 },
];
const GAPS = 20;

/** Whole processes beside ast-grep, the size of the index of names, and a hostile pattern. */
export async function* find(setup: Setup): AsyncGenerator<Row> {
  const { folder } = setup;
  using db = await Database.open(await setup.main());
  const trials: { pattern: string; peer: Sample; ours: Sample[] }[] = [];
  for (const pattern of PATTERNS) {
    const jobs = MODES.map(({ flags }) =>
      pmatch("find", pattern, folder, "--format=json", ...flags)
    );
    const [peer, ...ours] = await setup.time([
      await astGrepPattern(pattern, "java", folder),
      ...jobs,
    ]);
    expect(ours.every(({ output }) => output === ours[0].output), `the modes differ on ${pattern}`);
    const times = [peer, ...ours].map((sample) => median(sample).toFixed(2));
    console.error(`${times.join("\t")}\t${pattern}`);
    trials.push({ pattern, peer, ours });
  }
  for (const [mode, { work, faster }] of MODES.entries()) {
    const ratios = trials.map(({ peer, ours }) => median(ours[mode]) / median(peer));
    const seconds = trials.map(({ ours }) => median(ours[mode]));
    const slowest = trials[seconds.indexOf(Math.max(...seconds))];
    yield {
      work: `${work}, ten patterns; the slowest is \`${slowest.pattern}\``,
      ours: { seconds },
      peer: ["ast-grep", { seconds: trials.map(({ peer }) => median(peer)) }],
      targets: [
        { of: "of its time, the median", value: median({ seconds: ratios }), most: 1 / faster },
        { of: "at worst", value: Math.max(...ratios) },
      ],
    };
  }

  const { bytes, sections: { names } } = db.info();
  yield {
    work: "The index of names",
    ours: `${names.bytes} bytes`,
    targets: [{
      of: "of the rest of the database",
      value: names.bytes / (bytes - names.bytes),
      most: 0.08,
    }],
  };

  const [keep] = await setup.time([
    pmatch("search", "--db", "fast", "toUpperCase", "--keep", "toUpperCase", "--count"),
  ]);
  yield {
    work: "`search` for one kept name",
    ours: keep,
    targets: [{ of: "s", value: median(keep), most: 1 }],
  };

  const statement = "a(1);\n", body = statement.repeat((4 * 2 ** 20 - 1000) / statement.length);
  Deno.writeTextFileSync(
    join(setup.scratch, "gaps.js"),
    `{\n${body}b();\n}\n{ ${"a(2); ".repeat(GAPS)}}`,
  );
  const [gaps] = await setup.time([
    pmatch("find", `{ ${"... a($_); ".repeat(GAPS)}}`, "gaps.js", "--count"),
  ]);
  expect(gaps.output === "1\n", "the matches of twenty gaps");
  yield {
    work: "`find`, twenty `...` in 4 MiB",
    ours: gaps,
    targets: [{ of: "s", value: median(gaps), most: 10 }],
  };
}
