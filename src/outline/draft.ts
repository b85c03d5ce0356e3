import { type Block, type FunctionSpan, Mark, type Outline, type Statement } from "./outline.ts";
import type { View } from "./view/view.ts";

/** A group that holds no statements, and the statement that it lies in. */
export interface Items {
  opener: number;
  statement: Statement;
}

/**
 * An outline in the making. Since brackets are already paired, the inside of each group can be read
 * by itself, later. So nothing recurs, however deep the nesting.
 */
export class Draft implements Outline {
  readonly view: View;
  readonly blocks: Block[] = [];
  readonly functions: FunctionSpan[] = [];
  readonly marks: Uint8Array;
  readonly arrows = new Map<number, number>();
  readonly unreadBlocks: Block[] = [];
  readonly unreadItems: Items[] = [];

  constructor(view: View) {
    this.view = view;
    this.marks = new Uint8Array(view.length + 1);
    this.unreadBlocks.push(this.addBlock("file", 0, view.length, undefined));
  }

  addBlock(kind: Block["kind"], from: number, to: number, owner: Statement | undefined): Block {
    const block = { kind, from, to, statements: [], owner };
    this.blocks.push(block);
    return block;
  }

  /** Takes the group at `opener` as a block, to be read later. */
  openBlock(kind: Block["kind"], opener: number, owner: Statement): Block {
    const block = this.addBlock(kind, opener + 1, this.view.partners[opener], owner);
    this.marks[opener] |= Mark.OpensBody | Mark.OpensBlock;
    this.unreadBlocks.push(block);
    return block;
  }

  /** Takes the group at `opener` as items between commas, to be read later. */
  openItems(opener: number, statement: Statement): void {
    if (this.view.partners[opener] > opener + 2) this.unreadItems.push({ opener, statement });
  }

  addStatement(parent: Block, from: number): Statement {
    const statement: Statement = { kind: "simple", from, to: from, parent };
    parent.statements.push(statement);
    this.marks[from] |= Mark.StartsStatement;
    return statement;
  }
}
