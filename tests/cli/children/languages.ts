/** Runs a command line, and then prints the languages that it loaded. */

import { main } from "../../../src/cli/main.ts";

await main(Deno.args);
const { LANGUAGES } = await import("../../../src/languages/registry.ts");
console.log(LANGUAGES.filter(({ syntax }) => syntax).map(({ name }) => name).join(" "));
