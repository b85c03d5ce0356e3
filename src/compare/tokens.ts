/** The tokens of a submission that are worth comparing: no imports, and no dead statements. */

import { importRanges } from "../findings/import_blocks.ts";
import { languageNamed } from "../languages/registry.ts";
import { type Block, Mark, type Outline, type Statement } from "../outline/outline.ts";
import { outlineOf } from "../outline/outline_build.ts";
import { Is, symbolSet } from "../outline/view/symbols.ts";
import { Trait } from "../outline/view/traits.ts";
import type { View } from "../outline/view/view.ts";
import { type Code, codeOf } from "../similar/align/code.ts";
import { inView } from "../similar/sketch/boilerplate.ts";
import type { Document } from "../tokens/alphabet.ts";

/** Words that can come and go without changing what a small program does. */
const MODIFIERS = symbolSet("public private protected internal static final export pub");
const NEVER = symbolSet("false False 0");
/** A longer statement is somebody's work, even if nothing reads its result. */
const LONGEST_DEAD = 24;

/** A file, with the indices in its view of the tokens that count. */
export interface CountedFile {
  outline: Outline;
  code: Code;
  counted: number[];
}

export function countedTokens(document: Document, keepsDead: boolean): CountedFile {
  const outline = outlineOf(document, languageNamed(document.dialect.name)), { view } = outline;
  const dropped = new Uint8Array(view.length), counted: number[] = [];
  for (const range of importRanges(document, 0)) dropped.fill(1, ...inView(view, document, range));
  if (!keepsDead) dropDead(outline, dropped);
  for (let at = 0; at < view.length; at++) {
    if (dropped[at] === 0 && (view.isName(at) || !MODIFIERS.has(view.symbols[at]))) {
      counted.push(at);
    }
  }
  return { outline, code: codeOf(outline), counted };
}

/** Drops branches that never run, and statements in functions that set variables nobody reads. */
function dropDead(outline: Outline, dropped: Uint8Array): void {
  const { view, blocks, functions } = outline;
  const statements = blocks.flatMap(({ statements }) => statements).sort((a, b) => b.from - a.from);
  const bodies = new Set(functions.map(({ body }) => body));
  /** Where each name is next used by live code. Going backwards lets a chain of dead ones fall. */
  const nextUse = new Map<number, number>();
  let seen = view.length;
  const useDownTo = (from: number): void => {
    while (seen > from) {
      if (view.isName(--seen) && !dropped[seen]) nextUse.set(view.symbols[seen], seen);
    }
  };
  for (const statement of statements) {
    const { from, to } = statement;
    if (neverRuns(view, statement)) dropped.fill(1, from, to);
    if (statement.kind !== "simple" || to - from > LONGEST_DEAD || seen < to) continue;
    const body = bodyAround(statement, bodies);
    if (body === undefined) continue;
    useDownTo(to);
    const targets = targetsOf(outline, statement);
    const isUnread = (name: number): boolean => {
      const symbol = view.symbols[name], isNew = (outline.marks[name] & Mark.Declared) !== 0;
      const next = nextUse.get(symbol) ?? Infinity;
      // What is merely assigned may be a field, or be read by an earlier part of a loop.
      return isNew
        ? next >= statement.parent.to
        : next === Infinity && isOnlySet(view, symbol, from);
    };
    if (targets.length > 0 && targets.every(isUnread)) dropped.fill(1, from, to);
  }
}

function bodyAround(statement: Statement, bodies: Set<Block | undefined>): Block | undefined {
  let block: Block | undefined = statement.parent;
  while (block?.kind === "code" && !bodies.has(block)) block = block.owner?.parent;
  return block?.kind === "code" ? block : undefined;
}

/** The variables that a statement declares or assigns, if it calls nothing and has no other effect. */
function targetsOf({ view, marks }: Outline, { from, to }: Statement): number[] {
  const targets = view.isName(from) && view.has(from + 1, Trait.Assign) ? [from] : [];
  for (let at = from; at < to; at++) {
    if (view.is(at, Is.OpenParen) && at > from && view.has(at - 1, Trait.Value | Trait.Closer)) {
      return [];
    }
    if ((marks[at] & Mark.Declared) !== 0 && at !== targets[0]) targets.push(at);
  }
  return targets;
}

/** Whether each use of a name before `end` assigns to it. */
function isOnlySet(view: View, symbol: number, end: number): boolean {
  for (let at = end; at > 0 && (at = view.symbols.lastIndexOf(symbol, at - 1)) >= 0;) {
    if (!view.has(at + 1, Trait.Assign)) return false;
  }
  return true;
}

/** Whether a statement is `if (false)` or `while (0)`, with no `else`. */
function neverRuns(view: View, { kind, from, to }: Statement): boolean {
  if (kind !== "control" || !(view.is(from, Is.If) || view.is(from, Is.While))) return false;
  const isWrapped = view.is(from + 1, Is.OpenParen), test = from + (isWrapped ? 2 : 1);
  const ends = isWrapped ? [Is.CloseParen] : [Is.Colon, Is.OpenBrace, Is.Indent];
  if (!NEVER.has(view.symbols[test]) || !ends.includes(view.symbols[test + 1])) return false;
  for (let at = test + 2; at < to; at = view.after(at)) {
    if (view.has(at, Trait.Clause)) return false;
  }
  return true;
}
