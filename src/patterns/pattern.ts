import { PmatchError } from "../errors.ts";
import type { Language } from "../languages/engine/language.ts";

import { Piece } from "../outline/expressions/expressions.ts";
import { buildExpressions } from "../outline/expressions/expressions_build.ts";
import { Mark, type Outline } from "../outline/outline.ts";
import { buildOutline } from "../outline/outline_build.ts";
import { Is, symbolSet } from "../outline/view/symbols.ts";
import { Trait } from "../outline/view/traits.ts";
import { Break, type View } from "../outline/view/view.ts";
import { identityOf, keptNames } from "./kept_names.ts";
import { readPatternText, type Wildcard } from "./pattern_text.ts";

/** Matching recurs once for each wildcard, so a pattern cannot be of any length. */
const MOST_TOKENS = 8192;
const POINTERS = symbolSet("* & &&");

/** What overrides the rules for a pattern's names. */
export interface Naming {
  keep?: readonly string[];
  rename?: readonly string[];
}

/** What one token of a pattern matches. */
export interface Step {
  /**
   * A `"token"` matches its like, a `"hole"` one whole piece, a `"name"` any one name, a `"text"`
   * any string, and a `"gap"` a balanced run. A `"comma"` is one beside a gap, which goes if the gap is
   * empty.
   */
  kind: "token" | "name" | "comma" | Wildcard["kind"];
  /** Its token in the pattern's view. */
  at: number;
  /** The variable that it binds, or -1, and whether it is the first to. */
  variable: number;
  binds: boolean;
  /** Whether a statement ends before it. */
  boundary: boolean;
  /** For a gap, whether it may cross statements. */
  crosses: boolean;
}

/** A hole, a named gap, or a parameter. */
export interface Variable {
  name: string;
  /** Parameters of one group must match different code. Holes have none. */
  group: "variables" | "members" | undefined;
}

/** A pattern as one language reads it. */
export interface Pattern {
  view: View;
  steps: Step[];
  variables: Variable[];
  /** The kinds of piece that a hole or a parameter matches. */
  fillers: number;
  /** The kinds of piece that a match must be, or 0 if it need only cut none. */
  whole: number;
  /** Whether a match must start, and end, where a statement does. */
  startsStatement: boolean;
  endsStatement: boolean;
  /** Whether a match includes the semicolon after it. */
  takesSemicolon: boolean;
  hasHoles: boolean;
  /** The names that are kept, and all of its names. */
  kept: string[];
  names: string[];
}

/** Whether a statement ends before a token. */
export function isBoundary({ view, marks }: Outline, at: number): boolean {
  return (marks[at] & Mark.FollowsStatement) !== 0 || view.breaks[at] === Break.Hard;
}

/** Whether a token's marks show that it starts a statement which is not the body of another. */
export function startsSibling(marks: number): boolean {
  return (marks & (Mark.StartsStatement | Mark.StartsBareBody)) === Mark.StartsStatement;
}

/** Reads a pattern. It has no steps if the language finds no token in it. */
export function readPattern(source: string, language: Language, naming: Naming): Pattern {
  const { view, wildcards, hasHoles } = readPatternText(source, language);
  if (view.length > MOST_TOKENS) {
    throw new PmatchError(
      "limit",
      `The pattern has ${view.length} tokens, over the limit of ${MOST_TOKENS}; use "similar --to"`,
    );
  }
  const outline = buildOutline(view, isBareProduct(view));
  const { steps, variables, kept, names } = stepsOf(
    outline,
    wildcards,
    hasHoles ? undefined : keptNames(outline),
    naming,
  );
  const isExpression = view.length > 1 &&
    (buildExpressions(outline).kindOf(0, view.length) & Piece.Expression) !== 0;
  return {
    view,
    steps: fitGaps(outline, steps),
    variables: withDistinctNames(variables),
    fillers: Piece.Expression | Piece.Construct | (hasHoles ? Piece.Item | Piece.Statement : 0),
    whole: isExpression ? Piece.Expression | (hasHoles ? 0 : Piece.Binding) : 0,
    ...edgesOf(outline),
    hasHoles,
    kept,
    names,
  };
}

