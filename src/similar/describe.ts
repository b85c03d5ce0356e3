/** Turns spans into what users see. */

import type { Passage } from "../findings/passages.ts";
import type { Role } from "../findings/roles.ts";
import { renamingOf } from "../tokens/fragment.ts";
import { columnsOf, toText } from "../utf8.ts";
import { Fit } from "./align/align.ts";
import { Shape } from "./align/code.ts";
import type { Comparison } from "./compare.ts";
import { editsOf } from "./edits.ts";
import { excerptOf, spellingOf } from "./excerpt.ts";
import type { SimilarFragment } from "./similar_report.ts";
import { mixed, runHashes, winnow } from "./sketch/seeds.ts";
import { Part, ROOT } from "./sketch/tree.ts";
import type { Span } from "./span.ts";

/** Baselines hold marks and fingerprints, so these must never change. */
const [MARK_TOKENS, MARK_WINDOW, MARK_MASK] = [12, 8, 2 ** 30 - 1];
/** What makes tests of code that lies in the product's own files. */
const TEST_ATTRIBUTE = /^#\[(?:cfg\((?:all\()?test\b|(?:\w+::)?test\b)/;
const ATTRIBUTE_BYTES = 24;

/** A span as a fragment that is compared with `original`, which may be itself. */
export function describe(
  span: Span,
  role: Role | undefined,
  compared?: { original: Span; comparison: Comparison },
): SimilarFragment {
  const { sketch, sketch: { tree, path }, kind, first } = span;
  const nameOf = (node: number): string | undefined =>
    node > ROOT && tree.name(node) >= 0 ? spellingOf(sketch, tree.name(node)) : undefined;
  let outer = tree.parent(first);
  while (outer > ROOT && !(tree.is(outer, Part.Function | Part.Type) && tree.name(outer) >= 0)) {
    outer = tree.parent(outer);
  }
  const { start, end, text } = excerptOf(sketch, ...bytesOf(span));
  const parameters = namesIn(span), name = kind === "statements" ? undefined : nameOf(first);
  const within = nameOf(outer), own = compared ? [] : parameters.map((at) => text.slice(...at));
  return {
    path,
    start,
    end,
    offset: tree.offset(first),
    tokens: span.size,
    kind,
    ...name !== undefined && { name },
    ...within !== undefined && { within },
    ...role && { role },
    similarity: compared ? rounded(compared.comparison.tally.similarity) : 1,
    text,
    parameters,
    renaming: compared
      ? renamingIn(compared.original, span, compared.comparison)
      : renamingOf(own, own),
    edits: compared ? editsOf(compared.original, span, compared.comparison) : [],
  };
}

/** Three decimals, rounded down, so that only a copy with no edit gets 1. */
export function rounded(similarity: number): number {
  return Math.floor(similarity * 1000 + 1e-9) / 1000;
}

export function bytesOf({ sketch, from, last }: Span): [number, number] {
  return [sketch.starts[from], sketch.tree.endByte(last)];
}

/** The role of a span, given that of its file. */
export function roleOf({ sketch, first }: Span, ofFile: Role | undefined): Role | undefined {
  if (ofFile !== undefined || sketch.family !== "rust") return ofFile;
  for (let node = first; node > ROOT; node = sketch.tree.parent(node)) {
    const start = sketch.starts[sketch.tree.from(node)];
    if (TEST_ATTRIBUTE.test(toText(sketch.text, start, start + ATTRIBUTE_BYTES))) return "test";
  }
}

/** Where the names lie in a span's text, as string indices. */
function namesIn({ sketch: { text, starts, ends, code }, from, to }: Span): [number, number][] {
  const names: [number, number][] = [];
  for (let token = from, at = starts[from], index = 0; token < to; token++) {
    if (code.shapes[token] > Shape.Member) continue;
    while (at < starts[token]) index += columnsOf(text[at++]);
    const first = index;
    while (at < ends[token]) index += columnsOf(text[at++]);
    names.push([first, index]);
  }
  return names;
}

/** Where a name has several new ones, as a member and a variable or in two functions, the commonest. */
function renamingIn(a: Span, b: Span, { alignments }: Comparison): Record<string, string> {
  type Use = { from: number; to: number; count: number };
  const uses = new Map<number, Use[]>(), { symbols, shapes } = a.sketch.code;
  const others = b.sketch.code.symbols;
  for (const { left, right, fits } of alignments) {
    for (let pair = 0; pair < fits.length; pair++) {
      const from = left[pair], to = right[pair];
      if (fits[pair] > Fit.Renamed || shapes[from] > Shape.Member) continue;
      if (!uses.has(symbols[from])) uses.set(symbols[from], []);
      const known = uses.get(symbols[from])!,
        use = known.find((use) => others[use.to] === others[to]);
      if (use !== undefined) use.count++;
      else known.push({ from, to, count: 1 });
    }
  }
  const best = Array.from(
    uses.values(),
    (known) => known.reduce((best, use) => use.count > best.count ? use : best),
  ).sort((x, y) => x.from - y.from);
  return renamingOf(
    best.map(({ from }) => spellingOf(a.sketch, from)),
    best.map(({ to }) => spellingOf(b.sketch, to)),
  );
}

/** The least of the spans' hashes, so that it does not depend on which comes first. */
export function fingerprintOf(spans: readonly Span[]): string {
  const hex = (word: number): string => (word >>> 0).toString(16).padStart(8, "0");
  return spans.map(({ sketch, from, to }) => {
    let low = to - from, high = 0;
    for (const hash of runHashes(sketch.code, Math.min(MARK_TOKENS, to - from), from, to)) {
      low = mixed(low + hash | 0);
      high = Math.imul(high ^ hash, 0x01000193) + low | 0;
    }
    return hex(mixed(high)) + hex(low);
  }).reduce((least, next) => next < least ? next : least);
}

/** What a baseline keeps of a span. Unlike those of exact copies, its marks ignore formatting. */
export function passageOf({ sketch: { code, path }, from, to }: Span): Passage {
  const hashes = runHashes(code, MARK_TOKENS, from, to), marks: Passage["marks"] = [];
  winnow(hashes, MARK_WINDOW, (offset) => marks.push({ hash: hashes[offset] & MARK_MASK, offset }));
  return { marks, places: [{ path, offset: from }] };
}
