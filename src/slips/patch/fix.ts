import { importRanges } from "../../findings/import_blocks.ts";
import type { Language } from "../../languages/engine/language.ts";
import { Kind } from "../../languages/token_list.ts";
import { Mark } from "../../outline/outline.ts";
import { Is } from "../../outline/view/symbols.ts";
import { Trait } from "../../outline/view/traits.ts";
import type { View } from "../../outline/view/view.ts";
import { LINE_FEED, toText } from "../../utf8.ts";
import type { Hunk } from "./diff.ts";
import { Excerpt, isBreak } from "./excerpt.ts";
import type { Frame } from "./frames.ts";

/** A statement of more tokens than this may also be cut where a line starts. */
const LONG_STATEMENT = 48;
/** A hunk with more separate changes is a rewrite, and they are not looked for one by one. */
const MOST_CHANGES = 8;

/** Tokens `[from, to)` of a view. */
export interface Span {
  from: number;
  to: number;
}

/** What a hunk changed. The tokens before and after the two cores are the same on both sides. */
export interface Fix {
  hunk: Hunk;
  /** The line of the new file where the change starts. */
  line: number;
  before: Excerpt;
  after: Excerpt;
  /** The whole statements that changed, in each. The old has both neighbours of an insertion. */
  core: Span;
  newCore: Span;
  /** The old tokens that differ. */
  changed: Span;
  /** Whether it only adds statements. */
  isInsertion: boolean;
  /** Where the old code may start and end, each from the core outwards, within its function. */
  starts: number[];
  ends: number[];
}

/** The fix of a whole hunk and, if it has several changes, that of each alone. */
export function fixesIn(hunk: Hunk, language: Language, frame?: Frame): Fix[] {
  const { lines } = hunk, changes: Span[] = [];
  lines.forEach((line, at) => {
    if (line[0] === " ") return;
    if (changes.at(-1)?.to === at) changes.at(-1)!.to++;
    else changes.push({ from: at, to: at + 1 });
  });
  if (changes.length === 0 || hunk.isCombined) return [];
  const before = new Excerpt(withChange(lines, { from: 0, to: 0 }), language, frame);
  const whole = { from: changes[0].from, to: changes.at(-1)!.to };
  const parts = changes.length > 1 && changes.length <= MOST_CHANGES ? changes : [];
  return [whole, ...parts].flatMap((change) => {
    const after = new Excerpt(withChange(lines, change), language, frame);
    // Half of a pair of brackets is no fix.
    return change !== whole && after.lacks !== before.lacks
      ? []
      : fixOf(hunk, change, before, after) ?? [];
  });
}

/** The lines of a hunk with only those of `change` applied. */
function withChange(lines: readonly string[], change: Span): string[] {
  return lines.filter(([sign], at) => sign !== (at >= change.from && at < change.to ? "-" : "+"))
    .map((line) => line.slice(1));
}

function fixOf(hunk: Hunk, change: Span, before: Excerpt, after: Excerpt): Fix | undefined {
  const old = before.outline.view, fresh = after.outline.view;
  const count = (to: number, sign: string): number =>
    hunk.lines.slice(0, to).filter((line) => line[0] !== sign).length;
  const most = Math.min(before.to - before.from, after.to - after.from);
  const shared = (most: number, a: number, b: number, step: number): number => {
    let same = 0;
    while (same < most && old.same(a + step * same, fresh, b + step * same)) same++;
    return same;
  };
  const headOf = (most: number): number => shared(most, before.from, after.from, 1);
  const tailOf = (most: number): number => shared(most, before.to - 1, after.to - 1, -1);
  if (headOf(most) === Math.max(before.to - before.from, after.to - after.from)) return undefined;
  // The lines that the diff keeps come first, so that an insertion does not slide into them.
  const keptHead = headOf(
    Math.min(most, before.tokenOfLine(count(change.from, "+")) - before.from),
  );
  const keptTail = tailOf(
    Math.min(most - keptHead, before.to - before.tokenOfLine(count(change.to, "+"))),
  );
  let head = headOf(most - keptTail), tail = tailOf(most - head);
  const changed = { from: before.from + head, to: before.to - tail };
  const cuts = cutsOf(before), newCuts = cutsOf(after);
  const isHead = (head: number): boolean =>
    cuts.has(before.from + head) && newCuts.has(after.from + head);
  const isTail = (tail: number): boolean =>
    cuts.has(before.to - tail) && newCuts.has(after.to - tail);
  // Only the neighbours of new statements show that a place lacks them.
  const signs = hunk.lines.slice(change.from, change.to).map(([sign]) => sign).join("");
  const isInsertion = changed.from === changed.to && isHead(head) && isTail(tail);
  if (isInsertion || (/^\++(?: |$)/.test(signs) && isHead(keptHead))) {
    head = (isInsertion ? head : keptHead) - 1;
  }
  if (isInsertion || (/(?:^| )\++$/.test(signs) && isTail(keptTail))) {
    tail = (isInsertion ? tail : keptTail) - 1;
  }
  for (head = Math.max(0, head); head > 0 && !isHead(head);) head--;
  for (tail = Math.max(0, tail); tail > 0 && !isTail(tail);) tail--;
  const core = { from: before.from + head, to: before.to - tail };
  const added = {
    from: changed.from - before.from + after.from,
    to: changed.to - before.to + after.to,
  };
  if (
    core.from === core.to || isOfImports(before, core) ||
    (isInsertion && addsFunction(after, added))
  ) return undefined;
  const { from, to } = surroundings(before, core), places = [...cuts].sort((a, b) => a - b);
  return {
    hunk,
    line: hunk.line + count(change.from, "-"),
    before,
    after,
    core,
    newCore: { from: after.from + head, to: after.to - tail },
    changed,
    isInsertion,
    starts: places.filter((at) => at >= from && at <= core.from).reverse(),
    ends: places.filter((at) => at >= core.to && at <= to),
  };
}

