import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { F, G, H } from "../clones/support.ts";
import { DRIVER, ODD, ODD_PATH } from "../report/samples.ts";
import { pageTest } from "./support.ts";

const ORIGINAL = `function settle(orders, limit) {
  let total = 0; // é😀
  for (const order of orders) {
    if (order.amount > limit) report(order.id, order.amount, "too large");
    total += order.amount * rate(order.currency, order.date);
  }
  audit.record(total, orders.length, limit);
  return { total, mean: total / orders.length };
}
`;
const EDITED = `function close(bills, limit) {
  let total = 0;
  for (const order of bills) {
    // A remark.
    if (order.amount > limit) report(
      order.id,
      order.amount,
      'too large',
    );
    total += order.amount * rate(order.currency, order.date);
  }
  while (pending) await flush;
  audit.record(total, bills.length, limit);
  return { total, mean: total / bills.length };
}
`;
const PREAMBLE = Array.from({ length: 30 }, (_, line) => `// Line ${line + 1}\n`).join("");
const odd = (text) => text.replace('"skipped"', `"${ODD}\x03"`);
const TREE = {
  "app/a.js": F() + H(),
  "lib/b.js": `${H("2")}\nexport let other = 1;\n`,
  "lib/c.js": F("2"),
  "lib/old/d.js": F("3"),
  "tests/e.js": G(),
  "tests/f.js": G("2"),
};

