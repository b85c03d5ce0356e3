import { assert, assertEquals } from "@std/assert";
import Ajv from "ajv";
import schema from "sarif-schema" with { type: "json" };
import { F } from "../clones/support.ts";
import { checkSarif, clonesSarif, scanSarif } from "../report/formats.ts";
import { DRIVER, joined, sampleCheck, sampleClones, sampleScan } from "../report/samples.ts";
import { Folder } from "../support/cli.ts";

// The schema is written in draft 4, whose own meta-schema Ajv does not load by default.
const validate = new Ajv({ schemaId: "id", meta: false, validateSchema: false, format: "full" })
  .compile(schema);

Deno.test("SARIF reports follow the 2.1.0 schema", () => {
  const reports = [
    clonesSarif(sampleClones()),
    checkSarif(sampleCheck()),
    scanSarif(sampleScan()),
    scanSarif([]),
  ];
  for (const report of reports) {
    validate(JSON.parse(joined(report)));
    assertEquals(validate.errors, null);
  }
});

Deno.test("so do those of similar, and of slips with their fixes", async () => {
  using folder = new Folder({ "a.c": DRIVER, "b.js": F(), "c.js": F("2") });
  for (const command of ["similar", "slips"]) {
    const log = JSON.parse(await folder.ok([command, "--format", "sarif"]));
    validate(log);
    assertEquals(validate.errors, null);
    const [{ fixes }] = log.runs[0].results;
    const fix = fixes?.[0].artifactChanges[0].replacements[0].insertedContent.text;
    assertEquals(fix, command === "slips" ? "tx_flags" : undefined);
  }
});

Deno.test("the schema refuses a report with an unescaped URI", () => {
  const report = joined(clonesSarif(sampleClones()));
  assert(!validate(JSON.parse(report.replace('"uri":"a%20b', '"uri":"a b'))));
});
