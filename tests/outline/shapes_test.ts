import { assert, assertEquals, assertNotEquals } from "@std/assert";
import { outline, source } from "./support.ts";

const raw = String.raw;

function symbolsOf(name, code) {
  const { view, marks } = outline(name, code);
  const starts = Array.from(marks.subarray(0, view.length), (mark) => mark & 1);
  return [[...view.symbols.subarray(0, view.length)], starts];
}

Deno.test("what a formatter may change in a language with a shape gives the same view", () => {
  for (
    const [name, ...forms] of [
      ["php", "if ($a) { b(); } else if ($c) { d(); }", "IF ($a): b(); elseif ($c): d(); endif;"],
      ["php", `$a = ['b' => NULL, \\c()];`, `$a = array(\n  "b" => null,\n  c(),\n);`],
      ["php", "echo $a; b();", "<p><?= $a ?></p><?php b() ?>"],
      ["ruby", "a.each { |b| puts(b, 'c') }", 'a.each do |b|\n  puts b,\n    "c"\nend'],
      ["ruby", "def a(b) c end", "def a b\n  c\nend", "def a(b,\n); c; end"],
      ["ruby", "if a then b else c end", "if a\n  b\nelse\n  c\nend"],
      ["ruby", "a.b.c && d", "a\n  .b.\n  c &&\n  d", "a.b.c \\\n  && d"],
      ["swift", "let a = b.c ?? d; e()", "let a =\n  b\n  .c\n  ?? d\ne()"],
      ["swift", "@a func b() -> C? { d }", "@a\nfunc b()\n  -> C?\n{\n  d\n}"],
      [
        "scala",
        "object A { def b(c: Int) = { if (c > 0) d else { e; f }; g } }",
        "object A:\n  def b(c: Int) =\n    if c > 0 then d\n    else\n      e\n      f\n    g\n  end b",
      ],
      ["scala", "a match { case 1 => b; case _ => c }", "a match\ncase 1 =>\n  b\ncase _ => c"],
      ["scala", "for (a <- b) c", "for a <- b do\n  c", "for (a <- b)\n  c"],
      ["scala", "def a = b.c", "def a =\n  b\n    .c"],
      ["dart", "a('b', c: [d]);", 'a(\n  "b",\n  c: [\n    d,\n  ],\n);'],
      ["lua", "a('b'); c({ d, e })", 'a "b"\nc {\n  d;\n  e;\n}'],
      ["shell", "a() { b $c; d | e; }", "function a\n{\n  b \\\n ${c}\n  d |\n    e\n}"],
      ["shell", "if a; then b=$(c); fi", "if a\nthen\n  b=`c`\nfi"],
      ["sql", "select count(a) from b where c;", "SELECT COUNT(a)\nFROM B\nWhere c;"],
    ]
  ) {
    for (const form of forms) assertEquals(symbolsOf(name, form), symbolsOf(name, forms[0]), form);
  }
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
