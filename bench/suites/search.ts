import { join } from "@std/path";
import { Database } from "../../mod.ts";
import { expect, pmatch, type Sample } from "../measure.ts";
import { astGrep, ripgrep } from "../peers.ts";
import type { Setup } from "../setup.ts";
import { type Row, timeRatio } from "../table.ts";

/** A search and an empty `deno run`, in turn, after a run that fills Deno's caches. */
export async function searchBesideEmpty(setup: Setup, search: string[]): Promise<Sample[]> {
  Deno.writeTextFileSync(join(setup.scratch, "empty.ts"), "");
  const jobs = [search, [Deno.execPath(), "run", "-A", "empty.ts"]];
  await setup.time(jobs, 2);
  return await setup.time(jobs, 15 * setup.runs);
}

/** Whole-process searches, and the agreement of both profiles with a naive scan. */
export async function* search(setup: Setup): AsyncGenerator<Row> {
  const { corpus, snippet, folder } = setup, { language } = corpus;
  const cuts = [10, 20, 30, 50].flatMap((length) => corpus.cut(50, length, length));
  using fast = await Database.open(await setup.main("fast"));
  using small = await Database.open(await setup.main("small"));
  let matches = 0;
  for (const { symbols, text } of cuts) {
    const expected = corpus.scan(symbols).join("\n");
    matches += fast.count(text, { language });
    for (const db of [fast, small]) {
      const found = Array.from(
        db.locate(text, { language }),
        ({ path, offset }) => `${path} ${offset}`,
      );
      expect(found.join("\n") === expected && db.count(text, { language }) === found.length, text);
    }
  }
  yield {
    work: `${cuts.length} renamed snippets, both profiles`,
    ours: `${matches} matches`,
    peer: ["naive scan", "the same"],
    targets: [],
  };

  const [ours] = await searchBesideEmpty(setup, pmatch("search", "--db", "fast", snippet));
  const count = corpus.scan(corpus.read(snippet)).length;
  expect(ours.output!.match(/^\S.*:\d+:\d+:/gm)?.length === count, "the search's matches");
  const peers = [["ast-grep", astGrep, 1 / 40], ["ripgrep", ripgrep, 1]] as const;
  for (const [name, command, most] of peers) {
    const [theirs] = await setup.time([await command(corpus, snippet, folder)]);
    yield {
      work: `\`search\`, ${count} matches`,
      ours,
      peer: [`${name}, ${theirs.output!.split("\n").length - 1} matches`, theirs],
      targets: [timeRatio(ours, theirs, "of its time", most)],
    };
  }
}
