import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { PmatchError } from "../../src/errors.ts";
import { Baseline } from "../../src/findings/baseline.ts";
import { Folder } from "../support/cli.ts";
import { clonesOfFiles, F, G, H, placesOf } from "./support.ts";

const FILES = { "a.js": F(), "b.js": F("b"), "c.js": G(), "d.js": G("d") };

Deno.test("a shift passes a baseline, while a swap or a third copy is new", () => {
  using folder = new Folder();
  const path = `${folder.path}/baseline.json`;
  Baseline.of(clonesOfFiles(FILES).groups).write(path);
  const added = (changes) =>
    placesOf({
      groups: Baseline.read(path).newAmong(clonesOfFiles({ ...FILES, ...changes }).groups),
    });
  assertEquals(added({}), []);
  assertEquals(added({ "b.js": `// more\n\nlet z = 1;\n${F("renamed")}` }), []);
  assertEquals(added({ "b.js": "" }), []);
  assertEquals(added({ "a.js": H(), "b.js": H("b") }), [["a.js:1", "b.js:1"]]);
  assertEquals(added({ "e.js": F("e") }), [["a.js:1", "b.js:1", "e.js:1"]]);
});

Deno.test("a baseline is sorted, one entry a line, and is read with a BOM and CRLF", () => {
  using folder = new Folder();
  const path = `${folder.path}/baseline.json`;
  const findings = ["f", "1", "f", "0"].map((digit) => ({ fingerprint: digit.repeat(16) }));
  Baseline.of(findings).write(path);
  const text = Deno.readTextFileSync(path);
  assertEquals(
    text,
    `{
  "format": "pmatch-baseline",
  "version": 1,
  "fingerprints": {
    "0000000000000000": 1,
    "1111111111111111": 1,
    "ffffffffffffffff": 2
  }
}
`,
  );
  Deno.writeTextFileSync(path, `\uFEFF${text.replaceAll("\n", "\r\n")}`);
  assertEquals(Baseline.read(path).newAmong(findings), []);
  assertEquals(Baseline.read(path).newAmong([...findings, findings[1]]).length, 2);
});

Deno.test("a missing or malformed baseline is an error that names the file and a remedy", () => {
  const head = '{"format": "pmatch-baseline", "version"';
  const cases = {
    empty: ["", "input"],
    null: ["null", "input"],
    other: ['{"version": 1}', "input"],
    bare: [`${head}: 1}`, "input"],
    entry: [`${head}: 1, "fingerprints": {"__proto__": 1}}`, "input"],
    count: [`${head}: 1, "fingerprints": {"0000000000000000": "1"}}`, "input"],
    newer: [`${head}: 2}`, "version"],
    missing: [undefined, "not-found"],
  };
  using folder = new Folder();
  for (const [name, [text, code]] of Object.entries(cases)) {
    if (text !== undefined) folder.write({ [name]: text });
    const error = assertThrows(() => Baseline.read(`${folder.path}/${name}`), PmatchError, name);
    assertEquals(error.code, code);
    assertStringIncludes(error.message, "; ");
  }
  assertThrows(() => Baseline.of([]).write(`${folder.path}/no/such`), PmatchError, "write");
});
