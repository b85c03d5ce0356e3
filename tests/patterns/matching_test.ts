import { assertEquals, assertThrows } from "@std/assert";
import { PmatchError } from "../../mod.ts";
import { found } from "./support.ts";

/** Each case is a language, a pattern, and code in which every match is marked « ». */
function cases(title, table) {
  Deno.test(title, () => {
    for (const [language, pattern, marked, naming] of table) {
      const expected = [], open = [];
      let code = "";
      for (const character of marked) {
        if (character === "«") open.push(code.length);
        else if (character === "»") expected.push(code.slice(open.pop()));
        else code += character;
      }
      const actual = found(language, pattern, code, naming).map(({ text }) => text);
      assertEquals(actual.sort(), expected.sort(), `${pattern} in ${code}`);
    }
  });
}

cases("ordinary questions get the answers that their askers meant", [
  [
    "ts",
    "JSON.parse(JSON.stringify(x))",
    "«JSON.parse(JSON.stringify(a.b))»; Math.abs(Math.cos(angle))",
  ],
  [
    "py",
    "except Exception: pass",
    "try: a\n«except Exception:\n  pass»\ntry: b\nexcept OSError: pass\ntry: c\nexcept Exception:\n  pass\n  d",
  ],
  [
    "go",
    "mu.Lock()\ndefer mu.Unlock()",
    "«c.mu.Lock()\ndefer c.mu.Unlock()»\na.Lock()\ndefer b.Unlock()",
  ],
  [
    "go",
    "mu.Lock(); defer mu.Unlock()",
    "«mu.Lock()\n// why\ndefer mu.Unlock()»\nc.mu.Lock()\ndefer mu.Unlock()",
  ],
  [
    "ts",
    "new Promise((resolve) => setTimeout(resolve, ms))",
    "await «new Promise(r => setTimeout(r, 500))»; new Promise((a) => setTimeout(b, 1))",
  ],
  [
    "tsx",
    "useEffect(() => { ... }, [])",
    "«useEffect(() => { a(); b() }, [])»; «useEffect(() => {}, [],)»; useEffect(() => {}, [a])",
  ],
  [
    "js",
    "typeof x === 'undefined'",
    'if («typeof a.b === "undefined"» || typeof c === "number") d',
  ],
  ["js", "x === x", "event.code === code; a + b === b; b === b.c; «a[i] === a[i]»"],
  [
    "ts",
    "Math.min(Math.max(x, lo), hi)",
    "«Math.min(Math.max(value, min), max)»; Math.min(Math.max(a, b), b)",
  ],
  [
    "java",
    "while (...) { ... try { ... Thread.sleep(ms); ... } ... }",
    "«while (a) { b(); try { Thread.sleep(5); } catch (E e) { } c(); }» while (a) { try { b(); } finally { } }",
  ],
  [
    "js",
    "function sum(list) {\n  let n = 0;\n  list.forEach((x) => { n += x['a']; });\n  return n;\n}",
    'export «function total(rows) { let t = 0\n rows.forEach(row => { t += row["a"] },)\n return t }»',
  ],
]);

cases("names are kept or renamed by their part in the pattern", [
  ["js", "a = b + a", "«x = y + x»; x = x + x; let «p = q + p»"],
  ["js", "x === undefined", "«a === undefined»; a === b"],
  ["c", "p == NULL", "if («a->b == NULL» || a == b) {}"],
  ["go", "var n int", "«var a int»\nvar b string"],
  ["js", "(done) => done(1)", "«f => f(1)»; f => g(1)"],
  [
    "js",
    "class A { m() { return new A() } }",
    "«class B { n() { return new B() } }» class C { n() { return new B() } }",
  ],
  ["js", "f({ deep: x })", "«f({ deep: 1 })»; f({ other: 1 })"],
  ["py", "sorted(xs, key=f)", "«sorted(a, key=len)»\nsorted(a, reverse=True)"],
  ["js", "for (const x of xs) f(x)", "«for (const a of b.c) f(a)»; for (const a in b) f(a)"],
  ["ts", "x as any", "«a.b as any»; a as string"],
  ["rust", "assert!(x)", "«assert!(a)»; debug!(a);"],
  ["js", "f(x)", "«f(y)»; g(y); a.f(y); function f(z) {}; new f(y)"],
  ["js", ".map(f)", "«a.b().map(g)».length; map(g)"],
  ["js", "f(x)", "«f(x)»; f(y)", { keep: ["x"] }],
  ["js", "f(f.size)", "«g(g.length)»; g(h.size)", { rename: ["f", "size"] }],
]);

