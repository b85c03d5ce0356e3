import { assertEquals, assertThrows } from "@std/assert";
import { createHash } from "node:crypto";
import { PmatchError } from "../../src/errors.ts";
import {
  languageNamed,
  languageOfPath,
  languageOfShebang,
  LANGUAGES,
} from "../../src/languages/registry.ts";
import { encode, file, SAMPLES } from "./lexing.ts";

Deno.test("a language is found by name or alias, in any case", () => {
  for (const language of LANGUAGES) {
    assertEquals(languageNamed(language.name.toUpperCase()), language);
  }
  assertEquals(
    "js jsx ts py C++ c# cs rs kt golang".split(" ").map((alias) => languageNamed(alias).name).join(
      " ",
    ),
    "javascript javascript typescript python cpp csharp csharp rust kotlin go",
  );
  assertThrows(
    () => languageNamed("constructor"),
    PmatchError,
    "use one of javascript, typescript",
  );
});

Deno.test("a language is found by extension, and the user's map wins", () => {
  const extra = { ".inc": "c", ".h": "c++", ".js.in": "js" };
  for (
    const [path, plain, mapped = plain] of [
      ["src/Main.JAVA", "java"],
      ["a.d.ts", "typescript"],
      ["a.py/readme", undefined],
      ["go", undefined],
      ["a.constructor", undefined],
      ["a.INC", undefined, "c"],
      ["a.h", "c", "cpp"],
      ["a.b.js.in", undefined, "javascript"],
    ]
  ) {
    assertEquals(languageOfPath(path)?.name, plain, path);
    assertEquals(languageOfPath(path, extra)?.name, mapped, path);
  }
});

Deno.test("a language is found by its #! line", () => {
  for (
    const [line, name] of [
      ["#!/usr/bin/env python3\nx", "python"],
      ["#! /usr/bin/python3.11 -u\r\n", "python"],
      ["#!/usr/bin/env -S A=b deno run -A", "typescript"],
      ["#!/usr/local/bin/node", "javascript"],
      ["#!/bin/sh\npython", "shell"],
      ["#!/usr/bin/perl", undefined],
      ["#!", undefined],
      ["python", undefined],
    ]
  ) assertEquals(languageOfShebang(encode(line))?.name, name, line);
});

Deno.test("the languages of a family give the same tokens", () => {
  for (const { name, family } of LANGUAGES) {
    const text = SAMPLES[family === "javascript" ? "typescript" : family];
    assertEquals(file(name, text), file(family, text));
  }
});

/** A digest of each language's tokens for each revision, oldest first. Only ever add to a list. */
const DIGESTS = {
  javascript: ["0a5871f7b1c8"],
  typescript: ["ec2969e97fcc"],
  tsx: ["0a5871f7b1c8"],
  python: ["4719a4126986"],
  java: ["67317a1e0049"],
  c: ["df872dcb8578"],
  cpp: ["df872dcb8578"],
  csharp: ["2cc7d3e06ffb"],
  go: ["966b0389384f"],
  rust: ["0102080446de"],
  kotlin: ["95ebeae067b9"],
  php: ["4f35728c19e4"],
  ruby: ["8c3a009c2b9e"],
  swift: ["a854db1bb583"],
  scala: ["009b2fa5e28d"],
  dart: ["a9ef59aadfc5"],
  lua: ["158379c8b176"],
  shell: ["0500a8f7488b"],
  sql: ["3a9e6dfc1d50"],
};

Deno.test("a change to a language's tokens comes with a new revision", () => {
  // Every pair of symbols and the tables themselves count, as well as the sample.
  const symbols = [..."!#$%&*+,-./:;<=>?@^|~"];
  const pairs = symbols.flatMap((a) => symbols.map((b) => `x ${a}${b}= y`));
  for (const { name, revision, syntax } of LANGUAGES) {
    const tokens = [SAMPLES[name], ...pairs].map((text) => file(name, text));
    const tables = [syntax.keywords.source, syntax.operators].map((list) =>
      list.split(/\s+/).sort()
    );
    const digest = createHash("sha256").update(JSON.stringify([tokens, tables])).digest("hex")
      .slice(0, 12);
    assertEquals(DIGESTS[name].length, revision, `${name} needs a digest for each revision`);
    assertEquals(digest, DIGESTS[name].at(-1), `Raise the revision of ${name}, and add ${digest}`);
  }
});
