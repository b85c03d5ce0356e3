/**
 * The lexical grammar of each language. Only reserved words are keywords. Where `<...>` holds type
 * arguments, no operator starts with `>`, so `>>` and `> >` are the same two tokens.
 */

import { conditional, javascriptKeyword, nonNull, privateName, regex } from "../javascript.ts";
import { WordSet } from "./characters.ts";
import { cDirective, csharpDirective } from "./directives.ts";
import { hashComment, indentation, refitIndentation } from "./indentation.ts";
import { jsxGreater, jsxLess, refitJsx } from "./jsx.ts";
import {
  character,
  cLiteral,
  csharpLiteral,
  goRawString,
  javascriptQuotes,
  javaString,
  kotlinQuotedName,
  kotlinString,
  pythonString,
  rustApostrophe,
  rustMetavariable,
  rustPrefixed,
  rustString,
  string,
} from "./string_forms.ts";
import { format } from "./strings.ts";
import type { Syntax } from "./syntax.ts";

const ARITHMETIC = "== != <= += -= *= /= %=";
const BITWISE = "<< <<= &= |= ^=";
const C_LIKE = `${ARITHMETIC} ${BITWISE} && || ++ --`;

export const TYPESCRIPT: Syntax = {
  keywords: new WordSet(`await break case catch class const continue debugger default delete do else
    enum export extends false finally for function if implements import in instanceof interface let
    new null package private protected public return static super switch this throw true try typeof
    var void while with yield`),
  operators: `${C_LIKE} === !== ** **= &&= ||= ?? ??= => ...`,
  access: ". ?.",
  extendedNames: true,
  comments: "unicode-lines",
  numbers: { point: "always" },
  rules: { ...javascriptQuotes, "/": regex, "#": privateName, "!": nonNull, "?": conditional },
  keyword: javascriptKeyword,
};

/** JavaScript and TSX. Plain TypeScript has no JSX, because `<T>x` is a cast there. */
export const JSX: Syntax = {
  ...TYPESCRIPT,
  rules: { ...TYPESCRIPT.rules, "<": jsxLess, ">": jsxGreater },
  refit: refitJsx,
};

export const PYTHON: Syntax = {
  keywords: new WordSet(`False None True and as assert async await break class continue def del elif
    else except finally for from global if import in is lambda nonlocal not or pass raise return try
    while with yield`),
  operators: `${ARITHMETIC} ${BITWISE} >= >> >>= ** **= // //= @= := -> ...`,
  access: ".",
  extendedNames: false,
  comments: "none",
  numbers: { point: "always", suffixes: "jJlL" },
  rules: { '"': pythonString, "'": pythonString, "#": hashComment, ":": format, "!": format },
  prefixed: pythonString,
  lineStart: indentation,
  refit: refitIndentation,
};

export const JAVA: Syntax = {
  keywords: new WordSet(`_ abstract assert boolean break byte case catch char class const continue
    default do double else enum extends false final finally float for goto if implements import
    instanceof int interface long native new null package private protected public return short
    static strictfp super switch synchronized this throw throws transient true try void volatile
    while`),
  operators: `${C_LIKE} -> ...`,
  access: ". ::",
  extendedNames: true,
  comments: "plain",
  numbers: { point: "always", hexFloats: true },
  rules: { '"': javaString, "'": character },
};

/** C and C++, with the keywords of both, as a header may be either, and of common compilers. */
export const C: Syntax = {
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

export const CSHARP: Syntax = {
  keywords: new WordSet(
    `abstract as base bool break byte case catch char checked class const continue
    decimal default delegate do double else enum event explicit extern false finally fixed float for
    foreach goto if implicit in int interface internal is lock long namespace new null object
    operator out override params private protected public readonly ref return sbyte sealed short
    sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked
    unsafe ushort using virtual void volatile while`,
  ),
  operators: `${C_LIKE} ?? ??= => ..`,
  access: ". ?. -> ::",
  extendedNames: true,
  comments: "unicode-lines",
  numbers: { point: "before-digit" },
  rules: {
    '"': csharpLiteral,
    "$": csharpLiteral,
    "@": csharpLiteral,
    "'": character,
    "#": csharpDirective,
    ":": format,
    "?": conditional,
  },
};

/** Go does not reserve `true`, `false` and `nil`, but they are its literals in all but name. */
export const GO: Syntax = {
  keywords: new WordSet(
    `break case chan const continue default defer else fallthrough false for func
    go goto if import interface map nil package range return select struct switch true type var`,
  ),
  operators: `${C_LIKE} >= >> >>= &^ &^= <- := ...`,
  access: ".",
  extendedNames: false,
  comments: "plain",
  numbers: { point: "always", hexFloats: true },
  rules: { '"': string, "'": character, "`": goRawString },
};

export const RUST: Syntax = {
  keywords: new WordSet(`_ Self abstract as async await become box break const continue crate do dyn
    else enum extern false final fn for if impl in let loop macro match mod move mut override priv
    pub ref return self static struct super trait true try type typeof unsafe unsized use virtual
    where while yield`),
  operators: `${ARITHMETIC} ${BITWISE} && || -> => .. ..= ...`,
  access: ". ::",
  extendedNames: false,
  comments: "nested",
  numbers: { point: "trailing" },
  rules: { '"': rustString, "'": rustApostrophe, "$": rustMetavariable },
  prefixed: rustPrefixed,
};

export const KOTLIN: Syntax = {
  keywords: new WordSet(
    `as break class continue do else false for fun if in interface is null object
    package return super this throw true try typealias typeof val var when while`,
  ),
  operators: `${ARITHMETIC} && || ++ -- === !== ?: -> .. ..<`,
  access: ". ?. ::",
  extendedNames: true,
  comments: "nested",
  numbers: { point: "before-digit" },
  rules: { '"': kotlinString, "'": character, "`": kotlinQuotedName },
  prefixed: kotlinString,
};
