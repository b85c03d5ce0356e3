/**
 * One self-contained page. Users' text travels only as JSON, and the page's script shows it only as
 * text. Code lies in blocks that are unpacked when first shown, so that a huge report is small and
 * opens quickly.
 *
 * @module
 */

import { zlib } from "../../format/compression.ts";
import { concatenate } from "../../succinct/arrays.ts";
import type { Fragment } from "../../tokens/fragment.ts";
import { toBytes } from "../../utf8.ts";
import { type Report, RULES } from "../model.ts";
import { safeJson } from "../json.ts";
import { SCRIPT } from "./script.ts";
import { STYLE } from "./style.ts";

const FINDINGS_A_BLOCK = 100;
const FAST_LEVEL = 3;

export function* html({ rule, summary, files, findings: all }: Report): Generator<string> {
  const findings = [...all];
  yield head(RULES[rule].title, summary);
  const paths = new Map<string, number>();
  const idOf = (path: string): number => paths.get(path) ?? paths.set(path, paths.size).size - 1;
  // For each finding: its tokens, its copies, and the path of each fragment.
  const index: number[][] = [];
  for (let first = 0; first < findings.length; first += FINDINGS_A_BLOCK) {
    const json: string[] = [];
    for (const finding of findings.slice(first, first + FINDINGS_A_BLOCK)) {
      const fragments = finding.passages as Fragment[], copies = finding.total + 1;
      json.push(json.length === 0 ? "[" : "],");
      for (const [place, fragment] of fragments.entries()) {
        json.push((place === 0 ? "[" : ",") + embedded(packed(fragment)));
      }
      index.push([fragments[0].tokens, copies, ...fragments.map(({ path }) => idOf(path))]);
    }
    json.push("]]");
    yield* first === 0 ? plainBlock(json) : compressedBlock(json);
  }
  const ranked = files.filter(({ found }) => found > 0).sort((a, b) => b.found - a.found)
    .map(({ path, tokens, found }) => [idOf(path), tokens, found]);
  const data = { paths: [...paths.keys()], ranked, index, blockSize: FINDINGS_A_BLOCK };
  yield `<script type="application/json" id="data">${embedded(data)}</script>\n`;
  yield `<script>${SCRIPT}</script>\n</body>\n</html>\n`;
}

/** The first block is plain, so that the page draws it without waiting. */
function plainBlock(json: string[]): string[] {
  return ['<script type="application/json" class="block">', ...json, "</script>\n"];
}

function compressedBlock(json: string[]): string[] {
  const gzip = zlib().gzipSync(concatenate(json.map(toBytes)), { level: FAST_LEVEL });
  return ['<script type="application/gzip" class="block">', gzip.toString("base64"), "</script>\n"];
}

/** A fragment's line, column, text, record, and the steps between the edges of its parameters. */
function packed({ start, text, record, parameters }: Fragment): unknown[] {
  const steps: number[] = [];
  let at = 0;
  for (const [from, to] of parameters) {
    steps.push(from - at, to - from);
    at = to;
  }
  return [start.line, start.column, text, record ?? null, steps];
}

/** JSON that cannot end its script element or open a comment. */
function embedded(value: unknown): string {
  return safeJson(value).replaceAll("<", "\\u003c");
}

function head(title: string, summary: string): string {
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<title>${title} · pmatch</title>
<style>${STYLE}</style>
</head>
<body>
<header>
  <h1>${title}</h1>
  <p id="summary">${summary}</p>
  <form id="filters">
    <label>Path <input id="path" type="search" placeholder="any part of a path"></label>
    <label>Least tokens <input id="tokens" type="number" min="0"></label>
    <label>Least copies <input id="copies" type="number" min="2"></label>
    <label>Sort by <select id="order">
      <option value="report">report order</option>
      <option value="copies">most copies</option>
      <option value="waste">most repeated tokens</option>
    </select></label>
  </form>
</header>
<aside>
  <h2>Files, by tokens in copies</h2>
  <ol id="files"></ol>
  <button id="more-files" hidden>More files</button>
</aside>
<main>
  <noscript>This report needs JavaScript.</noscript>
  <p id="count" role="status"></p>
  <div id="findings"></div>
  <button id="more-findings" hidden>Show more</button>
</main>
`;
}
