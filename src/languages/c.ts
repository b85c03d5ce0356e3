import {
  APOSTROPHE,
  BACKQUOTE,
  BACKSLASH,
  blanksEnd,
  CLOSE_PAREN,
  GREATER,
  HASH,
  LESS,
  LF,
  nameEnd,
  OPEN_PAREN,
  peek,
  QUOTE,
  SPACE,
  UNDERSCORE,
  WordSet,
} from "./engine/characters.ts";
import { directive } from "./engine/directives.ts";
import { ASSIGNMENTS, type Grammar } from "./engine/grammar.ts";
import type { ImportRule } from "./engine/import_reader.ts";
import type { Definition } from "./engine/language.ts";
import type { Lexer } from "./engine/lexer.ts";
import { piece, PLAIN } from "./engine/strings.ts";
import { C_LIKE, type Form, NO_MATCH, type Syntax } from "./engine/syntax.ts";
import { Kind } from "./token_list.ts";

const C_PREFIXES = new WordSet("L u U u8");
const C_RAW_PREFIXES = new WordSet("R LR uR UR u8R");
const C_STANDARD_SUFFIXES = new WordSet("s sv");
const C_STRING: Form = { ...PLAIN, escape: "splice", suffix: cSuffixEnd };
const C_CHARACTER: Form = { ...C_STRING, kind: Kind.Character, quote: APOSTROPHE };
const LONGEST_DELIMITER = 16;

/** Takes `"a"sv` and `"a"_km` whole, but leaves the macro in `"%"PRId64` a name. */
function cSuffixEnd(text: Uint8Array, at: number): number {
  const end = nameEnd(text, at, false);
  const isOwn = peek(text, at) === UNDERSCORE && peek(text, at + 1) > BACKQUOTE;
  return isOwn || C_STANDARD_SUFFIXES.has(text, at, end) ? end : at;
}

/** Lexes a C or C++ literal whose prefix, which may be empty, is `[start, at)`. */
function cLiteral(lexer: Lexer, start: number, at: number = start): number {
  const { text } = lexer;
  if (text[at] === HASH) return NO_MATCH;
  if (at === start || C_PREFIXES.has(text, start, at)) {
    return piece(lexer, text[at] === QUOTE ? C_STRING : C_CHARACTER, start, at + 1);
  }
  if (text[at] !== QUOTE || !C_RAW_PREFIXES.has(text, start, at)) return NO_MATCH;

  const delimiter = at + 1;
  let length = 0;
  for (let byte; (byte = peek(text, delimiter + length)) !== OPEN_PAREN; length++) {
    const isBarred = byte <= SPACE || byte === CLOSE_PAREN || byte === BACKSLASH;
    if (isBarred || length === LONGEST_DELIMITER) return NO_MATCH;
  }
  for (at = delimiter + length + 1; at < text.length;) {
    if (text[at++] !== CLOSE_PAREN) continue;
    let same = 0;
    while (same < length && peek(text, at + same) === text[delimiter + same]) same++;
    if (same === length && peek(text, at + length) === QUOTE) {
      return lexer.value(Kind.String, start, cSuffixEnd(text, at + length + 1));
    }
  }
  return lexer.finished ? lexer.value(Kind.String, start, at) : lexer.starve(start);
}

const INCLUDES = new WordSet("include include_next import embed");

/** Lexes the start of a C directive. A header's name is one literal, with no escapes. */
function cDirective(lexer: Lexer, at: number): number {
  const { text } = lexer;
  const end = directive(lexer, at);
  if (end === NO_MATCH || !INCLUDES.has(text, blanksEnd(text, at + 1), end)) return end;
  const start = blanksEnd(text, end);
  const opener = peek(text, start);
  if (opener !== LESS && opener !== QUOTE) return end;
  const closer = opener === LESS ? GREATER : QUOTE;
  for (at = start + 1; at < text.length && text[at] !== LF; at++) {
    if (text[at] === closer) return lexer.value(Kind.String, start, at + 1);
  }
  return end;
}

/** C and C++, with the keywords of both, as a header may be either, and of common compilers. */
const syntax: Syntax<Lexer> = {
  keywords: new WordSet(`alignas alignof and and_eq asm auto bitand bitor bool break case catch char
    char8_t char16_t char32_t class co_await co_return co_yield compl concept const const_cast
    consteval constexpr constinit continue decltype default delete do double dynamic_cast else enum
    explicit export extern false float for friend goto if inline int long mutable namespace new
    noexcept not not_eq nullptr operator or or_eq private protected public register reinterpret_cast
    requires restrict return short signed sizeof static static_assert static_cast struct switch
    template this thread_local throw true try typedef typeid typename typeof typeof_unqual union
    unsigned using virtual void volatile wchar_t while xor xor_eq _Alignas _Alignof _Atomic _BitInt
    _Bool _Complex _Decimal32 _Decimal64 _Decimal128 _Generic _Imaginary _Noreturn _Pragma
    _Static_assert _Thread_local __asm __asm__ __attribute__ __declspec __extension__ __inline
    __inline__ __restrict __restrict__ __typeof__ __volatile__`),
  operators: `${C_LIKE} <=> .* ->* ## ...`,
  access: ". -> ::",
  extendedNames: true,
  comments: "spliced",
  numbers: { point: "always", hexFloats: true, apostrophes: true },
  rules: { '"': cLiteral, "'": cLiteral, "#": cDirective },
  prefixed: cLiteral,
};

const imports: Record<string, ImportRule> = {
  "#": (reader, token) =>
    reader.is(token + 1, "include") || reader.is(token + 1, "import") ? reader.lineEnd(token) : 0,
  "#include": (reader, token) => reader.lineEnd(token),
  "#import": (reader, token) => reader.lineEnd(token),
  using: (reader, token) => reader.pathList(token),
};

const grammar: Grammar = {
  lines: "free",
  binary: [
    "|| or",
    "&& and",
    "|",
    "^",
    "&",
    "== !=",
    "< > <= >=",
    "<=>",
    "<< >>",
    "+ -",
    "* / %",
    ".* ->*",
  ],
  assignments: ASSIGNMENTS,
  prefix: "! ~ + - ++ -- * & not sizeof alignof delete co_await",
  postfix: "++ -- ...",
  conditional: ["?", ":"],
  values: `this nullptr true false auto static_cast dynamic_cast const_cast reinterpret_cast typeid
    typeof decltype`,
  primitives: `void bool char short int long float double signed unsigned wchar_t size_t ssize_t
    int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t intptr_t uintptr_t`,
  predeclared: "std errno stdin stdout stderr override final __func__ __FILE__ __LINE__",
  controls: "if for while do switch try",
  clauses: "else catch",
  jumps: "return throw goto break continue co_return co_yield",
  labels: "case default",
  types: "struct union class",
  lists: "enum",
  scopes: "namespace",
  parenthesizedHeaders: true,
  methods: true,
  typeFirst: true,
  declarators: true,
  generics: true,
  directives: true,
};

export const C: Definition = { syntax, grammar, imports };

export const CPP: Definition = { syntax, grammar, imports };
