import { assert, assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { seeded } from "../support/property.ts";
import { clonesOfFiles } from "./support.ts";

const PARAMS = "wxyz";
const COMPLEMENT = { w: "x", x: "w", y: "z", z: "y" };

/** Renames parameters in order of appearance, so that strings match when their shapes are equal. */
function shapeOf(text, paired) {
  const names = new Map();
  return Array.from(text, (character) => {
    if (!PARAMS.includes(character)) return character;
    if (!names.has(character)) {
      const number = names.size;
      names.set(character, `+${number}`);
      if (paired) names.set(COMPLEMENT[character], `-${number}`);
    }
    return names.get(character);
  }).join("");
}

const piece = (letters, most) =>
  fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength: most, size: "max" });

/** Files made of a few shared pieces, renamed and repeated, so that copies and periods abound. */
const corpus = fc.constantFrom("ab", "xy", "axy", "abwxyz", "abcdefwxyz").chain((letters) =>
  fc.tuple(
    fc.array(piece(letters, 12), { minLength: 3, maxLength: 3 }),
    fc.array(
      fc.array(fc.tuple(fc.nat(2), fc.nat(3), fc.constantFrom(1, 1, 1, 2, 3, 7)), { maxLength: 6 }),
      { minLength: 1, maxLength: 4 },
    ),
  )
).map(([pieces, plans]) =>
  Object.fromEntries(plans.map((plan, file) => [
    `f${file}`,
    plan.map(([index, shift, times]) =>
      pieces[index].replace(/[wxyz]/g, (p) => PARAMS[PARAMS.indexOf(p) ^ shift]).repeat(times)
    ).join(""),
  ]))
);

/** Files that overlap like reads of one text with few periods. */
const reads = fc.tuple(fc.nat(), fc.array(fc.tuple(fc.nat(40), fc.nat(40)), { minLength: 2 }))
  .map(([seed, cuts]) => {
    const text = noise(seed, 80, "abcdefwxyz");
    return Object.fromEntries(cuts.map(([at, size], i) => [`f${i}`, text.slice(at, at + size)]));
  });

function noise(seed, length, letters) {
  const random = seeded(seed);
  return Array.from({ length }, () => letters[random(letters.length)]).join("");
}

function forAllCorpora(check, corpora = corpus) {
  return fc.assert(
    fc.property(corpora, fc.integer({ min: 1, max: 9 }), fc.boolean(), (files, width, paired) => {
      const pairs = paired ? [["w", "x"], ["y", "z"]] : [];
      const options = { alphabet: "chars", params: PARAMS, pairs, all: true, minTokens: width };
      const report = clonesOfFiles(files, options);
      const groups = report.groups.map((group) => ({ ...group }));
      check({ files, width, report, groups, shape: (text) => shapeOf(text, paired) });
    }),
    { seed: 6, numRuns: 250 },
  );
}

/** The windows of all files, by shape. */
function windowsOf(files, width, shape) {
  const windows = Object.entries(files).flatMap(([path, text]) =>
    Array.from({ length: text.length - width + 1 }, (_, offset) => ({ path, offset }))
  );
  const shapeAt = ({ path, offset }) => shape(files[path].slice(offset, offset + width));
  return [...Map.groupBy(windows, shapeAt).values()];
}

Deno.test("every group is a true match, with its renaming, and no fragments overlap", async () => {
  await forAllCorpora(({ files, width, groups, shape }) => {
    for (const { tokens, fragments } of groups) {
      assert(tokens >= width && fragments.length >= 2);
      for (const [index, { path, offset, text, renaming }] of fragments.entries()) {
        assertEquals(text, files[path].slice(offset, offset + tokens));
        assertEquals(text.length, tokens);
        assertEquals(shape(text), shape(fragments[0].text));
        assertEquals(fragments[0].text.replace(/[wxyz]/g, (name) => renaming[name]), text);
        const before = fragments[index - 1];
        if (before === undefined || before.path < path) continue;
        assert(before.path === path && before.offset + tokens <= offset);
      }
    }
  });
});

