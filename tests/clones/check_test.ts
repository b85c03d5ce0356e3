import { assert, assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { Database } from "../../mod.ts";
import { offsetsOf, renamingAt } from "../support/oracle.ts";
import { forAll } from "../support/property.ts";
import { corpora, profiles, worlds } from "../support/texts.ts";
import { tokensOf } from "../support/tokens.ts";

Deno.test("check reports true, maximal copies that cover every window found in another file", async () => {
  const widths = fc.integer({ min: 1, max: 9 });
  await forAll(
    150,
    [worlds, corpora(), profiles, widths],
    async (world, texts, profile, minTokens) => {
      using db = Database.inMemory({ alphabet: "tokens", pairs: world.pairs, profile });
      const [checked] = texts, put = (batch, at) => batch.put(`f${at}`, tokensOf(world, texts[at]));
      // Two segments, and a deleted twin of the checked file that must not count.
      await db.update((batch) => texts.forEach((_, at) => at % 2 === 0 && put(batch, at)));
      await db.update((batch) => {
        texts.forEach((_, at) => at % 2 === 1 && put(batch, at));
        batch.put("gone", tokensOf(world, checked));
        batch.put("ballast", tokensOf(world, Array(300).fill("Z")));
      });
      await db.update((batch) => batch.delete("gone"));

      const places = (from, to) =>
        texts.flatMap((text, at) =>
          at === 0
            ? []
            : offsetsOf(world, checked.slice(from, to), text).map((offset) => ({ at, offset }))
        );
      const file = db.check("f0", tokensOf(world, checked), {
        minTokens,
        all: true,
        maxSources: 3,
      });
      const reported = new Set(), expected = new Set();
      for (const { offset: from, tokens, total, sources } of file.copies) {
        const to = from + tokens, found = places(from, to);
        assert(tokens >= minTokens && found.length > 0);
        assert(from === 0 || places(from - 1, to).length === 0);
        assert(to === checked.length || places(from, to + 1).length === 0);
        assertEquals(total, found.length);
        assertEquals(
          sources.map(({ path, offset, renaming }) => [path, offset, renaming]),
          found.slice(0, 3).map(({ at, offset }) => [
            `f${at}`,
            offset,
            Object.fromEntries(renamingAt(world, checked.slice(from, to), texts[at], offset)),
          ]),
        );
        for (let token = from; token < to; token++) reported.add(token);
      }
      for (let from = 0; from + minTokens <= checked.length; from++) {
        if (places(from, from + minTokens).length === 0) continue;
        for (let token = from; token < from + minTokens; token++) expected.add(token);
      }
      assertEquals(reported, expected);
      assertEquals([file.tokens, file.copiedTokens], [checked.length, expected.size]);
    },
  );
});

Deno.test("a long table against a short one yields few stretches, and none by default", async () => {
  using db = Database.inMemory();
  await db.update((batch) => batch.put("short.js", `[${"0, ".repeat(500)}]`));
  const table = `[${"0, ".repeat(10_000)}]`, file = db.check("long.js", table, { all: true });
  assertEquals(file.copiedTokens, file.tokens);
  assert(file.copies.length <= 25, `${file.copies.length} stretches`);
  assertEquals(db.check("long.js", table).copies, []);
});
