import { lex } from "../../src/languages/engine/tokenize.ts";
import { languageNamed } from "../../src/languages/registry.ts";
import { outlineOf } from "../../src/outline/outline_build.ts";
import { toBytes, toText } from "../../src/utf8.ts";

export function outline(name, code) {
  const language = languageNamed(name), text = toBytes(code);
  return outlineOf({ text, tokens: lex(text, language) }, language);
}

/** A language with a shape, and ways to write one piece of code in it. */
export const FORMS = [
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
];

/** The source of a range of a view's tokens. */
export function source(view, { from, to }) {
  return toText(view.text, view.starts[from], view.endOf(from, to));
}
