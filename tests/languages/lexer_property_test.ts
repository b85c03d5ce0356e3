import { assert, assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { PieceLexer } from "../../src/languages/engine/piece_lexer.ts";
import { lex, lexSnippet } from "../../src/languages/engine/tokenize.ts";
import { languageNamed, LANGUAGES } from "../../src/languages/registry.ts";
import { Kind } from "../../src/languages/token_list.ts";
import { encode, SAMPLES, triples } from "./lexing.ts";

const RUNS = { seed: 5, numRuns: 150 };
const FRAGMENTS = [
  ..."\n\n\n \t\\\"'`$#@{}()[]<>/*:!.,=01aRrfé\u00a0\u2028😀",
  ...'""" /* */ // ${ </ /> <a> </a> \\u f" r#" R"( $" #include #! if def const'.split(" "),
  ..."<? ?> <<A <<~A A #{ \\( $( $$ %w( -- [[ ]] end do".split(" "),
  "\\\n",
];
const fragments = fc.array(fc.constantFrom(...FRAGMENTS), { maxLength: 40, size: "max" })
  .map((list) => list.join(""));

/** A language's sample with stretches replaced, or nothing but odd fragments. */
function texts({ name }) {
  const edit = fc.tuple(fc.nat(), fc.nat(12), fc.constantFrom("", ...FRAGMENTS));
  const mutated = fc.array(edit, { maxLength: 8 }).map((edits) => {
    const characters = [...SAMPLES[name]];
    for (const [at, count, text] of edits) {
      characters.splice(at % (characters.length + 1), count, text);
    }
    return characters.join("");
  });
  return fc.oneof(mutated, fragments);
}

function checkShape(text, tokens, isUtf8) {
  let previous = 0;
  for (const [kind, start, end] of triples(tokens)) {
    assert(previous <= start && start <= end && end <= text.length, "in order");
    assert((start === end) === (kind >= Kind.Newline), "only layout is empty");
    if (kind === Kind.Newline) assert(start === previous, "Newline follows its line");
    if (isUtf8) assert(text[start] >> 6 !== 2 && text[end] >> 6 !== 2, "whole characters");
    previous = end;
  }
}

function lexPieces(language, pieces) {
  const lexer = new PieceLexer(language);
  const result = { text: [], tokens: [] };
  for (
    const { text, tokens } of [...pieces.map((piece) => lexer.push(encode(piece))), lexer.end()]
  ) {
    checkShape(text, tokens, true);
    result.tokens.push(...triples(tokens, result.text.length));
    result.text.push(...text);
  }
  return result;
}

for (const language of LANGUAGES) {
  Deno.test(`${language.name}: random bytes and mutated source give well-formed tokens`, async () => {
    const check = (text, isUtf8) => {
      checkShape(text, lex(text, language), isUtf8);
      for (const tokens of lexSnippet(text, language)) {
        checkShape(text, tokens, isUtf8);
        if (tokens.length === 0) continue;
        assert(tokens.kinds[0] < Kind.Newline && tokens.kinds[tokens.length - 1] < Kind.Newline);
      }
    };
    const bytes = fc.uint8Array({ maxLength: 200, size: "max" });
    await fc.assert(fc.property(bytes, (text) => check(text, false)), RUNS);
    await fc.assert(fc.property(texts(language), (text) => check(encode(text), true)), RUNS);
  });

  Deno.test(`${language.name}: pieces give the tokens of the whole text`, async () => {
    const sizes = fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 1 });
    await fc.assert(
      fc.property(texts(language), sizes, (text, sizes) => {
        const characters = [...text];
        const pieces = [""];
        while (characters.length > 0) {
          pieces.push(characters.splice(0, sizes[pieces.length % sizes.length]).join(""));
        }
        const whole = { text: [...encode(text)], tokens: triples(lex(encode(text), language)) };
        assertEquals(JSON.stringify(lexPieces(language, pieces)), JSON.stringify(whole));
      }),
      RUNS,
    );
  });
}

Deno.test("200,000 nested brackets, strings, elements or comments overflow no stack", () => {
  const depth = 200_000;
  for (
    const [name, opener, closer, tokensPerLevel] of [
      ["java", "([{", "}])", 6],
      ["js", "`${", "}`", 2],
      ["js", "<a>{", "}</a>", 9],
      ["python", 'f"{', '}"', 2],
      ["c#", '$"{', '}"', 2],
      ["kotlin", '"${', '}"', 2],
      ["ruby", '"#{', '}"', 2],
      ["php", '"{$a[', ']}"', 5],
      ["swift", '"\\(', ')"', 2],
      ["shell", '"$(', ')"', 2],
      ["rust", "/* ", "*/ ", 0],
    ]
  ) {
    const text = encode(`${opener.repeat(depth)}x${closer.repeat(depth)};`);
    const others = tokensPerLevel === 0 ? 1 : 2;
    assertEquals(lexSnippet(text, languageNamed(name))[0].length, depth * tokensPerLevel + others);
  }
});

// At these sizes, quadratic time would be minutes.
const TIME_LIMIT = 5000;

Deno.test("repeats that invite rescanning take linear time", () => {
  for (
    const [name, start, unit] of [
      ["js", "", "=/["],
      ["js", "", "=<T>("],
      ["js", "", "</a.a"],
      ["js", "", "</a>"],
      ["js", "`", "$"],
      ["js", "", "\\u{a"],
      ["c", "", 'R"'],
      ["c", 'R"aaaa(', ")aaa"],
      ["c#", "", "$"],
      ["c#", "", "@$"],
      ["c#", '$$$"""\n', '{{""'],
      ["rust", "r", "#"],
      ["rust", 'r###"', '"##'],
      ["kotlin", '"', "$`"],
      ["python", "", "a\n b\n"],
      ["python", "(", "\n#"],
      ["php", "", "<<< "],
      ["php", '"', "$a["],
      ["ruby", "", "a <<'"],
      ["ruby", "", "a(<<A,"],
      ["swift", "", "#"],
      ["swift", "", "(/a "],
      ["scala", 's"', "$"],
      ["lua", "", "[="],
      ["lua", "[==[", "]="],
      ["shell", "", "a["],
      ["shell", "", "<<a"],
      ["sql", "", "$a"],
      ["sql", "", " [a "],
    ]
  ) {
    const began = performance.now();
    lexSnippet(encode(start + unit.repeat(300_000 / unit.length)), languageNamed(name));
    assert(performance.now() - began < TIME_LIMIT, `${name}: ${unit}`);
  }
});

Deno.test("pieces of one byte take linear time inside a long token", () => {
  for (
    const [name, start, unit] of [["c", "/*", "\n"], ["js", "`${a}", "\n"], ["go", "", "a"], [
      "python",
      "(",
      "\n",
    ]]
  ) {
    const began = performance.now();
    const lexer = new PieceLexer(languageNamed(name));
    let length = lexer.push(encode(start)).text.length;
    const piece = encode(unit);
    for (let i = 0; i < 100_000; i++) length += lexer.push(piece).text.length;
    assertEquals(length + lexer.end().text.length, start.length + 100_000);
    assert(performance.now() - began < TIME_LIMIT, name);
  }
});

Deno.test("pieces are returned as they arrive", () => {
  for (const language of LANGUAGES) {
    const lexer = new PieceLexer(language);
    for (
      const line of [`${language.name === "php" ? "<?php " : ""}a = b + 1\n`, "// c\n", "d()\n"]
    ) {
      assertEquals(lexer.push(encode(line)).text, encode(line), language.name);
    }
  }
});
