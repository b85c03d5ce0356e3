/** The statements and functions of a file as one array, in order of their starts. */

import { firstWhere } from "../../succinct/arrays.ts";

/** What a node is, as bits. */
export const Part = {
  /** A function, or a statement that is little more than one. */
  Function: 1 << 0,
  Type: 1 << 1,
  /** It stands in a file or a type, and so not in a function. */
  Declaration: 1 << 2,
  /** A label or a short preprocessor line, which makes a poor end of a fragment. */
  Marker: 1 << 3,
  Import: 1 << 4,
  /** It holds code that a comment says to ignore. */
  Ignored: 1 << 5,
} as const;

/** A node's fields. */
export const Field = {
  From: 0,
  To: 1,
  Parent: 2,
  Previous: 3,
  Next: 4,
  Name: 5,
  Parts: 6,
  EndByte: 7,
  Offset: 8,
  size: 9,
} as const;

/** The node of the whole file. */
export const ROOT = 0;

/** Reads nodes by their numbers. A missing node or name is -1. */
export class Tree {
  readonly length: number;
  readonly #fields: Int32Array;

  constructor(fields: Int32Array) {
    this.#fields = fields;
    this.length = fields.length / Field.size;
  }

  /** Its first token, and the one after its last. */
  from(node: number): number {
    return this.#fields[node * Field.size + Field.From];
  }

  to(node: number): number {
    return this.#fields[node * Field.size + Field.To];
  }

  parent(node: number): number {
    return this.#fields[node * Field.size + Field.Parent];
  }

  /** The statement before it or after it in its block, for a `step` of -1 or 1. */
  sibling(node: number, step: number): number {
    return this.#fields[node * Field.size + (step < 0 ? Field.Previous : Field.Next)];
  }

  /** The token of a function's or a type's name. */
  name(node: number): number {
    return this.#fields[node * Field.size + Field.Name];
  }

  is(node: number, parts: number): boolean {
    return (this.#fields[node * Field.size + Field.Parts] & parts) !== 0;
  }

  /** The byte after it, and after its semicolon. */
  endByte(node: number): number {
    return this.#fields[node * Field.size + Field.EndByte];
  }

  /** How many of the lexer's tokens precede it. */
  offset(node: number): number {
    return this.#fields[node * Field.size + Field.Offset];
  }

  /** The first node that starts at `token` or later, or `length`. */
  firstFrom(token: number): number {
    return firstWhere(1, this.length, (node) => this.from(node) >= token);
  }

  /** The innermost node that holds a token. */
  around(token: number): number {
    let node = this.firstFrom(token + 1) - 1;
    while (node > ROOT && this.to(node) <= token) node = this.parent(node);
    return node;
  }
}
