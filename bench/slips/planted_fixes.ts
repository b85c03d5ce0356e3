/** Makes a fix to a real function, plants renamed copies with and without it, and looks for them. */

import { extname, join } from "@std/path";
import { findUnfixed } from "../../mod.ts";
import type { Language } from "../../src/languages/engine/language.ts";
import { lex } from "../../src/languages/engine/tokenize.ts";
import { languageOfPath } from "../../src/languages/registry.ts";
import { Kind } from "../../src/languages/token_list.ts";
import { Mark, type Outline } from "../../src/outline/outline.ts";
import { outlineOf } from "../../src/outline/outline_build.ts";
import { Trait } from "../../src/outline/view/traits.ts";
import { normalize, toText } from "../../src/utf8.ts";
import type { Random } from "./random.ts";

const [LEAST_TOKENS, MOST_TOKENS] = [60, 400];
const MOST_BYTES = 60_000;
const OPERATORS: Record<string, string> = { "==": "!=", "!=": "==", "<=": "<", "+": "-", "-": "+" };

/** A fix as a diff, a file's text before and after it, and the line that it changes. */
export interface PlantedFix {
  path: string;
  patch: string;
  before: string;
  after: string;
  line: number;
}

type Edit = [start: number, end: number, text: string];

/** Fixes to files that are drawn from `paths`, without end. */
export function* fixesAmong(
  paths: readonly string[],
  scratch: string,
  random: Random,
): Generator<PlantedFix> {
  const small = paths.filter((path) => Deno.statSync(path).size <= MOST_BYTES);
  while (true) {
    const fix = fixIn(random.pick(small), scratch, random);
    if (fix !== undefined) yield fix;
  }
}

/** A seeded fix to one function of a file: of an operator, an operand, or a statement more or less. */
function fixIn(path: string, scratch: string, random: Random): PlantedFix | undefined {
  const before = toText(normalize(Deno.readTextFileSync(path)));
  // With one byte a character, places in the outline are places in the string.
  if (/\P{ASCII}/u.test(before)) return undefined;
  const edit = editIn(outlineText(before, languageOfPath(path)!), random);
  if (edit === undefined) return undefined;
  const after = edited(before, [edit]), names = ["old", "new"].map((name) => name + extname(path));
  [before, after].forEach((text, side) => Deno.writeTextFileSync(join(scratch, names[side]), text));
  const { stdout } = new Deno.Command("diff", { args: ["-u", ...names], cwd: scratch })
    .outputSync();
  return {
    path,
    patch: toText(stdout),
    before,
    after,
    line: before.slice(0, edit[0]).split("\n").length,
  };
}

function editIn({ view, marks, functions, blocks }: Outline, random: Random): Edit | undefined {
  const body = random.pick(
    functions.filter(({ from, to }) => to - from >= LEAST_TOKENS && to - from <= MOST_TOKENS),
  )?.body;
  if (body === undefined) return undefined;
  const tokens = Array.from({ length: body.to - body.from }, (_, at) => body.from + at);
  const text = toText(view.text), kind = random.below(4);
  if (kind === 0) {
    const at = random.pick(tokens.filter((at) => Object.hasOwn(OPERATORS, view.spelling(at))));
    return at === undefined
      ? undefined
      : [view.starts[at], view.ends[at], OPERATORS[view.spelling(at)]];
  }
  const variables = tokens.filter((at) =>
    view.kinds[at] === Kind.Name && marks[at] === 0 && /^[,)]$/.test(view.spelling(at + 1)) &&
    !view.isCapitalized(at)
  );
  if (variables.length === 0) return undefined;
  const at = random.pick(variables), name = view.spelling(at);
  if (kind === 1) return [view.starts[at], view.ends[at], `${name} + 1`];
  const statement = random.pick(
    blocks.filter((block) =>
      block.from >= body.from && block.to <= body.to && block.statements.length > 1
    )
      .flatMap(({ statements }) => statements).filter(({ kind }) => kind === "simple"),
  );
  if (statement === undefined || (marks[statement.from] & Mark.StartsBareBody) !== 0) {
    return undefined;
  }
  const start = view.starts[statement.from], end = view.statementEnd(statement.from, statement.to);
  const margin = text.slice(text.lastIndexOf("\n", start) + 1, start);
  if (margin.trim() !== "" || text[end] !== "\n") return undefined;
  if (kind === 2) return [start - margin.length, end + 1, ""];
  return [start, start, `validate(${name}, 0)${text[end - 1] === ";" ? ";" : ""}\n${margin}`];
}

