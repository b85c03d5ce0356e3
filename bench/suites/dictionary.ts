import { join } from "@std/path";
import { Database, Dictionary } from "../../mod.ts";
import { expect, pmatch } from "../measure.ts";
import { astGrep } from "../peers.ts";
import type { Setup } from "../setup.ts";
import { megabytes, type Row, timeRatio } from "../table.ts";

const SNIPPETS = 10_000;
const TOKENS = 30;
const NOT_AUTOMATON = ["settings", "names", "vocabulary"];

/** A dictionary of snippets from the corpus: its size, and a scan beside as many searches. */
export async function* dictionary(setup: Setup): AsyncGenerator<Row> {
  const { corpus, part, scratch } = setup, { language } = corpus;
  const entries = corpus.cut(SNIPPETS, TOKENS, 1).map(({ text }, at) => ({
    name: String(at),
    snippet: text,
    language,
  }));
  using db = await Database.open(await setup.database("part", part));
  const expected = entries.flatMap(({ name, snippet }) =>
    Array.from(
      db.locate(snippet, { language }),
      ({ path, offset }) => `${name} ${join(scratch, path)} ${offset}`,
    )
  ).sort().join("\n");

  for (const [profile, most] of [["fast", undefined], ["small", 32]] as const) {
    using compiled = Dictionary.compile(entries, { profile });
    await compiled.save(join(scratch, `${profile}.dict`));
    const { matches } = await compiled.scanFiles([part]),
      { sections, bytes, states } = compiled.info();
    const found = matches.map(({ pattern, path, offset }) =>
      `${pattern} ${join(Deno.cwd(), path)} ${offset}`
    );
    expect(found.sort().join("\n") === expected, "a scan and the searches differ");
    const bits = Object.entries(sections).filter(([name]) => !NOT_AUTOMATON.includes(name))
      .reduce((sum, [, { bitsPerState }]) => sum + bitsPerState, 0);
    yield {
      work: `Dictionary of 10,000 snippets, \`${profile}\``,
      ours: `${states} states, ${megabytes(bytes)}, ${matches.length} matches`,
      peer: ["10,000 searches", "the same matches"],
      targets: [{ of: "bits a state", value: bits, most }],
    };
  }

  const [ours, theirs] = await setup.time([
    pmatch("scan", part, "--dict", "fast.dict", "--out", "scan.txt"),
    await astGrep(corpus, setup.snippet, part),
  ]);
  yield {
    work: "`scan` with that dictionary",
    ours,
    peer: ["ast-grep, one pattern", theirs],
    targets: [timeRatio(ours, theirs, "of its time", 1.5)],
  };
}
