import { assert, assertEquals } from "@std/assert";
import { Parser } from "commonmark";
import { scanReport } from "../../src/report/adapters.ts";
import { markdown } from "../../src/report/markdown.ts";
import { printable } from "../../src/report/text.ts";
import { joined, ODD_PATH, sampleScan } from "../report/samples.ts";

/** The nodes that the specification's own parser makes. */
function nodesOf(text) {
  const walker = new Parser().parse(text).walker(), nodes = [];
  for (let step; (step = walker.next()) !== null;) if (step.entering) nodes.push(step.node);
  return nodes;
}

Deno.test("in Markdown, users' text is all code, and changes no structure", () => {
  const repository = { url: "https://example.test/blob/1", pathOf: (path) => path };
  const nodesFor = (text) => {
    const match = { ...sampleScan()[0], path: text, pattern: text, text: `x\n${text}\n${text}` };
    return nodesOf(joined(markdown(scanReport(Array(22).fill(match)), { repository })));
  };
  const structure = (nodes) =>
    nodes.map(({ type, literal }) => type.startsWith("code") ? type : [type, literal]);
  const plain = structure(nodesFor("plain"));
  const texts = [
    ODD_PATH,
    "`",
    "``a`",
    "```",
    "~~~",
    " a ",
    "@all #1",
    "</details>",
    "](x) <a>",
    "a\\",
    "*_|",
  ];
  for (const text of texts) {
    const nodes = nodesFor(text);
    assertEquals(structure(nodes), plain, text);
    assert(nodes.some(({ type, literal }) => type === "code" && literal === printable(text)), text);
  }
});
