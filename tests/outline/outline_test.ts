import { assert, assertEquals, assertNotEquals } from "@std/assert";
import * as fc from "fast-check";
import { LANGUAGES } from "../../src/languages/registry.ts";
import { Piece } from "../../src/outline/expressions/expressions.ts";
import { buildExpressions } from "../../src/outline/expressions/expressions_build.ts";
import { forAll } from "../support/property.ts";
import { outline, source } from "./support.ts";

/** Statements are marked « », and functions ⟦name¦ ⟧. */
const MARKED = [
  ["js", "«a = b»\n«c\n  .d()»\n«return»\n«e++»\n«if (a) «b()»; else if (c) { «d» } else «e()»»"],
  ["js", "«const f = ⟦f¦async (a) => { «g({ ⟦m¦m() {}⟧, k: ⟦k¦function () {}⟧ })» }⟧»"],
  ["js", "«switch (a) { case 1: «b»; default: { «c» } }»".replace("{ «c» }", "«{ «c» }»")],
  ["js", "«do «a()»; while (b)»\n«try { «a» } catch { «b» } finally {}»\n«x = <a b={c}>d</a>»"],
  ["ts", "«class A<T> { «x: (a) => void»; «⟦m¦@D() m(): { a: 1 } { «y» }⟧» «n(): void» }»"],
  ["ts", "«o = { a: b[0] < c, ⟦]¦[S.it]<K, V>(k: K) { «d» }⟧ }»"],
  ["ts", "«⟦f¦export function f(a): a is { b: 1 } { «return a as const»\n«b» }⟧»"],
  [
    "py",
    '«⟦f¦@d\ndef f(a):\n    "doc"\n    «if a: «b»; «c»\n    else:\n        «d = (1,\n  2)»»⟧»',
  ],
  [
    "java",
    "«enum E { «A(1) { «⟦m¦void m() {}⟧» }, B»; «⟦E¦E() { «r = ⟦r¦x -> { «y()»; }⟧»; }⟧» }»",
  ],
  ["java", "«⟦f¦@A(1) <T> List<T> f() throws X { «new R() { «⟦g¦void g() {}⟧» }.go()»; }⟧»"],
  ["c", "«M(a)»\n«⟦f¦static struct s *f(void) { «each(a, b) { «c()»; }» out: «return»; }⟧»"],
  ["c", "«struct s { «int a»; } x = { 1 }»;\n#if A\n«int y»;\n#endif\n«enum e { A, B }»;"],
  ["cpp", "«namespace n { «⟦A¦A::A() : a{1}, b(2) { «f([] { «g()»; })»; }⟧» }»"],
  ["cs", "«class A { «int P { «get»; «set { «p = 1»; }» } = 1»; «⟦M¦[T] int I.M() => 1⟧»; }»"],
  [
    "go",
    "«⟦f¦func (r *R) f() interface{} {\n«if a := []T{1}; a { «b» } else { «c» }»\n«x := T{1}»\n}⟧»",
  ],
  [
    "rust",
    "«impl A for B { «⟦f¦#[a] fn f() -> T { «if let S { a } = b { «c» }» «m! { 1 }» «S { a }» }⟧» }»",
  ],
  [
    "kt",
    "«class A(val a: Int) {\n«var b = 1\nprivate set»\n«⟦f¦fun f() = a\n.let { x -> «x» }⟧»\n}»",
  ],
];

for (const [language, marked] of MARKED) {
  const code = marked.replace(/⟦[\w\]]*¦|[«»⟧]/g, "");
  Deno.test(`the outline of ${language}: ${JSON.stringify(code)}`, () => {
    const expected = { statements: [], functions: [] }, open = [];
    let text = "";
    for (const [part, name] of marked.matchAll(/⟦([\w\]]*)¦|[^]/gu)) {
      if (part === "«" || name !== undefined) open.push([text.length, name]);
      else if (part === "»") expected.statements.push(text.slice(open.pop()[0]));
      else if (part !== "⟧") text += part;
      else expected.functions.push(`${open.at(-1)[1]}: ${text.slice(open.pop()[0])}`);
    }
    const { view, blocks, functions } = outline(language, code);
    const statements = blocks.flatMap(({ statements }) => statements)
      .filter(({ kind }) => kind !== "label" && kind !== "directive");
    assertEquals(statements.map((each) => source(view, each)).sort(), expected.statements.sort());
    assertEquals(
      functions.map((each) => `${view.spelling(each.name)}: ${source(view, each)}`).sort(),
      expected.functions.sort(),
    );
  });
}

function shape(language, code) {
  const { view, blocks } = outline(language, code);
  const statements = blocks.flatMap((block) => block.statements.map(({ from, to }) => [from, to]));
  return [[...view.symbols.subarray(0, view.length)], statements];
}

