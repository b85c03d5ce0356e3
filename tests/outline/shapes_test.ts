import { assert, assertEquals, assertNotEquals } from "@std/assert";
import { FORMS, outline, source } from "./support.ts";

const raw = String.raw;

function symbolsOf(name, code) {
  const { view, marks } = outline(name, code);
  const starts = Array.from(marks.subarray(0, view.length), (mark) => mark & 1);
  return [[...view.symbols.subarray(0, view.length)], starts];
}

Deno.test("what a formatter may change in a language with a shape gives the same view", () => {
  for (
    const [name, ...forms] of FORMS
  ) {
    for (const form of forms) assertEquals(symbolsOf(name, form), symbolsOf(name, forms[0]), form);
  }
});

Deno.test("only its own closer ends a hole in a shell's string", () => {
  const startsOf = (code) => symbolsOf("shell", `${code}\nc d\ne`)[1];
  for (const text of [")*", "]*"]) {
    assertEquals(startsOf(`a "\${b%${text}}" f`), startsOf('a "${b%x*}" f'), text);
  }
  assertEquals(startsOf('a "$[b]" $[c]'), startsOf('a "$((b))" $((c))'));
  assertEquals(symbolsOf("shell", "a=$[b + 1]"), symbolsOf("shell", "a=$((b + 1))"));
});

Deno.test("a line's end is no formatting where it ends a statement", () => {
  for (const name of ["ruby", "swift", "scala", "shell"]) {
    assertNotEquals(symbolsOf(name, "a\n-b"), symbolsOf(name, "a - b"), name);
  }
});

Deno.test("functions are found with their names and ends", () => {
  for (
    const [name, before, text, after, own] of [
      ["php", "<p><?php class A {", "#[B] public function list(): ?C { d(); }", "}", "list"],
      ["ruby", "class A\n", "def self.b=(c)\n  d if e\nrescue F\n  g\nend", "\nend", "b="],
      ["ruby", "", "def []=(a) = b", "\nc", "[]="],
      ["ruby", "", "def a\n  while b do c(<<~D) end\n  end\n  D\nend", "\ne", "a"],
      ["swift", "struct A {\n", "@b\ninit?(c d: E) { f { g in h } }", "\n}", "init"],
      ["swift", "", "static func == (a: A, b: A) -> Bool { true }", "\nc()", "=="],
      ["scala", "class A:\n  ", "def +=[B]: C => D =\n    e\n    f", "\n  g", "+="],
      ["dart", "class A {", "A.b({this.c}) : d = {}, super() { e(); }", "}", "b"],
      ["dart", "class A {", "@override\nint? get b => {c: d}[e];", "}", "b"],
      ["lua", "a = 1 ", "local function new(b) repeat c() until d end", " e()", "new"],
      ["shell", "a\n", "b-c() {\n  case $d in e) f ;; esac\n  cat <<G\n}\nG\n}", "\nh", "b-c"],
      [
        "sql",
        "SELECT 1; ",
        "CREATE OR REPLACE FUNCTION a() AS $$ BEGIN IF b THEN c; END IF; END $$ LANGUAGE plpgsql",
        "; SELECT 2;",
        "a",
      ],
      ["sql", "DELIMITER //\n", "CREATE PROCEDURE a() BEGIN b; END", "//\nDELIMITER ;\nc;", "a"],
      ["sql", "", "CREATE PROCEDURE [a] @b int AS BEGIN PRINT @b END", "\nGO\nc", "[a]"],
    ]
  ) {
    const { view, functions } = outline(name, before + text + after);
    const found = functions.map((each) => [view.spelling(each.name), source(view, each)]);
    assertEquals(found, [[own, text.replace(/;$/, "")]]);
  }
});

Deno.test("a shape takes linear time and no stack, however broken the code", () => {
  for (
    const [name, ...units] of [
      ["php", "if (a): elseif (", "fn(", "array("],
      ["ruby", "a b ", "if a ", "a do |", raw`"#{`, "when "],
      ["swift", "{ a in ", "func ==", "case "],
      ["scala", "if ", "a =>\n ", "(\n", "a, "],
      ["dart", "(a) {", "operator +"],
      ["lua", "function(", "a{", "end "],
      ["shell", "if ", "$(", "a() ", "case a in "],
      ["sql", "begin ", "( $$ ", "case "],
    ]
  ) {
    for (const unit of units) {
      const began = performance.now();
      outline(name, unit.repeat(100_000 / unit.length));
      assert(performance.now() - began < 5000, `${name}: ${unit}`);
    }
  }
});
