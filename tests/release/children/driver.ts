/**
 * Runs the steps in its argument, a JSON list, with the pmatch that it lies in. After each step's
 * output come a NUL, its status and another NUL. One process for all keeps the test quick.
 */

import { main } from "../../../src/cli/main.ts";
import * as gates from "./gates.ts";
import * as program from "./program.ts";

for (const [name, ...words] of JSON.parse(Deno.args[0])) {
  let status = 0;
  if (name === "program") console.log(JSON.stringify(await program[words[0]]()));
  else if (name === "gates") status = await gates[words[0]]();
  else if (name === "write") Deno.writeTextFileSync(words[0], words[1]);
  else if (name === "delete") Deno.removeSync(words[0]);
  else if (name === "cat") console.log(Deno.readTextFileSync(words[0]));
  else status = await main([name, ...words]);
  console.log(`\0${status}\0`);
}
