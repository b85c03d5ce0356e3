import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { clonesReport, scanReport } from "../../src/report/adapters.ts";
import { gitlab } from "../../src/report/gitlab.ts";
import { markdown } from "../../src/report/markdown.ts";
import { checkOverwrite } from "../../src/sources/overwrite.ts";
import { F } from "../clones/support.ts";
import { Folder } from "../support/cli.ts";
import { DRIVER, joined, ODD_PATH, sampleClones, sampleScan } from "./samples.ts";

Deno.test("Code Quality has the fields that GitLab reads, and no fingerprint twice", () => {
  const matches = sampleScan(), issues = JSON.parse(joined(gitlab(scanReport(matches))));
  assertEquals(new Set(matches.map(({ fingerprint }) => fingerprint)).size, 1);
  assertEquals(new Set(issues.map(({ fingerprint }) => fingerprint)).size, 3);
  const clones = sampleClones();
  assertEquals(JSON.parse(joined(gitlab(clonesReport(clones))))[0], {
    check_name: "pmatch/clone",
    description: "This code (75 tokens) has 2 more copies: lib/b.js:2, lib/c.js:1.",
    fingerprint: `clone-${clones.groups[0].fingerprint}`,
    severity: "minor",
    location: { path: ODD_PATH, lines: { begin: 1, end: 12 } },
  });
  assertEquals(JSON.parse(joined(gitlab(scanReport([])))), []);
});

Deno.test("Markdown fits in a comment, and counts what it leaves out", () => {
  const matches = Array(3000).fill(sampleScan()[1]), text = joined(markdown(scanReport(matches)));
  assert(text.length <= 65_536);
  const [, last, left] = /\n(\d+)\. .*\n\n([\d,]+) more findings would not fit/.exec(text);
  assertEquals(Number(last) + Number(left.replace(",", "")), 3000);
  assertMatch(joined(markdown(scanReport(matches), { isWhole: true })), /\n3000\. .*\n$/);
});

Deno.test("in a CI job, paths start at the repository's top and link to its commit", async () => {
  using folder = new Folder({ "src/a (1).js": F(), "src/b.js": F("2") });
  const run = (format, env) =>
    folder.ok(["similar", folder.at("src"), "--format", format], { cwd: "src", env });
  const none = { GITHUB_WORKSPACE: "", GITHUB_SHA: "" };
  const [quality, summary] = await Promise.all([
    run("gitlab", { ...none, CI_PROJECT_DIR: folder.path }),
    run("markdown", {
      GITHUB_WORKSPACE: folder.path,
      GITHUB_SERVER_URL: "https://example.test",
      GITHUB_REPOSITORY: "o/r",
      GITHUB_SHA: "abc",
    }),
  ]);
  assertEquals(JSON.parse(quality)[0].location.path, "src/a (1).js");
  assertStringIncludes(summary, "](<https://example.test/o/r/blob/abc/src/a%20(1).js#L1-L12>)");
});

Deno.test("a slip's fix is a diff, and a report for CI is known as one", async () => {
  using folder = new Folder({ "a.c": DRIVER });
  await folder.ok(["slips", "--format", "markdown", "--out", "report"]);
  assertMatch(folder.read("report"), /```diff\n- dev.*rx_flags.*\n\+ dev.*tx_flags.*\n```\n$/);
  for (
    const report of [[], sampleScan()].flatMap((matches) =>
      [markdown, gitlab].map((format) => joined(format(scanReport(matches))))
    )
  ) {
    folder.write({ report });
    assertEquals(checkOverwrite(folder.at("report"), "report").kind, "report");
  }
});