cases("holes are read as ast-grep reads them", [
  ["js", "$A == $B", "«a == a»; «f(x) + 1 == b»"],
  ["js", "$A && $A()", "«a.b && a.b()»; a && b()"],
  ["js", "f($_, $_)", "«f(1, 2)»; f(1); f(1, 2, 3)"],
  ["js", "f(x, $A)", "«f(x, 1)»; f(y, 1)"],
  ["js", "$A.b()", "««a.b()».b()»"],
  ["js", "$A = $B", "«a = 1»; let b = 2; f(«c = 3»)"],
  ["js", "this.$X = $X", "«this.a = a»; this.a = b"],
  ["js", "if ($A) $B", "«if (a) b.c()»; «if (a) { b; c }»"],
  ["js", "return $A", "function f() { return; g(); «return a + b» }"],
  ["js", 'require("$M")', "«require('a')»; require(b)"],
  ["js", "\\$EL.on($A)", "«$EL.on(1)»; el.on(1)"],
  ["js", "$el.on(a)", "«b.on(1)»"],
  ["jsx", "<A $$$>$$$</A>", "x = «<A b={c} d>e <f/></A>»; y = <B>e</B>"],
  ["java", "$T $V = new $T($$$);", "«Map<A, B> m = new Map<A, B>(1);» Set s = new Map();"],
  ["java", "($T) $X", "f(«(int) a.b», (a) - b); if (a) b();"],
  ["py", "if $A:\n    return $B", "«if a:\n  return b, c»\nif a:\n  d"],
  ["py", "$A in $B", "for a in b: c = «d in e» or f not in g"],
  ["py", "$A = $B", "«a = b,»\nc: T = d\nf(e=1)"],
  ["py", "except $E: $$$", "try: a\n«except E as e: b»"],
  ["py", "import $A", "«import a.b»\nfrom c import d"],
  ["js", "$A ? $B : $C", "switch (a) { case «b ? c : d»: e }"],
  ["java", "if ($A) $B;", "«if (a) b();» if (a) { b(); }"],
  ["go", "$A = $B", "const (\nA T = iota\n)\nvar b T = 1\nfunc f() { «c = 2» }"],
  ["go", "func $F($$$) { $$$ }", "«func f(a T) {}»\nvar g = func(a T) (T, E) {}"],
  ["kt", "$A ?: $B", "val a = «b ?: return»\nval c = «d ?: throw E(1)»\nf(«g ?: return@h i»)"],
  ["go", "var $A $T", "«var a *T»\n«var b []int»"],
  ["go", "$A, $E := $F($$$)", "«a, err := b.c(1, 2)»\na, err = f()"],
  ["kt", "$A?.let { $$$ }", "val x = «a.b?.let { c -> d(c) }» ?: e"],
  ["cs", "await $A.Run($$$)", "var x = «await a.Run(1)»; a.Run();"],
  ["c", "$A * f($B)", "int *f(int a); x = «2 * f(3)»;"],
  ["rust", "$A.unwrap()", "«a.b().unwrap()»; assert!(c.unwrap());"],
  ["rust", "x.unwrap()", "assert!(«c.unwrap()»);"],
]);

cases("a gap is any balanced run, and a spread is itself", [
  ["js", "f(..., 1)", "«f(1)»; «f(a, (b, c), 1)»; f(a + 1); f(1, 2)"],
  ["js", "f(1, ...)", "«f(1)»; «f(1, 2, 3)»; f(1 + 2)"],
  ["js", "f(1, ..., 2)", "«f(1, 2)»; «f(1, 0, 2)»; f(1, 0)"],
  ["js", "f(...args)", "«f(...a.b)»; f(a)"],
  ["go", "append(a, b...)", "«append(x, y...)»\nappend(x, y)"],
  ["js", "f($$$A); g($$$A)", "«f(1, 2); g(1, 2)»; f(1); g(1, 2)"],
  [
    "js",
    "open(x); ... close(x)",
    "{ «open(a); if (b) { c } close(a)» } { open(a); if (b) close(a) } close(a)",
  ],
  [
    "py",
    "def f(...):\n    ...\n    return None",
    "«def g(a, b):\n  c\n  return None»\ndef h(): return 1",
  ],
  ["go", "for ... { ... }", "«for i := 0; i < n; i++ { a() }»\n«for {}»"],
  ["js", "throw ...", "«throw new E(1)»; a()"],
]);

