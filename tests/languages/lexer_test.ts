import { assert, assertEquals } from "@std/assert";
import { lex, lexSnippet } from "../../src/languages/engine/tokenize.ts";
import { languageNamed, LANGUAGES } from "../../src/languages/registry.ts";
import { encode, file, snippet } from "./lexing.ts";

const raw = String.raw;
const ALL = LANGUAGES.map(({ name }) => name).filter((name) => name !== "shell").join(" ");
const allBut = (names) => ALL.split(" ").filter((name) => !names.includes(name)).join(" ");
const BRACED = allBut(["python", "ruby", "lua", "sql"]);
const JS = "js ts tsx";
const JSX = "js tsx";

/**
 * Each case is `[languages, text, tokens]`. Ordinary code on the next line must lex as it does
 * alone.
 */
function cases(title, list) {
  Deno.test(title, () => {
    for (const [languages, text, tokens] of list) {
      for (const language of languages.split(" ")) {
        const next = "total = price + 1";
        const expected = [tokens, language === "python" ? "NEWLINE" : "", file(language, next)];
        assertEquals(
          file(language, `${text}\n${next}`),
          expected.filter(Boolean).join(" "),
          `${language}: ${text}`,
        );
      }
    }
  });
}

cases("PHP among HTML", [
  ["php", "<p>it's <?= $a ?>, <?PHP b(); // c ?> d <?php", "<?= n‹$a› ?> n‹b› ( ) ;"],
  ["php", "Dear <?php if ($a): ?>b<?php endif; ?>\n<?php", "if ( n‹$a› ) : endif ;"],
  ["php", "$a = '<?php' . '?>';", "n‹$a› = s‹'<?php'› . s‹'?>'› ;"],
]);

cases("heredocs", [
  ["ruby", "<<A \nb \nA ", "s‹<<A› s‹\nb \nA›"],
  ["sh", "a \\ \n<<B \nc \nB ", "n‹a› << s‹B› s‹\nc \nB›"],
  ["php", "a(<<<B\n c $d->e Bf\n B);", "n‹a› ( s‹<<<B\n c › n‹$d› -> m‹e› s‹ Bf\n B› ) ;"],
  ["php", "<<<'A'\n$b\nA;", "s‹<<<'A'\n$b\nA› ;"],
  [
    "ruby",
    "a(<<~B, <<'C').d\n #{e}\n B\n#{f}\nC",
    "n‹a› ( s‹<<~B› , s‹<<'C'› ) . m‹d› s‹\n #{› n‹e› s‹}\n B› s‹\n#{f}\nC›",
  ],
  ["ruby", "a <<b; class <<self", "n‹a› << n‹b› ; class << self"],
  ["sh", "a <<-B | c\n\tit's $d\n\tB", "n‹a› <<- s‹B› | n‹c› s‹\n\tit's $› n‹d› s‹\n\tB›"],
  ["sh", "a <<'B' <<< $((1<<c))\n$d\nB", "n‹a› << s‹'B'› <<< $(( d‹1› << n‹c› )) s‹\n$d\nB›"],
]);

cases("holes hold code, and strings with holes", [
  ["php", `"a {$b["c$d"]}"`, `s‹"a {› n‹$b› [ s‹"c› n‹$d› s‹"› ] s‹}"›`],
  ["ruby", `%(a (b) #{"#{c}"})`, `s‹%(a (b) #{› s‹"#{› n‹c› s‹}"› s‹})›`],
  ["swift", raw`"\(a("\(b)"))"`, raw`s‹"\(› n‹a› ( s‹"\(› n‹b› s‹)"› ) s‹)"›`],
  ["swift", raw`#"\(a)"\#(b)"#`, raw`s‹#"\(a)"\#(› n‹b› s‹)"#›`],
  ["scala", 's"$$a $b${c}" "$d"', 's‹s"$$a $› n‹b› s‹${› n‹c› s‹}"› s‹"$d"›'],
  ["dart", "'$a${'b'}' r'$c'", "s‹'$› n‹a› s‹${› s‹'b'› s‹}'› s‹r'$c'›"],
  ["sh", '"$(a "$b")$1"', 's‹"$(› n‹a› s‹"$› n‹b› s‹"› s‹)$1"›'],
]);

