/** Damages files, and queries them. Usage: damage.ts [TRIALS] [FIRST_SEED] */

import { runDamage } from "../../tests/database/trials/damage.ts";

const [trials = 2000, first = 0] = Deno.args.map(Number);
console.log(await runDamage(first, first + trials));
