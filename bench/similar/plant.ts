/** Makes edited copies of real functions, from a seed. */

import type { Language } from "../../src/languages/engine/language.ts";
import { lex } from "../../src/languages/engine/tokenize.ts";
import { Kind } from "../../src/languages/token_list.ts";
import type { Outline, Statement } from "../../src/outline/outline.ts";
import { outlineOf } from "../../src/outline/outline_build.ts";
import { Trait } from "../../src/outline/view/traits.ts";
import { countLineFeeds, LINE_FEED, normalize, toText } from "../../src/utf8.ts";

const [FEWEST_TOKENS, MOST_TOKENS, FEWEST_STATEMENTS] = [80, 600, 5];

type Random = (bound: number) => number;
type Splice = [from: number, to: number, text: string];

/** A function of a file, and its simple statements that have their lines to themselves. */
export interface Original {
  path: string;
  lines: [first: number, last: number];
  outline: Outline;
  declaration: Statement;
  statements: Statement[];
}

/** The functions of a file that are of a usual size, and lie in no other. */
export function originalsIn(path: string, language: Language): Original[] {
  const text = normalize(Deno.readTextFileSync(path));
  const outline = outlineOf({ text, tokens: lex(text, language) }, language), { view } = outline;
  const hasOwnLines = ({ from, to }: Statement): boolean =>
    /^\s*$/.test(toText(text, lineStart(text, view.starts[from]), view.starts[from])) &&
    text[view.statementEnd(from, to)] === LINE_FEED;
  const simple = outline.blocks.filter(({ kind, from }) =>
    kind === "code" && isBraced(outline, from)
  )
    .flatMap(({ statements }) => statements.length > 1 ? statements.slice(1) : [])
    .filter((statement) => statement.kind === "simple" && hasOwnLines(statement));
  return outline.functions.flatMap(({ statement: declaration, name, from, to }) => {
    const isUsual = to - from >= FEWEST_TOKENS && to - from <= MOST_TOKENS;
    const isDeclared = name >= 0 && declaration.parent.kind !== "code" && declaration.to === to;
    if (!isUsual || !isDeclared) return [];
    const statements = simple.filter((inner) => inner.from > from && inner.to < to);
    const lineOf = (byte: number): number => 1 + countLineFeeds(text, 0, byte);
    const lines: Original["lines"] = [
      lineOf(view.starts[declaration.from]),
      lineOf(view.ends[to - 1]),
    ];
    return statements.length < FEWEST_STATEMENTS
      ? []
      : { path, lines, outline, declaration, statements };
  });
}

/**
 * A file with a copy of a function, in which every name is new and a third of the numbers are.
 * Statements are removed, replaced, and taken from `donors`, until `share` of its tokens are edited.
 */
export function editedCopy(
  { outline: { view }, declaration, statements }: Original,
  { share, donors, random }: { share: number; donors: Original[]; random: Random },
): string {
  const { text, starts, ends, language: { name: language } } = view, splices: Splice[] = [];
  const edited: Statement[] = [];
  let budget = share * (declaration.to - declaration.from);
  for (let attempt = 0; attempt < 50; attempt++) {
    const target = statements[random(statements.length)], donor = donors[random(donors.length)];
    const given = donor.statements[random(donor.statements.length)],
      { view: theirs } = donor.outline;
    const code = toText(
      theirs.text,
      theirs.starts[given.from],
      theirs.statementEnd(given.from, given.to),
    );
    const [removes, adds] = [[true, false], [false, true], [true, true]][random(3)];
    const cost = Math.max(removes ? target.to - target.from : 0, adds ? given.to - given.from : 0);
    const isTaken = edited.some(({ from, to }) => from < target.to && target.from < to);
    if (cost > budget || isTaken || code.includes("\n")) continue;
    budget -= cost;
    edited.push(target);
    const start = starts[target.from], indent = toText(text, lineStart(text, start), start);
    if (removes) splices.push([start, view.statementEnd(target.from, target.to), adds ? code : ""]);
    else splices.push([start, start, `${code}\n${indent}`]);
  }
  const suffix = `Q${random(1000)}`;
  for (let at = declaration.from; at < declaration.to; at++) {
    const isOwn = view.isName(at) && (view.traits[at] & ~(Trait.Value | Trait.Markup)) === 0;
    const isNumber = view.kinds[at] === Kind.Number && random(3) === 0;
    if (isOwn && !SOFT_WORDS.has(view.spelling(at))) splices.push([ends[at], ends[at], suffix]);
    else if (isNumber) splices.push([starts[at], ends[at], String(100 + random(900))]);
  }
  let copy = "", at = lineStart(text, starts[declaration.from]);
  for (const [from, to, code] of splices.sort((a, b) => a[0] - b[0])) {
    if (from < at || (from === at && code === suffix)) continue;
    copy += toText(text, at, from) + code;
    at = to;
  }
  copy += toText(text, at, Math.max(at, view.statementEnd(declaration.from, declaration.to)));
  if (declaration.parent.kind !== "members" && !/^\s/.test(copy)) return `${copy}\n`;
  if (language === "python") return `class Planted:\n${copy}\n`;
  if (declaration.parent.kind !== "members") return `${copy}\n`;
  if (language === "ruby") return `class Planted\n${copy}\nend\n`;
  return `${language === "rust" ? "impl" : "class"} Planted {\n${copy}\n}\n`;
}

/** Names that are keywords in some places, so that renaming them would break the code. */
const SOFT_WORDS = new Set("async await get set of from as static self cls yield when".split(" "));

function isBraced({ view }: Outline, first: number): boolean {
  return view.has(first - 1, Trait.Opener);
}

function lineStart(text: Uint8Array, byte: number): number {
  return byte === 0 ? 0 : text.lastIndexOf(LINE_FEED, byte - 1) + 1;
}