cases("a match covers the parentheses that it opens", [
  ["js", "return a && b", "«return (\n  x &&\n  y\n)»;"],
  ["py", "if a: return b", "«if x:\n    return (\n  y)»\nz"],
]);

Deno.test("bindings hold the code as it is written", () => {
  const bindings = (...args) => found(...args).map(({ bindings }) => bindings);
  assertEquals(bindings("go", "mu.Lock()", "c. mu.Lock()"), [{ mu: "c. mu" }]);
  assertEquals(bindings("js", "f($A, $_, $$$REST)", "f(1, 2, 3, 4)"), [{ A: "1", REST: "3, 4" }]);
  assertEquals(bindings("js", "g('$S', $$$R)", 'g("a b")'), [{ S: "a b", R: "" }]);
  assertEquals(bindings("js", "a.a", "b.c", { rename: ["a"] }), [{ a: "b", ".a": "c" }]);
  assertEquals(Object.keys(bindings("js", "f(__proto__)", "f(1)")[0]), ["__proto__"]);
});

Deno.test("a pattern that can mean nothing is refused by its cause", () => {
  for (
    const [pattern, naming, message] of [
      [" // none", {}, "is empty"],
      ["$A", {}, "only holes"],
      ["... $$$", {}, "only holes"],
      ["x", {}, "--keep x"],
      ["f(x)", { keep: ["y"] }, 'Cannot keep "y"'],
      ["f(x)", { rename: ["y"] }, 'Cannot rename "y"'],
      ["f(x)", { keep: ["x"], rename: ["x"] }, "both"],
      ["1 + ".repeat(5000), {}, "over the limit"],
    ]
  ) assertThrows(() => found("js", pattern, "", naming), PmatchError, message);
});

Deno.test("a gap that fails in one statement is tried again in the next", () => {
  assertEquals(
    found("js", "{ ... a = ... + b; ... c() }", "{ a = 1 + d; a = 2 + b; c() }").length,
    1,
  );
});

Deno.test("twenty gaps do not multiply", () => {
  const code = `{ ${"a(); ".repeat(3000)} b(); }`;
  assertEquals(found("js", `{ ${"... a(); ".repeat(20)} b(); a(); }`, `${code} a()`), []);
  assertEquals(found("js", `{ ${"... a(); ".repeat(20)} b(); }`, code).length, 1);
  assertEquals(
    found("js", `f(${"..., 1, ".repeat(20)} 2, 3)`, `f(${"1, ".repeat(3000)} 2, 3, 4)`),
    [],
  );
});

cases("PHP", [
  ["php", "count($x) > 0", "<p><?php if («count($this->a) > 0»): ?>b<?php endif; count($c) > 1;"],
  ["php", "$x === null", "«$a[1] === NULL»; $b->c === 0; $d + $e === null . $f;"],
  [
    "php",
    "in_array($A, [$$$])",
    "«in_array($a, array(1, 2))»; \\«in_array(f(), [])»; in_array($a, $b);",
  ],
  ["php", "$_GET[$K]", "«$_GET['a']»; $_POST['a'];"],
  ["php", "\\$A + $B", "«$A + 1»; $C + 1;"],
  ["php", "$this->$M($$$)", "«$this->list(1)»; $a->b();"],
  ["php", "if (!$x) { return ...; }", "«if (!f($a)): return 1; endif»; if ($a) { return; }"],
  ["php", "array_map(fn($v) => $E, $L)", "«array_map(fn($v) => (int) $v + 1, $a)»;"],
  [
    "php",
    "usort($list, $order)",
    "«usort($a, static fn($b, $c) => $b <=> $c)»; «usort($a, function () {})»;",
  ],
]);

cases("Ruby", [
  [
    "rb",
    "raise ArgumentError, message",
    "«raise(ArgumentError, 'a')»\n«raise ArgumentError, \"#{b}\"» if c",
  ],
  ["rb", "xs.map { |x| x.name }", "«a.b.map do |c|\n  c.name\nend»\nd.map { |e| f.name }"],
  ["rb", "return if x.nil?", "«return if @a[1].nil?»\nreturn unless b.nil?"],
  ["rb", "x = y unless x", "«a = b(1) unless a»\na = b unless c"],
  ["rb", "def initialize(...)\n  ...\nend", "«def initialize a\n  b\n  c\nend»\nd do\nend"],
  ["rb", "if $A then $B end", "«if a > 1\n  b c\nend»\nb if a"],
  ["rb", "begin\n  ...\nrescue Exception\n  ...\nend", "«begin\n  a\nrescue Exception\n  b\nend»"],
  ["rb", "a[0...n]", "«b[0...c.size]»; b[0..c]"],
  ["rb", "params[$K]", "«params[:a]»; b[:a]"],
  ["rb", "execute($A)", "«execute <<~B\n  c\nB»\nd"],
]);

