import { assert, assertEquals } from "@std/assert";
import Ajv from "ajv";
import schema from "sarif-schema" with { type: "json" };
import { checkSarif, clonesSarif, scanSarif } from "../report/formats.ts";
import { joined, sampleCheck, sampleClones, sampleScan } from "../report/samples.ts";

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

Deno.test("the schema refuses a report with an unescaped URI", () => {
  const report = joined(clonesSarif(sampleClones()));
  assert(!validate(JSON.parse(report.replace('"uri":"a%20b', '"uri":"a b'))));
});
