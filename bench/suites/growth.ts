import { dirname, join } from "@std/path";
import { Dictionary, type DictionaryOptions } from "../../mod.ts";
import { chromosome, type Files, forks, sparse, unrelated } from "../generate.ts";
import { expect, pmatch } from "../measure.ts";
import type { Setup } from "../setup.ts";
import { megabytes, memoryTarget, type Row, timeRatio } from "../table.ts";

const MOST_GROWTH = 15;
const MOST_SCAN_GB = 0.3;

/** A job on `size` of some `unit`, which is also run on ten times as many. */
interface Case {
  unit: string;
  size: number;
  make(size: number): Files;
}

const CLONES: (Case & { flags?: string[] })[] = [
  { unit: "forks of 1,000 lines", size: 30, make: (size) => forks(size, 1000) },
  { unit: "forks of 100 lines", size: 1000, make: (size) => forks(size, 100) },
  { unit: "entries of a sparse table", size: 100_000, make: sparse, flags: ["--all"] },
];

const SCANS: (Case & { snippet: string; options?: DictionaryOptions })[] = [
  { unit: "statements", size: 20_000, make: unrelated, snippet: "a" },
  {
    unit: "bases",
    size: 2_000_000,
    make: chromosome,
    snippet: "GGAC",
    options: { alphabet: "fasta" },
  },
];

/** How `clones` and `scan` grow with inputs that are all copies, or all matches. */
export async function* growth(setup: Setup): AsyncGenerator<Row> {
  for (const job of CLONES) {
    const flags = job.flags ?? [];
    yield await measure(setup, job, `\`${["clones", ...flags].join(" ")}\``, ["clones", ...flags]);
  }
  for (const job of SCANS) {
    const entry = { name: "snippet", snippet: job.snippet };
    using dictionary = Dictionary.compile([entry], job.options);
    await dictionary.save(join(setup.scratch, "growth.dict"));
    const args = ["scan", "--dict", "growth.dict"];
    yield await measure(setup, job, `\`scan\` for \`${job.snippet}\``, args, MOST_SCAN_GB);
  }
}

async function measure(
  setup: Setup,
  { unit, size, make }: Case,
  title: string,
  args: string[],
  mostGb?: number,
): Promise<Row> {
  const folder = join(setup.scratch, "growth"), sizes = [size, 10 * size];
  for (const each of sizes) {
    for (const [name, text] of make(each)) {
      const path = join(folder, String(each), name);
      Deno.mkdirSync(dirname(path), { recursive: true });
      Deno.writeTextFileSync(path, text);
    }
  }
  const [small, large] = await setup.time(
    sizes.map((each) => pmatch(...args, `growth/${each}`, "--out", `growth/${each}.txt`)),
  );
  const [few, many] = sizes.map((each) => Deno.statSync(join(folder, `${each}.txt`)).size);
  expect(many > few && few > 1000, `${title} on ${unit} found too little`);
  Deno.removeSync(folder, { recursive: true });
  const [smallSize, largeSize] = sizes.map((each) => each.toLocaleString("en"));
  return {
    work: `${title}, ${largeSize} ${unit}, ${megabytes(many)} out`,
    ours: large,
    peer: [`${smallSize}, ${megabytes(few)} out`, small],
    targets: [
      timeRatio(large, small, "of its time", MOST_GROWTH),
      ...mostGb === undefined ? [] : [memoryTarget(large, mostGb)],
    ],
  };
}
