/** What the lexer tests share: a readable form of tokens, and a sample of each syntax. */

import { lex, lexSnippet } from "../../src/languages/engine/tokenize.ts";
import { languageNamed } from "../../src/languages/registry.ts";
import { Kind } from "../../src/languages/token_list.ts";

export const encode = (text) => new TextEncoder().encode(text);
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

const MARKS = {
  [Kind.Name]: "n",
  [Kind.Member]: "m",
  [Kind.String]: "s",
  [Kind.Number]: "d",
  [Kind.Character]: "c",
  [Kind.Regex]: "r",
};
const LAYOUT = { [Kind.Newline]: "NEWLINE", [Kind.Indent]: "INDENT", [Kind.Dedent]: "DEDENT" };

/** Tokens as `[kind, start, end]`. */
export function triples({ length, kinds, starts, ends }, offset = 0) {
  return Array.from({ length }, (_, i) => [kinds[i], offset + starts[i], offset + ends[i]]);
}

function show(bytes, tokens) {
  return triples(tokens).map(([kind, start, end]) => {
    const text = decoder.decode(bytes.subarray(start, end));
    return LAYOUT[kind] ?? (kind === Kind.Fixed ? text : `${MARKS[kind]}‹${text}›`);
  }).join(" ");
}

/**
 * A file's tokens: fixed ones bare, and others as n‹name›, m‹member›, s‹string›, d‹1›, c‹'c'› or
 * r‹/r/›.
 */
export function file(language, text) {
  return show(encode(text), lex(encode(text), languageNamed(language)));
}

/** A snippet's likeliest tokens, in the same form. */
export function snippet(language, text) {
  return show(encode(text), lexSnippet(encode(text), languageNamed(language))[0]);
}

const TYPESCRIPT = `#!/usr/bin/env node
/* a
 */ class K<T> { #n = 0x1Fn; g() { return this.#n?.default ?? { new: .5e-3 } } } // b
if (a) /['/]/g.test(b! / c / d); größe >>>= 'a\\
b';
s = \`a\${x}
\${\`b\${{ y }}\`}
\`;
`;
const JSX = `${TYPESCRIPT}v = <a.b c-d="e
f" {...g}>it's
  {n}<>&amp;</><i/></a.b>;
f = <T,>(x) => <b>unclosed
const z = 1;
`;
const C = `#include <a/b.h>
#  define F(x) \\
  #x ## y // a \\
  b
#error can't build
auto s = u8R"k(a )" b
)k"sv; /* a /* b */ int m = 0xAB'CD + 0x1.8p-3f; p->q::r.s = L'x' >> "a\\
b";
`;

/** Text with every special construct of each language. */
export const SAMPLES = {
  javascript: JSX,
  typescript: TYPESCRIPT,
  tsx: JSX,
  python: `def f(a, *b) -> int:  # c
    '''d
    '''
    if a \\
      >= 1_0.e-3j:

\tx = [RF"\\d{w}", f"{t!r:%M:{n}} {{k}}",
  # e

  rb'\\'', f"""{
a.b}
"""]
    y = (1,

class 名前: pass
`,
  java: `/** a
 */ class A<T extends List<List<T>>> { // b
  String s$ = """
    a \\""" b
    """ + 'c' + "\\"" + 0x1.8p3 + 1_0L;
  void f(int... \\u00e9) { g(x -> x.y, A::z); }
}
`,
  c: C,
  cpp: C,
  csharp: `#region Don't /* a
var @class = $"a{b,5:N2}{{c}}" + @"d""
e" + $@"{f}
" + $$"""
  {g} {{h}} ""
  """ + "i"u8 + 'j' + 1.5m; /* k
*/ a?.b[1..2].c->d::e(x => 1.F());
#endregion
`,
  go: `package a // b
var s = \`a\\
b\` + "c\\"" /* d
*/
func f(c <-chan int) { x := 0x1p-2i &^ 'e' >> 1.; return a.b, nil }
`,
  rust: `#![a]
/* a /* b
*/ c */ fn f<'a>(s: &'static str) -> char { 'z' }
let r#type = (br##"a"#
"##, "b
c", b'\\'', x.0.1, 1..2, 1.f(), 1., 2e3f32, a::b, $type, $crate);
`,
  kotlin: `/* a /* b
*/ c */ fun \`a b\`() = "a $b \${c?.d} \\$e" + """
$f$g "\${"h"}
\\"""" + $$"$i $$j" + 'k' + 1..2 + 1.5f + 1.l() ?: M::n { o -> p }
`,
  php: `<p>it's <?= $a ?></p>
<?php // b ?> <?PHP # c
#[D] function list(?E\\F $g = NULL): void { /* h
*/ $this->class = "i $j[k] $l->m {$n['o']} \${p}$q" . 'r
s' . <<<T
  u $v
  T . <<<'W'
$x
W; if ($y): ?>z<?php endif ?>
`,
  ruby: `=begin
a
=end
def b?(c, if: ?d) = c /2 # e
puts /f#{g}/i, %w[h [i]
j], :k=, :"l#{m}", $', @n&.end
o(<<~P, <<'Q') do |r|
  s #{"t#{u}"} #@x
  P
#{v}
Q
end
__END__
w'
`,
  swift: `/* a /* b
*/ c */ #if d
func \`e\`(in f: Int?) -> G<H<I>> { j.default?.0.1 ?? 1..<2 }
let k = "l \\(m("n\\(o)")) p" + #"q\\(r)\\#(s)"# + """
  t "u" \\($0)
  """ + /v/ + #/
w/# + #line
`,
  scala: `/* a /* b
*/ c */ def \`d e\`[F <: G](h: Int) =
  if h >= 1 then s"i $j$$k \${l("m")}" :: 'n :: 'o' :: Nil
  else raw"""p\\$q
"""" +// r
end s
`,
  dart: `/* a /* b
*/ c */ Map<D, List<E>>? f$g() => h?.i..j = 'k $l \${m["n"]}' r'$o\\' """
p $q""" + (r?.5:1) ~/ 0x1F;
`,
  lua: `--[==[ a ]]
]==] local b <const> = c.d:e"f\\
g" .. [[
h]] .. 'i' -- j
for k = 0x1p4, #l do m[n[1]] = {...} end ::o::
`,
  shell: `#!/bin/sh
a=1 b[$c+1]=d e-f -g "h $i \${j:-k l} $(m "n") \`o\` $((p + 1))$1" 'q
r' $'s\\'' t#u 2>&1 # v
case $w in @(x|y) | z) local a b=(c [d]=$[e]);; esac
until a \${b#
}; do c; done
[[ $e =~ ^(f|g)$ ]] && cat <<-H <<'I' | \\
  j <(k) \${#l[@]} \${m/n/o}
\t$p
\tH
$q
I
`,
  sql: `\\echo it's
CREATE Function a."b c"($1 int) AS $d$ -- e
BEGIN RETURN $$f'$$ || E'g\\'' || 'h''
i' /* j
*/; END $d$; SELECT [k l], @m, #no, p.select::text, 1.5e3 FROM \`q\` # r
`,
};
