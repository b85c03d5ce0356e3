import { assert, assertEquals } from "@std/assert";
import { walkSync } from "@std/fs";
import { dirname, fromFileUrl, join, relative } from "@std/path";
import { VERSION } from "../../src/version.ts";

const ROOT = fromFileUrl(new URL("../..", import.meta.url));
const read = (path) => Deno.readTextFileSync(join(ROOT, path));

/** What a module imports: project files by their paths, and packages by their names. */
function importsOf(path, { onlyAtStart = false } = {}) {
  const code = read(path).replace(/\/\*[^]*?\*\//g, "");
  const pattern = onlyAtStart
    ? /^(?:import|export)(?! type)[^;]*? from "(.+)"/gm
    : /(?:^(?:import|export)[^;]*? from |\bimport\()"(.+?)"/gm;
  return Array.from(
    code.matchAll(pattern),
    ([, to]) => to.startsWith(".") ? join(dirname(path), to) : to,
  );
}

Deno.test("imports point down the list of folders in the tour", () => {
  const layers = Array.from(
    read("docs/architecture.md").matchAll(/^\| `src\/(\w+)\/`/gm),
    ([, name]) => name,
  );
  const layerOf = (path) =>
    path.split("/").length === 2 ? layers.length : layers.indexOf(path.split("/")[1]);
  for (const file of walkSync(join(ROOT, "src"), { exts: [".ts"] })) {
    const path = relative(ROOT, file.path);
    assert(layerOf(path) >= 0, `${path} is not in the tour`);
    for (const to of importsOf(path).filter((to) => to.endsWith(".ts"))) {
      assert(to.startsWith("src/") && layerOf(to) >= layerOf(path), `${path} imports ${to}`);
    }
  }
});

Deno.test("a search, and importing the library, load no slow package", () => {
  const loaded = new Set(["cli.ts", "src/cli/search.ts", "mod.ts"]);
  for (const path of loaded) {
    if (path.endsWith(".ts")) {
      importsOf(path, { onlyAtStart: true }).forEach((to) => loaded.add(to));
    }
  }
  assert(loaded.has("src/pbwt/lf.ts"));
  assertEquals([...loaded].filter((path) => !path.endsWith(".ts")), ["@std/cli/parse-args"]);
});

Deno.test("the manifests agree on every version", () => {
  const deno = JSON.parse(read("deno.json")), npm = JSON.parse(read("package.json"));
  assertEquals([deno.version, npm.version], [VERSION, VERSION]);
  const servers = JSON.parse(read("src/servers/protocols/deno.json"));
  assertEquals(servers.imports["@std/cli/parse-args"], deno.imports["@std/cli/parse-args"]);
  for (const specifier of Object.values(deno.imports)) {
    const [, name, version] = /^npm:(.[^@]+)@([^/]+)/.exec(specifier);
    if (name !== "fast-check") assertEquals(npm.optionalDependencies[name], version, name);
  }
});

Deno.test("no circle of imports runs through the languages, even of types", () => {
  const visit = (path, trail) => {
    assert(!trail.includes(path), [...trail, path].join(" imports "));
    for (const to of importsOf(path)) visit(to, [...trail, path]);
  };
  visit("src/languages/registry.ts", []);
});

Deno.test("Deno has no server's package to fetch before another command", () => {
  const { imports } = JSON.parse(read("src/servers/protocols/deno.json"));
  const own = Object.keys(imports).filter((name) => !name.startsWith("@std/"));
  assert(own.length > 0);
  assertEquals(own.filter((name) => read("deno.lock").includes(name)), []);
});
