import { languageOfPath } from "../../src/languages/registry.ts";
import { checkReport, clonesReport, scanReport } from "../../src/report/adapters.ts";
import { html } from "../../src/report/html/page.ts";
import { sarif } from "../../src/report/sarif.ts";

const NO_FILES = { versions: () => [], languageOf: (path) => languageOfPath(path) };

export const clonesHtml = (report) => html(clonesReport(report), NO_FILES);
export const checkHtml = (files) => html(checkReport(files), NO_FILES);
export const clonesSarif = (report) => sarif(clonesReport(report));
export const checkSarif = (files) => sarif(checkReport(files));
export const scanSarif = (matches) => sarif(scanReport(matches));
