/** The **units** are the files, types and functions that are large enough to be fragments. */

import { IntList } from "../../succinct/int_list.ts";
import type { Judge } from "../judge.ts";
import type { Sketch } from "../sketch/sketch.ts";
import { Part, ROOT } from "../sketch/tree.ts";
import { Span } from "../span.ts";
import type { Corpus } from "./corpus.ts";

/** What lies deeper is only found as part of something else. That bounds the work on any file. */
const DEEPEST = 8;

/** A unit's first token; its length, negative for a file or a type; the unit around it; its node. */
export const Unit = { From: 0, Length: 1, Parent: 2, Node: 3, size: 4 } as const;

/** The fields of a file's units, in order of position, the outer first. */
export function unitsOf(sketch: Sketch, judge: Judge): Int32Array {
  const { tree } = sketch, open: { span: Span; unit: number }[] = [], fields = new IntList();
  for (let node = ROOT; node < tree.length; node++) {
    if (node > ROOT && !tree.is(node, Part.Function | Part.Type)) continue;
    const span = new Span(sketch, node);
    while (open.length > 0 && open.at(-1)!.span.to <= span.from) open.pop();
    if (open.length === DEEPEST || tree.is(node, Part.Ignored) || !judge.admits(span)) continue;
    const { span: outer, unit: parent = -1 } = open.at(-1) ?? {};
    // A file with one type stands for that type.
    if (span.kind === "type" && outer?.kind === "file" && outer.substance() === span.substance()) {
      continue;
    }
    open.push({ span, unit: fields.length / Unit.size });
    const length = span.isDeclarations ? -span.length : span.length;
    for (const field of [span.from, length, parent, node]) fields.push(field);
  }
  return fields.toArray();
}

/** The units of all files. `From` is a place here, and `Parent` counts from the first of all. */
export interface UnitTable {
  fields: Int32Array;
  /** The first unit of each file, and the end. */
  firsts: number[];
}

export function buildUnitTable(corpus: Corpus): UnitTable {
  const { bases } = corpus, firsts = [0];
  for (const file of bases.keys()) {
    firsts.push(firsts[file] + corpus.array(file, "units").length / Unit.size);
  }
  const fields = new Int32Array(firsts.at(-1)! * Unit.size);
  for (const [file, base] of bases.entries()) {
    fields.set(corpus.array(file, "units"), firsts[file] * Unit.size);
    for (let at = firsts[file] * Unit.size; at < firsts[file + 1] * Unit.size; at += Unit.size) {
      fields[at + Unit.From] += base;
      if (fields[at + Unit.Parent] >= 0) fields[at + Unit.Parent] += firsts[file];
    }
  }
  return { fields, firsts };
}
