import { join } from "@std/path";
import { Database } from "../../mod.ts";
import { cached, debianPackage, run } from "../fetch.ts";
import { median, pmatch, type Sample } from "../measure.ts";
import type { Setup } from "../setup.ts";
import { memoryTarget, type Row, timeRatio } from "../table.ts";
import { searchBesideEmpty } from "./search.ts";

const SOURCES = ["--include", "*.{c,h}", "--no-ignore", "--max-size", "0"];
const SNIPPET = "t = a[i]; a[i] = a[j]; a[j] = t;";

/** All the C files of Linux. The long jobs run once. */
export async function* scale(setup: Setup): AsyncGenerator<Row> {
  const folder = await cached("linux-6.1", async (folder) => {
    const archive = join(
      await debianPackage("linux-source-6.1"),
      "usr/src/linux-source-6.1.tar.xz",
    );
    await run(["tar", "-xf", archive, "--strip-components=1"], folder);
  });
  const [main, build] = await setup.time([
    setup.build("fast", setup.folder),
    setup.build("linux", folder, ...SOURCES),
  ], 1);
  const pace = async (sample: Sample, name: string): Promise<[number, number]> => {
    using db = await Database.open(join(setup.scratch, name));
    return [median(sample) / db.info().tokens, db.info().tokens];
  };
  const [[ours, tokens], [theirs]] = [await pace(build, "linux"), await pace(main, "fast")];
  yield {
    work: `\`build\`, Linux, ${Math.round(tokens / 1e6)} M tokens`,
    ours: build,
    targets: [
      { of: "of the main corpus's time a token", value: ours / theirs, most: 1.5 },
      memoryTarget(build, 2),
    ],
  };

  const [search, empty] = await searchBesideEmpty(
    setup,
    pmatch("search", "--db", "linux", "--format=json", SNIPPET),
  );
  yield {
    work: `\`search\`, Linux, ${search.output!.split("\n").length - 1} matches`,
    ours: search,
    peer: ["empty `deno run`", empty],
    targets: [timeRatio(search, empty, "of its time", 3)],
  };

  const [clones] = await setup.time(
    [pmatch("clones", folder, ...SOURCES, "--out", "clones.txt")],
    1,
  );
  yield { work: "`clones PATH`, Linux", ours: clones, targets: [memoryTarget(clones, 8)] };
}
