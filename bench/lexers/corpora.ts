/** The real code that the lexers are compared on. */

import { join } from "@std/path";
import { languageOfPath, languageOfShebang } from "../../src/languages/registry.ts";
import { debianPackage, debianSource, jdkSource, npmSource } from "../fetch.ts";

/** A folder of a package. */
interface Source {
  fetch: () => Promise<string>;
  folder: string;
}

function npm(spec: string, folder: string): Source {
  return { fetch: () => npmSource(spec), folder };
}

function debian(name: string, folder: string): Source {
  return { fetch: () => debianPackage(name), folder };
}

const REACT_NATIVE = "react-native@0.81.6";

const SOURCES: Record<string, Source[]> = {
  javascript: [npm("@plone/volto@18.33.1", "src"), npm("eslint@9.39.5", "lib")],
  typescript: [npm("rxjs@7.8.2", "src"), npm("effect@3.22.6", "src")],
  tsx: [npm("ra-ui-materialui@5.15.7", "src")],
  python: [debian("libpython3.11-stdlib", "usr/lib/python3.11")],
  java: [{ fetch: jdkSource, folder: "." }],
  c: [debian("libstb-dev", "usr/include"), debian("linux-libc-dev", "usr/include/linux")],
  cpp: [debian("googletest", "usr/src"), npm(REACT_NATIVE, "ReactCommon")],
  csharp: [npm("react-native-windows@0.57.2", ".")],
  go: [debian("golang-1.19-src", "usr/share/go-1.19/src")],
  rust: [
    debian("rust-src", "usr/src/rustc-1.63.0/library"),
    debian("librust-syn-dev", "usr/share"),
  ],
  kotlin: [npm(REACT_NATIVE, "ReactAndroid"), npm("expo-modules-core@3.0.30", "android")],
  php: [
    debian("wordpress", "usr/share/wordpress"),
    debian("php-laravel-framework", "usr/share/php"),
  ],
  ruby: [debian("libruby3.1", "usr/lib/ruby"), debian("ruby-activerecord", "usr/share")],
  swift: [
    npm("lottie-ios@4.5.0", "."),
    npm("expo-modules-core@3.0.30", "ios"),
    npm("expo-updates@29.0.12", "ios"),
  ],
  scala: [{ fetch: () => debianSource("scala"), folder: "src" }],
  dart: [
    { fetch: () => debianSource("thrift"), folder: "." },
    { fetch: () => debianSource("flatbuffers"), folder: "." },
  ],
  lua: [
    debian("nmap-common", "usr/share"),
    debian("neovim-runtime", "usr/share"),
    debian("prosody", "usr/lib"),
  ],
  shell: [
    debian("resource-agents", "usr"),
    debian("dracut-core", "usr"),
    debian("libtool", "usr"),
    debian("git", "usr"),
  ],
  sql: [
    debian("postgresql-15", "usr/share"),
    debian("postgresql-15-partman", "usr/share"),
    debian("postgresql-15-pgtap", "usr/share"),
  ],
};

export const LANGUAGE_NAMES: string[] = Object.keys(SOURCES);

/** Larger files are left out, so that no generated table makes up a sample. */
const LARGEST_FILE = 300_000;

/**
 * The paths of about `bytes` of a language, evenly spread over its sources in path order. With
 * `own`, that folder is the only source.
 */
export async function sample(language: string, bytes: number, own?: string): Promise<string[]> {
  const paths: string[] = [];
  const sources = own ? [{ fetch: () => Promise.resolve(own), folder: "." }] : SOURCES[language];
  for (const { fetch, folder } of sources) {
    const files = [...filesUnder(join(await fetch(), folder))]
      .filter((path) => isOf(language, path)).sort()
      .map((path) => ({ path, size: Deno.statSync(path).size }))
      .filter(({ size }) => size <= LARGEST_FILE);
    const total = files.reduce((sum, { size }) => sum + size, 0);
    const share = bytes / sources.length / total;
    let allowance = 0;
    for (const { path, size } of files) {
      allowance += size * share;
      if (allowance <= 0) continue;
      allowance -= size;
      paths.push(path);
    }
  }
  return paths;
}

/** Most shell scripts have no extension. */
function isOf(language: string, path: string): boolean {
  const known = languageOfPath(path) ??
    (language === "shell" ? languageOfShebang(Deno.readFileSync(path)) : undefined);
  return known?.name === language;
}

/** The regular files in a folder and below. */
export function* filesUnder(folder: string): Generator<string> {
  for (const entry of Deno.readDirSync(folder)) {
    if (entry.isDirectory) yield* filesUnder(join(folder, entry.name));
    else if (entry.isFile) yield join(folder, entry.name);
  }
}