/** A step for each token. Without `keptByRule`, every name is kept unless it is to be renamed. */
function stepsOf(
  outline: Outline,
  wildcards: (Wildcard | undefined)[],
  keptByRule: ReadonlySet<string> | undefined,
  naming: Naming,
): Pick<Pattern, "steps" | "variables" | "kept" | "names"> {
  const { view } = outline;
  const variables = new Map<string, Variable>(),
    kept = new Set<string>(),
    names = new Set<string>();
  const steps = Array.from({ length: view.length }, (_, at): Step => {
    const wildcard = wildcards[at];
    let kind: Step["kind"] = wildcard?.kind ?? "token", key = wildcard?.name && `$${wildcard.name}`;
    let variable: Variable = { name: wildcard?.name ?? "", group: undefined };
    if (wildcard === undefined && view.isName(at)) {
      const name = view.spelling(at), identity = identityOf(outline, at);
      const isKept = naming.keep?.includes(name) ||
        (!naming.rename?.includes(name) && (keptByRule?.has(identity) ?? true));
      names.add(name);
      if (isKept) kept.add(name);
      else {
        const isMember = identity !== name;
        variable = { name, group: isMember ? "members" : "variables" };
        [kind, key] = [isMember ? "name" : "hole", ` ${identity}`];
      }
    }
    // The body of a Python statement is one piece, however many statements it has.
    if (wildcard && view.is(at - 1, Is.Indent) && view.is(at + 1, Is.Dedent) && kind === "hole") {
      kind = "gap";
    }
    const binds = key !== undefined && !variables.has(key);
    if (binds) variables.set(key!, variable);
    const index = key === undefined ? -1 : [...variables.keys()].indexOf(key);
    const boundary = isBoundary(outline, at);
    return { kind, at, variable: index, binds, boundary, crosses: false };
  });
  return { steps, variables: [...variables.values()], kept: [...kept], names: [...names] };
}

/** A pattern of several statements, or with a final semicolon, matches only whole ones. */
function edgesOf(
  { view, blocks }: Outline,
): Pick<Pattern, "startsStatement" | "endsStatement" | "takesSemicolon"> {
  const { statements } = blocks[0], last = view.length - 1;
  const takesSemicolon = view.breaks[view.length] === Break.Hard;
  const isSequence = statements.length > 1 && statements[0].kind !== "label";
  // Modifiers may stand before a declaration, so only an expression has to come first.
  const opensExpression = statements[0]?.kind === "simple" && !view.isWord(1) &&
    view.has(0, Trait.Value | Trait.Prefix | Trait.Opener);
  // `import a` is not the end of `from b import a`.
  const isImport = view.grammar.lines === "layout" && view.length > 1 &&
    view.spelling(0) === "import";
  const isComplete = statements.at(-1)?.kind === "simple" && !view.has(last, Trait.Gap) &&
    view.has(last, Trait.Value | Trait.Closer | Trait.Postfix | Trait.Jump);
  return {
    startsStatement: ((isSequence || takesSemicolon) && opensExpression) || isImport,
    endsStatement: takesSemicolon || (isSequence && isComplete),
    takesSemicolon,
  };
}

/** With no `;`, `=` or body, `a * f(b)` is a product, though C would read a declaration. */
function isBareProduct(view: View): boolean {
  if (!view.isName(0) || view.has(0, Trait.Primitive) || !POINTERS.has(view.symbols[1])) {
    return false;
  }
  for (let at = 0; at <= view.length; at = view.after(at)) {
    const isDeclaration = view.is(at, Is.Equals) || view.is(at, Is.OpenBrace);
    if (isDeclaration || view.breaks[at] === Break.Hard) return false;
  }
  return true;
}

/** Gives gaps their commas and their reach, and drops those that say nothing at either end. */
function fitGaps({ view, marks }: Outline, steps: Step[]): Step[] {
  return steps.filter((step) => {
    if (step.kind !== "gap") return true;
    const { at } = step, next = at + 1;
    for (const side of [at - 1, next]) if (view.is(side, Is.Comma)) steps[side].kind = "comma";
    const isStatement = startsSibling(marks[at]) && (marks[next] & Mark.FollowsStatement) !== 0;
    step.crosses = isStatement || (view.has(at - 1, Trait.Opener) && view.has(next, Trait.Closer));
    return !(isStatement && step.variable < 0 && (at === 0 || next === view.length));
  });
}

/** Where a member and a variable have one spelling, the member's binding starts with a dot. */
function withDistinctNames(variables: Variable[]): Variable[] {
  return variables.map((variable) => {
    const isShared = variables.some((other) => other !== variable && other.name === variable.name);
    return isShared && variable.group === "members"
      ? { ...variable, name: `.${variable.name}` }
      : variable;
  });
}
