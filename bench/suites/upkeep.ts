import { copySync, existsSync } from "@std/fs";
import { join } from "@std/path";
import { Database, PmatchError } from "../../mod.ts";
import { cached } from "../fetch.ts";
import { expect, median, pmatch, type Sample } from "../measure.ts";
import type { Setup } from "../setup.ts";
import { type Row, timeRatio } from "../table.ts";

const [FEW, MANY] = [10_000, 100_000];
const REMOVED = 100;
/** A cost that follows the change may still grow with the logarithm of the database. */
const MOST_GROWTH = 2;
const MOST_SECONDS_TO_REFUSE = 3;

const nameOf = (file: number): string => `d${Math.floor(file / 1000)}/f${file}.ts`;

/** Small changes to a database of N and of 10 N files, and refusing what is over a limit. */
export async function* upkeep(setup: Setup): AsyncGenerator<Row> {
  const [few, many] = [await changesAmong(FEW, setup), await changesAmong(MANY, setup)];
  for (
    const [index, work] of [`\`remove\` of ${REMOVED} paths`, "One `put`, in process"].entries()
  ) {
    yield {
      work: `${work}, among ${MANY.toLocaleString("en")} files`,
      ours: many[index],
      peer: [`among ${FEW.toLocaleString("en")}`, few[index]],
      targets: [timeRatio(many[index], few[index], "of its time", MOST_GROWTH)],
    };
  }
  const ours = await refusal(setup);
  yield {
    work: "Refusing 70 million tokens, `chars`",
    ours,
    targets: [{ of: "s", value: median(ours), most: MOST_SECONDS_TO_REFUSE }],
  };
}

async function changesAmong(files: number, setup: Setup): Promise<Sample[]> {
  const folder = await cached(`one-line-files-${files}`, (folder) => {
    for (let file = 0; file < files; file++) {
      if (file % 1000 === 0) Deno.mkdirSync(join(folder, nameOf(file), ".."), { recursive: true });
      Deno.writeTextFileSync(join(folder, nameOf(file)), `export const v${file} = ${file};\n`);
    }
    return Promise.resolve();
  });
  const built = await setup.database(`tiny-${files}`, folder), copy = `${built}-copy`;
  const before = (): void => {
    if (existsSync(copy)) Deno.removeSync(copy, { recursive: true });
    copySync(built, copy);
  };
  const paths = Array.from(
    { length: REMOVED },
    (_, at) => join(folder, nameOf(at * files / REMOVED)),
  );
  const command = pmatch("remove", "--db", copy, ...paths);
  const [remove] = await setup.time([{ command, before }], 2 * setup.runs + 1);
  expect(remove.output === `Removed ${REMOVED} files.\n`, "the number of removed files");

  using db = await Database.open(copy);
  const put: Sample = { seconds: [] };
  for (const path of db.paths().slice(0, 10 * setup.runs + 1)) {
    const start = performance.now();
    await db.update((batch) => batch.put(path, "x = y + x;"));
    put.seconds.push((performance.now() - start) / 1000);
  }
  expect(db.count("a = b + a") === put.seconds.length, "the files that were put");
  return [remove, put];
}

async function refusal(setup: Setup): Promise<Sample> {
  const path = join(setup.scratch, "long.fa"), seconds: number[] = [];
  Deno.writeTextFileSync(path, `>long\n${`${"ACGTTGA".repeat(10)}\n`.repeat(1e6)}`);
  for (let run = 0; run < setup.runs; run++) {
    const start = performance.now();
    using db = Database.inMemory({ alphabet: "chars" });
    const error = await db.build([path]).catch((error) => error);
    seconds.push((performance.now() - start) / 1000);
    expect(error instanceof PmatchError && error.code === "limit", "a refusal");
  }
  return { seconds };
}
