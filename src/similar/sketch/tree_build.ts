import type { TokenList } from "../../languages/token_list.ts";
import {
  type Block,
  type FunctionSpan,
  Mark,
  type Outline,
  type Statement,
} from "../../outline/outline.ts";
import { Is } from "../../outline/view/symbols.ts";
import { Trait } from "../../outline/view/traits.ts";
import { type Code, Flag } from "../align/code.ts";
import { Field, Part, ROOT } from "./tree.ts";

/** A preprocessor line of this many tokens is a macro with code in it. */
export const SHORTEST_MACRO = 20;

interface Draft {
  from: number;
  to: number;
  parts: number;
  name: number;
  /** Undefined for a function inside an expression. */
  block: Block | undefined;
}

/** The fields of a `Tree`. `imports` are the statements that are such. */
export function buildTree(
  outline: Outline,
  code: Code,
  { tokens, imports }: { tokens: TokenList; imports: ReadonlySet<Statement> },
): Int32Array {
  const { view } = outline, drafts = draftsOf(outline, imports);
  const fields = new Int32Array(drafts.length * Field.size).fill(-1);
  const open: number[] = [], lastChild = new Int32Array(drafts.length);
  for (let node = 0, offset = 0, ignored = -1; node < drafts.length; node++) {
    const { from, to, parts, name, block } = drafts[node], at = node * Field.size;
    while (open.length > 1 && drafts[open[open.length - 1]].to <= from) open.pop();
    const parent = open.at(-1) ?? -1, previous = lastChild[parent] ?? ROOT;
    if (block !== undefined && drafts[previous].block === block) {
      fields[at + Field.Previous] = previous;
      fields[previous * Field.size + Field.Next] = node;
    }
    if (parent >= 0) lastChild[parent] = node;
    open.push(node);
    while (offset < tokens.length && tokens.ends[offset] <= view.starts[from]) offset++;
    if (ignored < from) {
      for (ignored = from; ignored < view.length && code.flags[ignored] < Flag.Ignored;) ignored++;
    }
    const isExpression = block === undefined && node !== ROOT;
    fields[at + Field.From] = from;
    fields[at + Field.To] = to;
    fields[at + Field.Parent] = parent;
    fields[at + Field.Name] = name;
    fields[at + Field.Parts] = parts | (ignored < to ? Part.Ignored : 0);
    fields[at + Field.EndByte] = isExpression ? view.endOf(from, to) : view.statementEnd(from, to);
    fields[at + Field.Offset] = offset;
  }
  return fields;
}

function draftsOf(outline: Outline, imports: ReadonlySet<Statement>): Draft[] {
  const { view, blocks, functions } = outline;
  const held = Map.groupBy(functions, ({ statement }) => statement);
  const drafts: Draft[] = [];
  for (const block of blocks) {
    for (const statement of block.statements) {
      const { kind, from, to } = statement, isDeclaration = block.kind !== "code";
      if (from === to) continue;
      const draft = { from, to, parts: isDeclaration ? Part.Declaration : 0, name: -1, block };
      drafts.push(draft);
      if (kind === "label" || (kind === "directive" && to - from < SHORTEST_MACRO)) {
        draft.parts |= Part.Marker;
      } else if (kind === "type") {
        draft.parts |= Part.Type;
        draft.name = declaredName(outline, statement);
      } else if (isDeclaration && imports.has(statement)) draft.parts |= Part.Import;
      const inner = held.get(statement), main = inner && mainFunction(statement, inner);
      if (main !== undefined || (kind === "simple" && definesLambda(outline, statement))) {
        draft.parts |= Part.Function;
        const declared = kind === "function" ? -1 : declaredName(outline, statement);
        draft.name = declared >= 0 ? declared : main?.name ?? -1;
      }
      for (const found of inner ?? []) {
        if (found === main || found.body === undefined) continue;
        const { from, to, name } = found;
        drafts.push({ from, to, parts: Part.Function, name, block: undefined });
      }
    }
  }
  drafts.sort((a, b) => a.from - b.from || b.to - a.to);
  drafts.unshift({ from: 0, to: view.length, parts: Part.Declaration, name: -1, block: undefined });
  return drafts;
}

/** The function that a statement declares, or consists of, as `it("works", () => {...})` does. */
function mainFunction(statement: Statement, inner: FunctionSpan[]): FunctionSpan | undefined {
  const { kind, from, to } = statement;
  if (kind === "function") return inner.find((found) => found.to === to) ?? inner[0];
  const isMost = inner.length === 1 && 2 * (inner[0].to - inner[0].from) > to - from;
  return kind === "simple" && isMost ? inner[0] : undefined;
}

/** Whether a statement gives a name to a lambda whose body is an expression. */
function definesLambda({ view, arrows }: Outline, { from, to, parent }: Statement): boolean {
  if (arrows.size === 0 || parent.kind === "code") return false;
  while (from < to && !view.is(from, Is.Equals)) from = view.after(from);
  const first = view.is(from + 1, Is.Less) ? view.after(from + 1) : from + 1;
  return from < to && (arrows.has(from + 1) || arrows.has(first));
}

/** The first name that a statement declares outside its brackets, or that follows `class`. */
function declaredName({ view, marks }: Outline, { from, to }: Statement): number {
  for (let at = from; at < to; at = view.after(at)) {
    const isDeclared = (marks[at] & Mark.Declared) > 0 || view.has(at - 1, Trait.Type);
    if (isDeclared && view.isName(at)) return at;
  }
  return -1;
}
