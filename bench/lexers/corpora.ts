/** The real code that the lexers are compared on. */

import { join } from "@std/path";
import { languageOfPath } from "../../src/languages/registry.ts";
import { debianPackage, jdkSource, npmSource } from "../fetch.ts";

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
};

export const LANGUAGE_NAMES: string[] = Object.keys(SOURCES);

/** Larger files are left out, so that no generated table makes up a sample. */
const LARGEST_FILE = 300_000;

/** The paths of about `bytes` of a language, evenly spread over its sources in path order. */
export async function sample(language: string, bytes: number): Promise<string[]> {
  const paths: string[] = [];
  for (const { fetch, folder } of SOURCES[language]) {
    const files = [...filesUnder(join(await fetch(), folder))]
      .filter((path) => languageOfPath(path)?.name === language).sort()
      .map((path) => ({ path, size: Deno.statSync(path).size }))
      .filter(({ size }) => size <= LARGEST_FILE);
    const total = files.reduce((sum, { size }) => sum + size, 0);
    const share = bytes / SOURCES[language].length / total;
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

/** The regular files in a folder and below. */
export function* filesUnder(folder: string): Generator<string> {
  for (const entry of Deno.readDirSync(folder)) {
    if (entry.isDirectory) yield* filesUnder(join(folder, entry.name));
    else if (entry.isFile) yield join(folder, entry.name);
  }
}
