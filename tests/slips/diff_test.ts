import { assertEquals, assertThrows } from "@std/assert";
import { PmatchError } from "../../mod.ts";
import { readDiff } from "../../src/slips/patch/diff.ts";
import { Folder } from "../support/cli.ts";
import { commit, git } from "../support/git.ts";

const brief = (diff) =>
  readDiff(diff).map(({ path, line, lines }) => [path, line, lines.join("|")]);

Deno.test("every way that git prints commits gives the same hunks", () => {
  const tail = "\n1\n2\n3\n4\n5\n6\n7\n8\n";
  using folder = new Folder({ "a.c": "one\n-- x\n", "old.c": `a${tail}`, 'é "q".c': "x\r\ny" });
  git(folder, "init", "--quiet");
  commit(folder);
  folder.write({ "a.c": "one\n++ y\n", "logo.png": new Uint8Array([0, 1, 2]) });
  commit(folder);
  git(folder, "mv", "old.c", "new.c");
  folder.write({ "new.c": `b${tail}`, 'é "q".c': "x\r\nz" });
  commit(folder);
  const expected = [
    ["a.c", 1, " one|--- x|+++ y"],
    ["new.c", 1, "-a|+b| 1| 2| 3"],
    ['é "q".c', 1, " x|-y|+z"],
  ];
  for (
    const words of [
      ["show", "HEAD~", "HEAD"],
      ["log", "--patch", "--stat", "--reverse", "--color", "HEAD~2.."],
      ["format-patch", "--stdout", "--binary", "HEAD~2"],
      ["diff", "--no-prefix", "HEAD~2"],
    ]
  ) {
    const diff = git(folder, ...words);
    assertEquals(brief(diff), expected, words.join(" "));
    assertEquals(brief(`\uFEFF${diff.replaceAll("\n", "\r\n")}`), expected, words.join(" "));
  }
});

Deno.test("diffs that were edited or mailed are read", () => {
  const head = "--- x.py.orig\t2020-01-01 00:00:00\n+++ x.py\t2020-01-02 00:00:00\n";
  // The empty line lost its space, and the counts are too low, or too high.
  assertEquals(brief(`${head}@@ -3,3 +3,3 @@\n a\n\n-b\n+c\n d\n\nThanks`), [[
    "x.py",
    3,
    " a| |-b|+c| d",
  ]]);
  assertEquals(brief(`${head}@@ -3,9 +3,9 @@\n-b\n+c\n${head}@@ -1 +1 @@\n-d\n+e\n`).length, 2);
  assertEquals(brief("@@ -1 +1 @@\n-b\n+c"), [["", 1, "-b|+c"]]);
  assertEquals(brief("--- a/gone.c\n+++ /dev/null\n@@ -1 +0,0 @@\n-b\n"), [["gone.c", 0, "-b"]]);
  assertEquals(brief("diff --git a/a b/b\nrename from a\nrename to b\n"), []);
  assertEquals(readDiff("@@@ -1,1 -1,1 +1,1 @@@\n- a\n -b\n++c\n")[0].isCombined, true);
});

Deno.test("other text is refused", () => {
  assertThrows(() => readDiff(" \n"), PmatchError, "The patch is empty");
  for (const text of ["int x;\n", "--- a\n+++ b\n", "1c1\n< a\n---\n> b\n"]) {
    assertThrows(() => readDiff(text), PmatchError, "not a unified diff");
  }
});
