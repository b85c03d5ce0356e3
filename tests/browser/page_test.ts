import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { chromium } from "playwright-core";
import { checkHtml, clonesHtml } from "../report/formats.ts";
import { clonesOfFiles, F, G, H } from "../clones/support.ts";
import { joined, sampleCheck, sampleClones } from "../report/samples.ts";
import { Folder } from "../support/cli.ts";

function findChromium() {
  const named = Deno.env.get("CHROMIUM");
  if (named) return named;
  for (const folder of Deno.env.get("PATH").split(":")) {
    for (const name of ["chromium", "chromium-browser", "google-chrome"]) {
      try {
        if (Deno.statSync(`${folder}/${name}`).isFile) return `${folder}/${name}`;
      } catch { /* Try the next. */ }
    }
  }
  throw new Error("Chromium is not on PATH; install it, or set CHROMIUM");
}

/** Opens a report, runs `check`, and fails on any script error, dialog or further request. */
function pageTest(name, report, check) {
  Deno.test({ name, sanitizeOps: false, sanitizeResources: false }, async () => {
    using folder = new Folder({ "report.html": joined(report()) });
    const browser = await chromium.launch({
      executablePath: findChromium(),
      args: ["--disable-gpu", "--disable-quic"],
    });
    try {
      const page = await browser.newPage(), events = [];
      for (const event of ["pageerror", "dialog", "request", "console"]) {
        page.on(event, (detail) => events.push(event === "request" ? event : String(detail)));
      }
      await page.goto(`file://${folder.path}/report.html`);
      await check(page, async (selector) => {
        await page.waitForSelector("[aria-busy=true]", { state: "detached" });
        return await page.locator(selector).allTextContents();
      });
      assertEquals(events, ["request"]);
    } finally {
      await browser.close();
    }
  });
}

const FIRST = "article:first-child";

pageTest(
  "fragments lie side by side, as text",
  () => clonesHtml(sampleClones()),
  async (page, texts) => {
    assertEquals(await texts("h3"), ["#1 · 3 copies of 75 tokens", "#2 · 2 copies of 74 tokens"]);
    assertStringIncludes((await texts(".code"))[0], "</script><!--<img src=x onerror=");
    assertEquals([await page.title(), await page.locator("img").count()], ["Clones · pmatch", 0]);
    const cells = await texts(`${FIRST} .code > div`);
    assertEquals(cells.slice(4, 8), ["2", "  let __proto__ = 0;", "3", "  let sum = 0;"]);
    assertEquals(cells.slice(8, 12), ["", "", "4", "  // a remark"]);
    assertEquals(cells[13], cells[15]);
    const [left, right] = await Promise.all(
      [2, 4].map((cell) => page.locator(`${FIRST} .code > :nth-child(${cell})`).boundingBox()),
    );
    assert(left.y === right.y && left.x + left.width <= right.x);
  },
);

pageTest(
  "each renamed name has one colour on both sides",
  () => clonesHtml(sampleClones()),
  async (page) => {
    await page.locator(`${FIRST} select`).last().selectOption("2");
    const [left, right] = await Promise.all(
      ["4n + 2", "4n"].map((side) =>
        page.locator(`${FIRST} .code > :nth-child(${side}) mark`).evaluateAll((marks) =>
          marks.map((mark) => [mark.textContent, getComputedStyle(mark).backgroundColor])
        )
      ),
    );
    assertEquals(left.map(([, color]) => color), right.map(([, color]) => color));
    const distinct = (items) => new Set(items).size;
    assertEquals(distinct(left.map(([name]) => name)), 6);
    assertEquals([distinct(left.map(([, color]) => color)), distinct(left.map(String))], [6, 6]);
  },
);

pageTest(
  "files are ranked, and findings are filtered",
  () => clonesHtml(sampleClones()),
  async (page, texts) => {
    assertEquals((await texts("#files small")).map((text) => parseInt(text)), [75, 75, 75, 74, 74]);
    await page.locator("#files button").first().click();
    assertEquals(await texts("#count"), ["1 of 2 findings"]);
    await page.fill("#path", "SRC/");
    assertEquals(await texts("h3"), ["#2 · 2 copies of 74 tokens"]);
    assertEquals((await texts("#files li")).length, 2);
    await page.fill("#copies", "3");
    assertEquals(await texts("#count"), ["0 of 2 findings"]);
  },
);

pageTest(
  "a check shows each stretch beside a source",
  () => checkHtml(sampleCheck()),
  async (_, texts) => {
    assertEquals(await texts("#files small"), ["75 tokens, 50.0%"]);
    assertEquals(await texts(".renaming mark"), ["__proto__ → sum"]);
    assertStringIncludes((await texts(".places > div"))[1], "lib/b.js:2");
  },
);

pageTest("an empty report opens", () => clonesHtml(clonesOfFiles({})), async (_, texts) => {
  assertEquals(await texts("#count"), ["0 of 0 findings"]);
});

function hugeReport() {
  const report = clonesOfFiles({ "a.js": F(), "b.js": F("2") }), { fragments } = report.groups[0];
  const groups = Array.from({ length: 50_000 }, (_, group) => ({
    fragments: fragments.map((fragment) => ({ ...fragment, path: `${group}/${fragment.path}` })),
  }));
  return clonesHtml({ ...report, groups });
}

pageTest("of 50,000 groups, only those in view are drawn", hugeReport, async (page, texts) => {
  assertEquals([await texts("#count"), (await texts("h3")).length], [
    ["50,000 of 50,000 findings"],
    20,
  ]);
  await page.click("#more-findings");
  assertEquals((await texts("h3")).length, 40);
  await page.fill("#path", "49999/");
  assertEquals(await texts(".places > div"), ["49999/a.js:1", "49999/b.js:1"]);
});

pageTest("long comments and long code are folded until asked for", () => {
  const text = F().replace("  for", "  // remark\n".repeat(20) + "  for") + G() + H();
  return clonesHtml(clonesOfFiles({ "a.js": text, "b.js": text }));
}, async (page, texts) => {
  assertEquals(await texts(".code button"), ["⋯ 17 lines with no names", "⋯ 10 more lines"]);
  for (let fold = 0; fold < 2; fold++) await page.locator(".code button").first().click();
  assertEquals((await texts(".left")).map(Number), Array.from({ length: 52 }, (_, i) => i + 1));
});
