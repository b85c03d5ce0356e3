import type { Tokenized } from "../token_list.ts";
import type { Shaped } from "./shaped.ts";

/**
 * What the outline needs to know of a language. But for `shape`, it is data: lists of words and operators,
 * separated by white space, and switches. A word that is not reserved counts only where its
 * neighbours allow, so it may still be a name elsewhere.
 */
export interface Grammar {
  /**
   * What a line end means: nothing; the end of a statement if the line ends in an operand
   * (`"final"`); the same unless the next line starts with one of `continuers` (`"optional"`);
   * whatever the lexer's layout tokens say; or whatever `shape` says.
   */
  lines: "free" | "final" | "optional" | "layout" | "shaped";
  continuers?: string;
  /** Restates the tokens, and says which braces are blocks. */
  shape?: (source: Tokenized) => Shaped;
  /** What may be written in any case: the keywords, or `"all"` words. */
  caseless?: "keywords" | "all";

  /** The binary operators by precedence, loosest first. Assignments are looser still. */
  binary: readonly string[];
  assignments: string;
  /** The operators that are looser than assignments too, and join what could be statements. */
  connectives?: string;
  prefix: string;
  postfix: string;
  /** What stands between the parameters and the body of a lambda. */
  arrow?: string;
  /** What stands between a key and its value, other than a colon. */
  pairing?: string;
  /** The two words of a conditional expression. */
  conditional?: readonly [string, string];
  /** The keywords that are operands, apart from `primitives`. */
  values: string;
  /** The built-in types. */
  primitives: string;
  /** The names in lower case that need no declaration. */
  predeclared: string;

  /** The words that open a statement with a body, and those that continue one. */
  controls: string;
  clauses: string;
  /** The words that an expression, or nothing, follows. */
  jumps: string;
  labels?: string;
  /** The words that declare a variable, and a function. */
  declarers?: string;
  functions?: string;
  /** The words whose braces hold members, items between commas, and what a file holds. */
  types: string;
  lists?: string;
  scopes?: string;
  /** What opens an annotation, a decorator or an attribute. */
  annotation?: "@" | "#" | "[";

  /** The header of a control statement is in parentheses, and its body needs no braces. */
  parenthesizedHeaders?: boolean;
  /** A function can be declared with no keyword, as `name(...) {...}`. */
  methods?: boolean;
  /** A declaration starts with its type. */
  typeFirst?: boolean;
  /** `(type) x` is a cast. By default it is where types come first. */
  casts?: boolean;
  /** Variables may follow the body of a type, and names of generic types may be in lower case. */
  declarators?: boolean;
  /** `<...>` holds type arguments. */
  generics?: boolean;
  /** Types such as `[]int` and `map[string]int` are read from the left. */
  prefixTypes?: boolean;
  /** Lines that start with `#` are for a preprocessor. */
  directives?: boolean;
  /** Braces hold code where an operand is due, or `"always"`: as a lambda after an operand too. */
  blockExpressions?: "operand" | "always";
  /** `new T() {...}` declares members. */
  anonymousClasses?: boolean;
  /** `f(name = value)` names an argument. */
  namedArguments?: boolean;
  /** `a, b` is one expression without brackets. */
  bareTuples?: boolean;
  /** `(a,)` is not `(a)`. */
  singleTuples?: boolean;
  /** A string can be written with more than one kind of quote. */
  quoteStyles?: boolean;
  /** Formatters put parentheses around an expression that they wrap. */
  wrapsInParentheses?: boolean;
}

/** The assignments of C, which most languages share. */
export const ASSIGNMENTS = "= += -= *= /= %= &= |= ^= <<= >>=";
