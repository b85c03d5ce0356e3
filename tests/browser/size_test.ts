import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { clonesReport } from "../../src/report/adapters.ts";
import { html } from "../../src/report/html/page.ts";
import { toBytes } from "../../src/utf8.ts";
import { joined } from "../report/samples.ts";
import { pageTest } from "./support.ts";

/** Text that compresses far worse than code. Each seed gives another. */
function noise(seed, lines) {
  const word = () => ((seed = Math.imul(seed, 1103515245) + 12345 >>> 0) >>> 4).toString(36);
  return Array.from({ length: lines }, () => `${word()} ${word()} ${word()}\n`).join("");
}

/** 10,000 groups of five copies, in 50,000 files of 100 MB. */
function hugePage() {
  const copied = (group) => noise(group + 1, 20);
  const groups = Array.from({ length: 10_000 }, (_, group) => ({
    tokens: 60,
    fingerprint: `group${group}`,
    fragments: Array.from({ length: 5 }, (_, copy) => ({
      path: `part${group % 97}/${group}/${copy}.txt`,
      start: { line: 81, column: 1 },
      end: { line: 101, column: 1 },
      text: copied(group),
      parameters: [],
    })),
  }));
  const files = groups.flatMap(({ fragments }) =>
    fragments.map(({ path }) => ({ path, tokens: 300, duplicatedTokens: 60 }))
  );
  const summary = {
    files: files.length,
    tokens: 5,
    duplicatedTokens: 1,
    lines: 5,
    duplicatedLines: 1,
  };
  const versions = (path) => {
    const [, group, copy] = path.match(/\d+/g).map(Number);
    return [toBytes(noise(-5 * group - copy - 1, 80) + copied(group))];
  };
  return joined(html(clonesReport({ groups, files, summary }), { versions, languageOf() {} }));
}

pageTest(
  "10,000 findings take under 15 MB, and each can be read",
  {},
  hugePage,
  async ({ page, texts, press, html }) => {
    assert(toBytes(html).length < 15e6);
    assertEquals(await texts("#count"), ["10,000"]);
    await press("o");
    assertEquals(await texts("a.files"), ["Whole files"]);
    assert((await texts("aside li")).length < 40);
    await page.locator("aside").evaluate((list) => list.scrollTop = list.scrollHeight);
    await page.click("[data-index='9999']");
    assertStringIncludes((await texts(".row .right")).join("\n"), noise(10_000, 20).trim());
  },
);
