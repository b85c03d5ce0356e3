import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { F, folderWith, G, H } from "../clones/support.ts";

const CLI = import.meta.resolve("../../cli.ts");
const CONFIG = `${import.meta.dirname}/../../deno.json`;
const FILES = { "src/a.js": F(), "src/b.js": `\n${F("b")}`, "src/c.js": G() };

/** Runs a command line, whose words hold no spaces, as a real process. */
async function pmatch(cwd, line) {
  const args = ["run", "-A", "--config", CONFIG, CLI, ...line.split(" ")];
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd }).output();
  const decoder = new TextDecoder();
  return { code, out: decoder.decode(stdout), err: decoder.decode(stderr) };
}

async function assertStatuses(cwd, expected) {
  const runs = Object.keys(expected).map(async (line) => [line, (await pmatch(cwd, line)).code]);
  assertEquals(Object.fromEntries(await Promise.all(runs)), expected);
}

const pathsIn = ({ out }) => JSON.parse(out).fragments.map(({ path }) => path);

Deno.test("clones gives the same report from paths and from the database", async () => {
  using folder = folderWith(FILES);
  await pmatch(folder.path, "build src");
  const [text, read, stored, below] = await Promise.all([
    pmatch(folder.path, "clones src"),
    pmatch(folder.path, "clones src --format json"),
    pmatch(folder.path, "clones --format json"),
    pmatch(`${folder.path}/src`, "clones --format json"),
  ]);
  assertMatch(text.out, /^src\/b\.js:2:1: lines 2-13 {2}\[total → totalb, /m);
  assertEquals([text.code, text.err], [0, ""]);
  assertEquals(stored, read);
  assertEquals([pathsIn(read), pathsIn(below)], [["src/a.js", "src/b.js"], ["a.js", "b.js"]]);
});

Deno.test("clones fails a gate on any finding, or over a threshold", async () => {
  using folder = folderWith(FILES);
  await assertStatuses(folder.path, {
    "clones src --exit-code --format html --out a.html": 1,
    "clones src --exit-code --min-lines 13": 0,
    "clones src --threshold 65": 1,
    "clones src --threshold 65.3%": 0,
  });
  assertStringIncludes(Deno.readTextFileSync(`${folder.path}/a.html`), "1 clone group in 3 files");
});

Deno.test("a baseline passes a shift, and reports only a swap or a third copy", async () => {
  using folder = folderWith({ ...FILES, "src/d.js": G("d") });
  const gate = "clones src --format json --exit-code --baseline known.json";
  assertEquals((await pmatch(folder.path, `${gate} --update-baseline`)).code, 0);
  folder.write({ "src/a.js": `// moved\n\n${F("renamed")}` });
  const shifted = await pmatch(folder.path, gate);
  assertEquals([shifted.code, shifted.out], [0, ""]);
  assertStringIncludes(shifted.err, "0 new findings");
  folder.write({ "src/e.js": F("e") });
  const third = await pmatch(folder.path, gate);
  assertEquals([third.code, pathsIn(third).length], [1, 3]);
  folder.write({ "src/a.js": H(), "src/b.js": H("b") });
  const swapped = await pmatch(folder.path, gate.replace(" --exit-code", ""));
  assertEquals([swapped.code, pathsIn(swapped)], [1, ["src/a.js", "src/b.js"]]);
});

Deno.test("check and scan have the same gates and reports", async () => {
  using folder = folderWith({ ...FILES, "new.js": G("n") + H(), "own.js": H(), "bad.js": G("x") });
  await Promise.all(["build src", "dict bad.js --out d"].map((line) => pmatch(folder.path, line)));
  await assertStatuses(folder.path, {
    "check new.js --baseline check.json --update-baseline --format html --out a.html": 0,
    "scan src --dict d --baseline scan.json --update-baseline": 0,
    "check new.js --exit-code --format sarif --out check.sarif": 1,
    "scan src --dict d --exit-code --format sarif --out scan.sarif": 1,
    "check new.js own.js --threshold 50": 1,
    "check own.js --exit-code --threshold 0": 0,
  });
  await assertStatuses(folder.path, {
    "check new.js --baseline check.json": 0,
    "check new.js bad.js --baseline check.json": 1,
    "scan src --dict d --baseline scan.json": 0,
    "scan src new.js --dict d --baseline scan.json": 1,
  });
  const read = (name) => Deno.readTextFileSync(`${folder.path}/${name}`);
  for (const name of ["check.sarif", "scan.sarif"]) {
    assertEquals(JSON.parse(read(name)).runs[0].results.length, 1);
  }
  assertStringIncludes(read("a.html"), "1 copied stretch in 1 file");
});

Deno.test("a mistake is one line and status 2", async () => {
  using folder = folderWith(FILES);
  const mistakes = {
    "clones src --threshold 101": "percentage",
    "clones src --update-baseline": "--baseline FILE",
    "clones src --baseline none.json": "--update-baseline",
    "clones --exclude src": "needs a PATH",
    "clones src --include *.py": "No files",
  };
  await Promise.all(
    Object.entries(mistakes).map(async ([line, remedy]) => {
      const { code, out, err } = await pmatch(folder.path, line);
      assertEquals([code, out], [2, ""]);
      assert(/^pmatch: .*\n$/.test(err) && err.includes(remedy), err);
    }),
  );
});