cases("Swift", [
  ["swift", "guard let x = y else { return }", "«guard let a = b.c()\nelse {\n  return\n}»"],
  ["swift", "DispatchQueue.main.async { ... }", "«DispatchQueue.main.async { [weak self] in a }»"],
  ["swift", "x as! T", "f(«a?.b! as! T», c as? T)"],
  ["swift", "if x { ... }", "«if a > 1 { b }»"],
  ["swift", "f(in: x)", "«f(in: .a)»; f(of: b)"],
  ["swift", "try! $E", "let a = «try! b.c()»\nlet d = try? e()"],
  ["swift", "xs.map { x in x.id }", "«a.map { b in\n  b.id\n}»"],
]);

cases("Scala", [
  [
    "scala",
    "if (x == null) y else z",
    "val a = «if b.c == null then 1 else f(2)»\n«if (a == null) b else c»",
  ],
  ["scala", "x match { case Some(y) => ... }", "«a.b match\n  case Some(c) =>\n    d\n    e»"],
  ["scala", "xs.map(f).flatten", "«a\n  .map(b => b + 1)\n  .flatten»"],
  ["scala", "$A.size == 0", "«a(1).size == 0» && b.size == 1"],
  ["scala", "def f(x: Int) = ...", "«def g(y: Int) =\n  y + 1»\nh"],
]);

cases("Dart", [
  ["dart", "setState(() { ... })", "void a() { «setState(() { b = 1; c(); })»; }"],
  [
    "dart",
    "Padding(padding: p, child: c)",
    "a = «Padding(\n  padding: const B.all(8),\n  child: C('d'),\n)»;",
  ],
  ["dart", "x == null ? y : z", "a = «b!.c == null ? {1: 2} : d»;"],
  ["dart", "if (!mounted) return;", "a() async { «if (!mounted) return;» }"],
  ["dart", "await $E", "a() async { «await b.c()»; }"],
]);

cases("Lua", [
  [
    "lua",
    "if not x then return nil end",
    "«if not a.b then\n  return nil\nend» if c then return nil end",
  ],
  ["lua", "t[#t + 1] = v", "«a.b[#a.b+1] = c .. 'd'» a[#b + 1] = c"],
  ["lua", "require($A)", "local a = «require 'b'»"],
  ["lua", "for _, v in ipairs(t) do ... end", "«for i, a in ipairs(b.c) do d(a) e() end»"],
  ["lua", "pcall(f)", "«pcall(function() a() end)»"],
  ["lua", "f(\\...)", "«f(...)» f(a)"],
]);

cases("shell", [
  ["sh", "case $X in $$$ esac", '«case "$1" in\n a) b;;\n *) c;;\nesac»'],
  ["sh", 'rm -rf "$dir"', '«rm -rf "$a"»; «rm  -rf \\\n "${b}"» && rm -f "$c"; rm -rf "$d" e'],
  ["sh", "rm -rf $A", '«rm -rf "$a/b"»; «rm -rf $c/d»; «rm -rf /e» | f'],
  ["sh", "cd ... || exit", '«cd "$(a)" || exit»\ncd b'],
  ["sh", "echo \\$HOME", "«echo $HOME»; echo $PATH"],
  ["sh", "if [ $? -ne 0 ]; then ...; fi", "«if [ $? -ne 0 ]\nthen\n  a\n  b\nfi»"],
  ["sh", "cat $F | grep $$$", 'a=$(«cat "$b" | grep -v c»)'],
  ["sh", "x=$(basename $y)", "«a=`basename ${b}`»"],
]);

cases("SQL", [
  ["sql", "select count(*) from t", "«SELECT COUNT(*)\nFROM a.b»; select max(*) from c;"],
  ["sql", "x = null", "SELECT a FROM b WHERE «c.d = NULL» AND e IS NULL;"],
  ["sql", "DELETE FROM $T;", "«delete from a;» delete from b where c;"],
  ["sql", "if x is null then ... end if", "DO $$ BEGIN «IF a IS NULL THEN b; c; END IF»; END $$;"],
  ["sql", "coalesce(x, 0)", "SELECT «COALESCE(CASE WHEN a THEN b END, 0)»;"],
]);
