import { assert, assertEquals } from "@std/assert";
import { denoArguments } from "./cli.ts";

/**
 * Runs the `console` blocks of a page in a shell, and returns how many commands they have. A command
 * that is shown without output may print anything.
 */
export async function runExamples(page, cwd) {
  const text = Deno.readTextFileSync(new URL(`../../${page}`, import.meta.url));
  const pmatch = [Deno.execPath(), ...denoArguments([])].map((word) => `'${word}'`).join(" ");
  const examples = [...text.matchAll(/^```console\n([^]*?)^```/gm)]
    .flatMap(([, block]) => [...block.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)]);
  for (const [, command, output] of examples) {
    const args = ["-c", `pmatch() { ${pmatch} "$@"; }; ${command}`];
    const { success, stdout, stderr } = await new Deno.Command("sh", { args, cwd }).output();
    assert(success, `${command}: ${new TextDecoder().decode(stderr)}`);
    if (output !== "") assertEquals(new TextDecoder().decode(stdout), output, command);
  }
  return examples.length;
}
