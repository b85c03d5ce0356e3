import type { Outline } from "../outline.ts";
import { symbolOf } from "../view/symbols.ts";
import type { View } from "../view/view.ts";
import type { Expressions } from "./expressions.ts";
import { OperatorStack } from "./operator_stack.ts";

/** The state of reading what lies directly inside one group. */
export class Cursor {
  readonly outline: Outline;
  readonly view: View;
  readonly marks: Uint8Array;
  readonly pieces: Expressions;
  readonly stack: OperatorStack;
  /** The symbols of the language's conditional expression, or -1. */
  readonly question: number;
  readonly otherwise: number;
  /** Where the variables of a `for` start, until its `in` or `of`, or else -1. */
  loop = -1;
  /** The `new` whose type is being read, or -1. */
  newWord = -1;

  constructor(outline: Outline, pieces: Expressions) {
    this.outline = outline;
    this.view = outline.view;
    this.marks = outline.marks;
    this.pieces = pieces;
    this.stack = new OperatorStack(pieces);
    [this.question, this.otherwise] = outline.view.grammar.conditional?.map(symbolOf) ?? [-1, -1];
  }

  /** Ends the expression before `at` and, if it ends `all`, what awaits a body too. */
  end(at: number, all: boolean): void {
    if (all) this.stack.finish(at);
    else this.stack.pause(at);
    this.newWord = -1;
  }

  /** Makes the last operand reach to `to`, and returns that. */
  extend(to: number): number {
    this.stack.take(this.stack.operand, to);
    return to;
  }
}
