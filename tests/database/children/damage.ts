/** Tries the damage of seeds `[from, to)`, printing each seed first so that a hang can be named. */

import { prepareDamage } from "../trials/damage.ts";

const [from, to] = Deno.args.map(Number);
using trial = await prepareDamage();
for (let seed = from; seed < to; seed++) {
  console.log(String(seed));
  await trial.run(seed);
}
console.log(JSON.stringify(trial.tally));