cases("symbols that may open a literal", [
  ["ruby", '"#@a #$b #c"', 's‹"#› n‹@a› s‹ #› n‹$b› s‹ #c"›'],
  ["lua", "'a\\z\n  b'", "s‹'a\\z\n  b'›"],
  ["ruby", "a / b / c /2; d /e/i", "n‹a› / n‹b› / n‹c› / d‹2› ; n‹d› r‹/e/i›"],
  ["ruby", "a % b; c %w[d [e]]", "n‹a› % n‹b› ; n‹c› s‹%w[d [e]]›"],
  ["ruby", "a? ? ?b : :c; {if: d}", "n‹a?› ? c‹?b› : s‹:c› ; { n‹if› : n‹d› }"],
  ["swift", "a! / b; c(1, /); d(/e/)", "n‹a› ! / n‹b› ; n‹c› ( d‹1› , / ) ; n‹d› ( r‹/e/› )"],
  ["scala", "'a' +: 'b // c", "c‹'a'› +: s‹'b›"],
  ["lua", "a[b[1]] = [=[]]]=] --[[\n]]", "n‹a› [ n‹b› [ d‹1› ] ] = s‹[=[]]]=]›"],
]);

cases("a word of the shell is what its place makes it", [
  ["sh", "a=b c if -d#e 2>f # g", "n‹a› = s‹b› n‹c› s‹if› s‹-d#e› d‹2› > s‹f›"],
  ["sh", "for a in b; do local c; done", "for n‹a› in s‹b› ; do local n‹c› ; done"],
  ["sh", "until a b; do unset c; done", "until n‹a› s‹b› ; do unset n‹c› ; done"],
  ["sh", "until [[ a ]]; do b; done", "until [[ s‹a› ]] ; do n‹b› ; done"],
  ["sh", 'a=$[b*2] c "$[d]"', 'n‹a› = $[ n‹b› * d‹2› ] n‹c› s‹"$[› n‹d› s‹]"›'],
  ["sh", "a=([b]=c ['d e']+=f [gh]*)", "n‹a› = ( [ n‹b› ] = s‹c› [ s‹'d e'› ] += s‹f› s‹[gh]*› )"],
  ["sh", "a=${b#\n}", "n‹a› = ${ n‹b› # s‹\n› }"],
  ["sh", "a=$(case b in c) d;; esac)", "n‹a› = $( case s‹b› in s‹c› ) n‹d› ;; esac )"],
]);

cases("the dialects of SQL", [
  [
    "sql",
    `Select "a b", [c d], e[f], @g -- h`,
    `Select n‹"a b"› , n‹[c d]› , n‹e› [ n‹f› ] , n‹@g›`,
  ],
  ["sql", raw`'a''b', 'c\', 'd\'e'`, raw`s‹'a''b'› , s‹'c\'› , s‹'d\'e'›`],
  ["sql", "AS $a$ b $$c$$ it's $a$", "AS $a$ n‹b› s‹$$c$$› n‹it› s‹'s › $a$"],
]);