Deno.test("formatting leaves the view and the statements as they are", () => {
  for (
    const [language, a, b] of [
      ["js", `f('it\\'s', [1, 2,],); g = x => x;`, 'f("it\'s", [1, 2])\ng = (x) => x'],
      ["js", "s = `a${b}`; t = `c`", "s = `a${ b }`\nt = 'c'"],
      ["tsx", 'r = (\n<a>\n{b && (\n<c />\n)}{" "}\n</a>\n);', "r = <a>{b && <c/>}</a>"],
      [
        "ts",
        "type A =\n| B\n| C<D<E>>; return (\na\n&& b\n)",
        "type A = B | C<D<E> >\nreturn a && b",
      ],
      [
        "py",
        `def f(a,):\n  """Doc."""\n  if (\n a\n ):\n    return ('x', b)`,
        `def f(a):\n\tif a: return "x", b`,
      ],
      ["tsx", "let a:\n& B\n& C = d &&\n(<e/>)", "let a: B & C = d && <e/>"],
      ["tsx", "x = a ? (\nb\n) : (\nc as\n| D\n| E\n)", "x = a ? b : c as D | E"],
      ["go", "f(\n`a`,\n); g()", 'f("a")\ng()'],
      ["java", "f(x -> x, /* c */ new int[] {1,});", "f((x) -> x, new int[] {1});"],
    ]
  ) assertEquals(shape(language, a), shape(language, b), a);
});

Deno.test("what changes the meaning is no formatting", () => {
  for (
    const [language, a, b] of [
      ["py", "f((a,))", "f((a))"],
      ["py", "b'a'", "'a'"],
      ["js", "x = (a + b) * c", "x = a + b * c"],
      ["js", "f = () => ({ a })", "f = () => { a }"],
      ["js", "a; (b)", "a(b)"],
      ["ts", "type A = { m?(a): b }", "type A = { m? a: b }"],
      ["js", "'\\\\n'", "'\\n'"],
    ]
  ) assertNotEquals(shape(language, a), shape(language, b), a);
});

Deno.test("operators nest by precedence", () => {
  for (
    const [language, code, expected] of [
      ["js", "a = b + c * -d.e(f)", ["d.e", "d.e(f)", "-d.e(f)", "c * -d.e(f)", "b + c * -d.e(f)"]],
      ["js", "a ? b : c || (x) => y = z", ["y = z", "(x) => y = z", "c || (x) => y = z"]],
      ["ts", "f<T>(a < b, c >= d >> 1)", ["f<T>", "a < b", "d >> 1", "c >= d >> 1"]],
      ["java", "(T) new a.B().c + 1", ["a.B", "new a.B()", "new a.B().c", "(T) new a.B().c"]],
      ["py", "not a in b if c else -d ** 2", ["a in b", "not a in b", "d ** 2", "-d ** 2"]],
      ["go", "a, b = *c, d & e + f", ["a, b", "*c", "d & e", "d & e + f", "*c, d & e + f"]],
      ["rust", "&mut a.b()? as T", ["a.b", "a.b()", "a.b()?", "&mut a.b()?"]],
    ]
  ) {
    const whole = outline(language, code), pieces = buildExpressions(whole), found = [];
    for (let from = 0; from < whole.view.length; from++) {
      for (let to = from + 2; to <= whole.view.length; to++) {
        if (pieces.kindOf(from, to) & Piece.Expression) {
          found.push(source(whole.view, { from, to }));
        }
      }
    }
    assertEquals(found.sort(), [...expected, code].sort());
  }
});

const WORDS =
  `( ) [ ] { } < > , ; : ? . = => -> | * ! @ # \n \n \n\t a B 1 "s" \`\${ \` if else do while for
  try catch case default class struct enum function def fn func fun lambda new let return </ /> #if #else`
    .split(/ +/);

const SHAPING_WORDS = String.raw`do end then fi esac begin when in until loop func function match
  | ;; $$ as "#{ }" "$( )" "\( <<A A [[ ]] ?> <?php endif elsif`.split(/\s+/).concat("\n  ");

Deno.test("in any text, groups nest and statements tile their blocks", () =>
  forAll(3000, [
    fc.constantFrom(...LANGUAGES),
    fc.array(fc.constantFrom(...WORDS, ...SHAPING_WORDS), { maxLength: 40, size: "max" }),
  ], ({ name }, words) => {
    const whole = outline(name, words.join(" ")), { view, blocks, functions } = whole, open = [];
    for (let at = 0; at < view.length; at++) {
      if (view.partners[at] > at) open.push(at);
      else if (view.partners[at] < at) assert(view.partners[open.pop()] === at);
    }
    assert(open.length === 0);
    for (const block of blocks) {
      let at = block.from;
      for (const { from, to } of block.statements) {
        assert(from === at && to > from);
        at = to;
      }
      assert(at === block.to);
    }
    assert(functions.every(({ from, to, statement }) =>
      statement.from <= from && from < to && to <= statement.to
    ));
    const pieces = buildExpressions(whole);
    for (let at = 0; at < view.length; at++) {
      for (let link = pieces.first(at); link > 0; link = pieces.next(link)) {
        assert(pieces.end(link) > at && pieces.end(link) <= view.length);
      }
    }
  }));

Deno.test("deep nesting overflows no stack", () => {
  for (const unit of ["(", "{", "if (a) ", "a ? b : ", "x => ", "`${", "a<"]) {
    const closer = { "(": ")", "{": "}", "`${": "}`", "a<": ">" }[unit] ?? "";
    const whole = outline("ts", `${unit.repeat(30_000)}a${closer.repeat(30_000)}`);
    assertEquals(whole.blocks[0].statements.length, 1, unit);
    assert(buildExpressions(whole).kindOf(0, whole.view.length) & Piece.Statement);
  }
});
