/** Turns a pattern's text into a view in which holes and gaps are ordinary names. */

import type { Language } from "../languages/engine/language.ts";
import { lexSnippet } from "../languages/engine/tokenize.ts";
import { Kind } from "../languages/token_list.ts";
import { Is, symbolOf } from "../outline/view/symbols.ts";
import { Trait, TraitTable } from "../outline/view/traits.ts";
import type { View } from "../outline/view/view.ts";
import { buildView } from "../outline/view/view_build.ts";
import { normalize } from "../utf8.ts";

/** A hole, or `...`, with any backslash before it. */
const SPECIAL =
  /(\\?)((?<![\w$])(?:\$\$\$[A-Z_\d]*|\$\$?[A-Z_][A-Z_\d]*)(?![\w$])|(?<!\.)\.\.\.(?!\.))/g;
const STARTS_OPERAND = /[\w$[({*\P{ASCII}]/u;
const ENDS_OPERAND = /[\w$)\]}>\P{ASCII}]/u;

/** A hole or a gap. One with no name binds nothing. */
export interface Wildcard {
  name: string | undefined;
  /** `"text"` is a hole that is all of a string, and stands for what lies between the quotes. */
  kind: "hole" | "gap" | "text";
}

/** The view of a pattern, and the wildcard that each of its tokens is, if any. */
export interface PatternText {
  view: View;
  wildcards: (Wildcard | undefined)[];
  /** Whether it has a `$` hole, and so is read as ast-grep would. */
  hasHoles: boolean;
}

export function readPatternText(pattern: string, language: Language): PatternText {
  // `.map(f)` is no whole piece of code, and means that call on anything.
  const lacksOperand = /^\s*(?:\??\.|->)[A-Za-z_$]/.test(pattern);
  if (lacksOperand) pattern = `_${pattern.trimStart()}`;
  const table = TraitTable.of(language), spread = table.get(Is.Ellipsis);
  // Both have the same length, so the tokens of the one that every lexer can read fit the other.
  const text = normalize(pattern.replace(SPECIAL, "$2"));
  const masked = normalize(
    pattern.replace(SPECIAL, (whole: string, escape: string, word: string, at: number) => {
      const precedes = STARTS_OPERAND.test(pattern[at + whole.length] ?? "");
      const follows = ENDS_OPERAND.test(pattern[at - 1] ?? "");
      const isOwn = word === "..."
        ? (spread & Trait.Prefix && precedes) || (spread & Trait.Postfix && follows) ||
          (spread & Trait.Binary && precedes && follows)
        : table.get(symbolOf(word)) & Trait.Predeclared; // As PHP's `$_GET`.
      return escape !== "" || isOwn ? word : word.replace(/[$.]/g, "_");
    }),
  );
  const [tokens] = lexSnippet(masked, language), view = buildView({ text, tokens }, language);
  let hasHoles = false;
  const wildcards = Array.from({ length: view.length }, (_, at): Wildcard | undefined => {
    if (at === 0 && lacksOperand) return { name: undefined, kind: "hole" };
    const [, quote, word] = /^(["'`]?)(\$+[A-Z_\d]*|\.\.\.)\1$/.exec(view.spelling(at)) ?? [];
    const first = view.starts[at] + (quote?.length ?? 0);
    if (word === undefined || masked[first] === text[first]) return undefined;
    const isGap = word === "..." || word.startsWith("$$$");
    if (quote !== "" && (word === "..." || view.kinds[at] !== Kind.String)) return undefined;
    hasHoles ||= word !== "...";
    view.traits[at] = Trait.Value | (isGap && quote === "" ? Trait.Gap : 0);
    const name = /^\$+([A-Z][A-Z_\d]*)$/.exec(word)?.[1];
    return { name, kind: quote !== "" ? "text" : isGap ? "gap" : "hole" };
  });
  return { view, wildcards, hasHoles };
}