/** Whether the copy without the fix is found at its line, and whether the one with it is. */
export async function lookFor(
  { path, patch, before, after, line }: PlantedFix,
  folder: string,
  random: Random,
): Promise<{ isFound: boolean; isFalse: boolean }> {
  const language = languageOfPath(path)!, renamesAll = random.below(2) === 0;
  Deno.mkdirSync(folder, { recursive: true });
  // As in a repository, the file that was fixed is there too.
  const fixed = join(folder, `new${extname(path)}`);
  Deno.writeTextFileSync(fixed, after);
  const lines = await Promise.all([before, after].map(async (text, side) => {
    const copy = join(folder, `copy${side}${extname(path)}`);
    Deno.writeTextFileSync(copy, disguised(text, language, renamesAll));
    const found = (await findUnfixed(patch, [copy, fixed])).unfixed;
    const unfixed = found.filter(({ path }) => path.includes(`copy${side}`));
    // Each line of the text has become two.
    return unfixed.some(({ start, end }) => start.line <= 2 * line && end.line >= 2 * line - 1);
  }));
  return { isFound: lines[0], isFalse: lines[1] };
}

/** A text with other names, for its variables or for all, and with other spacing and wrapping. */
function disguised(text: string, language: Language, renamesAll: boolean): string {
  const { view } = outlineText(text, language),
    names = new Map<string, string>(),
    edits: Edit[] = [];
  const tokens = Array.from({ length: view.length }, (_, at) => at);
  const declared = new Set(
    tokens.filter((at) => view.kinds[at] === Kind.Name && view.spelling(at + 1) === "(").map((at) =>
      view.spelling(at)
    ),
  );
  for (const at of tokens) {
    const name = view.spelling(at),
      isVariable = view.kinds[at] === Kind.Name && !declared.has(name);
    const isPlain = view.isName(at) && view.traits[at] === Trait.Value && /^[A-Za-z_]/.test(name);
    if (!isPlain || CONTEXTUAL.test(name) || !(renamesAll || isVariable)) continue;
    if (!names.has(name)) names.set(name, `${view.isCapitalized(at) ? "N" : "n"}${names.size}`);
    edits.push([view.starts[at], view.ends[at], names.get(name)!]);
  }
  // A line is wrapped after its first comma in parentheses, or else followed by an empty one.
  const wrapped = new Set<number>(), open: string[] = [];
  for (const at of tokens) {
    if (view.has(at, Trait.Opener)) open.push(view.spelling(at));
    else if (view.has(at, Trait.Closer)) open.pop();
    const lineEnd = text.indexOf("\n", view.starts[at]);
    const isPlain = open.at(-1) === "(" && open.every((opener) => /^[({]?$/.test(opener));
    if (view.spelling(at) !== "," || !isPlain || wrapped.has(lineEnd)) continue;
    wrapped.add(lineEnd);
    edits.push([view.ends[at], view.ends[at], "\n  "]);
  }
  for (let at = 0; (at = text.indexOf("\n", at) + 1) > 0;) {
    if (!wrapped.has(at - 1)) edits.push([at, at, text[at - 2] === "\\" ? "\\\n" : "\n"]);
  }
  return edited(text, edits);
}

/** Words that are names to a lexer and keywords to a compiler, which no renaming touches. */
const CONTEXTUAL =
  /^(?:async|await|of|as|from|get|set|type|var|when|where|by|is|it|init|override)$/;

function outlineText(source: string, language: Language): Outline {
  const text = normalize(source);
  return outlineOf({ text, tokens: lex(text, language) }, language);
}

function edited(text: string, edits: Edit[]): string {
  let result = "", done = 0;
  for (const [start, end, written] of edits.sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    result += text.slice(done, start) + written;
    done = end;
  }
  return result + text.slice(done);
}
