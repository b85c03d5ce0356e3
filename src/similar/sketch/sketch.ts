/** A **sketch** is all that the search for copies keeps of a file. It depends on no other file. */

import { ignoredRanges } from "../../findings/ignore_comments.ts";
import { languageNamed } from "../../languages/registry.ts";
import { Kind } from "../../languages/token_list.ts";
import { outlineOf } from "../../outline/outline_build.ts";
import { symbolOf } from "../../outline/view/symbols.ts";
import type { View } from "../../outline/view/view.ts";
import type { Document } from "../../tokens/alphabet.ts";
import { countLineFeeds, LINE_FEED } from "../../utf8.ts";
import { type Code, codeOf, Flag, sizeOf } from "../align/code.ts";
import type { BoilerplateCounts } from "../similar_report.ts";
import { BoilerplateMarker, inView } from "./boilerplate.ts";
import { seedsOf } from "./seeds.ts";
import { Tree } from "./tree.ts";
import { buildTree } from "./tree_build.ts";

/** A sketch as plain data, which can leave a worker. */
export interface SketchData {
  path: string;
  family: string;
  text: Uint8Array;
  code: Code;
  /** The bytes of each token. */
  starts: Int32Array;
  ends: Int32Array;
  /** The fields of its `Tree`. */
  nodes: Int32Array;
  /** As `seedsOf` gives them. */
  seeds: Int32Array;
  size: number;
  lines: number;
  boilerplate: BoilerplateCounts;
}

export interface Sketch extends SketchData {
  tree: Tree;
}

/** What a sketch is made with. */
export interface SketchOptions {
  /** What to mark as boilerplate. Where that is nothing, generated files are read too. */
  marks: "boilerplate" | "imports" | "nothing";
  /** Whether to make seeds, and whether to obey ignore comments. Both default to true. */
  seeds?: boolean;
  ignores?: boolean;
}

/** Sketches a document, of which it keeps only the text. */
export function sketchOf(document: Document, options: SketchOptions): SketchData {
  const { path, text, tokens, dialect: { name, family } } = document;
  const outline = outlineOf(document, languageNamed(name)), { view } = outline;
  const code = codeOf(outline), marker = new BoilerplateMarker(outline, code);
  if (options.marks !== "nothing") marker.markImports(document);
  if (options.marks === "boilerplate") marker.markOthers(document);
  if (options.ignores ?? true) markIgnored(document, view, code);
  const { length } = view, none = new Int32Array(0);
  return {
    path,
    family,
    text,
    code,
    starts: view.starts.slice(0, length),
    ends: view.ends.slice(0, length),
    nodes: length === 0 ? none : buildTree(outline, code, { tokens, imports: marker.imports }),
    seeds: options.seeds ?? true ? seedsOf(code, symbolOf(family)) : none,
    size: sizeOf(code, 0, length),
    lines: countLineFeeds(text, 0, text.length) + Number((text.at(-1) ?? LINE_FEED) !== LINE_FEED),
    boilerplate: marker.counts,
  };
}

export function withTree(data: SketchData): Sketch {
  return Object.assign(data, { tree: new Tree(data.nodes) });
}

function markIgnored(document: Document, view: View, { flags }: Code): void {
  for (const range of ignoredRanges(document)) {
    let [from, to] = inView(view, document, range);
    // PMD's closing annotation is part of the first declaration that is wanted again.
    const isAnnotation = view.kinds[to] === Kind.String && view.spelling(to) === '"CPD-END"';
    while (isAnnotation && to > from && (flags[to] & Flag.StartsLine) === 0) to--;
    for (; from < to; from++) flags[from] |= Flag.Ignored;
  }
}
