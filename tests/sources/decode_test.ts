import { assertEquals, assertRejects } from "@std/assert";
import { Dictionary, findClones, PmatchError } from "../../mod.ts";
import { Folder } from "../support/cli.ts";
import { built, gzip, placeOf, savedForms, utf8 } from "./support.ts";

const CODE = "/* café € */ größe = `é\n€` + größe;\n\n  /* ü */ f(a, größe);\n";

function folderOf(forms, extension) {
  return new Folder(Object.fromEntries(forms.map(([name, bytes]) => [name + extension, bytes])));
}

Deno.test("copies in every encoding and line end match at the same place", async () => {
  const forms = savedForms(CODE);
  using folder = folderOf(forms, ".ts");
  const { db } = await built(folder);
  const found = (snippet) => [...db.search(snippet)].map((m) => [placeOf(m), m.renaming.x]);
  assertEquals(found("x = `é\r\n€` + x"), forms.map(() => ["1:14", "größe"]));
  assertEquals(found("g(y, x)"), forms.map(() => ["4:11", "größe"]));
  for (const path of db.paths()) assertEquals(db.text(path), CODE);
});

Deno.test("those copies have one fingerprint", async () => {
  const forms = savedForms(CODE);
  using folder = folderOf(forms, ".ts");
  const clones = async (...names) =>
    (await findClones(names.map((name) => folder.at(name)), { minTokens: 10, all: true })).groups;
  const [all, ...others] = await clones(".");
  assertEquals([all.fragments.length, others], [forms.length, []]);
  const [two] = await clones("cp1252-cr.ts", "utf16be-crlf.ts");
  assertEquals(two.fingerprint, all.fingerprint);
});

Deno.test("a #! line is read in every encoding", async () => {
  const forms = savedForms("#!/usr/bin/env python3\nif é:\n  pass\n");
  using folder = folderOf(forms, "");
  const { db } = await built(folder);
  assertEquals(db.count("if a:\n\tpass", { language: "python" }), forms.length);
});

Deno.test("dictionary snippets are read in every encoding, whole or by line", async () => {
  const forms = savedForms('a = "é€" + a;\n\nf(a)\n');
  using folder = folderOf(forms, ".ts");
  for (const [lines, endings] of [[false, [".ts"]], [true, [".ts:1", ".ts:3"]]]) {
    using dictionary = await Dictionary.compileFiles([folder.path], { lines });
    const matches = dictionary.scan("b.ts", 'x = "é€" + x; g(x)');
    assertEquals(
      matches.map(({ pattern }) => pattern.split("/").at(-1)).sort(),
      forms.flatMap(([name]) => endings.map((ending) => name + ending)).sort(),
    );
  }
});

Deno.test("columns count UTF-16 code units", async () => {
  using folder = new Folder({ "a.js": '"é😀";x' });
  const [{ start, end }] = (await built(folder)).db.search("a");
  assertEquals([start.column, end.column], [7, 8]);
});

Deno.test("FASTA gives the same matches however it is written", async () => {
  const plain = ">one é\nGGACGUACGUNAAC\n>two\nUUGCAACG\n";
  const forms = [
    ...savedForms(plain),
    ["joined", plain.replaceAll(">", "\uFEFF>")],
    ["lower", plain.toLowerCase()],
    ["dna", plain.replaceAll("U", "T")],
    ["wrapped", plain.replace(/[ACGUN]{3}/g, "$&\n")],
    ["blank", `\n; remark\n${plain.replace(/[ACGUN]{5}/g, "$& \n\n")}`.trimEnd()],
  ];
  using folder = folderOf(forms, ".fa");
  const members = new Uint8Array([...gzip(plain.slice(0, 12)), ...gzip(plain.slice(12))]);
  folder.write({ "z.FNA.gz": gzip(plain), "members.fa.gz": members, "m.seq.gz": gzip(plain) });
  const extensions = { ".seq": "fasta" };
  const { db } = await built(folder, { settings: { alphabet: "fasta" }, extensions });
  assertEquals(db.paths().length, forms.length + 3);
  const byPath = Map.groupBy(db.locate("acgt"), ({ path }) => path);
  for (const path of db.paths()) {
    const hits = byPath.get(path).map(({ record, offset }) => `${record} ${offset}`);
    assertEquals(hits, ["one 2", "one 4", "one 6", "two 1"], path);
  }
});

Deno.test("an archive in a folder is binary, and a named one is unpacked or refused", async () => {
  const cut = gzip("some text").slice(0, 15);
  using folder = new Folder({ "a": "text", "b.gz": gzip("text"), "cut.gz": cut });
  const settings = { alphabet: "chars" };
  assertEquals((await built(folder, { settings })).skipped, {
    "b.gz": "binary",
    "cut.gz": "binary",
  });
  assertEquals((await built(folder, { settings, paths: ["b.gz"] })).db.count("text"), 1);
  await assertRejects(() => built(folder, { settings, paths: ["cut.gz"] }), PmatchError, "gzip");
});

Deno.test("empty files, lone marks and broken sequences are read", async () => {
  using folder = new Folder({
    "empty.js": "",
    "mark.js": "\uFEFF",
    "odd.js": new Uint8Array([0xff, 0xfe, 0x61, 0, 0x3b, 0, 0x62]),
    "stray.js": new Uint8Array([...utf8("\uFEFFé; //"), 0xff]),
  });
  const { db, skipped } = await built(folder);
  assertEquals([db.paths().length, skipped], [4, {}]);
  assertEquals([...db.search("x;")].map(({ text }) => text), ["a;", "é;"]);
});
