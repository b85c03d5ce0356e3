import { assertEquals, assertNotEquals } from "@std/assert";
import { fingerprintOf } from "../../src/tokens/fingerprint.ts";
import { alphabetOf, documentsOf, F } from "./support.ts";

function fingerprint(text, options = {}, from = 0, path = "a.js") {
  const alphabet = alphabetOf(options), [document] = documentsOf({ [path]: text }, alphabet);
  return fingerprintOf({ ...document, from, to: document.tokens.length }, alphabet);
}

Deno.test("fingerprints never change, because baselines hold them", () => {
  assertEquals([
    fingerprint('a = b + a * 2 + "é";'),
    fingerprint("a = 1;", { literals: "any" }),
    fingerprint("if a:\n  b\n", {}, 0, "a.py"),
    fingerprint(">r\nACGUNA", { alphabet: "fasta" }),
  ], ["e4b0696dc3797497", "4e87b5c3f0ebd1d4", "a368072689c43fcf", "30b537510288a291"]);
});

Deno.test("a fingerprint survives renaming, layout and what comes before", () => {
  const moved = `sum2 = item2; // more\r\n${F("2").replaceAll("\n", "\r\n\t")}`;
  assertEquals(fingerprint(moved, {}, 4), fingerprint(F()));
  assertEquals(
    fingerprint(">r\nac\ngt", { alphabet: "fasta" }),
    fingerprint(">s\nGUAC", { alphabet: "fasta" }),
  );
});

Deno.test("different shapes have different fingerprints", () => {
  const texts = ["a = b + a", "a = a + a", "a = b + c", "a = b - a", "a + = b a", "1 23", "12 3"];
  assertEquals(new Set(texts.map((text) => fingerprint(text))).size, texts.length);
  assertNotEquals(
    fingerprint(">r\nAU", { alphabet: "fasta" }),
    fingerprint(">r\nAC", { alphabet: "fasta" }),
  );
});
