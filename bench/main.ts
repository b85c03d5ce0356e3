/**
 * Prints the figures of `docs/performance.md`, with their targets. It needs Debian's `apt-get`, `npm`, `unzip` and `g++`.
 *
 *     deno task bench [FOLDER] [--only SUITE,...] [--runs N] [--snippet CODE]
 *
 * The main corpus is FOLDER, or else the JDK. A wrong answer stops the run.
 */

import { parseArgs } from "@std/cli/parse-args";
import { join } from "@std/path";
import { checkChoice } from "../src/errors.ts";
import { jdkSource } from "./fetch.ts";
import { Setup } from "./setup.ts";
import { build } from "./suites/build.ts";
import { compare } from "./suites/compare.ts";
import { copies, go } from "./suites/copies.ts";
import { dictionary } from "./suites/dictionary.ts";
import { find } from "./suites/find.ts";
import { growth } from "./suites/growth.ts";
import { lexers } from "./suites/lexers.ts";
import { queries } from "./suites/queries.ts";
import { readme } from "./suites/readme.ts";
import { repeats } from "./suites/repeats.ts";
import { scale } from "./suites/scale.ts";
import { search } from "./suites/search.ts";
import { endurance, servers } from "./suites/servers.ts";
import { shortRuns } from "./suites/short_runs.ts";
import { genome, shards } from "./suites/shards.ts";
import { recall, similar } from "./suites/similar.ts";
import { slips, slipsRecall } from "./suites/slips.ts";
import { upkeep } from "./suites/upkeep.ts";
import { heading, rowText } from "./table.ts";

const SUITES = {
  readme,
  build,
  lexers,
  repeats,
  search,
  "short-runs": shortRuns,
  find,
  slips,
  "slips-recall": slipsRecall,
  queries,
  copies,
  similar,
  recall,
  compare,
  dictionary,
  upkeep,
  servers,
  endurance,
  growth,
  go,
  scale,
  shards,
  genome,
};
const NAMES = Object.keys(SUITES) as (keyof typeof SUITES)[];

const { _: [given], only, runs, snippet } = parseArgs(Deno.args, {
  string: ["_", "only", "runs", "snippet"],
  default: { runs: "3", snippet: "if (a < b) { a = b; }" },
});
const ownCorpus = given === undefined ? [] : [
  "readme",
  "lexers",
  "similar",
  "recall",
  "compare",
  "go",
  "scale",
  "shards",
  "genome",
  "servers",
  "endurance",
];
const names = only?.split(",").map((name: string) => checkChoice("suite", name, NAMES)) ??
  NAMES.filter((name) => !ownCorpus.includes(name));
const folder = Deno.realPathSync(given ?? await jdkSource());
const setup = new Setup(folder, given ? folder : join(folder, "java.base"), snippet, Number(runs));
try {
  console.log(heading());
  for (const name of names as typeof NAMES) {
    for await (const row of SUITES[name](setup)) console.log(rowText(row));
  }
} finally {
  Deno.removeSync(setup.scratch, { recursive: true });
}
