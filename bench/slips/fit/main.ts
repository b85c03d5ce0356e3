/**
 * Fits the weights of `slips`, and writes them to `src/slips/copies/weights.ts`:
 *
 *     deno run -A bench/slips/fit/main.ts
 *
 * The slips are those in `verdicts.txt`, the small cases of the tests, and one planted in each file
 * of real code that has a copy. Every other suspect counts as a false alarm. A line of
 * `verdicts.txt` is a finding that was model-labelled as real: a file's name, the word that it has,
 * and the word that it should have.
 *
 * @module
 */

import { basename } from "@std/path";
import { DELIBERATE, filesOf, SLIPS, slipsOf } from "../../../tests/slips/cases.ts";
import { Folder } from "../../../tests/support/cli.ts";
import { Random } from "../random.ts";
import { corpora, filesUnder } from "./corpora.ts";
import { examplesIn } from "./examples.ts";
import { fit, type Trial, trialsOf, write } from "./fit.ts";

const verdicts = Deno.readTextFileSync(new URL("verdicts.txt", import.meta.url)).trim().split("\n");
const cases = new Set(slipsOf(SLIPS).map((slip: string) => basename(slip.replace(/:\d+:\d+/, ""))));
const trials: Trial[][] = [];

for (const files of [filesOf(SLIPS), filesOf(SLIPS, "expected"), DELIBERATE]) {
  using folder = new Folder(files);
  trials.push(trialsOf(examplesIn(filesUnder([folder.path])), cases, "case"));
}
for await (const [name, files] of corpora(new Set(verdicts.map((line) => line.split(" ")[0])))) {
  console.error(`Reading ${name}`);
  trials.push(trialsOf(examplesIn(files, new Random(1)), new Set(verdicts), "code"));
}
write(fit(trials.flat()));
