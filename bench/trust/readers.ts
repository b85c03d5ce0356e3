/** Runs four readers against two competing writers. Usage: readers.ts [COMMITS] */

import { runReaders } from "../../tests/database/trials/sharing.ts";

console.log(await runReaders(Number(Deno.args[0] ?? 100)));
