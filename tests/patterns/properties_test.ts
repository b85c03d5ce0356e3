import { assert, assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { Database, find } from "../../mod.ts";
import { handleOf } from "../../src/database/database.ts";
import { scopeIn } from "../../src/database/scopes.ts";
import { languageNamed } from "../../src/languages/registry.ts";
import { PatternMatcher } from "../../src/patterns/matcher.ts";
import { readPattern } from "../../src/patterns/pattern.ts";
import { toBytes } from "../../src/utf8.ts";
import { FORMS, outline } from "../outline/support.ts";
import { Folder } from "../support/cli.ts";
import { forAll, seeded } from "../support/property.ts";
import { found } from "./support.ts";

/** A random program. `shape` decides what it says, and `style` how it is formatted. */
function program(language, shape, style) {
  const [random, taste] = [seeded(shape), seeded(style)], isPython = language === "py";
  const pick = (list, source = random) => list[source(list.length)];
  const name = () => pick(["a", "b", "c", "Big"]);
  const space = () => pick(["", " ", "\n", isPython ? " # c\n" : " /* c */ "], taste);
  const list = (depth) => {
    const items = Array.from({ length: random(3) }, () => space() + expression(depth - 1));
    return items.join(",") + (items.length > 0 ? pick(["", ",", ",\n"], taste) : "");
  };
  const expression = (depth) =>
    pick(
      depth <= 0 ? [name, name, () => String(random(2))] : [
        name,
        () => pick(['"s\'"', "'s\\''"], taste),
        () => `${name()}.${pick(["m", "a"])}(${list(depth)})`,
        () => `${pick(["f", "g"])}(${list(depth)})`,
        () => `${name()}[${expression(depth - 1)}]`,
        () => `${name()} ${pick(["+", "*", "==", ">="])} ${expression(0)}`,
        () =>
          isPython
            ? `f([${list(depth)}])`
            : `g(${pick(["a", "(a)"], taste)} => ${wrapped(depth - 1)})`,
      ],
    )();
  const wrapped = (depth) => {
    const code = expression(depth);
    return pick([code, `(\n${code}\n)`], taste);
  };
  const simple = () =>
    pick([
      () => `${name()} = ${wrapped(2)}`,
      () => `return ${wrapped(2)}`,
      () => `f(${list(2)})`,
    ])();
  const block = (depth, margin) =>
    Array.from({ length: 1 + random(3) }, () => {
      if (depth === 0 || random(3) > 0) return margin + simple() + pick(["\n", ";\n"], taste);
      const test = expression(1), inner = margin + pick([" ", "    "], taste);
      if (!isPython) return `if (${test})${space()}{${space()}${block(depth - 1, "")}}\n`;
      return `${margin}if ${test}:\n${pick(["", `${inner}"doc"\n`], taste)}${
        block(depth - 1, inner)
      }`;
    }).join("");
  return block(2, "");
}

const PATTERNS = [
  ...["f(x)", "x.m(...)", "g(..., 1)", "x = f(...)", "return x + y", "x >= y", "'s\\''", "Big[i]"],
  ...["$A = $B", "f($$$, $A)", "$A.a($$$R)", "return $A", "a == $B", "x = y; ... return z", "f()"],
  ...[
    "g((p) => q)",
    "g($P => a)",
    "f(g(...))",
    "return 0",
    "b = Big",
    "a.m(0, $A)",
    "if (x) { ... }",
    "if (x) { ... return y; ... }",
    "if (x) { ... } return y",
  ],
];
const LANGUAGE = fc.constantFrom("js", "py"), SEED = fc.nat(1e6);

Deno.test("reformatting a file changes no answer", async () => {
  let matches = 0;
  const bare = (text) => text.replace(/\/\* c \*\/|# c|"doc"|[\s;,()'"\\]/g, "");
  await forAll(80, [LANGUAGE, SEED, SEED], (language, shape, style) => {
    for (const pattern of PATTERNS) {
      const [one, other] = [0, style].map((style) =>
        found(language, pattern, program(language, shape, style))
          .map(({ text, bindings }) => [text, ...Object.values(bindings)].map(bare))
      );
      assertEquals(other, one, pattern);
      matches += one.length;
    }
  });
  assert(matches > 250);
});

Deno.test("each way to write some code finds all the others, also through the index", async () => {
  using db = Database.inMemory();
  const pathOf = (name, group, at) => `${group}/${at}${languageNamed(name).extensions[0]}`;
  await db.update((batch) => {
    for (const [group, [name, ...forms]] of FORMS.entries()) {
      forms.forEach((form, at) => batch.put(pathOf(name, group, at), form));
    }
  });
  for (const [group, [language, ...forms]] of FORMS.entries()) {
    for (const form of forms) {
      const paths = (await db.find(form, { language })).matches.map(({ path }) => path);
      for (const [at, text] of forms.entries()) {
        assert(found(language, form, text).length > 0, `${form} in ${text}`);
        assert(paths.includes(pathOf(language, group, at)), `${form} in stored ${text}`);
      }
    }
  }
});

Deno.test("the indexed, the stale and the scanned answer are the same", async () => {
  let [matches, narrowed] = [0, 0];
  const settings = [{}, { members: "exact", literals: "any" }, {
    literals: "rename",
    profile: "small",
  }];
  const filesOf = (seed, count) =>
    Object.fromEntries(Array.from({ length: count }, (_, at) => {
      const language = ["js", "py", "ts"][at % 3];
      // Filler makes a file dear enough to read for the planner to locate runs.
      return [
        `f${at}.${language}`,
        program(language, seed + at, seed - at) + "z = -z\n".repeat(150),
      ];
    }));
  using folder = new Folder();
  const now = Date.now;
  // A stamp vouches only for a file that is some seconds old.
  Date.now = () => now() + 10_000;
  try {
    await forAll(1, [SEED], async (seed) => {
      for (const [index, options] of settings.entries()) {
        const root = folder.at(`${seed}-${index}`), paths = [root];
        const write = (files) =>
          Object.entries(files).forEach(([name, code]) =>
            folder.write({ [`${seed}-${index}/${name}`]: code })
          );
        write(filesOf(seed, 9));
        using db = await Database.open(`${root}/.pmatch`, { create: true, ...options });
        await db.build(paths);
        for (const pattern of PATTERNS) {
          const scanned = (await find(pattern, paths)).matches;
          assertEquals((await db.find(pattern, { paths })).matches, scanned, pattern);
          assertEquals((await db.find(pattern, { paths, stored: true })).matches, scanned, pattern);
          matches += scanned.length;
        }
        write({ ...filesOf(seed + 100, 3), "new.js": program("js", seed + 200, 0) });
        Deno.removeSync(`${root}/f5.ts`);
        for (const pattern of PATTERNS.filter((_, at) => at % 3 === index)) {
          assertEquals(await db.find(pattern, { paths }), await find(pattern, paths), pattern);
        }
        narrowed += Number(scopeIn(handleOf(db), { paths }).unindexed.length === 4);
      }
    });
  } finally {
    Date.now = now;
  }
  assert(matches > 100 && narrowed === settings.length);
});

Deno.test("the clues of a pattern rule out no text that it matches", () =>
  forAll(80, [LANGUAGE, SEED, SEED], (language, shape, style) => {
    const code = program(language, shape, style), whole = outline(language, code);
    for (const pattern of PATTERNS) {
      const matcher = new PatternMatcher(
        readPattern(pattern, languageNamed(language), {}),
        whole,
        "",
      );
      assertEquals(
        found(language, pattern, code).length,
        matcher.matches(Infinity).length,
        pattern,
      );
    }
  }));

Deno.test("gaps and holes match as a regular expression does", () =>
  forAll(400, [
    fc.array(fc.constantFrom("...", "...", "...", "a", "b", "$X", "$Y", "$$$R"), {
      minLength: 1,
      maxLength: 6,
    }),
    fc.array(fc.array(fc.constantFrom("a", "b", "c"), { maxLength: 7 }), {
      minLength: 1,
      maxLength: 3,
    }),
  ], (items, calls) => {
    const seen = new Set();
    const source = items.map((item) => {
      if (!item.startsWith("$")) return item === "..." ? ".*" : item;
      const name = item.at(-1), isNew = seen.size < seen.add(name).size;
      return isNew ? `(?<${name}>${name === "R" ? ".*" : "."})` : `\\k<${name}>`;
    }).join("");
    const expected = calls.filter((call) => new RegExp(`^${source}$`).test(call.join("")));
    const written = (call) => `f(${call.join(", ")})`;
    const actual = found("js", written(items), calls.map(written).join(";"), {
      keep: items.filter((item) => /^\w/.test(item)),
    });
    assertEquals(actual.map(({ text }) => text), expected.map(written));
  }));

Deno.test("the index of names, and searches that keep names, agree with the text", () =>
  forAll(6, [SEED, fc.constantFrom("rename", "exact")], async (seed, members) => {
    const random = seeded(seed), name = () => `n${random(1 + random(40))}`;
    const texts = Array.from(
      { length: 150 },
      () => `${name()}.${name()} = ${name()};`.repeat(random(3)),
    );
    using db = Database.inMemory({ members });
    const pathOf = (at) => `${String(at).padStart(3, "0")}.js`;
    await db.update((batch) => texts.forEach((text, at) => batch.put(pathOf(at), text)));
    const [{ segment }] = handleOf(db).snapshot.segments;
    await db.update((batch) => batch.delete(pathOf(0)));
    for (const wanted of ["n0", "n7", "n30", "absent"]) {
      const holders = [...texts.keys()].filter((at) => texts[at].split(/\W+/).includes(wanted));
      assertEquals(segment.names.holding(toBytes(wanted)), holders);
      for (const snippet of [wanted, `= ${wanted};`, `${wanted}.n1 = x`]) {
        const expected = [...db.search(snippet)].filter(({ renaming }) =>
          renaming[wanted] === wanted
        );
        assertEquals([...db.search(snippet, { keep: [wanted] })], expected);
      }
    }
  }));
