/** The command lines of the tools that pmatch is measured beside. Native programs run directly. */

import { fromFileUrl, join } from "@std/path";
import type { Corpus } from "./corpus.ts";
import { cached, debianPackage, npmPackages, run } from "./fetch.ts";

const PLATFORM = `linux-${Deno.build.arch === "x86_64" ? "x64" : "arm64"}-gnu`;

export function jscpd(folder: string): Promise<string[]> {
  return jscpdWith("-k 50 -l 1 -m weak --ignore-identifiers=consistent", folder);
}

/** Compares functions too, at its default ratio of 0.8. It writes no report. */
export function jscpdSimilarity(folder: string): Promise<string[]> {
  return jscpdWith("--similarity", folder);
}

async function jscpdWith(settings: string, folder: string): Promise<string[]> {
  const program = join(
    await npmPackages(["jscpd@5.4.3"]),
    `node_modules/jscpd-${PLATFORM}/bin/jscpd`,
  );
  return [program, ...`${settings} -z 100mb -r silent`.split(" "), folder];
}

/** Finds duplicates in JavaScript and TypeScript, whatever their names. It keeps no cache. */
export async function fallow(folder: string): Promise<string[]> {
  const modules = join(await npmPackages(["fallow@3.3.0"]), "node_modules");
  const program = join(modules, `@fallow-cli/${PLATFORM}/fallow`);
  return [program, "dupes", "--mode", "semantic", "--no-cache", "--root", folder];
}

/** Searches for a snippet whose names are metavariables. It prints a line for each match. */
export async function astGrep(corpus: Corpus, snippet: string, folder: string): Promise<string[]> {
  const symbols = corpus.read(snippet);
  const pattern = Array.from(
    symbols,
    (symbol) => symbol & 1 ? `$N${symbols.indexOf(symbol)}` : corpus.spelling(symbol),
  );
  return await astGrepPattern(pattern.join(" "), corpus.language, folder);
}

/** Searches for one of ast-grep's own patterns. It prints a line of JSON for each match. */
export async function astGrepPattern(
  pattern: string,
  language: string,
  folder: string,
): Promise<string[]> {
  const modules = join(await npmPackages(["@ast-grep/cli@0.51.3"]), "node_modules");
  const program = join(modules, `@ast-grep/cli-${PLATFORM}/ast-grep`);
  return [program, "run", "--lang", language, "--json=stream", `--pattern=${pattern}`, folder];
}

/** Searches for a snippet as a PCRE with back-references. It prints a line for each match. */
export async function ripgrep(corpus: Corpus, snippet: string, folder: string): Promise<string[]> {
  const names: number[] = [];
  const pattern = Array.from(corpus.read(snippet), (symbol) => {
    if ((symbol & 1) === 0) return RegExp.escape(corpus.spelling(symbol));
    if (names.includes(symbol)) return `\\g{${names.indexOf(symbol) + 1}}\\b`;
    names.push(symbol);
    return "([A-Za-z_$][\\w$]*+)";
  });
  const program = join(await debianPackage("ripgrep"), "usr/bin/rg");
  return [
    program,
    "--pcre2",
    "--multiline",
    "--only-matching",
    "--replace=found",
    pattern.join("\\s*"),
    folder,
  ];
}

/** Compiles `sdsl.cpp`, and returns the program. It needs g++. */
export async function sdsl(): Promise<string> {
  const source = fromFileUrl(new URL("sdsl.cpp", import.meta.url));
  const folder = await cached(`sdsl-${Deno.statSync(source).size}`, async (folder) => {
    const roots = [];
    for (const name of ["libsdsl-dev", "libdivsufsort-dev"]) roots.push(await debianPackage(name));
    const archive = join(roots[0], `usr/lib/${Deno.build.arch}-linux-gnu/libsdsl.a`);
    const includes = roots.flatMap((
      root,
    ) => [`-I${root}/usr/include`, `-I${root}/usr/include/${Deno.build.arch}-linux-gnu`]);
    await run([
      "g++",
      "-O3",
      "-march=native",
      "-DNDEBUG",
      ...includes,
      source,
      archive,
      "-o",
      "sdsl",
    ], folder);
  });
  return join(folder, "sdsl");
}
