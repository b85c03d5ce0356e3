/** Truncations and bit flips of every kind of file, followed by every kind of query. */

import { assert, assertEquals } from "@std/assert";
import { Database, Dictionary, PmatchError } from "../../../mod.ts";
import { renamingAt } from "../../support/oracle.ts";
import { seeded } from "../../support/property.ts";
import { namesIn, put, scratch, start } from "../support.ts";

/** A trial that takes this long is taken to hang. Most take a few milliseconds. */
const PATIENCE = 30_000;
/** No array for files this small has a reason to be larger. */
const MOST_BYTES = 2 ** 24;

const WORLDS = [{
  options: {},
  extension: "java",
  symbol: (random) => random(5) === 0 ? `${random(900)}` : "abcde+=;"[random(8)],
  gap: " ",
  isParameter: (symbol) => /^[^\d+=;]/.test(symbol),
}, {
  options: { alphabet: "chars", params: "wxyz", pairs: [["x", "w"], ["y", "z"]] },
  extension: "txt",
  symbol: (random) => "wxyzAB"[random(6)],
  gap: "",
  isParameter: (symbol) => /[w-z]/.test(symbol),
  pairs: [["x", "w"], ["y", "z"]],
}];

/** Runs seeds `[from, to)` in a child, which is ended if it hangs. Returns its tally. */
export async function runDamage(from, to) {
  await using child = start("damage", [from, to], {
    flags: ["-A", "--v8-flags=--max-old-space-size=256"],
  });
  for (let seed = from;;) {
    const watchdog = setTimeout(() => Deno.kill(child.pid, "SIGKILL"), PATIENCE);
    const line = await child.next();
    clearTimeout(watchdog);
    assert(line !== undefined, `Damage of seed ${seed} failed, hung or crashed`);
    if (typeof line !== "number") return line;
    seed = line;
  }
}

/** Builds databases and dictionaries in both profiles, for `run(seed)` to damage and restore. */
export async function prepareDamage() {
  const folder = scratch(), subjects = [];
  for (const world of WORLDS) {
    for (const profile of ["fast", "small"]) {
      subjects.push(await prepare(world, profile, `${folder.path}/${subjects.length}`));
    }
  }
  refuseHugeArrays();
  const tally = { files: {}, truncations: 0, refusedAtOpen: 0, caughtByVerify: 0, matches: 0 };
  return {
    tally,
    run: (seed) => run(subjects, seed, tally),
    [Symbol.dispose]: folder[Symbol.dispose],
  };
}

async function prepare(world, profile, folder) {
  const random = seeded(1), options = { ...world.options, profile };
  const symbols = (length) => Array.from({ length }, () => world.symbol(random));
  const shared = symbols(70), files = {};
  for (const [index, length] of [30, 200, 0, 500, 4500, 60, 120].entries()) {
    files[`${index}.${world.extension}`] = [...symbols(length), ...shared].join(world.gap);
  }
  Deno.mkdirSync(folder);
  for (const [name, text] of Object.entries(files)) {
    Deno.writeTextFileSync(`${folder}/${name}`, text);
  }
  const paths = Object.keys(files), probe = [...symbols(40), ...shared, ...symbols(200)];
  using db = await Database.open(`${folder}/db`, { ...options, create: true });
  await db.build([folder]);
  await put(db, { [paths[1]]: null, [paths[5]]: files[paths[6]] });
  const patterns = [1, 2, 3, 5, 9, 30].flatMap((length) =>
    [0, 7, 20].map((from) => shared.slice(from, from + length))
  );
  const language = world.extension === "java" ? "java" : undefined;
  using dictionary = Dictionary.compile(
    patterns.map((pattern, at) => ({ name: `${at}`, snippet: pattern.join(world.gap), language })),
    options,
  );
  await dictionary.save(`${folder}/snippets.dict`);
  const stored = namesIn(`${folder}/db`).filter((name) => name !== "lock");
  const targets = [...stored.map((name) => `db/${name}`), "snippets.dict"];
  const originals = new Map(targets.map((name) => [name, Deno.readFileSync(`${folder}/${name}`)]));
  // The large segment and the dictionary have by far the most sections.
  targets.push(...Array(4).fill(targets[0]), "snippets.dict", "snippets.dict");
  return { world, folder, paths, patterns, probe: probe.join(world.gap), targets, originals };
}

function refuseHugeArrays() {
  for (const name of ["Uint8Array", "Int32Array", "Uint32Array", "Float64Array"]) {
    globalThis[name] = new Proxy(globalThis[name], {
      construct(Type, args) {
        const bytes = typeof args[0] === "number" ? args[0] * Type.BYTES_PER_ELEMENT : 0;
        assert(bytes <= MOST_BYTES, `An allocation of ${bytes} bytes`);
        return new Type(...args);
      },
    });
  }
}

/** A container's sections, read as the format's specification says. */
export function sectionsIn(bytes) {
  const view = new DataView(bytes.buffer, bytes.byteOffset), at = (at) => view.getUint32(at, true);
  const table = 32 + 24 * at(24);
  return new TextDecoder().decode(bytes.subarray(table, table + at(28))).split("\n")
    .map((name, index) => ({ name, offset: at(32 + 24 * index), length: at(40 + 24 * index) }));
}

/**
 * Sections are hit equally often whatever their size, and their leading words more than the rest.
 */
