/** Where in a text a match could start, by the pattern's first tokens alone. */

import type { Outline } from "../outline/outline.ts";
import { Is, symbolOf } from "../outline/view/symbols.ts";
import { Trait } from "../outline/view/traits.ts";
import type { View } from "../outline/view/view.ts";
import { type Pattern, startsSibling } from "./pattern.ts";

const DEFINE = symbolOf("define");

/** 1 for each token that is worth trying. */
export function startsOf(pattern: Pattern, outline: Outline): Uint8Array {
  const { view } = outline, { length, symbols, partners } = view, starts = new Uint8Array(length);
  const skipped = Number(pattern.steps[0].kind === "hole"), run: number[] = [];
  for (const { kind, at } of pattern.steps.slice(skipped)) {
    if (kind !== "token" || pattern.view.is(at, Is.Dedent)) break;
    run.push(pattern.view.symbols[at]);
  }
  if (run.length === 0) starts.fill(1);
  for (let at = 0; run.length > 0 && (at = symbols.indexOf(run[0], at)) >= 0 && at < length; at++) {
    if (!run.every((symbol, index) => symbols[at + index] === symbol)) continue;
    if (skipped === 0) starts[at] = 1;
    // A hole ends here. It began earlier in this group, and in this statement .
    for (let from = at; skipped > 0 && from > 0 && partners[from - 1] < from;) {
      if (starts[from = partners[from - 1]] === 1) break;
      starts[from] = 1;
      if (startsSibling(outline.marks[from])) break;
    }
  }
  if (pattern.hasHoles) {
    for (const [opener, closer] of macroBodies(view)) starts.fill(0, opener + 1, closer);
  }
  return starts;
}

/** The outermost groups that hold a macro's arguments or definition, which ast-grep does not read. */
function macroBodies(view: View): [opener: number, closer: number][] {
  const bodies: [number, number][] = [], { directives, blockExpressions } = view.grammar;
  for (let at = 0; (directives || blockExpressions === "operand") && at < view.length; at++) {
    const bang = view.isName(at - 1) ? at - 2 : at - 1;
    const isMacro = directives
      ? view.has(at, Trait.Directive) && view.is(at + 1, DEFINE)
      : view.has(at, Trait.Opener) && view.is(bang, Is.Bang) && view.isName(bang - 1);
    if (isMacro) bodies.push([at, at = view.partners[at]]);
  }
  return bodies;
}