/** Whether some tokens lie among imports, which are no code to fix. */
function isOfImports({ outline: { view }, tokens }: Excerpt, { from, to }: Span): boolean {
  const document = { path: "", line: 1, dialect: view.language, text: view.text, tokens };
  return importRanges(document, 0).some(([first, end]) =>
    tokens.starts[first] <= view.starts[from] && tokens.ends[end - 1] >= view.ends[to - 1]
  );
}

/** A new function is new code, and fixes nothing where it stands. */
function addsFunction({ outline: { functions } }: Excerpt, added: Span): boolean {
  return functions.some(({ from, to, statement }) =>
    statement.kind === "function" && from >= added.from && to <= added.to
  );
}

/** The tokens before which an excerpt may be cut, with its two ends. */
function cutsOf({ outline, from, to }: Excerpt): Set<number> {
  const { view } = outline, cuts = new Set([from]);
  for (let at = from + 1, last = from; at <= to; at++) {
    if (at < to && !isBreak(outline, at)) continue;
    for (let inner = last + 1; at - last > LONG_STATEMENT && inner < at; inner++) {
      const startsLine = view.text.subarray(view.ends[inner - 1], view.starts[inner])
        .includes(LINE_FEED);
      // A comma goes with what follows, since the last item has none.
      if (startsLine) cuts.add(view.is(inner - 1, Is.Comma) ? inner - 1 : inner);
    }
    cuts.add(last = at);
  }
  return cuts;
}

/** The code around `core` that a copy may be expected to share: none of other functions. */
function surroundings({ outline, from, to }: Excerpt, core: Span): Span {
  const { view, functions } = outline;
  for (const found of functions) {
    if (found.statement.kind !== "function") continue;
    if (found.to <= core.from) from = Math.max(from, found.to);
    else if (found.from >= core.to) to = Math.min(to, found.from);
    else {
      if (found.from <= core.from) from = Math.max(from, found.from);
      if (found.to >= core.to) to = Math.min(to, found.to);
    }
  }
  // Of a function that is cut off, only the layout tells: it ends at the margin, before a blank.
  for (let at = core.to - 1; at < to; at++) {
    if (!view.is(at, Is.CloseBrace)) continue;
    const gap = toText(view.text, view.ends[at], view.starts[at + 1]);
    const isOuter = marginOf(view, at) <= 4 && marginOf(view, at) < marginOf(view, core.from);
    if (isOuter && /\n\s*\n/.test(gap) && !view.has(at + 1, Trait.Control | Trait.Jump)) {
      to = at + 1;
    }
  }
  return { from, to };
}

function marginOf({ text, starts }: View, at: number): number {
  return starts[at] - text.lastIndexOf(LINE_FEED, starts[at]) - 1;
}

/** Whether a name is one that copies tend to keep: a member, or what is called. */
export function isOutside({ outline: { view, marks } }: Excerpt, at: number): boolean {
  return view.kinds[at] === Kind.Member || (view.kinds[at] === Kind.Name &&
    view.is(at + 1, Is.OpenParen) && (marks[at] & Mark.Declared) === 0);
}