cases("JSX", [
  [
    JSX,
    "v = <b>it's {n}</b>; r = /['/]/g; q = a / b / c",
    "n‹v› = < n‹b› > s‹it's› { n‹n› } < / n‹b› > ; n‹r› = r‹/['/]/g› ; n‹q› = n‹a› / n‹b› / n‹c›",
  ],
  [JSX, "(<p>a\n    b // c</p>)", "( < n‹p› > s‹a› s‹b› s‹//› s‹c› < / n‹p› > )"],
  [
    JSX,
    raw`(<a.b data-x="\" class /* c */ d={<i/>} />)`,
    raw`( < n‹a› . m‹b› n‹data-x› = s‹"\"› n‹class› n‹d› = { < n‹i› / > } / > )`,
  ],
  [JSX, "(<>{/* a */}</>)", "( < > { } < / > )"],
  [JSX, "(<b>(it's)</b>)", "( < n‹b› > s‹(it's)› < / n‹b› > )"],
  [JSX, "(<A<B<C>> d='e'/>)", "( < n‹A› < n‹B› < n‹C› > > n‹d› = s‹'e'› / > )"],
  [JSX, "x = <b>open\nconst y;", "n‹x› = < n‹b› > s‹open› const n‹y› ;"],
  [JSX, "{ x = <b>open }", "{ n‹x› = < n‹b› > s‹open› }"],
  [JS, "a <b && c> d", "n‹a› < n‹b› && n‹c› > n‹d›"],
  [JS, "f = <T,>(x) => x", "n‹f› = < n‹T› , > ( n‹x› ) => n‹x›"],
  [JS, "f = <T extends U>(x) => x", "n‹f› = < n‹T› extends n‹U› > ( n‹x› ) => n‹x›"],
  [JS, "type F = <T>(x: T) => T", "n‹type› n‹F› = < n‹T› > ( n‹x› : n‹T› ) => n‹T›"],
  ["ts", "a = <T>b", "n‹a› = < n‹T› > n‹b›"],
]);

cases("regular expressions and division", [
  [JS, "if (a) /'/.b(c) / d / e", "if ( n‹a› ) r‹/'/› . m‹b› ( n‹c› ) / n‹d› / n‹e›"],
  [JS, "for await (a of b) /'/", "for await ( n‹a› n‹of› n‹b› ) r‹/'/›"],
  [JS, raw`return /\/=/ / this / a[0] / 2`, raw`return r‹/\/=/› / this / n‹a› [ d‹0› ] / d‹2›`],
  [JS, "a++ / b! / c.in / d", "n‹a› ++ / n‹b› ! / n‹c› . m‹in› / n‹d›"],
  [JS, "{} /'/; x = {} / 2 / !/'/", "{ } r‹/'/› ; n‹x› = { } / d‹2› / ! r‹/'/›"],
  [JS, "a = /b", "n‹a› = / n‹b›"],
]);

cases("interpolation", [
  [JS, "s = `a${x}${`b${y}`}`", "n‹s› = s‹`a${› n‹x› s‹}${› s‹`b${› n‹y› s‹}`› s‹}`›"],
  [JS, "`\\${a} $b $${ {c: '}'} }\n`", "s‹`\\${a} $b $${› { n‹c› : s‹'}'› } s‹}\n`›"],
  ["python", raw`RF"\d{w}"`, raw`s‹RF"\d{› n‹w› s‹}"›`],
  ["python", 'f"{t:%M:%S} {{k}}"', 's‹f"{› n‹t› s‹:%M:%S} {{k}}"›'],
  [
    "python",
    'f"{a!r:{b}.{c}f}{d != e=}"',
    's‹f"{› n‹a› s‹!r:{› n‹b› s‹}.{› n‹c› s‹}f}{› n‹d› != n‹e› = s‹}"›',
  ],
  ["python", 't"{a["b"][1:]}"', 's‹t"{› n‹a› [ s‹"b"› ] [ d‹1› : ] s‹}"›'],
  [
    "python",
    raw`f"\N{DASH}\{a}" fr"\N{b}" "{c}"`,
    raw`s‹f"\N{DASH}\{› n‹a› s‹}"› s‹fr"\N{› n‹b› s‹}"› s‹"{c}"›`,
  ],
  [
    "c#",
    '$"{a,5:N2} {{b}} {(c ? d : "e")}"',
    's‹$"{› n‹a› , d‹5› s‹:N2} {{b}} {› ( n‹c› ? n‹d› : s‹"e"› ) s‹}"›',
  ],
  ["c#", '$@"\\{a}""\n" @$"{b}"', 's‹$@"\\{› n‹a› s‹}""\n"› s‹@$"{› n‹b› s‹}"›'],
  ["c#", '$$"""{a} {{{b}}}"""', 's‹$$"""{a} {{{› n‹b› s‹}}}"""›'],
  [
    "kt",
    '"$a$b.c ${d.e} \\$f $1 $this"',
    's‹"$› n‹a› s‹$› n‹b› s‹.c ${› n‹d› . m‹e› s‹} \\$f $1 $› this s‹"›',
  ],
  ["kt", '"""\\$a\n"""" $$"$b $$c"', 's‹"""\\$› n‹a› s‹\n""""› s‹$$"$b $$› n‹c› s‹"›'],
  ["java go rust c", '"${a} {b}"', 's‹"${a} {b}"›'],
]);

