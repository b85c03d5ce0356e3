import { walkSync } from "@std/fs";
import { dirname, join } from "@std/path";
import { cached, debianPackage, run } from "../fetch.ts";

const PACKAGES = [
  "binutils-source",
  "gcc-11-source",
  "gcc-12-source",
  "gdb-source",
  "glibc-source",
  "golang-1.19-src",
  "golang-github-aws-aws-sdk-go-dev",
  "golang-github-azure-azure-sdk-for-go-dev",
  "libboost1.81-dev",
  "linux-source-6.1",
  "linux-source-6.12",
  "openjdk-17-source",
  "rust-web-src",
];
/** The archive in which a package ships its source. */
const ARCHIVE = /\/usr\/src\/([^/]+\/)?[^/]+\.tar\.xz$|\/lib\/src\.zip$/;

/** Over 4 GB of source from Debian, a folder for each package. */
export function debianSources(): Promise<string> {
  return cached("debian-sources", async (folder) => {
    for (const name of PACKAGES) {
      const root = await debianPackage(name), target = join(folder, name);
      const archives = [...walkSync(root, { match: [ARCHIVE], includeSymlinks: false })];
      if (archives.length === 0) await run(["cp", "-al", root, target], dirname(target));
      else Deno.mkdirSync(target);
      for (const { path } of archives) {
        await run(path.endsWith(".zip") ? ["unzip", "-q", path] : ["tar", "-xf", path], target);
      }
    }
  });
}
