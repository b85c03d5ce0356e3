/** Random operations on a database, compared with a map of token arrays and with a fresh build. */

import { assertEquals } from "@std/assert";
import { Database } from "../../../mod.ts";
import { prevEncoding, renamingAt } from "../../support/oracle.ts";
import { seeded } from "../../support/property.ts";
import { assertTidy, scratch } from "../support.ts";

const FAMILIES = { ts: "js", js: "js", java: "java", c: "c", cpp: "c", rs: "rust", cs: "csharp" };
const LANGUAGES = { js: "typescript", java: "java", c: "cpp", rust: "rust", csharp: "csharp" };
const STEMS = ["a", "b", "B", "dir/a", "dir-a", "é", "z z", "😀", "\uff21"];

const WORLDS = [{
  options: {},
  symbols: ["a", "b", "c", "größe", "名前", "+", "=", ";", "1", '"é😀"'],
  gaps: [" ", " ", " ", "\n", " /* é */ "],
  extensions: Object.keys(FAMILIES),
  isParameter: (symbol) => /^\p{L}/u.test(symbol),
}, {
  options: { alphabet: "chars", params: "wxyzv", pairs: [["x", "w"], ["y", "z"]] },
  symbols: [..."wxyzvA😀"],
  gaps: [""],
  extensions: ["txt"],
  isParameter: (symbol) => /[a-z]/.test(symbol),
  pairs: [["x", "w"], ["y", "z"]],
}];

/** Runs one seeded sequence, and returns how many matches it compared. */
export async function runModel(seed, steps) {
  const random = seeded(seed), pick = (items) => items[random(items.length)];
  const world = WORLDS[seed % 3 === 2 ? 1 : 0];
  const settings = () => ({ ...world.options, sample: pick([1, 2, 3, 7]) });
  const options = { ...settings(), profile: seed % 2 === 0 ? "fast" : "small" };
  const extensions = Array.from({ length: 4 }, () => pick(world.extensions));
  const model = new Map();

  const change = (db, files) =>
    db.update((batch) => {
      for (let left = 1 + random(pick([2, 12])); left > 0; left--) {
        const path = `${pick(STEMS)}.${pick(extensions)}`;
        if (random(4) === 0) {
          batch.delete(path);
          files.delete(path);
          continue;
        }
        const copied = random(3) === 0 ? pick([...model.values()])?.tokens.slice(random(5)) : [];
        const length = random(pick([3, 40, 40, 40, 40, 1500]));
        const tokens = [...copied ?? [], ...Array.from({ length }, () => pick(world.symbols))];
        files.set(path, layOut(tokens, () => pick(world.gaps)));
        batch.put(path, files.get(path).text);
      }
    });

  using folder = scratch();
  let db = await Database.open(folder.db, { ...options, create: true }), matches = 0;
  try {
    for (let step = 0; step < steps; step++) {
      const operation = random(10);
      if (operation === 0) await db.compact();
      else if (operation === 1) {
        db.close();
        db = await Database.open(folder.db);
      } else if (operation === 2) {
        using other = Database.inMemory({ ...settings(), profile: pick(["fast", "small"]) });
        const files = new Map();
        for (let left = 1 + random(3); left > 0; left--) await change(other, files);
        await db.merge([other]);
        for (const [path, file] of files) model.set(path, file);
      } else await change(db, model);

      using fresh = Database.inMemory(options);
      await fresh.update((batch) => model.forEach(({ text }, path) => batch.put(path, text)));
      matches += compare([db, fresh], { world, model, random }, `seed ${seed}, step ${step}`);
      assertTidy(folder.db);
    }
    assertEquals(db.verify(), []);
  } finally {
    db.close();
  }
  return matches;
}

function layOut(tokens, gap) {
  let text = gap();
  const starts = tokens.map((token) => {
    const start = text.length;
    text += token + gap();
    return start;
  });
  return { tokens, starts, text };
}

function slice({ tokens, starts, text }, from, to) {
  return from === to ? "" : text.slice(starts[from], starts[to - 1] + tokens[to - 1].length);
}

function compare(databases, { world, model, random }, where) {
  const paths = [...model.keys()].sort(), familyOf = (path) => FAMILIES[path.split(".").at(-1)];
  const agree = (expected, ask) => {
    for (const db of databases) {
      const actual = ask(db);
      if (JSON.stringify(actual) !== JSON.stringify(expected)) {
        assertEquals(actual, expected, where);
      }
    }
  };
  agree(paths, (db) => db.paths());
  agree(paths.map((path) => model.get(path).text), (db) => paths.map((path) => db.text(path)));
  agree(
    model.values().reduce((sum, file) => sum + file.tokens.length, 0),
    (db) => db.info().tokens,
  );
  let compared = 0;
  for (let query = 0; query < 4 && paths.length > 0; query++) {
    const source = paths[random(paths.length)], file = model.get(source);
    const from = random(file.tokens.length);
    const to = Math.min(file.tokens.length, from + 1 + random(7));
    const pattern = file.tokens.slice(from, to);
    agree(slice(file, from, to), (db) => db.text(source, { from, to }));
    agree(prevEncoding(world, pattern), (db) => db.extract(source, { from, to }));
    if (pattern.length === 0) continue;

    const family = random(2) === 0 ? familyOf(source) : undefined;
    const expected = paths.filter((path) => family === undefined || familyOf(path) === family)
      .flatMap((path) => matchesIn(world, pattern, path, model.get(path)));
    const snippet = pattern.join(world.gaps[0]), options = { language: LANGUAGES[family] };
    agree(expected.length, (db) => db.count(snippet, options));
    agree(
      expected.map(({ path, offset }) => ({ path, offset })),
      (db) => [...db.locate(snippet, options)],
    );
    agree(expected, (db) =>
      Array.from(
        db.search(snippet, options),
        ({ path, offset, start, text, renaming }) => ({ path, offset, start, text, renaming }),
      ));
    compared += expected.length;
  }
  return compared;
}

function matchesIn(world, pattern, path, file) {
  let line = 1, lineStart = 0, at = 0;
  return file.starts.flatMap((index, offset) => {
    for (; at < index; at++) if (file.text[at] === "\n") [line, lineStart] = [line + 1, at + 1];
    const renaming = renamingAt(world, pattern, file.tokens, offset);
    if (renaming === undefined) return [];
    const start = { line, column: index - lineStart + 1 };
    const text = slice(file, offset, offset + pattern.length);
    return { path, offset, start, text, renaming: Object.fromEntries(renaming) };
  });
}
