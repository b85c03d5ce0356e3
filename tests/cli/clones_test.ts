import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { F, G, H } from "../clones/support.ts";
import { Folder } from "../support/cli.ts";

const FILES = { "src/a.js": F(), "src/b.js": `\n${F("b")}`, "src/c.js": G() };

const pmatch = (folder, line, cwd) => folder.run(line.split(" "), { cwd });

async function assertStatuses(folder, expected) {
  const runs = Object.keys(expected).map(async (
    line,
  ) => [line, (await pmatch(folder, line)).status]);
  assertEquals(Object.fromEntries(await Promise.all(runs)), expected);
}

const pathsIn = ({ stdout }) => JSON.parse(stdout).fragments.map(({ path }) => path);

Deno.test("clones gives the same report from paths and from the database", async () => {
  using folder = new Folder(FILES);
  await pmatch(folder, "build src");
  const [text, read, stored, below] = await Promise.all([
    pmatch(folder, "clones src"),
    pmatch(folder, "clones src --format json"),
    pmatch(folder, "clones --format json"),
    pmatch(folder, "clones --format json", "src"),
  ]);
  assertMatch(text.stdout, /^src\/b\.js:2:1: lines 2-13 {2}\[total → totalb, /m);
  assertEquals([text.status, text.stderr], [0, ""]);
  assertEquals(stored, read);
  assertEquals([pathsIn(read), pathsIn(below)], [["src/a.js", "src/b.js"], ["a.js", "b.js"]]);
});

Deno.test("clones fails a gate on any finding, or over a threshold", async () => {
  using folder = new Folder(FILES);
  await assertStatuses(folder, {
    "clones src --exit-code --format html --out a.html": 1,
    "clones src --exit-code --min-lines 13": 0,
    "clones src --threshold 65": 1,
    "clones src --threshold 65.3%": 0,
  });
  assertStringIncludes(folder.read("a.html"), "1 clone group in 3 files");
});

Deno.test("a baseline passes a shift, and reports only a swap or a third copy", async () => {
  using folder = new Folder({ ...FILES, "src/d.js": G("d") });
  const gate = "clones src --format json --exit-code --baseline known.json";
  assertEquals((await pmatch(folder, `${gate} --update-baseline`)).status, 0);
  folder.write({ "src/a.js": `// moved\n\n${F("renamed")}` });
  const shifted = await pmatch(folder, gate);
  assertEquals([shifted.status, shifted.stdout], [0, ""]);
  assertStringIncludes(shifted.stderr, "0 new findings");
  folder.write({ "src/e.js": F("e") });
  const third = await pmatch(folder, gate);
  assertEquals([third.status, pathsIn(third).length], [1, 3]);
  folder.write({ "src/a.js": H(), "src/b.js": H("b") });
  const swapped = await pmatch(folder, gate.replace(" --exit-code", ""));
  assertEquals([swapped.status, pathsIn(swapped)], [1, ["src/a.js", "src/b.js"]]);
});

Deno.test("check and scan have the same gates and reports", async () => {
  using folder = new Folder({ ...FILES, "new.js": G("n") + H(), "own.js": H(), "bad.js": G("x") });
  await Promise.all(["build src", "dict bad.js --out d"].map((line) => pmatch(folder, line)));
  await assertStatuses(folder, {
    "check new.js --baseline check.json --update-baseline --format html --out a.html": 0,
    "scan src --dict d --baseline scan.json --update-baseline": 0,
    "check new.js --exit-code --format sarif --out check.sarif": 1,
    "scan src --dict d --exit-code --format sarif --out scan.sarif": 1,
    "check new.js own.js --threshold 50": 1,
    "check own.js --exit-code --threshold 0": 0,
  });
  await assertStatuses(folder, {
    "check new.js --baseline check.json": 0,
    "check new.js bad.js --baseline check.json": 1,
    "scan src --dict d --baseline scan.json": 0,
    "scan src new.js --dict d --baseline scan.json": 1,
  });
  for (const name of ["check.sarif", "scan.sarif"]) {
    assertEquals(JSON.parse(folder.read(name)).runs[0].results.length, 1);
  }
  assertStringIncludes(folder.read("a.html"), "1 copied stretch in 1 file");
});

Deno.test("a mistake is one line and status 2", async () => {
  using folder = new Folder(FILES);
  const mistakes = {
    "clones src --threshold 101": "percentage",
    "clones src --update-baseline": "--baseline FILE",
    "clones src --baseline none.json": "--update-baseline",
    "clones --exclude src": "needs a PATH",
    "clones src --include *.py": "No files",
  };
  await Promise.all(
    Object.entries(mistakes).map(([line, remedy]) =>
      folder.fails(line.split(" "), new RegExp(remedy))
    ),
  );
});

Deno.test("SARIF stays within what GitHub takes, or says that it does not", async () => {
  const copies = Array.from({ length: 120 }, (_, n) => [`copies/${n}.js`, "x = y + x;"]);
  using folder = new Folder({
    ...Object.fromEntries(copies),
    "s.js": "a",
    "long.js": "b;".repeat(5001),
  });
  await folder.ok(["dict", "s.js", "--out", "d"]);
  const [clones, scan] = await Promise.all([
    folder.run(["clones", "copies", "--all", "--min-tokens", "5", "--format", "sarif"]),
    folder.run(["scan", "long.js", "--dict", "d", "--format", "sarif"]),
  ]);
  const [{ relatedLocations, message }] = JSON.parse(clones.stdout).runs[0].results;
  assertEquals([relatedLocations.length, clones.stderr], [100, ""]);
  assertMatch(message.text, /119 more copies/);
  assertEquals(JSON.parse(scan.stdout).runs[0].results.length, 5001);
  assertMatch(scan.stderr, /5,001 results, and GitHub keeps only 5,000/);
});
