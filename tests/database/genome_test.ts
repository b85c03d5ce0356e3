import { assert, assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { Database, Dictionary } from "../../mod.ts";
import { handleOf } from "../../src/database/database.ts";
import { lexPiece, piecesOf } from "../../src/segment/pieces_build.ts";
import { toBytes } from "../../src/utf8.ts";
import { renamingAt } from "../support/oracle.ts";
import { forAll, seeded } from "../support/property.ts";
import { put, throwsWith } from "./support.ts";

const FASTA = { alphabet: "fasta" };
const WORLD = { isParameter: (base) => "ACGU".includes(base), pairs: [["A", "U"], ["C", "G"]] };
const COMPLEMENTS = { A: "U", U: "A", C: "G", G: "C", R: "Y", Y: "R" };

const fold = (text) => [...text.toUpperCase().replaceAll("T", "U")];
const reversed = (bases) => bases.toReversed().map((base) => COMPLEMENTS[base] ?? base);

const bases = (minLength, maxLength) =>
  fc.constantFrom("AT", "ACGT", "AAAAC", "acGTUNRé>").chain((letters) =>
    fc.string({ unit: fc.constantFrom(...letters), minLength, maxLength, size: "max" })
  ).map((text) => text.replace(/^>/, "A"));

/** A file of records, with lines of any length, blank ones and comments. */
function fileOf(records, seed) {
  const random = seeded(seed), gaps = ["\n", "\n", " ", "\n\n", "\n;ACGT\n  "];
  return records.map((record, index) =>
    `>r${index} note\n` +
    [...record].map((base) => (base !== ">" && random(6) === 0 ? gaps[random(5)] : "") + base)
      .join("") +
    "\n"
  ).join("");
}

/** A database with its records in pieces of so many bases, and segments of so many rows. */
async function inPieces(files, most, rows) {
  const db = Database.inMemory(FASTA);
  await handleOf(db).write((transaction) => {
    const writer = transaction.segmentWriter(rows), [dialect] = transaction.base.alphabet.dialects;
    for (const [path, text] of Object.entries(files)) {
      for (const piece of piecesOf(path, toBytes(text), most)) writer.add(lexPiece(piece, dialect));
    }
    writer.flush();
    transaction.policy = () => [];
  });
  return db;
}

/** Each match on either strand, by brute force. */
function expected(records, pattern) {
  const wanted = fold(pattern), { length } = wanted;
  return records.map(fold).flatMap((text, index) =>
    text.flatMap((_, offset) => {
      const here = text.slice(offset, offset + length);
      return [["+", here], ["-", reversed(here)]].flatMap(([strand, read]) => {
        const renaming = renamingAt(WORLD, wanted, read, 0);
        return renaming ? [[`r${index}`, offset, strand, Object.fromEntries(renaming)]] : [];
      });
    })
  );
}

const brief = ({ record, offset, strand, renaming }) => [record, offset, strand, renaming];

Deno.test("a record in pieces answers as a whole one does", async () => {
  const sizes = [fc.integer({ min: 1, max: 25 }), fc.integer({ min: 10, max: 150 })];
  const records = fc.array(bases(0, 60), { minLength: 1, maxLength: 3 });
  await forAll(10, [records, fc.nat(), ...sizes], async (records, seed, most, rows) => {
    const random = seeded(seed), all = records.join("").replaceAll(">", "") || "A";
    const files = { "a.fa": fileOf(records, seed), "b.fa": fileOf([all], seed + 1) };
    using cut = await inPieces(files, most, rows);
    using whole = Database.inMemory(FASTA);
    await put(whole, files);
    const same = (ask) => assertEquals(ask(cut), ask(whole));
    const compare = () => {
      for (const length of [1, 2, 5, 9, 40]) {
        const pattern = all.substr(random(all.length), length);
        const keep = /^A/.test(pattern) ? ["A"] : [];
        for (const options of [{}, { strand: "both" }, { strand: "both", keep }]) {
          same((db) => [...db.search(pattern, options)]);
          same((db) => [...db.locate(pattern, options)]);
          same((db) => [db.count(pattern, options), db.count(pattern, { ...options, limit: 3 })]);
          same((db) => [...db.locate(pattern, { ...options, limit: 3 })].length);
        }
      }
      const from = random(records[0].length + 1), range = { record: "r0", from, to: from + 30 };
      same((db) => [db.text("a.fa"), db.text("a.fa", range), db.extract("a.fa", range)]);
      same((db) => db.check("b.fa", files["b.fa"], { minTokens: 6, all: true }));
      same((db) => [db.info().documents, db.info().tokens, db.paths()]);
    };
    compare();
    const clones = (db) => db.clones({ minTokens: 8, all: true });
    assertEquals(JSON.stringify(await clones(cut)), JSON.stringify(await clones(whole)));
    for (const db of [cut, whole]) await put(db, { "b.fa": null });
    if (seed % 2 === 0) await cut.compact();
    compare();
  });
});

Deno.test("a long pattern is found wherever a cut falls in it", async () => {
  const random = seeded(2), record = Array.from({ length: 200 }, () => "ACGT"[random(4)]).join("");
  using db = await inPieces({ "a.fa": `>r\n${record}\n` }, 50);
  for (const length of [34, 70]) {
    for (let offset = 0; offset + length <= record.length; offset++) {
      const stretch = record.substr(offset, length);
      assertEquals([...db.locate(stretch)], [{ path: "a.fa", record: "r", offset }]);
      const { copies } = db.check("b.fa", `>q\nN${stretch}N\n`, { minTokens: 30, all: true });
      assertEquals(copies.map(({ tokens, total }) => [tokens, total]), [[length, 1]]);
    }
  }
});

Deno.test("only a segment with pieces needs the newer format", async () => {
  const files = { "a.fa": ">r\nACGTACGTAC\n" };
  using cut = await inPieces(files, 9), whole = await inPieces(files, 10);
  assertEquals([cut.info().format, whole.info().format], [2, 1]);
});

Deno.test("search and scan find what brute force finds on both strands", async () => {
  const records = fc.array(bases(0, 80), { minLength: 1, maxLength: 2 });
  await forAll(60, [records, bases(1, 5), fc.nat()], async (records, pattern, seed) => {
    const file = fileOf(records, seed), wanted = expected(records, pattern);
    using db = Database.inMemory(FASTA);
    using dictionary = Dictionary.compile([{ name: "p", snippet: pattern }], FASTA);
    await put(db, { "a.fa": file });
    const found = [...db.search(pattern, { strand: "both" })];
    assertEquals(found.map(brief), wanted);
    const scanned = dictionary.scan("a.fa", file, { strand: "both" });
    assertEquals(scanned.map(({ pattern: _, fingerprint: __, ...match }) => match), found);
    const [name] = fold(pattern).filter(WORLD.isParameter);
    if (name === undefined) return;
    assertEquals(
      [...db.search(pattern, { strand: "both", keep: [name] })].map(brief),
      wanted.filter(([, , , renaming]) => renaming[name] === name),
    );
  });
});

Deno.test("a scan of the reverse strand loses nothing between its stretches", () => {
  const random = seeded(1), patterns = ["GGAC", "ACCGUA"];
  const record = Array.from({ length: 20_000 }, () => "ACGT"[random(4)]).join("");
  using dictionary = Dictionary.compile(patterns.map((name) => ({ name, snippet: name })), FASTA);
  const scanned = dictionary.scan("a.fa", `>r0\n${record}\n`, { strand: "both" });
  assert(scanned.every(({ offset }, at) => at === 0 || offset >= scanned[at - 1].offset));
  for (const name of patterns) {
    const own = scanned.filter(({ pattern }) => pattern === name);
    assertEquals(JSON.stringify(own.map(brief)), JSON.stringify(expected([record], name)));
  }
});

Deno.test("only FASTA has a reverse strand", () => {
  using db = Database.inMemory();
  throwsWith("input", () => db.count("a", { strand: "both" }), /no reverse strand/);
  throwsWith("input", () => db.count("a", { strand: "minus" }), /forward/);
});
