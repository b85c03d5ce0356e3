/**
 * Compares the lexers' names and literals with tree-sitter's on real code, and fails if any
 * language agrees on fewer than 99.9% of them, or 99.5% if it has a shape. A token agrees if both sides give it the same start,
 * end and kind. One that only a single side has counts against, also in files that the grammar
 * cannot parse. The shell is compared with mvdan/sh too.
 *
 * A word with the same boundaries that only one side takes for a keyword is counted apart, and
 * listed with `--examples`: a grammar's keywords are not the language's reserved words. Words that
 * both take for keywords are not counted.
 *
 *     deno run -A bench/lexers/compare.ts [--megabytes 3] [--examples N] [--folder F] [LANGUAGE...]
 */

import { parseArgs } from "@std/cli/parse-args";
import { lex } from "../../src/languages/engine/tokenize.ts";
import type { Language } from "../../src/languages/engine/language.ts";
import { languageNamed, LANGUAGES } from "../../src/languages/registry.ts";
import { Kind } from "../../src/languages/token_list.ts";
import { sample } from "./corpora.ts";
import { mvdan } from "./mvdan.ts";
import { type Reading, referenceFor, type Span } from "./reference.ts";

const REQUIRED_BYTES = 1e6;

const KIND_NAMES: Record<number, Span["kind"]> = {
  [Kind.Name]: "name",
  [Kind.Member]: "name",
  [Kind.String]: "string",
  [Kind.Number]: "number",
  [Kind.Character]: "character",
  [Kind.Regex]: "regex",
};

interface Result {
  files: number;
  bytes: number;
  agreed: number;
  /** How many agree, and how many differ, in the files that the grammar can parse. */
  inParsed: [agreed: number, differing: number];
  /** How often each word is a name on one side and a keyword on the other. */
  reclassified: Map<string, number>;
  /** Tokens in text that the grammar leaves whole, such as the body of a macro. */
  uncompared: number;
  /** Where each kind of disagreement occurs. */
  disagreements: Map<string, string[]>;
}

function lexedSpans(text: string, language: Language): Span[] {
  const bytes = new TextEncoder().encode(text);
  const units = new Int32Array(bytes.length + 1);
  bytes.forEach((byte, at) => {
    const width = byte >= 0xf0 ? 2 : byte >= 0x80 && byte < 0xc0 ? 0 : 1;
    units[at + 1] = units[at] + width;
  });
  const { length, kinds, starts, ends } = lex(bytes, language);
  const spans: Span[] = [];
  for (let i = 0; i < length; i++) {
    const start = units[starts[i]];
    const end = units[ends[i]];
    const kind = KIND_NAMES[kinds[i]] ??
      (/\w/.test(text.slice(start, end)) ? "keyword" : undefined);
    if (kind) spans.push({ start, end, kind, type: kind });
  }
  return spans;
}

async function compare(
  language: Language,
  read: (text: string) => Reading,
  bytes: number,
): Promise<Result> {
  const result: Result = {
    files: 0,
    bytes: 0,
    agreed: 0,
    inParsed: [0, 0],
    reclassified: new Map(),
    uncompared: 0,
    disagreements: new Map(),
  };
  for (const path of await sample(language.name, bytes, flags.folder)) {
    const raw = Deno.readFileSync(path);
    const text = new TextDecoder().decode(raw).replace(/\r\n?/g, "\n");
    const { spans, parsed } = read(text);
    result.files++;
    result.bytes += raw.length;

    const note = (side: string, { start, end, type }: Span) => {
      const label = `only ${side}: ${type}${parsed ? "" : ", in a file with parse errors"}`;
      result.inParsed[1] += Number(parsed);
      const line = text.slice(0, start).split("\n").length;
      const places = result.disagreements.get(label) ?? [];
      places.push(`${JSON.stringify(text.slice(start, end).slice(0, 60))} ${path}:${line}`);
      result.disagreements.set(label, places);
    };
    const key = ({ start, end, kind }: Span) =>
      `${start} ${end} ${kind === "keyword" ? "name" : kind}`;
    const opaque = new Uint8Array(text.length);
    const expected = new Map<string, Span>();
    for (const span of spans) {
      if (span.kind === "opaque") opaque.fill(1, span.start, span.end);
      else expected.set(key(span), span);
    }
    for (const span of lexedSpans(text, language)) {
      const other = expected.get(key(span));
      expected.delete(key(span));
      if (other !== undefined && other.kind !== span.kind) {
        const label = `${text.slice(span.start, span.end)} (${span.kind} here)`;
        result.reclassified.set(label, (result.reclassified.get(label) ?? 0) + 1);
      } else if (span.kind === "keyword") continue;
      else if (other !== undefined) {
        result.agreed++;
        result.inParsed[0] += Number(parsed);
      } else if (opaque[span.start]) result.uncompared++;
      else note("pmatch", span);
    }
    for (const span of expected.values()) note("the oracle", span);
  }
  return result;
}

const flags = parseArgs(Deno.args, { default: { megabytes: 3, examples: 0 } });
const languages = flags._.length > 0 ? flags._.map(languageNamed) : LANGUAGES;
console.log(
  "| Language | Files | MB | Agree | Differ | Agreement | Keyword on one side | Not compared |",
);
console.log("|---|--:|--:|--:|--:|--:|--:|--:|");
const rows = languages.flatMap((language) => [
  { title: language.name, language, oracle: referenceFor },
  ...language.name === "shell" ? [{ title: "shell, with mvdan/sh", language, oracle: mvdan }] : [],
]);
for (const { title, language, oracle } of rows) {
  const { files, bytes, agreed, inParsed, reclassified, uncompared, disagreements } = await compare(
    language,
    await oracle(language.name),
    flags.megabytes * 1e6,
  );
  const differing = [...disagreements.values()].reduce((sum, places) => sum + places.length, 0);
  const agreement = agreed / (agreed + differing);
  const oneSided = [...reclassified.values()].reduce((sum, count) => sum + count, 0);
  const cells = [
    title,
    files,
    (bytes / 1e6).toFixed(1),
    agreed,
    differing,
    `${(100 * agreement).toFixed(3)}%`,
    oneSided,
    uncompared,
  ];
  console.log(`| ${cells.map((cell) => cell.toLocaleString("en")).join(" | ")} |`);
  const required = language.grammar.shape === undefined ? 0.999 : 0.995;
  if (!(agreement >= required && bytes >= REQUIRED_BYTES)) {
    console.error(`${title} needs ${100 * required}% agreement on at least 1 MB`);
    Deno.exitCode = 1;
  }
  if (flags.examples === 0) continue;
  console.log(`  In files that parse: ${inParsed[0]} agree, ${inParsed[1]} differ`);
  const words = [...reclassified].sort((a, b) => b[1] - a[1]);
  console.log(
    `  Keyword on one side: ${words.map(([word, count]) => `${count} ${word}`).join(", ")}`,
  );
  for (const [label, places] of disagreements) {
    console.log(`  ${places.length} ${label}`);
    const stride = Math.ceil(places.length / flags.examples);
    for (let i = 0; i < places.length; i += stride) console.log(`      ${places[i]}`);
  }
}
