/**
 * Prints the ROC AUC of `compare` on two public sets, which their authors labelled. The data is not
 * in any package, so you supply it:
 *
 *     deno run -A bench/compare/accuracy.ts SCPD_FSE EMSE25_SM
 *
 * The arguments are clones of the GitHub repositories FahadEbrahim/SCPD_FSE, whose
 * dataset/version_2 is ConPlag without templates, and tsaglam/EMSE25-SM, which has PROGpedia's tasks
 * 19 and 56 with obfuscated copies, and in raw-results names the pairs.
 *
 * Each pair is scored twice: in one folder with the rest of its set, and in a folder of two.
 */

import { copySync } from "@std/fs";
import { join } from "@std/path";
import { compareSubmissions } from "../../mod.ts";

type Labelled = [a: string, b: string, isCopy: boolean];
/** Whether a pair is a copy, and its scores in its class and alone. */
type Scored = [isCopy: boolean, together: number, alone: number];

const [scpd, emse] = Deno.args;
if (emse === undefined) throw new Error("Name the clones of SCPD_FSE and EMSE25-SM");
const scratch = Deno.makeTempDirSync({ prefix: "pmatch-" });

/** The rows of a file with a header, whose cells may be quoted. */
function rowsOf(path: string, separator: string): Record<string, string>[] {
  const cell = new RegExp(`(?:"((?:[^"]+|"")*)"|([^${separator}\r\n]*))(${separator}|\r?\n)`, "gy");
  const rows: string[][] = [[]], text = `${Deno.readTextFileSync(path).trimEnd()}\n`;
  for (const [, quoted, plain, end] of text.matchAll(cell)) {
    rows.at(-1)!.push(plain ?? quoted.replaceAll('""', '"'));
    if (end !== separator) rows.push([]);
  }
  return rows.slice(1, -1).map((row) =>
    Object.fromEntries(rows[0].map((key, at) => [key, row[at]]))
  );
}

async function score(folder: string, labelled: Labelled[]): Promise<Scored[]> {
  const { pairs } = await compareSubmissions(folder), scored: Scored[] = [];
  const scores = new Map(pairs.map(({ a, b, score }) => [`${a}/${b}`, score]));
  for (const [a, b, isCopy] of labelled) {
    const two = Deno.makeTempDirSync({ dir: scratch });
    for (const name of [a, b]) Deno.symlinkSync(join(folder, name), join(two, name));
    const [alone] = (await compareSubmissions(two)).pairs;
    scored.push([
      isCopy,
      scores.get(`${a}/${b}`) ?? scores.get(`${b}/${a}`) ?? 0,
      alone?.score ?? 0,
    ]);
  }
  return scored;
}

function conPlag(): Promise<Scored[]> {
  const folder = Deno.makeTempDirSync({ dir: scratch }), names = new Map<string, string>();
  // A few names stand for several texts, so a submission is a name with its text.
  const save = (name: string, code: string): string => {
    if (!names.has(name + code)) names.set(name + code, `${names.size}.java`);
    Deno.writeTextFileSync(join(folder, names.get(name + code)!), code);
    return names.get(name + code)!;
  };
  const rows = ["train", "validation", "test"]
    .flatMap((part) => rowsOf(join(scpd, "dataset/version_2", `${part}.csv`), ","));
  return score(
    folder,
    rows.map((
      row,
    ) => [save(row.filename_1, row.code_1), save(row.filename_2, row.code_2), row.labels === "1"]),
  );
}

async function progPedia(kind: string): Promise<Scored[]> {
  const scored: Scored[] = [];
  for (const task of ["Progpedia19", "Progpedia56"]) {
    const folder = Deno.makeTempDirSync({ dir: scratch });
    for (const part of ["human", kind]) {
      copySync(join(emse, "datasets", task, part), folder, { overwrite: true });
    }
    const rows = rowsOf(join(emse, "raw-results", `${task}-${kind}-Both.csv`), ";");
    scored.push(
      ...await score(
        folder,
        rows.map((row) => [row.first, row.second, row.tupleType === "Plag-Original"]),
      ),
    );
  }
  return scored;
}

/** The chance that a copy scores above a pair that is none, with a tie as half. */
function auc(scored: Scored[], column: 1 | 2): string {
  const copies = scored.filter(([isCopy]) => isCopy), others = scored.filter(([isCopy]) => !isCopy);
  let wins = 0;
  for (const copy of copies) {
    for (const other of others) wins += (Math.sign(copy[column] - other[column]) + 1) / 2;
  }
  return (wins / copies.length / others.length).toFixed(4);
}

try {
  console.log(
    "| Set | Pairs | Copies | In its class | Alone | Target |\n| --- | --- | --- | --- | --- | --- |",
  );
  for (
    const [name, run, target] of [
      ["ConPlag", conPlag, 0.94],
      ["PROGpedia, insertions", () => progPedia("insert"), 0.99],
      ["PROGpedia, refactored", () => progPedia("refactor"), 0.93],
      ["PROGpedia, obfuscated by GPT", () => progPedia("gptobf"), 0.98],
    ] as const
  ) {
    const scored = await run(), copies = scored.filter(([isCopy]) => isCopy).length;
    console.log(
      `| ${[name, scored.length, copies, auc(scored, 1), auc(scored, 2), target].join(" | ")} |`,
    );
  }
} finally {
  Deno.removeSync(scratch, { recursive: true });
}
