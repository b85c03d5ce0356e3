/** Several processes on one database. */

import { assertEquals } from "@std/assert";
import { Database } from "../../../mod.ts";
import { assertTidy, resultOf, scratch, start } from "../support.ts";
import { advance, checkStep } from "./ledger.ts";

const READERS = 4;

/** Four readers, two of them with mappings, query while two writers make `commits` between them. */
export async function runReaders(commits) {
  using folder = scratch();
  using db = await Database.open(folder.db, { create: true });
  await advance(db);
  await using children = new AsyncDisposableStack();
  const readers = Array.from({ length: READERS }, (_, index) => {
    const flags = index % 2 === 0 ? ["-A"] : [`--allow-read=${folder.db}`];
    return children.use(start("reader", [folder.db], { flags }));
  });
  for (const reader of readers) await reader.next();
  const writers = [0, 1].map(() => children.use(start("writer", [folder.db, commits / 2, 10])));
  const ends = await Promise.all(writers.map((writer) => writer.end()));
  assertEquals(ends.map(({ code }) => code), [0, 0]);
  const steps = ends.map(({ lines }) => lines.slice(1));
  assertEquals(
    steps.flat().sort((a, b) => a - b),
    Array.from({ length: commits }, (_, index) => index + 2),
  );
  const reports = await Promise.all(readers.map(resultOf));
  db.refresh();
  assertEquals(checkStep(db), commits + 1);
  assertTidy(folder.db);
  const turns = steps.flatMap((own) => own.filter((step) => !own.includes(step + 1))).length;
  return { commits, turns, readers: reports };
}

/** Four processes read all of a database. Returns their memory in bytes, from Linux's accounts. */
export async function measureSharing(path) {
  const folder = Deno.realPathSync(path);
  await using children = new AsyncDisposableStack();
  const readers = Array.from({ length: READERS }, () => children.use(start("sharer", [folder])));
  const reports = await Promise.all(readers.map((reader) => reader.next()));
  return readers.map(({ pid }, index) => {
    const mappings = Deno.readTextFileSync(`/proc/${pid}/smaps`).split(/^(?=[0-9a-f]+-)/m)
      .filter((mapping) => mapping.includes(`${folder}/`));
    const total = (field) =>
      mappings.reduce((sum, text) => sum + 1024 * text.match(`\n${field}: +(\\d+)`)[1], 0);
    return { ...reports[index], resident: total("Rss"), proportional: total("Pss") };
  });
}
