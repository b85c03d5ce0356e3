/** Odd constructs, from a file on disk to a match: none may hide or move the code after it. */

import { assertEquals } from "@std/assert";
import { Database } from "../../mod.ts";
import { Folder } from "../support/cli.ts";
import { built, placeOf } from "./support.ts";

const SCRIPTS = "js jsx ts tsx", C = "c cpp";
const BRACES = `${SCRIPTS} ${C} java cs go rs kt`, ALL = `${BRACES} py`;
const DEEP = 200_000;

/** Extensions, a construct, and snippets with the renaming of their one match, or none. */
const CASES = [
  ["js jsx tsx", "v = <b>it's {n}</b>; r = /['/]/g; q = a / b / c", {
    "<i>it's {m}</i>": { i: "b", m: "n" },
    "z = /['/]/g;": { z: "r" },
    "= x / y / z": { x: "a", y: "b", z: "c" },
  }],
  [SCRIPTS, "s = `a${x}${`b${y}`}`", {
    "`a${p}${`b${q}`}`": { p: "x", q: "y" },
    "`a${p}${`b${p}`}`": undefined,
  }],
  ["cs", 's = $"a{x}{$"b{y}"}";', { '$"a{p}{$"b{q}"}"': { p: "x", q: "y" } }],
  ["kt", 's = "a$x${"b${y}"}"', { '"a$p${"b${q}"}"': { p: "x", q: "y" } }],
  [SCRIPTS, "class K { #n = 0; g() { return this.#n } }", {
    "#m = 0; h() { return this.#m": { "#m": "#n", h: "g" },
  }],
  [ALL, "if ) ] } else = = ( 1 )", { ") ] } else": {} }],
  [BRACES, "f(a[{ 1", { "g(b[{": { g: "f", b: "a" } }],
  [`ts ${C} java cs rs kt`, "a = List<List<T>>", { "L<L<U> >": { L: "List", U: "T" } }],
  [`ts ${C} java cs rs kt`, "a = List<List<T> >", { "L<L<U>>": { L: "List", U: "T" } }],
  [C, 's = R"k(a )" b\n)k";', { 't = R"k(a )" b\n)k";': { t: "s" }, "b\n)": undefined }],
  ["rs", 's = r#"a " (b)\n"#;', { "(x)": undefined }],
  ["java cs kt py", 's = """\na " (b)\n""";', { "(x)": undefined }],
  ["cs", 's = @"a "" (b)\\\n\\";', { "(x)": undefined }],
  ["go", 's = `a " (b)\n\\`', { "(x)": undefined }],
  [C, "int m = 0xAB'CD; char c = 'x';", { "0xAB'CD; char d = 'x'": { d: "c" }, "0xAB": undefined }],
  [`${C} cs`, "#error can't build\nint a;", { "int b;": { b: "a" } }],
  [`${SCRIPTS} ${C} java cs go kt py`, 's = "unclosed', {}],
  [ALL, "s = 'unclosed", {}],
  [C, "#include <a.h>\n#define F(x) \\\n  x + \\\n  x", {
    "#define G(y) y + y": { G: "F", y: "x" },
    "#undef G(y)": undefined,
    "#other <a.h>": undefined,
  }],
  ["py", 'a = RF"\\d{w}", f"{t:%M:%S} {{k}}"', {
    'RF"\\d{x}", f"{y:%M:%S} {{k}}"': { x: "w", y: "t" },
    'f"{y:%M:%S} {{j}}"': undefined,
  }],
  ["rs kt", "/* a /* b */ c */ (x)", { "(y)": { y: "x" }, "y */": undefined }],
  [`${SCRIPTS} ${C} java cs go`, "/* a /* b */ c */ x", { "y */ z": { y: "c", z: "x" } }],
  ["rs", "fn f<'a>(s: &'static str) -> char { 'z' }", {
    "<'b>(t: &'static u) -> v { 'z' }": { "'b": "'a", t: "s", u: "str", v: "char" },
  }],
  [ALL, "größe(名前, constructor, __proto__)", {
    "__proto__(constructor, é, toString)": {
      ["__proto__"]: "größe",
      constructor: "名前",
      é: "constructor",
      toString: "__proto__",
    },
  }],
  ["js py rs", "(".repeat(DEEP) + ")".repeat(DEEP), {}],
  ["ts", "`${".repeat(DEEP) + "a" + "}`".repeat(DEEP), {}],
];

for (const [extensions, construct, snippets] of CASES) {
  Deno.test(`${JSON.stringify(construct.slice(0, 50))} in ${extensions}`, async () => {
    const paths = extensions.split(" ").map((extension) => `a.${extension}`).sort();
    const text = `${construct}\n\nu = 1; total = total * rate + 7\n`;
    using folder = new Folder(Object.fromEntries(paths.map((path) => [path, text])));
    const { db } = await built(folder, { paths, threads: 1 });
    const place = `${construct.split("\n").length + 2}:8`;
    assertEquals(
      [...db.search("a = a * b + 7")].map((match) => [match.path, placeOf(match), match.renaming]),
      paths.map((path) => [path, place, { a: "total", b: "rate" }]),
    );
    for (const [snippet, renaming] of Object.entries(snippets)) {
      assertEquals(
        [...db.search(snippet)].map((match) => [match.path, Object.entries(match.renaming)]),
        renaming === undefined ? [] : paths.map((path) => [path, Object.entries(renaming)]),
        snippet,
      );
    }
  });
}

const PYTHON = `class A:
    def f(self):
        for a in b:
            if a:
                g(a,
                  1)
            while a:
                if b:
                    h = 2
        i = 3
        if i:
            return 4
    k = 5
`;

Deno.test("a Python snippet matches with any indentation, or none on its first line", async () => {
  using db = Database.inMemory();
  const units = { "four.py": "    ", "tabs.py": "\t", "two.py": "  " };
  await db.update((batch) => {
    for (const [path, unit] of Object.entries(units)) {
      batch.put(path, PYTHON.replaceAll("    ", unit));
    }
  });
  for (const unit of Object.values(units)) {
    const lines = PYTHON.replaceAll("    ", unit).trimEnd().split("\n");
    for (let first = 0; first < lines.length; first++) {
      for (let end = first + 1; end <= lines.length; end++) {
        const cut = lines.slice(first, end).join("\n");
        for (const snippet of [cut, cut.trimStart()]) {
          const here = [...db.search(snippet)].filter(({ start }) => start.line === first + 1);
          assertEquals(here.map(({ path }) => path), Object.keys(units), snippet);
        }
      }
    }
  }
});

Deno.test("a Python snippet that shows its blocks matches no others", async () => {
  using db = Database.inMemory();
  await db.update((batch) => batch.put("a.py", PYTHON));
  for (
    const snippet of [
      "h = 2\ni = 3",
      "  h = 2\n  i = 3",
      "if b:\n  h = 2\n  i = 3",
      "  h = 2\ni = 3",
    ]
  ) assertEquals(db.count(snippet), 0, snippet);
});
