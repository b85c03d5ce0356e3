/** How a language is described to the engine, and the states that its rules share with it. */

import type { TokenList } from "../token_list.ts";
import type { WordSet } from "./characters.ts";

/**
 * Lexes one construct at `at` and returns where lexing goes on, or {@link NO_MATCH}.
 *
 * Streaming rests on one promise. A rule reads nothing before `at` or past the end of the line,
 * unless its token spans lines. If that token reaches the end of an unfinished text, the rule
 * changes nothing and returns `lexer.starve(start)`.
 */
export type Rule<Lexer> = (lexer: Lexer, at: number) => number;

/** What a rule returns to leave the text to the engine. */
export const NO_MATCH = -1;

/**
 * The lexical grammar of a language. Only reserved words are keywords. Lists of operators are
 * separated by white space. Where `<...>` holds type arguments, no operator starts with `>`, so
 * `>>` and `> >` are the same two tokens.
 */
export interface Syntax<Lexer> {
  keywords: WordSet;
  /** The operators of two or more characters. Any other symbol is a token by itself. */
  operators: string;
  /** The operators that a member's name follows. */
  access: string;
  /** Whether `$` and escapes such as `\u00e9` may be part of a name. */
  extendedNames: boolean;
  comments: CommentSyntax;
  numbers: NumberSyntax;
  /** The rule to try at each of these characters, before reading it as an operator. */
  rules: Record<string, Rule<Lexer>>;
  /** Lexes a literal whose prefix is the name `[start, end)`, which `"`, `'` or `#` follows. */
  prefixed?: (lexer: Lexer, start: number, end: number) => number;
  /** Emits the keyword `[start, end)`, where that depends on what is around it. */
  keyword?: (lexer: Lexer, start: number, end: number) => void;
  /** Runs at the start of each line, in languages whose layout has meaning. */
  lineStart?: Rule<Lexer>;
  /** Lexes one token of markup, while something from `Open.Tag` on is open. */
  markup?: Rule<Lexer>;
  /** A bracket that ends the code in a string, as `}` does. */
  holeCloser?: number;
  /** Runs before the engine reads a text or a piece of one, and may read any amount of it. */
  first?: Rule<Lexer>;
  /** Changes the engine's tables once they are made. */
  tune?: (tables: ByteTables<Lexer>) => void;
  /** Corrects the tokens of a snippet for what may have stood before it, likeliest first. */
  refit?: (lexer: Lexer) => TokenList[];
}

/** What the engine does at each byte, as `Tables` explains. */
export interface ByteTables<Lexer> {
  readonly actions: Uint8Array;
  readonly seconds: Uint8Array;
  readonly rules: (Rule<Lexer> | undefined)[];
}

/** How `//` and `/*` comments behave. */
export type CommentSyntax = "none" | "plain" | "nested" | "spliced" | "unicode-lines";

/** Where numbers differ between languages. */
export interface NumberSyntax {
  /**
   * When a point belongs to a number: `"always"` (`1.`, `.5`), `"before-digit"` (`.5`, but `1.f()`
   * is a call), or `"trailing"` (`1.`, but neither `.5`, `1..2` nor `1.f()`).
   */
  point: "always" | "before-digit" | "trailing";
  /** Whether `0x1.8p3` is a number. */
  hexFloats?: boolean;
  /** Whether `'` separates digits, as `_` does. */
  apostrophes?: boolean;
  /**
   * The only suffix letters, where a keyword may touch a number. Otherwise any name is a suffix.
   */
  suffixes?: string;
}

/** Operators that many languages have. */
export const ARITHMETIC = "== != <= += -= *= /= %=";
export const BITWISE = "<< <<= &= |= ^=";
export const C_LIKE = `${ARITHMETIC} ${BITWISE} && || ++ --`;

/** What the previous token says of the next. From `Value` on, an operator is expected. */
export const After = {
  Operator: 0,
  /** The start of the text, or `}`: an operand and an operator are both possible. */
  Unsure: 1,
  /** `,`, or a `{` that may open an object. */
  Separator: 2,
  /** A keyword such as `if`, whose parentheses a statement follows. */
  Control: 3,
  /** The `)` of those parentheses. */
  Condition: 4,
  /** A whole JSX element. */
  Element: 5,
  Value: 6,
  /** A member access operator. */
  Access: 7,
} as const;

/** What can be open. Up to `TypeArguments`, code is inside. */
export const Open = {
  Nothing: 0,
  /** `(` or `[`. */
  Bracket: 1,
  /** The `(` after a keyword such as `if`. */
  Condition: 2,
  Brace: 3,
  /** The code in an interpolated string. */
  Hole: 4,
  /** The `<` of type arguments in a JSX tag. */
  TypeArguments: 5,
  /** A string that goes on after a bare `$name`. */
  Text: 6,
  /** An opening JSX tag. */
  Tag: 7,
  ClosingTag: 8,
  /** The children of a JSX element. */
  Element: 9,
} as const;

/** One form of literal. */
export interface Form {
  kind: number;
  /** The byte that closes it, and how many times in a row. */
  quote: number;
  quotes: number;
  /** Whether further quotes in that row belong to the literal too. */
  greedy: boolean;
  /** If not, an unclosed literal ends with its line. */
  multiline: boolean;
  /** What hides a quote. A `"splice"` is a backslash that hides a line feed too. */
  escape: "none" | "backslash" | "splice" | "doubling";
  /** Whose rules open a hole, and how many `$` or `{` it takes. */
  holes: "none" | "javascript" | "kotlin" | "python" | "python-raw" | "csharp" | "csharp-raw";
  marks: number;
  /** Where the literal ends, given the position after its closing quote. */
  suffix: ((text: Uint8Array, at: number) => number) | undefined;
}

/** An interrupted string, and how many format specifications are open in it. */
export interface Hole {
  form: Form;
  formats: number;
  /** Lexes the next piece, in place of `form`. It starts at `start`, and its text at `at`. */
  resume?: (start: number, at: number) => number;
}