cases(
  "raw and multi-line strings are one literal",
  [
    ["c cpp", 'R"k(a )" b\n)k"'],
    ["c cpp", 'u8R"(\\)"_json'],
    [`c cpp python rust ${JS}`, '"a\\\nb"'],
    ["rust", 'r#"a "\n\\"#'],
    ["rust", 'br##"a"# b"##'],
    ["rust", 'r"\\"'],
    ["rust", 'c"a\nb"'],
    ["java python", '"""\n a "" \\""" // b\n"""'],
    ["c#", '""""\n a """ \\\n""""'],
    ["c#", '@"a""\n\\"'],
    ["c#", '"a"u8'],
    ["go", "`a\n\\`"],
    ["python", "Rb'a\\'b'"],
    [allBut(["sql"]), '""'],
    [allBut(["sql"]), '"/* \\" // \\\\"'],
  ].map(([languages, text]) => [languages, text, `s‹${text}›`]),
);

cases(
  "numbers are one literal",
  [
    [ALL, "1_000 0xFF 0b11 1.5e-3 1E5"],
    [`${JS} python java c go`, "1. .5 1.e+3"],
    ["java c cpp go", "0x1.8p-3"],
    ["c cpp", "1'000'000ull 20ms"],
    [JS, "10n 0o17"],
    ["python", "1j 0o17"],
    ["rust", "1u8 2.5f32 1. 0o17"],
    ["c# kt", ".5f 1UL"],
  ].flatMap(([languages, list]) => list.split(" ").map((text) => [languages, text, `d‹${text}›`])),
);

cases("where numbers end", [
  ["c cpp", "int m = 0xAB'CD; char c = 'x';", "int n‹m› = d‹0xAB'CD› ; char n‹c› = c‹'x'› ;"],
  [ALL, "0xE+1", "d‹0xE› + d‹1›"],
  ["rust c# kt", "1..2 + 1.e()", "d‹1› .. d‹2› + d‹1› . m‹e› ( )"],
  ["rust", "x.0.1", "n‹x› . d‹0› . d‹1›"],
  [JS, "1..a + 0x1.b", "d‹1.› . m‹a› + d‹0x1› . m‹b›"],
  [`${JS} c#`, "a?.5:1", "n‹a› ? d‹.5› : d‹1›"],
  ["python", "1if 0or 1else 2", "d‹1› if d‹0› or d‹1› else d‹2›"],
]);

cases("characters and lifetimes", [
  ["java c cpp c# go rust kt", raw`'"' '\'' '\\' 'é'`, raw`c‹'"'› c‹'\''› c‹'\\'› c‹'é'›`],
  ["c cpp", "L'a' u8'b'", "c‹L'a'› c‹u8'b'›"],
  [
    "rust",
    "fn f(s: &'static str) -> char { 'z' }",
    "fn n‹f› ( n‹s› : & 'static n‹str› ) -> n‹char› { c‹'z'› }",
  ],
  ["rust", "'a: A<'a,'_>(b'c')", "n‹'a› : n‹A› < n‹'a› , '_ > ( c‹b'c'› )"],
]);

cases("an unclosed quote ends with its line", [
  ["c cpp", "#error can't build\nint a;", "# error n‹can› c‹'t build› int n‹a› ;"],
  ["c#", "#error can't /* build ", "# error s‹can't /* build›"],
  [allBut(["rust", "php", "ruby", "sql"]), 'a = "b c', 'n‹a› = s‹"b c›'],
  [`${JS} python`, "a = 'b c", "n‹a› = s‹'b c›"],
  ["java c c# go kt rust", "a = '+ c", "n‹a› = c‹'+ c›"],
  ["java c# go kt", '"a\\', 's‹"a\\›'],
  ["kt", '"$a', 's‹"$› n‹a›'],
]);

