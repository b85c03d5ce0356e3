/** Runs the `console` blocks of the docs in a shell. `deno test --doc` runs the TypeScript ones. */

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { copySync, existsSync } from "@std/fs";
import { dirname, fromFileUrl, join } from "@std/path";
import { denoArguments, Folder } from "../support/cli.ts";

const ROOT = fromFileUrl(new URL("../..", import.meta.url));
const PAGES = [
  "README.md",
  ...Array.from(Deno.readDirSync(join(ROOT, "docs")), ({ name }) => `docs/${name}`),
];
const read = (page) => Deno.readTextFileSync(join(ROOT, page));

/** Each command, and what it prints. A command shown without output may print anything. */
function* examplesOf(page) {
  for (const [, block] of read(page).matchAll(/^```console\n([^]*?)^```/gm)) {
    for (const [, command, output] of block.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      yield { command, output };
    }
  }
}

for (
  const page of ["README.md", "docs/find.md", "docs/similar.md", "docs/cli.md", "docs/shards.md"]
) {
  Deno.test(`the commands in ${page} print what it shows`, async () => {
    using folder = new Folder();
    if (page === "README.md") copySync(join(ROOT, "src"), folder.at("src"));
    const pmatch = [Deno.execPath(), ...denoArguments([])].map((word) => `'${word}'`).join(" ");
    const examples = [...examplesOf(page)];
    assert(examples.length >= 3);
    for (const { command, output } of examples) {
      const args = ["-c", `pmatch() { ${pmatch} "$@"; }; ${command}`];
      const { success, stdout, stderr } = await new Deno.Command("sh", { args, cwd: folder.path })
        .output();
      assert(success, `${command}: ${new TextDecoder().decode(stderr)}`);
      if (output !== "") assertEquals(new TextDecoder().decode(stdout), output, command);
    }
  });
}

Deno.test("every link leads to a file, and the README lists every page", () => {
  for (const page of PAGES) {
    for (const [, target] of read(page).matchAll(/\]\(([^)#:]+)(?:#[^)]*)?\)/g)) {
      assert(existsSync(join(ROOT, dirname(page), target)), `${page} links to ${target}`);
    }
    if (page !== "README.md") assertStringIncludes(read("README.md"), `(${page})`);
  }
});
