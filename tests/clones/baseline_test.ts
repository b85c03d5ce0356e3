import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { Database } from "../../mod.ts";
import { PmatchError } from "../../src/errors.ts";
import { Baseline } from "../../src/findings/baseline.ts";
import { marksOf, withPassages } from "../../src/findings/passages.ts";
import { wholeRun } from "../../src/tokens/fragment.ts";
import { savedForms } from "../sources/support.ts";
import { Folder } from "../support/cli.ts";
import { alphabetOf, clonesOfFiles, documentsOf, F, G, H, placesOf } from "./support.ts";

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

/** How many findings are new against a baseline of `before` that went through a file. */
function countNew(before, after, edit = (file) => file) {
  using folder = new Folder();
  Baseline.of(before).write(folder.at("b"));
  folder.write({ b: JSON.stringify(edit(JSON.parse(folder.read("b")))) });
  return Baseline.read(folder.at("b")).newAmong(after).length;
}

const groupsOf = (...texts) =>
  clonesOfFiles(Object.fromEntries(texts.map((text, at) => [`${at}.js`, text]))).groups;
const LONG = F() + G(), EDITED = LONG.replace("sum / 2", "sum / 3");

Deno.test("a baseline passes changes that add no duplication, unless it has no marks", () => {
  const [a, b] = [`${LONG}export const k = 1;`, `${LONG}export let z;`];
  const cases = {
    "a copy is removed": [[a, b, LONG], [a, b]],
    "code is added beside": [[LONG, LONG], [a, b]],
    "one copy is edited": [[LONG, LONG], [LONG, EDITED]],
    "both are edited": [[LONG, LONG], [EDITED, EDITED]],
    "both gain a line": [[LONG, LONG], [0, 1].map(() => `${F()}start(1, 2);\n${G()}`)],
    "one is split up": [[LONG, LONG], [LONG, G("x"), F("y")]],
    "the link of a chain goes": [[F() + G(), F() + G() + H(), G() + H()], [F() + G(), G() + H()]],
  };
  for (const [name, texts] of Object.entries(cases)) {
    const [before, after] = texts.map((files) => groupsOf(...files));
    assertEquals(countNew(before, after), 0, name);
    assertEquals(
      countNew(before, after, (file) => ({ ...file, marks: undefined })) > 0,
      true,
      name,
    );
  }
});

Deno.test("a baseline fails changes that add duplication", () => {
  const cases = {
    "a third copy of a part": [LONG, LONG, G("x")],
    "an edited third copy": [LONG, LONG, EDITED],
    "both gain a function": [LONG + H(), LONG + H()],
  };
  for (const [name, files] of Object.entries(cases)) {
    assertEquals(countNew(groupsOf(LONG, LONG), groupsOf(...files)) > 0, true, name);
  }
});

Deno.test("a baseline of checked files passes an edit, and fails one more copy", async () => {
  using db = Database.inMemory();
  await db.update((batch) => batch.put("old.js", LONG));
  const copiesIn = (text) => db.check("new.js", text).copies;
  assertEquals(countNew(copiesIn(LONG), copiesIn(EDITED)), 0);
  assertEquals(countNew(copiesIn(LONG), copiesIn(`${LONG}throw 1;${G()}`)), 1);
});

Deno.test("of edited copies, only what they share counts against a baseline", () => {
  const findingOf = (fingerprint, ...texts) =>
    withPassages(
      { fingerprint: fingerprint.repeat(16), fragments: texts },
      () =>
        documentsOf(Object.fromEntries(texts.map((text, at) => [`${at}.js`, text]))).map((
          each,
        ) => ({
          marks: marksOf(wholeRun(each), alphabetOf()),
          places: [{ path: each.path, offset: 0 }],
        })),
    );
  const before = [findingOf("a", LONG, EDITED)];
  assertEquals(countNew(before, [findingOf("b", LONG + H(), EDITED)]), 0);
  assertEquals(countNew(before, [findingOf("b", LONG, EDITED, H() + LONG)]), 1);
});

Deno.test("marks never change, because baselines hold them", () => {
  const [document] = documentsOf({ "a.js": F() });
  assertEquals(marksOf(wholeRun(document), alphabetOf()).slice(0, 2), [{
    hash: 49020768,
    offset: 1,
  }, { hash: 162775163, offset: 7 }]);
});

Deno.test("a baseline is sorted, one entry a line, and is read however it was saved", () => {
  using folder = new Folder();
  const path = `${folder.path}/baseline.json`;
  const findings = ["f", "1", "f", "0"].map((digit) => ({ fingerprint: digit.repeat(16) }));
  Baseline.of(findings).write(path);
  const text = Deno.readTextFileSync(path);
  assertEquals(
    text.replace(/astro c .* vue/, "…"),
    `{
  "format": "pmatch-baseline",
  "version": 1,
  "languages": "…",
  "fingerprints": {
    "0000000000000000": 1,
    "1111111111111111": 1,
    "ffffffffffffffff": 2
  }
}
`,
  );
  for (const [name, bytes] of savedForms(text)) {
    Deno.writeFileSync(path, bytes);
    assertEquals(Baseline.read(path).newAmong(findings), [], name);
  }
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
    marks: [`${head}: 1, "fingerprints": {}, "marks": {"0000000000000000": "2:abc"}}`, "input"],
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