pageTest(
  "statements face each other, with names and edits marked",
  { "a.js": ORIGINAL, "b.js": EDITED },
  "similar",
  async ({ page, texts, rows }) => {
    assertEquals(await rows(), "1:1 2:2 3:3 0:4 4:5 0:6 0:7 0:8 0:9 5:10 6:11 0:12 7:13 8:14 9:15");
    assertEquals(await texts(".renaming mark"), ["settle → close", "orders → bills"]);
    assertEquals(await texts(".code .left mark"), ["settle", ...Array(4).fill("orders")]);
    assertEquals(await texts(".edited"), ["  while (pending) await flush;"]);
    assertEquals(await texts(".code .comment"), ["// é😀", "// A remark."]);
    assertEquals(
      (await texts(".left .keyword")).join("").replaceAll(" ", ""),
      "functionletforconstifreturn",
    );
    const colours = await page.locator(".code mark").evaluateAll((marks) =>
      marks.map((mark) => getComputedStyle(mark).backgroundColor)
    );
    assertEquals(new Set(colours).size, 2);

    await page.setViewportSize({ width: 360, height: 700 });
    assertEquals(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    const [left, right] = await Promise.all(
      [".left", ".right"].map((side) => page.locator(`.row ${side}`).first().boundingBox()),
    );
    assert(left.y < right.y && left.x === right.x);
  },
);

pageTest(
  "functions that changed places still face each other",
  { "a.js": F() + H(), "b.js": H() + F() },
  "similar",
  async ({ page, texts, rows }) => {
    await rows();
    assertEquals(await texts(".left code"), await texts(".right code"));
    assert(await page.locator(".moved").count() > 0);
  },
);

pageTest(
  "context unfolds to the ends of the file",
  { "a.js": `${PREAMBLE}let first;\n${ORIGINAL}`, "b.js": ORIGINAL },
  "clones .",
  async ({ texts, press }) => {
    assertEquals(await texts(".left.context"), ["// Line 30", "let first;"]);
    assertEquals(await texts(".heads b"), ["in settle", "in settle"]);
    await press("ee");
    assertEquals((await texts(".left.context")).join("\n"), `${PREAMBLE}let first;`);
    assertEquals(await texts(".fold"), []);
  },
);

for (const command of ["similar", "clones ."]) {
  pageTest(
    `${command}: users' text stays text in every view`,
    { [ODD_PATH]: odd(F()).replaceAll("sum", "__proto__"), "lib/b.js": odd(F()) },
    command,
    async ({ page, texts, press }) => {
      for (const key of ["j", "f", "o"]) {
        await press(key);
        const [text] = await texts("main");
        assertStringIncludes(
          text,
          "<img src=x onerror='document.title=1'>\\u001b[31m\\u009b\\u202e",
        );
        assertEquals(await page.locator("img").count(), 0);
        if (key !== "o") assertStringIncludes(text, "[a]␃");
      }
      assertMatch(await page.title(), / · pmatch$/);
    },
  );
}

pageTest(
  "filters, keys and links survive a reload",
  TREE,
  "similar",
  async ({ page, texts, press }) => {
    const count = async () => (await texts("#count"))[0];
    assertEquals(await count(), "3");
    await page.check("[name=own]");
    assertEquals(await count(), "2 of 3");
    await page.fill("[name=not]", "B.js, nothing");
    assertEquals(await count(), "1 of 3");
    await press(["Escape", "l"]);
    const state =
      async () => [await count(), await texts("article h2"), await texts(".heads .path")];
    const before = await state();
    assertEquals(before[2], ["app/a.js:1–12", "lib/old/d.js:1–12"]);
    await page.reload();
    assertEquals(await state(), before);
    assertEquals(await page.inputValue("[name=not]"), "B.js, nothing");

    await press(["/", "t", "*", "f", ".", "Enter"]);
    assertEquals(await count(), "0 of 3");
    await page.click(".note a");
    await press("jjkx");
    assertMatch((await texts("article h2"))[0], /^#2 /);
    await page.reload();
    await page.check("[name=open]");
    assertEquals(await count(), "2 of 3");
  },
);

pageTest(
  "the overview leads to findings and to whole files",
  TREE,
  "similar",
  async ({ page, texts, press }) => {
    await press("o");
    assertEquals(await texts(".matrix bdi"), ["app/", "lib/*", "lib/old/", "tests/"]);
    assertEquals((await texts(".treemap .heat")).sort().join(" "), "a.js b.js c.js d.js e.js f.js");
    await page.locator(".matrix [title^='app/ ↔ lib/old/']").click();
    assertEquals([await texts("#count"), (await texts(".heads .path"))[1]], [
      ["1 of 3"],
      "lib/old/d.js:1–12",
    ]);
    await page.goBack();
    await page.locator(".ranking a", { hasText: "app/a.jslib/b.js" }).click();
    await page.reload();
    assertEquals(
      (await texts(".pane code")).join("\n") + "\n",
      TREE["app/a.js"] + TREE["lib/b.js"],
    );
    const shared = (await texts(".pane [data-part]")).join("\n");
    assert(
      shared.includes("class Stack ") && shared.includes("class Stack2") &&
        !shared.includes("for ("),
    );
    assertEquals(await page.locator(".ribbons path").count(), 1);
  },
);

pageTest("a check shows its sources from the database, and input that has no file", {
  "lib/b.js": `// Stored.\n${ORIGINAL}`,
}, async (folder) => {
  await folder.ok(["build", "lib"]);
  Deno.removeSync(folder.at("lib/b.js"));
  const stdin = ORIGINAL.replaceAll("total", "sum");
  return await folder.ok(["check", "-", "--format", "html"], { stdin });
}, async ({ texts }) => {
  assertEquals(await texts(".heads .path"), ["-:1–9", "lib/b.js:2–10"]);
  assertEquals(await texts(".renaming mark"), ["sum → total"]);
  assertEquals(await texts(".context"), ["// Stored."]);
});

pageTest(
  "text of no language is shown by its names",
  { "a.txt": "--\nxyzzy+yx-zxy\n", "b.txt": "abccb+ba-cab\n" },
  "clones . --alphabet chars --params abcxyz --min-tokens 10",
  async ({ texts }) => assertEquals(await texts(".renaming mark"), ["x → a", "y → b", "z → c"]),
);

pageTest("an empty report opens", { "a.js": F() }, "similar", async ({ texts, press }) => {
  await press("jlefx");
  assertEquals(await texts("main"), ["Nothing was found."]);
  await press("o");
  assertEquals(await texts("main"), ["Nothing was found."]);
});

pageTest(
  "submissions have their scores, their clusters and their code",
  {
    "class/ada/main.js": ORIGINAL + F(),
    "class/<b>ob.js": EDITED + F("2"),
    "class/cy.js": G() + H(),
    "class/di.js": "export const nothing = 1;\n",
    "class/empty/notes.txt": "None.",
  },
  "compare class",
  async ({ page, texts, press }) => {
    assertStringIncludes((await texts("#summary"))[0], "evidence for a person to read");
    assertStringIncludes((await texts(".panel"))[0], "empty: ");
    const totals = await page.locator(".histogram").evaluateAll((charts) =>
      charts.map(({ children }) =>
        Array.from(children).reduce((sum, bar) => sum + Number(bar.textContent), 0)
      )
    );
    assertEquals(totals, [4, 6]);
    assertEquals(await texts("figure text"), ["<b>ob.js", "ada"]);
    await page.locator("figure line").dispatchEvent("click");
    assertEquals(await texts("article h2"), ["#1 <b>ob.js ↔ ada"]);
    assert((await texts(".renaming mark")).includes("bills → orders"));
    await press("f");
    assertEquals(await texts(".head .path"), ["class/<b>ob.js", "class/ada/main.js"]);
    await press("o");
    await page.fill("#least", "100");
    assertEquals(await texts("figure"), []);
  },
);

pageTest(
  "a slip is outlined in its copy",
  { "a.c": DRIVER },
  "slips",
  async ({ texts, press, rows }) => {
    assertEquals([await rows(), await texts(".right mark.slip")], ["2:3", ["rx_flags"]]);
    assertEquals(await texts("aside b"), ["rx_flags → tx_flags"]);
    assert((await texts(".renaming mark")).includes("rx_size → tx_size"));
    await press("o");
    assertEquals(await texts(".ranking .figure"), ["1 finding"]);
  },
);

const LEAK = `int load(struct dev *dev, int n) {
  char *buf = kmalloc(n, GFP_KERNEL);
  int err = read_block(dev, buf, n);
  consume(dev, buf, n);
  return err;
}
`;

pageTest(
  "an unfixed place stands beside its fix",
  {
    "b.c": LEAK.replaceAll("buf", "data"),
    "fix.diff": "--- a/a.c\n+++ b/a.c\n@@ -1,6 +1,7 @@\n" +
      LEAK.replace(/^(?=.)/gm, " ").replace("   return", "+  kfree(buf);\n   return"),
  },
  "slips --patch fix.diff",
  async ({ texts }) => {
    assertEquals((await texts(".right.edited")).map((line) => line.trim()), ["kfree(data);"]);
    assertEquals(await texts(".left.edited"), []);
  },
);

pageTest("a remote pmatch writes its page with no leave to read its own files", {
  "a.js": ORIGINAL,
  "b.js": EDITED,
}, async (folder) => {
  const root = new URL("../../", import.meta.url);
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const headers = { "content-type": url.endsWith(".ts") ? "text/typescript" : "text/javascript" };
    return new Response(Deno.readFileSync(new URL(`.${new URL(url).pathname}`, root)), { headers });
  });
  const flags = [
    "--no-prompt",
    "--no-lock",
    "--allow-read=.",
    "--config",
    new URL("deno.json", root).pathname,
  ];
  const address = `http://127.0.0.1:${server.addr.port}`;
  const args = [
    "run",
    ...flags,
    `--reload=${address}`,
    `${address}/cli.ts`,
    "similar",
    "--format",
    "html",
  ];
  const { stdout, stderr, success } = await new Deno.Command(Deno.execPath(), {
    args,
    cwd: folder.path,
  }).output();
  assert(success, new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}, async ({ texts }) => assertEquals(await texts("a.files"), ["Whole files"]));