cases("preprocessor lines", [
  [
    "c cpp",
    "#define F(x) \\\n  #line \\\n  x ## y",
    "# define n‹F› ( n‹x› ) # n‹line› n‹x› ## n‹y›",
  ],
  ["c cpp", '/**/ # include <a//b.h>\n#include "c\\"', '# include s‹<a//b.h>› # include s‹"c\\"›'],
  ["c cpp", "#include A\ndefine < include", "# include n‹A› n‹define› < n‹include›"],
  ["c cpp", '"%"PRId64', 's‹"%"› n‹PRId64›'],
  ["c#", "#if A // b\n#region\n#endif", "# if n‹A› # region # endif"],
]);

cases("comments", [
  ["rust kt", "/* a /* b */ c */ x", "n‹x›"],
  [`c cpp java c# go ${JS}`, "/* a /* b */ c */ x", "n‹c› * / n‹x›"],
  [BRACED, "a /**/ b /*/ ' */ c /***/ d // \"", "n‹a› n‹b› n‹c› n‹d›"],
  ["c cpp", "a // b \\\nc", "n‹a›"],
  ["java go js", "a // b \\\nc", "n‹a› n‹c›"],
  [`${JS} c#`, "a // b\u2028c", "n‹a› n‹c›"],
  ["python", "a // b # c \\", "n‹a› // n‹b›"],
  [ALL, "#!/usr/bin/env it's\na", "n‹a›"],
  ["rust", "#![a]", "# ! [ n‹a› ]"],
]);

cases("names", [
  [
    ALL,
    "größe 名前 constructor __proto__ e\u0301 𝑥",
    "n‹größe› n‹名前› n‹constructor› n‹__proto__› n‹e\u0301› n‹𝑥›",
  ],
  [ALL, "a\u00a0b→c😀", "n‹a› n‹b› → n‹c› 😀"],
  [
    JS,
    "class K { #n = 0; g() { return this.#n } }",
    "class n‹K› { n‹#n› = d‹0› ; n‹g› ( ) { return this . m‹#n› } }",
  ],
  [`${JS} java c kt`, "$a b$", "n‹$a› n‹b$›"],
  [`${JS} java c c#`, raw`\u00e9a b\u00e9`, raw`n‹\u00e9a› n‹b\u00e9›`],
  ["c#", "@class", "n‹@class›"],
  ["kt", "`it's in`", "n‹`it's in`›"],
  ["rust", "r#type $type $crate", "n‹r#type› $ n‹type› $ crate"],
  [
    `${JS} python java c#`,
    "type of match record async_",
    "n‹type› n‹of› n‹match› n‹record› n‹async_›",
  ],
  ["java c#", "var yield", "n‹var› n‹yield›"],
  [
    JS,
    "x = { default: 1, class: a ? null : b, in?: c }",
    "n‹x› = { n‹default› : d‹1› , n‹class› : n‹a› ? null : n‹b› , n‹in› ? : n‹c› }",
  ],
  [JS, "switch (a) { default: case true: }", "switch ( n‹a› ) { default : case true : }"],
]);

cases("members", [
  [allBut(["php"]), "a . b", "n‹a› . m‹b›"],
  [`${JS} c# kt`, "a?.b", "n‹a› ?. m‹b›"],
  ["c cpp c#", "a->b", "n‹a› -> m‹b›"],
  ["java kt rust python", "a->b", "n‹a› -> n‹b›"],
  ["cpp c# java kt rust", "a::b", "n‹a› :: m‹b›"],
  [`${JS} java c go`, "...a", "... n‹a›"],
  ["rust kt c#", "a..b", "n‹a› .. n‹b›"],
  [JS, "a.catch./**/\ndefault", "n‹a› . m‹catch› . m‹default›"],
  ["java kt", "a.class", "n‹a› . class"],
  ["python", "from . import a", "from . import n‹a›"],
]);