function damage(original, random) {
  if (random(10) === 0) return { bytes: original.slice(0, random(original.length)) };
  const bytes = original.slice(), sections = sectionsIn(bytes).filter(({ length }) => length > 0);
  const { name, offset, length } = random(10) === 0
    ? { offset: 0, length: bytes.length }
    : sections[random(sections.length)];
  const reach = random(3) === 0 ? Math.min(length, 16) : length;
  const bits = new Set(
    Array.from({ length: [1, 1, 1, 2, 16][random(5)] }, () => random(8 * reach)),
  );
  for (const bit of bits) bytes[offset + (bit >> 3)] ^= 1 << (bit & 7);
  return { bytes, section: name };
}

async function run(subjects, seed, tally) {
  const random = seeded(seed), subject = subjects[random(subjects.length)];
  const { folder, targets, originals } = subject, target = targets[random(targets.length)];
  const { bytes, section } = damage(originals.get(target), random);
  const kind = /[a-z]+$/.exec(target)[0];
  tally.files[kind] = (tally.files[kind] ?? 0) + 1;
  if (bytes.length < originals.get(target).length) tally.truncations++;
  const names = (message) =>
    assert(
      message.includes(target) && (section === undefined || message.includes(`"${section}"`)),
      message,
    );
  Deno.writeFileSync(`${folder}/${target}`, bytes);
  try {
    const opening = (kind === "dict" ? Dictionary : Database)
      .open(`${folder}/${kind === "dict" ? target : "db"}`);
    using opened = await opening.catch((error) => {
      assert(error instanceof PmatchError && /damaged|version/.test(error.code), error.stack);
      names(error.message);
      tally.refusedAtOpen++;
    });
    if (opened === undefined) return;
    names(opened.verify().join());
    tally.caughtByVerify++;
    if (kind === "dict") scanDictionary(opened, subject, tally);
    else await queryDatabase(opened, subject, tally);
  } catch (cause) {
    throw new Error(`Seed ${seed}: ${target}, section ${section}`, { cause });
  } finally {
    Deno.writeFileSync(`${folder}/${target}`, originals.get(target));
  }
}

function expected(error) {
  if (!(error instanceof PmatchError)) throw error;
}

function survive(query) {
  try {
    query();
  } catch (error) {
    expected(error);
  }
}

/** The text that a match shows must be a renaming of the pattern. */
function checkMatch(world, pattern, { text }, tally) {
  const tokens = world.gap === "" ? [...text] : text.match(/[+=;]|[^\s+=;]+/g);
  assert(
    tokens.length === pattern.length && renamingAt(world, pattern, tokens, 0),
    `${text} is not ${pattern.join(world.gap)}`,
  );
  tally.matches++;
}

/**
 * As `checkMatch`, when the stored text is itself damaged. A name may then be any bytes, so the
 * text is cut where the match says that its parameters are.
 */
function checkMatchInDamagedText(world, pattern, { text, parameters }, tally) {
  const names = parameters.map(([start, end]) => text.slice(start, end));
  let rest = 0, name = 0;
  for (const token of pattern) {
    if (world.isParameter(token)) rest = parameters[name++][1];
    else assert((rest = text.indexOf(token, rest)) >= 0, `${text} lacks ${token}`);
  }
  // Different invalid bytes decode alike.
  if (text.includes("\ufffd")) return;
  const named = { ...world, isParameter: () => true };
  assert(renamingAt(named, pattern.filter(world.isParameter), names, 0), text);
  tally.matches++;
}

function scanDictionary(dictionary, { world, paths, patterns, probe }, tally) {
  // Damage to a snippet's name leaves a true match, but not of the snippet that it names.
  const named = !dictionary.verify().join().includes('"names.bytes"');
  survive(() => dictionary.info());
  survive(() => {
    for (const match of dictionary.scan(paths[0], probe)) {
      if (named) checkMatch(world, patterns[match.pattern], match, tally);
    }
  });
  survive(() => {
    const scanner = dictionary.scanner(paths[0]);
    for (const piece of probe.match(/.{1,50}/g)) scanner.push(piece);
    scanner.end();
  });
}

async function queryDatabase(db, { world, paths, patterns, probe }, tally) {
  const check = db.verify().join().includes('"text.') ? checkMatchInDamagedText : checkMatch;
  for (const pattern of patterns) {
    const snippet = pattern.join(world.gap), limit = pattern.length < 5 ? 20 : undefined;
    survive(() => assert(Number.isInteger(db.count(snippet))));
    survive(() => [...db.locate(snippet, { limit })]);
    survive(() => {
      for (const match of db.search(snippet, { limit })) check(world, pattern, match, tally);
    });
  }
  for (const path of paths) {
    survive(() => db.text(path));
    survive(() => db.text(path, { from: 5, to: 60 }));
    survive(() => db.extract(path, { from: 1, to: 300 }));
  }
  survive(() => db.check(paths[0], probe, { minTokens: 20, all: true }));
  for (const query of ["info", "paths"]) survive(() => db[query]());
  await db.clones().catch(expected);

  // Writes go to a copy. They may fail, but must not pass damage off as whole.
  using copy = Database.fromBytes(db.toBytes());
  await put(copy, { [paths[6]]: null, [paths[2]]: probe }).catch(expected);
  await copy.compact().catch(expected);
  if (copy.verify().length === 0) {
    assertEquals(copy.paths(), paths.filter((_, index) => index !== 1 && index !== 6));
  }
  const inStamps = db.verify().every((fault) => fault.includes(".stamps"));
  await Database.inMemory(world.options).merge([db]).then(() => assert(inStamps), expected);
}
