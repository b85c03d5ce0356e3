import { assert, assertEquals, assertMatch } from "@std/assert";
import { copySync, existsSync } from "@std/fs";
import { fromFileUrl } from "@std/path";
import { denoArguments, Folder } from "../support/cli.ts";
import { Cluster, NODES } from "./cluster.ts";

const at = (path) => fromFileUrl(new URL(path, import.meta.url));

const QUERIES = [
  ["find", "--stored", "for (let i = 0; i < n; i++) { ... }"],
  ["find", "Math.min(x, y)", "src"],
  ["search", "a = b + c;"],
  ["check", "src/pbwt/lf.ts"],
  ["similar", "--to", "src/pbwt/lf.ts", "--stored"],
];

Deno.test("a job array on two nodes", async (test) => {
  using folder = new Folder();
  await using cluster = await Cluster.start();
  copySync(at("../../src"), folder.at("src"));
  for (const name of ["pbwt/lf", "pbwt/column", "succinct/bit_vector", "format/container"]) {
    const copy = folder.read(`src/${name}.ts`).replace(/\blo\b/g, "low").replace("return", "yield");
    folder.write({ [`src/${name}_copy.ts`]: copy });
  }
  const submit = (args, preload = []) =>
    cluster.run([at("../../docs/slurm.sh"), "--memory", "500m", ...args], {
      cwd: folder.path,
      env: { PMATCH: [Deno.execPath(), ...denoArguments([], ["-A", ...preload])].join(" ") },
    });
  const compareWithOneBuild = async (...databases) => {
    await folder.ok(["build", "src", "--db", "single"]);
    for (const query of QUERIES) {
      const expected = await folder.ok([...query, "--db", "single"]);
      assertMatch(expected, /\.ts:\d+/);
      for (const flags of databases) assertEquals(await folder.ok([...query, ...flags]), expected);
    }
  };

  await test.step("with a task killed and requeued, it answers as a single build", async () => {
    await submit(["--similar", "4", "index", "src"], ["--preload", at("stall.ts")]);
    await cluster.until("share 1 stalls", () => existsSync(folder.at("stalled")));
    Deno.kill(Number(folder.read("stalled")), "SIGKILL");
    await cluster.drain();

    const jobs = await cluster.jobs(), builds = jobs.filter((job) => /build/.test(job.JobName));
    assertEquals(jobs.map((job) => job.JobState), Array(10).fill("COMPLETED"));
    assertEquals(builds.filter((job) => job.Restarts !== "0").map((job) => job.ArrayTaskId), ["1"]);
    assertEquals(new Set(builds.map((job) => job.NodeList)), new Set(NODES));
    const shares = [0, 1, 2, 3].flatMap((index) => ["--db", `index/share-${index}-of-4`]);
    await compareWithOneBuild(["--db", "index/all"], shares);
    await folder.ok(["verify", "--db", "index/all"]);
    const similar = await folder.ok(["similar", "--stored", "--db", "single", "--format", "json"]);
    assert(similar.includes("column_copy.ts"));
    assertEquals(folder.read("index/similar.json"), similar);
  });

  await test.step("the next night's run reads only what changed", async () => {
    Deno.removeSync(folder.at("index/logs"), { recursive: true });
    Deno.renameSync(folder.at("src/pbwt/lf_copy.ts"), folder.at("src/pbwt/lf_moved.ts"));
    await submit(["4", "index", "src"]);
    await cluster.drain();
    const logs = [0, 1, 2, 3].map((index) => folder.read(`index/logs/build-${index}.log`)).join("");
    assertEquals(logs.match(/[1-9]\d* (added|changed|removed)/g).sort(), ["1 added", "1 removed"]);
    await compareWithOneBuild(["--db", "index/all"]);
  });

  await test.step("after a task that fails, nothing is merged", async () => {
    await submit(["2", "failed", "no-such-folder"]);
    await cluster.drain();
    assertMatch(folder.read("failed/logs/build-0.log"), /no-such-folder/);
    assert(!existsSync(folder.at("failed/all")));
  });
});