cases("syntax errors", [
  [BRACED, "a ) ] } ( [ { \\ ¬", "n‹a› ) ] } ( [ { \\ ¬"],
  ["python", "a ) ] }", "n‹a› ) ] }"],
  ["python", "a = (b", "n‹a› = ( n‹b›"],
  ["python", 'f"{a', 's‹f"{› n‹a›'],
]);

Deno.test("closing angle brackets do not depend on spaces", () => {
  for (const language of `${JS} java c cpp c# rust kt`.split(" ")) {
    assertEquals(file(language, "List<List<T>>"), file(language, "List<List<T> >"));
    assertEquals(file(language, "a: A<B<C<T>>>= b"), file(language, "a: A<B<C<T> > > = b"));
  }
});

Deno.test("Python's blocks", () => {
  for (
    const [text, tokens] of [
      [
        "if a:\n  b\n\n # c\n  if d:\n    e\nf",
        "if n‹a› : NEWLINE INDENT n‹b› NEWLINE if n‹d› : NEWLINE INDENT n‹e› NEWLINE DEDENT DEDENT n‹f› NEWLINE",
      ],
      [
        "a = [\n  b\n  for b in c\n] \\\n  + 'd'",
        "n‹a› = [ n‹b› for n‹b› in n‹c› ] + s‹'d'› NEWLINE",
      ],
      ["('a'\n f'b')", "( s‹'a'› s‹f'b'› ) NEWLINE"],
      ["def f(:\n  return", "def n‹f› ( : NEWLINE INDENT return NEWLINE"],
      ["\n  # a\n  ", ""],
    ]
  ) assertEquals(file("python", text), tokens);
});

Deno.test("a Python snippet lexes as it did in its file, with tabs or spaces", () => {
  const source = `class A:
    def f(self):
        for a in b:
            if a:
                g(a,
                  1,
                  2)
                h = 3
            else:
                return 4
            i = 5
        j = 6
    k = 7
l = 8
`;
  for (const unit of ["    ", "\t", "  "]) {
    const lines = source.replaceAll("    ", unit).split("\n");
    const whole = file("python", source);
    for (let first = 0; first < lines.length - 1; first++) {
      for (let end = first + 1; end < lines.length; end++) {
        const text = lines.slice(first, end).join("\n");
        const tokens = snippet("python", text);
        assert(!/^(NEWLINE|INDENT|DEDENT)|(NEWLINE|INDENT|DEDENT)$/.test(tokens), text);
        assert(whole.includes(tokens), text);
        // Without its margin, a line before a dedent may not show how deep it was.
        if (first < 10) assertEquals(snippet("python", text.trimStart()), tokens, text);
      }
    }
  }
});

Deno.test("a snippet may start inside brackets or JSX", () => {
  assertEquals(snippet("java", "a)) { b("), "n‹a› ) ) { n‹b› (");
  assertEquals(snippet("js", "/ b / c"), "/ n‹b› / n‹c›");
  assertEquals(
    snippet("js", "<i>a</i>\n<i>it's</i>"),
    "< n‹i› > s‹a› < / n‹i› > < n‹i› > s‹it's› < / n‹i› >",
  );
  assertEquals(snippet("js", "it is {n}</b>;"), "s‹it› s‹is› { n‹n› } < / n‹b› > ;");
  assertEquals(snippet("js", 'a-b="c">d</e>;'), 'n‹a-b› = s‹"c"› > s‹d› < / n‹e› > ;');
  assertEquals(snippet("js", "a)} b</c>"), "n‹a› ) } s‹b› < / n‹c› >");
});

Deno.test("a list that is passed in is reused", () => {
  const java = languageNamed("java");
  const tokens = lex(encode("a b c"), java);
  for (const read of [lex, (...args) => lexSnippet(...args)[0]]) {
    assert(read(encode("d"), java, tokens) === tokens);
    assertEquals(tokens.length, 1);
  }
});
