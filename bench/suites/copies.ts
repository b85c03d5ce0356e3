import { basename, join } from "@std/path";
import { debianPackage } from "../fetch.ts";
import { expect, pmatch } from "../measure.ts";
import { jscpd } from "../peers.ts";
import type { Setup } from "../setup.ts";
import { type Row, timeRatio } from "../table.ts";
import { sizeRow } from "./build.ts";

const CHECKED_LINES = 500;

/** `clones` and `check` on the main corpus. */
export async function* copies(setup: Setup): AsyncGenerator<Row> {
  const [theirs, , ours] = await setup.rescans();
  yield {
    work: "`clones PATH`, installed",
    ours,
    peer: ["jscpd", theirs],
    targets: [
      timeRatio(ours, theirs, "of its time", 0.1),
      { of: "of its memory", value: ours.peak! / theirs.peak!, most: 0.2 },
    ],
  };

  // A copy of an indexed file is the hard case: all of it is found.
  const textOf = (path: string): string => Deno.readTextFileSync(join(setup.scratch, path));
  const path = setup.corpus.paths.find((path) =>
    Math.abs(textOf(path).split("\n").length - CHECKED_LINES) < 5
  )!;
  Deno.writeTextFileSync(join(setup.scratch, basename(path)), textOf(path));
  const [check] = await setup.time([
    pmatch("check", "--db", "fast", "--format=json", basename(path)),
  ], 3 * setup.runs);
  expect(check.output!.includes(path), "check missed the original");
  yield {
    work: "`check`, a copied file of 500 lines",
    ours: check,
    peer: ["jscpd", theirs],
    targets: [timeRatio(check, theirs, "of its time", 1 / 80)],
  };
}

/** `clones` and the database's size on Go's source, which has long repeats and few comments. */
export async function* go(setup: Setup): AsyncGenerator<Row> {
  const folder = join(await debianPackage("golang-1.19-src"), "usr/share/go-1.19/src");
  const [theirs, ours] = await setup.time([
    await jscpd(folder),
    pmatch("clones", folder, "--out", "clones.txt"),
  ]);
  yield {
    work: "`clones PATH`, Go",
    ours,
    peer: ["jscpd", theirs],
    targets: [timeRatio(ours, theirs, "of its time", 0.5)],
  };
  yield sizeRow(await setup.database("go", folder), folder, "Go");
}
