/** The tokens of a file that are worth comparing: no imports, and no dead statements. */

import { importRanges } from "../findings/import_blocks.ts";
import { languageNamed } from "../languages/registry.ts";
import { type Block, Mark, type Outline, type Statement } from "../outline/outline.ts";
import { outlineOf } from "../outline/outline_build.ts";
import { Is, symbolSet } from "../outline/view/symbols.ts";
import { Trait } from "../outline/view/traits.ts";
import type { View } from "../outline/view/view.ts";
import { type Code, codeOf, Shape } from "../similar/align/code.ts";
import { inView } from "../similar/sketch/boilerplate.ts";
import type { Document } from "../tokens/alphabet.ts";

/** Like primitive types, these can be changed without changing what a small program does. */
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
  const code = codeOf(outline), dropped = new Uint8Array(view.length), counted: number[] = [];
  for (const range of importRanges(document, 0)) dropped.fill(1, ...inView(view, document, range));
  if (!keepsDead) dropDead(outline, dropped);
  for (let at = 0; at < view.length; at++) {
    if (dropped[at] === 1 || code.shapes[at] === Shape.Primitive) continue;
    if (view.isName(at) || !MODIFIERS.has(view.symbols[at])) counted.push(at);
  }
  return { outline, code, counted };
}

/** Drops branches that never run, and statements that only set variables which nothing reads. */
function dropDead(outline: Outline, dropped: Uint8Array): void {
  const { view, blocks, marks } = outline, firstReads = firstReadsOf(view);
  const statements = blocks.filter(runs).flatMap(({ statements }) => statements);
  /** Where each name is next used by live code. Going backwards lets a chain of dead ones fall. */
  const nextUses = new Map<number, number>();
  let seen = view.length;
  for (const statement of statements.sort((a, b) => b.from - a.from)) {
    const { kind, from, to, parent } = statement;
    if (neverRuns(view, statement)) dropped.fill(1, from, to);
    if (kind !== "simple" || to - from > LONGEST_DEAD || seen < to) continue;
    while (seen > to) {
      if (view.isName(--seen) && !dropped[seen]) nextUses.set(view.symbols[seen], seen);
    }
    const isUnread = (name: number): boolean => {
      const symbol = view.symbols[name], next = nextUses.get(symbol) ?? Infinity;
      if ((marks[name] & Mark.Declared) !== 0 && parent.kind === "code") return next >= parent.to;
      // What is no new local may be read by an earlier function, or earlier in a loop.
      return next === Infinity && (firstReads.get(symbol) ?? from) >= from;
    };
    const targets = targetsOf(outline, statement);
    if (targets.length > 0 && targets.every(isUnread)) dropped.fill(1, from, to);
  }
}

/** Whether a block is a body or a script, and so not a list of things that other files may use. */
function runs({ kind, statements }: Block): boolean {
  return kind === "code" || (kind === "file" && statements.some(({ kind }) => kind === "control"));
}

/** Where each name is first used other than by assigning to it. */
function firstReadsOf(view: View): Map<number, number> {
  const reads = new Map<number, number>();
  for (let at = view.length - 1; at >= 0; at--) {
    if (view.isName(at) && !view.has(at + 1, Trait.Assign)) reads.set(view.symbols[at], at);
  }
  return reads;
}

/** The variables that a statement declares or assigns, if it calls nothing. */
function targetsOf({ view, marks }: Outline, { from, to }: Statement): number[] {
  const targets = view.isName(from) && view.has(from + 1, Trait.Assign) ? [from] : [];
  for (let at = from; at < to; at++) {
    const isCall = at > from && view.is(at, Is.OpenParen) &&
      view.has(at - 1, Trait.Value | Trait.Closer);
    if (isCall) return [];
    if ((marks[at] & Mark.Declared) !== 0) targets.push(at);
  }
  return targets;
}

/** Whether a statement is `if (false)` or `while (0)`, with no `else`. */
function neverRuns(view: View, { kind, from, to }: Statement): boolean {
  if (kind !== "control" || !(view.is(from, Is.If) || view.is(from, Is.While))) return false;
  const isWrapped = view.is(from + 1, Is.OpenParen), test = from + (isWrapped ? 2 : 1);
  const ends = isWrapped ? [Is.CloseParen] : [Is.Colon, Is.OpenBrace, Is.Indent];
  if (!NEVER.has(view.symbols[test]) || !ends.includes(view.symbols[test + 1])) return false;
  for (let at = test + (isWrapped ? 2 : 1); at < to; at = view.after(at)) {
    if (view.has(at, Trait.Clause)) return false;
  }
  return true;
}
