import { assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { facingRows } from "../../src/report/html/client/rows.js";
import { squarify } from "../../src/report/html/client/treemap.js";
import { clonesHtml } from "./formats.ts";
import { joined, sampleClones } from "./samples.ts";

const CLIENT = new URL("../../src/report/html/client/", import.meta.url);

Deno.test("the page's script holds each declaration of its modules, once", () => {
  const names = (code) =>
    Array.from(
      code.matchAll(/^(?:export )?(?:async )?(?:function|class|const|let) (\w+)/gm),
      ([, name]) => name,
    ).sort();
  const modules = Array.from(
    Deno.readDirSync(CLIENT),
    ({ name }) => Deno.readTextFileSync(new URL(name, CLIENT)),
  );
  const [, script] = /<script>([^]*?)<\/script>/.exec(joined(clonesHtml(sampleClones())));
  assertEquals(names(script), [...new Set(names(modules.join("\n")))]);
});

Deno.test("rows hold each line once, and anchored lines face each other", () => {
  const lines = Array.from({ length: 12 }, (_, line) => line);
  fc.assert(
    fc.property(fc.subarray(lines), fc.shuffledSubarray(lines), (lefts, rights) => {
      const anchors = lefts.slice(0, rights.length).map((left, at) => [left, rights[at]]);
      const rows = facingRows([lines, lines], anchors).map((row) => row.lines);
      const side = (which) => rows.map((row) => row[which]).filter((line) => line !== undefined);
      assertEquals([side(0), side(1).sort((a, b) => a - b)], [lines, lines]);
      for (const anchor of anchors) assertEquals(rows.find(([left]) => left === anchor[0]), anchor);
    }),
    { seed: 1 },
  );
});

Deno.test("the map's tiles have areas in proportion, and none overlaps another", () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 5000 }), { minLength: 1 }), (sizes) => {
      const total = sizes.sort((a, b) => b - a).reduce((sum, size) => sum + size);
      const boxes = squarify(sizes.map((tokens) => ({ tokens })), {
        x: 0,
        y: 0,
        width: 300,
        height: 100,
      });
      assertEquals(
        boxes.map(({ width, height }) => Math.round(width * height * total / 30_000)),
        sizes,
      );
      const overlap = (a, b) =>
        Math.min(
          a.x + a.width - b.x,
          b.x + b.width - a.x,
          a.y + a.height - b.y,
          b.y + b.height - a.y,
        ) > 1e-6;
      assertEquals(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b))), []);
    }),
    { seed: 1 },
  );
});
