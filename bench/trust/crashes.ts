/** Kills writers, fails their calls, and cuts their power. Usage: crashes.ts [KILLS] [COMMITS] */

import { runFailures, runKills, runPowerLosses } from "../../tests/database/trials/crashes.ts";

const [kills = 200, commits = 6] = Deno.args.map(Number);
console.log("One failed call:", await runFailures(commits, { full: false }));
console.log("A full disk:", await runFailures(commits, { full: true }));
console.log("Power losses:", await runPowerLosses(1, commits, 5));
console.log("SIGKILL:", await runKills(1, kills));
