/**
 * Fetches what the benchmarks need from Debian and npm, with their ordinary clients, into a cache
 * outside the repository: `$PMATCH_BENCH_CACHE`, or `pmatch-bench` in the temporary folder.
 */

import { existsSync } from "@std/fs";
import { basename, join, resolve } from "@std/path";
import { createHash } from "node:crypto";
import { tmpdir } from "node:os";

/** The folder that holds everything fetched. */
export function cacheFolder(): string {
  return resolve(Deno.env.get("PMATCH_BENCH_CACHE") || join(tmpdir(), "pmatch-bench"));
}

/** Unpacks a Debian package without installing it, and returns the folder that stands for `/`. */
export function debianPackage(name: string): Promise<string> {
  return cached(`debian-${name}`, async (folder) => {
    await run(["apt-get", "download", name], folder);
    const [archive] = Deno.readDirSync(folder);
    await run(["dpkg", "-x", archive.name, "."], folder);
    await Deno.remove(join(folder, archive.name));
  });
}

/** Unpacks the upstream archive of a Debian source package, with package lists of its own. */
export function debianSource(name: string): Promise<string> {
  return cached(`debian-source-${name}`, async (folder) => {
    const apt = join(folder, "apt"), parts = "/etc/apt/sources.list.d";
    await Deno.mkdir(join(apt, "lists/partial"), { recursive: true });
    const lists = [...Deno.readDirSync(parts)].map((entry) => join(parts, entry.name));
    for (const path of ["/etc/apt/sources.list", ...lists].filter((path) => existsSync(path))) {
      const sources = Deno.readTextFileSync(path).replace(/^(Types: )?deb(?=\s)/gm, "$1deb-src");
      await Deno.writeTextFile(join(apt, basename(path)), sources);
    }
    const options = [
      "Dir::Etc::SourceList=/dev/null",
      `Dir::Etc::SourceParts=${apt}`,
      `Dir::State::Lists=${apt}/lists`,
      `Dir::Cache=${apt}`,
    ].flatMap((option) => ["-o", option]);
    await run(["apt-get", ...options, "update"], apt);
    await run(["apt-get", ...options, "source", "--download-only", name], apt);
    const archive = [...Deno.readDirSync(apt)].find((entry) => entry.name.includes(".orig.tar."))!;
    await run(["tar", "-xf", join(apt, archive.name), "--strip-components=1"], folder);
    await Deno.remove(apt, { recursive: true });
  });
}

/** Installs npm packages, given as `name@version`, and returns the folder above `node_modules`. */
export function npmPackages(specs: string[]): Promise<string> {
  const digest = createHash("sha256").update(specs.join(" ")).digest("hex").slice(0, 12);
  return cached(`npm-install-${digest}`, async (folder) => {
    await Deno.writeTextFile(join(folder, "package.json"), '{ "private": true }\n');
    const flags = ["--save-exact", "--ignore-scripts", "--legacy-peer-deps", "--no-audit"];
    await run(["npm", "install", ...flags, ...specs], folder);
  });
}

/** Unpacks one npm package, given as `name@version`, without its dependencies. */
export function npmSource(spec: string): Promise<string> {
  return cached(`npm-${spec}`, async (folder) => {
    await run(["npm", "pack", "--silent", spec], folder);
    const [archive] = Deno.readDirSync(folder);
    await run(["tar", "-xzf", archive.name, "--strip-components=1"], folder);
    await Deno.remove(join(folder, archive.name));
  });
}

/** The sources of the JDK, a folder for each module. */
export function jdkSource(): Promise<string> {
  return cached("jdk-17", async (folder) => {
    const root = await debianPackage("openjdk-17-source");
    await run(["unzip", "-q", join(root, "usr/lib/jvm/openjdk-17/lib/src.zip")], folder);
  });
}

/** The cache's folder for `key`. It appears only once `fill` has succeeded. */
export async function cached(
  key: string,
  fill: (folder: string) => Promise<void>,
): Promise<string> {
  const folder = join(cacheFolder(), key.replaceAll("/", "+"));
  if (existsSync(folder)) return folder;
  console.error(`Fetching ${key}`);
  await Deno.mkdir(cacheFolder(), { recursive: true });
  const partial = await Deno.makeTempDir({ dir: cacheFolder(), prefix: "partial-" });
  try {
    await fill(partial);
    await Deno.rename(partial, folder);
  } catch (error) {
    await Deno.remove(partial, { recursive: true });
    throw error;
  }
  return folder;
}

/** Runs a program in `cwd`, and throws with its error output if it fails. */
export async function run([program, ...args]: string[], cwd: string): Promise<void> {
  const { success, stderr } = await new Deno.Command(program, { args, cwd }).output();
  if (success) return;
  throw new Error(`${program} ${args.join(" ")} failed:\n${new TextDecoder().decode(stderr)}`);
}
