import { fromFileUrl, join } from "@std/path";
import { cached, npmSource, run } from "../fetch.ts";
import { expect, pmatch, type Sample } from "../measure.ts";
import { fallow, jscpd } from "../peers.ts";
import type { Setup } from "../setup.ts";
import { type Row, timeRatio } from "../table.ts";

const ROOT = fromFileUrl(new URL("../..", import.meta.url));
const FIRST_RELEASE = "6f7c44e";
const BARE_WALK = `function walk(folder) {
  for (const { name } of Deno.readDirSync(folder)) {
    if (Deno.lstatSync(folder + "/" + name).isDirectory) walk(folder + "/" + name);
  }
}
walk(Deno.args[0]);`;

/** Runs that are mostly start-up, both as npm installs pmatch and from the checkout. */
export async function* shortRuns(setup: Setup): AsyncGenerator<Row> {
  const installed = await setup.installed(), deno = [Deno.execPath(), "run", "-A"];
  /** The samples of the installed command, of the checkout's, and of each peer. */
  async function measure(args: string[], ...peers: string[][]): Promise<Sample[]> {
    const jobs = [[installed, ...args], pmatch(...args), ...peers];
    await setup.time(jobs, 2);
    const samples = await setup.time(jobs, 7 * setup.runs);
    expect(samples[0].output === samples[1].output, `the installed ${args[0]} differs`);
    return samples;
  }
  const rows = (work: string, [ours, direct, theirs]: Sample[], name: string, most?: number) =>
    ([["installed", ours], ["from the checkout", direct]] as const).map(([how, ours]): Row => ({
      work: `${work}, ${how}`,
      ours,
      peer: [name, theirs],
      targets: [timeRatio(ours, theirs, "of its time", how === "installed" ? most : undefined)],
    }));

  const small = await firstRelease(), effect = join(await npmSource("effect@3.12.0"), "src");
  const few = await measure(["clones", small], await jscpd(small));
  yield* rows("`clones`, 172 files", few, "jscpd", 2);
  const more = await measure(["clones", effect], await jscpd(effect), await fallow(effect));
  yield* rows("`clones`, effect", more, "jscpd", 0.7);
  yield rows("`clones`, effect", more.toSpliced(2, 1), "fallow")[0];

  const db = await setup.main();
  Deno.writeTextFileSync(join(setup.scratch, "walk.js"), BARE_WALK);
  const unchanged = await measure(["build", "--db", db], [...deno, "walk.js", setup.folder]);
  expect(unchanged[0].output!.includes(" 0 added, 0 changed"), "a build found a change");
  yield* rows("`build` with nothing changed", unchanged, "a bare walk", 2);

  Deno.writeTextFileSync(join(setup.scratch, "empty.ts"), "");
  const searches = await measure(["search", "--db", db, setup.snippet], [...deno, "empty.ts"]);
  yield* rows("`search`", searches, "empty `deno run`", 2);
  yield rows("`search`", [searches[0], searches[0], searches[1]], "from the checkout", 1.4)[0];
}

/** The source of pmatch 1.0.0, as a small project that never changes. */
async function firstRelease(): Promise<string> {
  const folder = await cached(`pmatch-${FIRST_RELEASE}`, async (folder) => {
    await run(["git", "archive", `--output=${folder}/src.tar`, FIRST_RELEASE, "src"], ROOT);
    await run(["tar", "-xf", "src.tar"], folder);
  });
  return join(folder, "src");
}
