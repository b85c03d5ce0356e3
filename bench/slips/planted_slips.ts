/** Plants slips in the renamed copies that `clones` finds in real code, and looks for them. */

import { join } from "@std/path";
import { findClones, findSlips, type Match } from "../../mod.ts";
import { lex } from "../../src/languages/engine/tokenize.ts";
import { languageOfPath } from "../../src/languages/registry.ts";
import { Kind } from "../../src/languages/token_list.ts";
import { Mark } from "../../src/outline/outline.ts";
import { outlineOf } from "../../src/outline/outline_build.ts";
import { Is } from "../../src/outline/view/symbols.ts";
import { Trait } from "../../src/outline/view/traits.ts";
import { advance } from "../../src/tokens/fragment.ts";
import { normalize } from "../../src/utf8.ts";
import type { Random } from "./random.ts";

/** A planted name is used at least this often in its copy, so it is left once and renamed twice. */
const LEAST_USES = 3;

interface Plant {
  path: string;
  line: number;
  column: number;
  /** The name that the copy had there, and the original's, which replaces it. */
  expected: string;
  found: string;
}

/** Plants at most one slip a file and a group, in copies under `folder`, which it fills. */
export async function plantSlips(
  paths: readonly string[],
  folder: string,
  random: Random,
): Promise<{ planted: Plant[]; missed: Plant[] }> {
  Deno.mkdirSync(folder, { recursive: true });
  paths.forEach((path, at) =>
    Deno.copyFileSync(path, join(folder, `${at}_${path.split("/").at(-1)}`))
  );
  const planted: Plant[] = [], used = new Set<string>();
  for (
    const { fragments: [original, ...copies] } of random.shuffled(
      (await findClones([folder])).groups,
    )
  ) {
    const copy = random.pick(copies);
    const plant = used.has(copy.path) || used.has(original.path)
      ? undefined
      : plantIn(copy, random);
    if (plant === undefined) continue;
    const lines = Deno.readTextFileSync(plant.path).split(/\r\n?|\n/), line = lines[plant.line - 1];
    lines[plant.line - 1] = line.slice(0, plant.column - 1) + plant.found +
      line.slice(plant.column - 1 + plant.expected.length);
    Deno.writeTextFileSync(plant.path, lines.join("\n"));
    used.add(copy.path).add(original.path);
    planted.push(plant);
  }
  const { slips } = await findSlips([folder]);
  const missed = planted.filter(({ path, line, column, expected }) =>
    !slips.some((slip) =>
      slip.path === path && slip.start.line === line && slip.start.column === column &&
      slip.expected === expected
    )
  );
  return { planted, missed };
}

/** Any one use, in a function, of a renamed variable or member whose old name the copy lacks. */
function plantIn(
  { path, start, text, parameters, renaming }: Match,
  random: Random,
): Plant | undefined {
  const uses = Map.groupBy(parameters, ([from, to]) => text.slice(from, to)),
    plants = Object.entries(renaming).flatMap(([found, expected]) => {
      const places = uses.get(expected)!;
      return uses.has(found) || places.length < LEAST_USES ? [] : places.map(([at]) => {
        const before = text.slice(0, at).split("\n");
        const column = before.at(-1)!.length + (before.length === 1 ? start.column : 1);
        return { path, line: start.line + before.length - 1, column, expected, found };
      });
    });
  const isUse = plants.length > 0 ? usesIn(path) : new Set();
  return random.pick(plants.filter(({ line, column }) => isUse.has(`${line}:${column}`)));
}

/** The places in the bodies of a file's functions where a name is not declared, called or a type. */
function usesIn(path: string): Set<string> {
  const text = normalize(Deno.readTextFileSync(path)), language = languageOfPath(path)!;
  const { view, marks, functions } = outlineOf({ text, tokens: lex(text, language) }, language);
  const inBody = new Uint8Array(view.length), places = new Set<string>();
  for (const { body } of functions) if (body !== undefined) inBody.fill(1, body.from, body.to);
  for (let at = 0, byte = 0, place = { line: 1, column: 1 }; at < view.length; at++) {
    if (inBody[at] === 0 || !view.isName(at) || (marks[at] & Mark.Declared) !== 0) continue;
    const isType = view.has(at, Trait.Predeclared) ||
      (view.isName(at + 1) && view.grammar.typeFirst) ||
      (view.kinds[at] === Kind.Name && /^[A-Z](?:.*[a-z]|\d*$)/.test(view.spelling(at)));
    if (isType || view.is(at + 1, Is.OpenParen)) continue;
    place = advance(place, text, byte, byte = view.starts[at]);
    places.add(`${place.line}:${place.column}`);
  }
  return places;
}
