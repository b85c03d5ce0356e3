/**
 * One page that loads nothing. Users' text travels only as JSON, and the page's script shows it only
 * as text.
 *
 * The script is the exports of the modules in `client/`, written out one after another. So it needs
 * no build step, and no permission to read our own files. In return, each of those modules exports
 * all that it declares, under a name that no other has, and its constants are plain data.
 *
 * @module
 */

import { type Report, RULES } from "../model.ts";
import { Packer } from "./blocks.ts";
import * as app from "./client/app.js";
import * as clusters from "./client/clusters.js";
import * as code from "./client/code.js";
import * as cohort from "./client/cohort.js";
import * as data from "./client/data.js";
import * as dom from "./client/dom.js";
import * as filePair from "./client/file_pair.js";
import * as filters from "./client/filters.js";
import * as finding from "./client/finding.js";
import * as format from "./client/format.js";
import * as list from "./client/list.js";
import * as overview from "./client/overview.js";
import * as rows from "./client/rows.js";
import * as treemap from "./client/treemap.js";
import type { Files } from "./source.ts";
import { CODE, FINDINGS } from "./style/findings.ts";
import { FRAME, NARROW } from "./style/frame.ts";
import { OVERVIEW } from "./style/overview.ts";

const MODULES = [
  app,
  clusters,
  code,
  cohort,
  data,
  dom,
  filePair,
  filters,
  finding,
  format,
  list,
  overview,
  rows,
  treemap,
];

export function* html(report: Report, files: Files): Generator<string> {
  const { title, help } = RULES[report.rule];
  yield `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<title>${title} · pmatch</title>
<style>${FRAME}${OVERVIEW}${FINDINGS}${CODE}${NARROW}</style>
</head>
<body>
<header><h1>${title}</h1><nav></nav></header>
<form id="filters" role="search"></form>
<p id="summary">${report.summary.replace(/\n.*/s, "<span>$&</span>")}${
    report.cohort ? ` <strong>${help}</strong>` : ""
  }</p>
<main aria-busy="true"><noscript>This report needs JavaScript.</noscript></main>
`;
  yield* new Packer(report, files).elements();
  yield `<script>\n"use strict";\n${script()}\nstart();\n</script>\n</body>\n</html>\n`;
}

function script(): string {
  return MODULES.flatMap((module) => Object.entries(module)).map(([name, value]) =>
    typeof value === "function" ? String(value) : `const ${name} = ${JSON.stringify(value)};`
  ).join("\n").replaceAll("\r\n", "\n");
}
