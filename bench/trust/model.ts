/** Compares random sequences of operations with a model. Usage: model.ts [SEQUENCES] [STEPS] */

import { runModel } from "../../tests/database/trials/model.ts";

const [sequences = 24, steps = 40] = Deno.args.map(Number);
let matches = 0;
for (let seed = 0; seed < sequences; seed++) matches += await runModel(seed, steps);
console.log({ sequences, steps, matches });
