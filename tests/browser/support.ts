import { assertEquals } from "@std/assert";
import { chromium } from "playwright-core";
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

/**
 * Runs `check` on the page that `make` returns, or that pmatch writes if that is a command line.
 * Fails on any script error or dialog, and on any request but for the page.
 */
export function pageTest(name, files, make, check) {
  Deno.test({ name, sanitizeOps: false, sanitizeResources: false }, async () => {
    using folder = new Folder(files);
    const html = typeof make === "string"
      ? await folder.ok([...make.split(" "), "--format", "html"])
      : await make(folder);
    folder.write({ "report.html": html });
    const browser = await chromium.launch({
      executablePath: findChromium(),
      args: ["--disable-gpu", "--disable-quic"],
    });
    try {
      const page = await browser.newPage(), url = `file://${folder.path}/report.html`, faults = [];
      page.setDefaultTimeout(15_000);
      for (const event of ["pageerror", "dialog", "console"]) {
        page.on(event, (detail) => faults.push(String(detail)));
      }
      page.on("request", (request) => request.url() === url || faults.push(request.url()));
      const settle = async () => {
        await page.evaluate(() =>
          new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))
        );
        await page.waitForSelector("[aria-busy=true]", { state: "detached" });
      };
      const texts = async (selector) => {
        await settle();
        return await page.locator(selector).allTextContents();
      };
      const press = async (keys) => {
        for (const key of keys) await settle().then(() => page.keyboard.press(key));
      };
      /** The numbers of the lines that face each other, with 0 for none. */
      const rows = async () => {
        await settle();
        return await page.locator(".row:not(:has(.context))").evaluateAll((rows) =>
          rows.map(({ children }) =>
            Array.from(children, ({ dataset }) => dataset.line ?? 0).join(":")
          ).join(" ")
        );
      };
      await page.goto(url);
      await check({ page, texts, press, rows, html });
      assertEquals(faults, []);
    } finally {
      await browser.close();
    }
  });
}
