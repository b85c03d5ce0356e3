/** `deno test --doc` runs the docs' TypeScript, and the benchmark the README's commands on the JDK. */

import { assert, assertStringIncludes } from "@std/assert";
import { existsSync } from "@std/fs";
import { dirname, fromFileUrl, join } from "@std/path";
import { Folder } from "../support/cli.ts";
import { runExamples } from "../support/examples.ts";

const ROOT = fromFileUrl(new URL("../..", import.meta.url));
const DOCS = Array.from(Deno.readDirSync(join(ROOT, "docs")), ({ name }) => `docs/${name}`)
  .filter((page) => page.endsWith(".md")).sort();
const read = (page) => Deno.readTextFileSync(join(ROOT, page));

for (const page of DOCS.filter((page) => read(page).includes("```console"))) {
  Deno.test(`the commands in ${page} print what it shows`, async () => {
    using folder = new Folder();
    assert(await runExamples(page, folder.path) > 0);
  });
}

Deno.test("every link leads to a file, and the README lists every page", () => {
  for (const page of ["README.md", ...DOCS]) {
    for (const [, target] of read(page).matchAll(/\]\(([^)#:]+)(?:#[^)]*)?\)/g)) {
      assert(existsSync(join(ROOT, dirname(page), target)), `${page} links to ${target}`);
    }
    if (page !== "README.md") assertStringIncludes(read("README.md"), `(${page})`);
  }
});
