import { assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { findFiles } from "../../src/sources/walk.ts";
import { Alphabet } from "../../src/tokens/alphabet.ts";
import { resolveRules } from "../../src/tokens/rules.ts";
import { Folder } from "../support/cli.ts";
import { forAll } from "../support/property.ts";

const CHARS = new Alphabet(resolveRules({ alphabet: "chars" }));

function git(cwd, ...args) {
  const { success, stdout, stderr } = new Deno.Command("git", { args, cwd }).outputSync();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

function hasGit() {
  try {
    return Boolean(git(".", "--version"));
  } catch {
    return false;
  }
}

const withGit = { ignore: !hasGit() };

function listedByGit(folder) {
  return git(folder, "ls-files", "-coz", "--exclude-standard").split("\0").filter(Boolean).sort();
}

function found(folder, options) {
  return findFiles([folder], CHARS, { base: folder, ...options }).files.map(({ path }) => path);
}

const FOLDERS = ["a", "b", "gen", "A", "x y", "[a]", "#d", "!n", "é"];
const FILES = ["f.js", "g.gen.js", "keep.gen.js", "F.JS", "ab", ".h", "s ", "*", "q\\r", "l\nm"];
const PARTS = [
  ...FOLDERS,
  ...FILES.slice(0, -1),
  ...["*", "*", "**", "**", "***", "*.js", "*.gen.js", "?", "??", "a*", "*b", "a**", "**b", ".*"],
  ...["[ab]", "[!a]", "[^a]*", "[a-g]*", "[[:upper:]]*", "[", "[]a]", "[b-a]", "x\\ y", "s\\ "],
  ...["\\[a]", "\\#d", "\\!n", "\\*", "\\a", "q\\\\r", "l?m", "l*", "a\\"],
];

const folders = fc.array(fc.constantFrom(...FOLDERS.slice(0, 3), ...FOLDERS), { maxLength: 3 });
const files = fc.tuple(folders, fc.constantFrom(...FILES))
  .map(([above, name]) => [...above, name].join("/"));
const patterns = fc.tuple(
  fc.constantFrom("", "", "", "!"),
  fc.constantFrom("", "", "/"),
  fc.oneof(...[1, 1, 3].map((maxLength) => {
    return fc.array(fc.constantFrom(...PARTS), { minLength: 1, maxLength });
  })).map((parts) => parts.join("/")),
  fc.constantFrom("", "", "", "/", "/", " ", "/ ", "\r"),
).map((parts) => parts.join(""));
const ignoreFiles = fc.array(patterns, { minLength: 1, maxLength: 6 })
  .map((lines) => lines.join("\n"));

Deno.test("random trees and ignore files give the files that git lists", withGit, () => {
  const tree = fc.record({
    paths: fc.array(files, { minLength: 25, maxLength: 40 }),
    top: ignoreFiles,
    nested: fc.array(fc.tuple(fc.nat(), fc.nat(), ignoreFiles), { maxLength: 5 }),
    exclude: ignoreFiles,
    tracked: fc.integer({ min: 0, max: 4 }),
    version: fc.constantFrom(2, 3, 4),
  });
  return forAll(40, [tree], ({ paths, top, nested, exclude, tracked, version }) => {
    using folder = new Folder(Object.fromEntries(paths.map((path) => [path, ""])));
    git(folder.path, "init", "-q", "--template=");
    folder.write({ ".gitignore": top, ".git/info/exclude": exclude });
    for (const [which, depth, text] of nested) {
      const above = paths[which % paths.length].split("/").slice(0, -1);
      folder.write({ [[...above.slice(0, 1 + depth % 2), ".gitignore"].join("/")]: text });
    }
    if (tracked > 0) {
      // Only an entry with extended flags, as -N makes, keeps an index at version 3.
      const add = ["-c", `index.version=${version}`, "--literal-pathspecs", "add"];
      git(folder.path, ...add, version === 3 ? "-fN" : "-f", "--", ...paths.slice(0, tracked));
      assertEquals(Deno.readFileSync(folder.at(".git/index"))[7], version);
    }
    const listed = listedByGit(folder.path);
    assertEquals(found(folder.path), listed);
    const loose = listed.findLast((path) => path.includes("/") && paths.indexOf(path) >= tracked);
    if (loose === undefined) return;
    const inner = folder.at(loose.slice(0, loose.lastIndexOf("/")));
    assertEquals(found(inner), listedByGit(inner));
  });
});

Deno.test("the repository's settings and layout are followed", withGit, () => {
  const files = { "a.gen": "", "B.GEN": "", "c.own": "", "d": "", "own": "*.own\n" };
  for (
    const [init, steps] of [
      [[], [["config", "core.ignoreCase", "true"]]],
      [[], [["config", "core.excludesFile", "own"]]],
      [["--object-format=sha256"], [["add", "-f", "."]]],
      [["--separate-git-dir=../elsewhere"], [["add", "-f", "."]]],
    ]
  ) {
    using folder = new Folder({ "r/.gitignore": "\uFEFF*.gen\r\n" });
    for (const [name, text] of Object.entries(files)) folder.write({ [`r/${name}`]: text });
    for (const step of [["init", "-q", ...init], ...steps]) git(folder.at("r"), ...step);
    assertEquals(found(folder.at("r")), listedByGit(folder.at("r")), `${init} ${steps}`);
  }
});

Deno.test("ignore files count without a repository, from the base down", () => {
  using folder = new Folder({
    ".gitignore": "*\n",
    "p/.gitignore": "*.gen.js\n!keep.gen.js\n",
    "p/src/.gitignore": "/b.js\n",
    ...Object.fromEntries(["a.js", "b.js", "x.gen.js", "keep.gen.js"].map((name) => {
      return [`p/src/${name}`, ""];
    })),
  });
  const kept = ["src/.gitignore", "src/a.js", "src/keep.gen.js"];
  assertEquals(found(folder.at("p")), [".gitignore", ...kept]);
  assertEquals(found(folder.at("p/src"), { base: folder.at("p") }), kept);
  assertEquals(found(folder.at("p/src"), { ignore: false }).length, 5);
});

Deno.test("an ignored folder is read if it is named, and a damaged index is harmless", () => {
  using folder = new Folder({ ".gitignore": "out/\n", "out/a": "", "b": "" });
  folder.write({ ".git/index": `DIRC\0\0\0\x04\x7f\x7f\x7f\x7f${"x".repeat(99)}` });
  assertEquals(found(folder.path), [".gitignore", "b"]);
  assertEquals(found(folder.at("out")), ["a"]);
});
