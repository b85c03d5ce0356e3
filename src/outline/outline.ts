/** What is known of a text's structure. All ranges are of the view's tokens, and half-open. */

import type { View } from "./view/view.ts";

/** Statements that follow each other. */
export interface Block {
  /** `"file"` is also a namespace's body, and `"members"` is a type's. */
  kind: "file" | "members" | "code";
  /** What lies between its brackets. The one-statement body of an `if` or a loop has none. */
  from: number;
  to: number;
  statements: Statement[];
  /** The innermost statement around it. The file has none. */
  owner: Statement | undefined;
}

/** A statement or a declaration, with its annotations and its clauses such as `else`. */
export interface Statement {
  /** A label, such as `case 1:`, and a preprocessor line each count as a statement. */
  kind: "simple" | "control" | "function" | "type" | "label" | "directive";
  from: number;
  to: number;
  parent: Block;
}

/** A function or method that has a body, or a lambda whose body is a block. */
export interface FunctionSpan {
  from: number;
  to: number;
  /** The token of its name, or of the name that it is assigned to. -1 if there is none. */
  name: number;
  /** The parenthesis that opens its parameters, or -1. */
  parameters: number;
  /** Undefined if its body is an expression. */
  body: Block | undefined;
  /** The innermost statement that holds it. That is the function itself, if it is a declaration. */
  statement: Statement;
}

/** What the outline says of a token, as bits. */
export const Mark = {
  StartsStatement: 1 << 0,
  /** It starts a body that has no brackets. */
  StartsBareBody: 1 << 1,
  /** A statement, other than a label, ends before it. */
  FollowsStatement: 1 << 2,
  /** It opens the body of a function, a type or a control statement, or a block by itself. */
  OpensBody: 1 << 3,
  /** It opens the parentheses after `if`, `while` and the like, or a function's parameters. */
  OpensHeader: 1 << 4,
  /** It is a name that is being declared. */
  Declared: 1 << 5,
  /** It is the `=` of a declaration, a default or a named argument, which assigns nothing. */
  Initializer: 1 << 6,
  /** It opens a group that holds statements. */
  OpensBlock: 1 << 7,
} as const;

/** The statements and functions of a text. `Expressions` adds what lies inside statements. */
export interface Outline {
  view: View;
  /** The file first. A block comes after the one around it. */
  blocks: Block[];
  /** In order of their starts. */
  functions: FunctionSpan[];
  /** Bits of `Mark` for each token, and for the end. */
  marks: Uint8Array;
  /** The arrow of each lambda, by its first token. */
  arrows: Map<number, number>;
}
