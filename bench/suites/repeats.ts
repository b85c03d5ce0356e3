import { Database } from "../../mod.ts";
import { expect, type Sample } from "../measure.ts";
import type { Setup } from "../setup.ts";
import { type Row, timeRatio } from "../table.ts";

const TOKENS = 1_000_000;

/**
 * Builds of a million tokens that repeat, beside a million ordinary ones. In memory, on one thread.
 */
export async function* repeats(setup: Setup): AsyncGenerator<Row> {
  const { corpus } = setup, { language } = corpus;
  using source = await Database.open(await setup.main());
  const ordinary: string[] = [];
  for (let at = 0, files = 0; at < TOKENS; files++) {
    ordinary.push(source.text(corpus.paths[files]));
    at = corpus.symbols.indexOf(-1, at) + 1;
  }
  const names = Array.from({ length: TOKENS / 2 }, (_, at) => `a${at}, `);
  const cases: [string, string[]][] = [
    ["ordinary", ordinary],
    ["`0, 0, 0, ...`", ["0, ".repeat(TOKENS / 2)]],
    ["different names", [names.join("")]],
    ["1,000 identical files", Array(1000).fill(corpus.cut(1, TOKENS / 1000, 1)[0].text)],
  ];
  const samples = cases.map((): Sample => ({ seconds: [] }));
  for (let run = 0; run < setup.runs; run++) {
    for (const [index, [name, texts]] of cases.entries()) {
      using db = Database.inMemory();
      const start = performance.now();
      await db.update((batch) =>
        texts.forEach((text, at) => batch.put(String(at), text, { language }))
      );
      samples[index].seconds.push((performance.now() - start) / 1000);
      expect(Math.abs(db.info().tokens / TOKENS - 1) < 0.05, `${name} is not a million tokens`);
    }
  }
  for (const [index, [name]] of cases.entries().drop(1)) {
    yield {
      work: `Index 1 M tokens of ${name}`,
      ours: samples[index],
      peer: ["ordinary code", samples[0]],
      targets: [timeRatio(samples[index], samples[0], "of its time", 3)],
    };
  }
}
