/** The real code that the weights are fitted to. */

import { basename, join } from "@std/path";
import { diskScope } from "../../../src/segment/scope.ts";
import type { SourceFile } from "../../../src/sources/load.ts";
import { cached, debianPackage, jdkSource, npmSource, run } from "../../fetch.ts";

const LINUX = "linux-source-6.1=6.1.170-3";
/** Of Linux, one file in so many is read, and those with a verdict. */
const LINUX_SHARE = 12;

/** Packages, each with some folders. */
const NPM = {
  native: `react-native@0.81.6 ., expo-modules-core@3.0.30 ., eslint@9.39.5 lib`,
  scripts:
    `three@0.160.0 src examples/jsm, phaser@3.70.0 src, echarts@5.4.3 lib, webpack@5.89.0 lib,
    monaco-editor@0.45.0 esm/vs/base esm/vs/editor esm/vs/platform, @cesium/engine@6.2.0 Source,
    vega-lite@5.16.3 src, mongodb@6.3.0 src, effect@3.22.6 src, @plone/volto@18.33.1 src`,
};
const DEBIAN = {
  python: "django matplotlib networkx numpy pandas scipy sympy twisted".split(" ")
    .map((name) => `python3-${name} usr/lib/python3`).join(),
  go: `golang-1.19-src usr/share/go-1.19/src, golang-github-docker-docker-dev usr/share,
    golang-etcd-server-dev usr/share, golang-gvisor-gvisor-dev usr/share`,
  rust: "rust-src usr/src/rustc-1.63.0/compiler usr/src/rustc-1.63.0/library",
};

/** Each corpus by name, with its files. `judged` holds the names of the files that have a verdict. */
export async function* corpora(judged: Set<string>): AsyncGenerator<[string, SourceFile[]]> {
  for (const [lists, fetch] of [[NPM, npmSource], [DEBIAN, debianPackage]] as const) {
    for (const [name, list] of Object.entries(lists)) {
      const paths: string[] = [];
      for (const [spec, ...folders] of list.split(",").map((item) => item.trim().split(" "))) {
        const root = await fetch(spec);
        paths.push(...folders.map((folder) => join(root, folder)));
      }
      yield [name, filesUnder(paths)];
    }
  }
  yield ["jdk", filesUnder([await jdkSource()])];
  const linux = filesUnder([await linuxSource()]);
  yield [
    "linux",
    linux.filter(({ path }, at) => at % LINUX_SHARE === 0 || judged.has(basename(path))),
  ];
}

export function filesUnder(paths: string[]): SourceFile[] {
  return [...diskScope(paths, {}).unindexed];
}

function linuxSource(): Promise<string> {
  return cached("linux-6.1.170", async (folder) => {
    const archive = join(await debianPackage(LINUX), "usr/src/linux-source-6.1.tar.xz");
    await run(["tar", "-xf", archive, "--strip-components=1", "--wildcards", "*.[ch]"], folder);
  });
}
