/**
 * The `pmatch` command. Run it with `--help` for the commands.
 *
 * @module
 */

import { main } from "./src/cli/main.ts";

if (import.meta.main) Deno.exit(await main(Deno.args));