Deno.test("every window with a match in another file is covered, as the summary counts", async () => {
  await forAllCorpora(({ files, width, report, groups, shape }) => {
    const covered = new Set();
    for (const { path, offset, tokens } of groups.flatMap(({ fragments }) => fragments)) {
      for (let at = offset; at < offset + tokens; at++) covered.add(`${path}:${at}`);
    }
    assertEquals(report.summary.duplicatedTokens, covered.size);
    for (const windows of windowsOf(files, width, shape)) {
      if (windows.every(({ path }) => path === windows[0].path)) continue;
      for (const { path, offset } of windows) {
        for (let at = offset; at < offset + width; at++) assert(covered.has(`${path}:${at}`));
      }
    }
  });
});

Deno.test("no group can grow without differing or overlapping", async () => {
  await forAllCorpora(({ files, groups, shape }) => {
    for (const { tokens, fragments } of groups) {
      const touching = fragments.some(({ path, offset }, i) =>
        fragments[i + 1]?.path === path && fragments[i + 1].offset === offset + tokens
      );
      if (touching) continue;
      for (const left of [0, 1]) {
        const grown = fragments.map(({ path, offset }) =>
          offset < left ? "" : files[path].slice(offset - left, offset - left + tokens + 1)
        );
        assert(grown.some((text) => text.length <= tokens || shape(text) !== shape(grown[0])));
      }
    }
  });
});

Deno.test("groups come longest first, and none lies inside a single earlier one", async () => {
  const inside = (a, b) =>
    a.path === b.path && a.offset >= b.offset && a.offset + a.tokens <= b.offset + b.tokens;
  await forAllCorpora(({ groups }) => {
    for (const [index, { tokens, fragments }] of groups.entries()) {
      for (const earlier of groups.slice(0, index)) {
        assert(earlier.tokens >= tokens);
        const shifts = fragments.map((fragment) => {
          const host = earlier.fragments.find((other) => inside(fragment, other));
          return host ? fragment.offset - host.offset : NaN;
        });
        assert(!shifts.every((shift) => shift === shifts[0]));
      }
    }
  });
});

Deno.test("without periods, the first group is the longest repeat, and groups join all copies", async () => {
  let checked = 0;
  await forAllCorpora(({ files, width, groups, shape }) => {
    let longest = 0;
    for (let length = width;; length++) {
      const repeated = windowsOf(files, length, shape).filter((windows) => windows.length > 1);
      if (repeated.length === 0) break;
      const overlaps = (a, b) => a.path === b?.path && b.offset - a.offset < length;
      if (repeated.some((all) => all.some((window, i) => overlaps(window, all[i + 1])))) return;
      longest = length;
    }
    if (longest > 0) checked++;
    assertEquals(groups[0]?.tokens ?? 0, longest);
    const parents = new Map();
    const root = (key) => parents.has(key) ? root(parents.get(key)) : key;
    for (const { tokens, fragments } of groups) {
      for (let shift = 0; shift + width <= tokens; shift++) {
        const [first, ...rest] = new Set(
          fragments.map(({ path, offset }) => root(`${path}:${offset + shift}`)),
        );
        for (const other of rest) parents.set(other, first);
      }
    }
    for (const windows of windowsOf(files, width, shape)) {
      assertEquals(new Set(windows.map(({ path, offset }) => root(`${path}:${offset}`))).size, 1);
    }
  }, reads);
  assert(checked > 100);
});

Deno.test("long matches under a renaming that keeps breaking are all found", () => {
  // One diagonal holds several overlapping matches, each longer than the remembered length.
  const [p, q, r] = [1, 2, 3].map((seed) => noise(seed, 300, "abcdefghijk"));
  const files = { a: `xy${p}x${q}y${r}`, b: `xy${p}z${q}w${r}` };
  const { groups } = clonesOfFiles(files, { alphabet: "chars", params: PARAMS, all: true });
  assertEquals(
    groups.map(({ tokens, fragments }) => [fragments[0].offset, tokens]),
    [[2, 902], [1, 602], [0, 302]],
  );
});
